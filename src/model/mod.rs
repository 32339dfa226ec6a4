//! The model as the user gave it: variables, calls of predicates, a goal and what to print.
//!
//! It is immutable once loaded. Every solution is checked against it, by the definitions alone.

pub mod definitions;
mod floats;
mod goal;
mod int_set;
pub mod memory;
mod predicate;
mod value;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

pub use floats::{
    Comparison, Evaluation, FloatConstraint, Floats, Function, Gauge, OBJECTIVE_BITS, Reading, Source, Step, TIE,
    to_objective_bits,
};
pub use goal::{Branching, Choice, Goal, Objective, Relaxation, Restart, Scale, Selection};
pub use int_set::{IntSet, LIMIT, gcd};
pub use predicate::{Args, Predicate, Solved, Type, forms_named};
pub use value::{Kind, LONGEST_ARRAY, Reification, Value, VarId};

/// The most elements that a set variable may range over.
pub const LARGEST_UNIVERSE: u64 = 10_000_000;

const MOST_VARIABLES: u64 = 1 << 29;
/// What the model, presolve and one engine take for a Boolean that no constraint mentions.
const LEAST_BYTES_PER_VARIABLE: u64 = 100;

#[derive(Clone, Copy)]
pub struct Constraint {
    pub predicate: &'static Predicate,
    pub reification: Reification,
    /// One more than an index into `Model::strengths`, or zero.
    strength: u8,
    first_argument: u32,
}

/// A set variable: one Boolean for each element of its universe, numbered from `first`.
#[derive(Clone, Debug)]
pub struct SetVar {
    pub universe: IntSet,
    pub first: VarId,
}

impl SetVar {
    pub fn members(&self) -> impl Iterator<Item = (i64, VarId)> {
        self.universe.iter().zip((self.first.0..).map(VarId))
    }
}

/// A named value that each solution prints.
#[derive(Clone, Debug)]
pub struct Output {
    pub name: String,
    pub value: Value,
    /// The index sets, for an array.
    pub dimensions: Vec<(i64, i64)>,
}

#[derive(Clone)]
pub struct Model {
    pub domains: Vec<IntSet>,
    pub is_bool: Vec<bool>,
    pub set_vars: Vec<SetVar>,
    pub constraints: Vec<Constraint>,
    pub goal: Goal,
    pub outputs: Vec<Output>,
    /// The names of the variables that were declared without bounds.
    pub unbounded_names: Vec<(VarId, String)>,
    pub float_constants: Vec<f64>,
    pub floats: Arc<Floats>,
    sets: Vec<IntSet>,
    /// The elements of all arrays, and the arguments of all constraints.
    pool: Vec<Value>,
    strengths: Vec<String>,
}

impl Default for Model {
    fn default() -> Model {
        Model {
            domains: vec![IntSet::range(0, 0)],
            is_bool: vec![true],
            set_vars: Vec::new(),
            constraints: Vec::new(),
            goal: Goal::default(),
            outputs: Vec::new(),
            unbounded_names: Vec::new(),
            float_constants: Vec::new(),
            floats: Arc::default(),
            sets: Vec::new(),
            pool: Vec::new(),
            strengths: Vec::new(),
        }
    }
}

impl Model {
    pub fn new_int(&mut self, domain: IntSet) -> VarId {
        self.domains.push(domain);
        self.is_bool.push(false);
        VarId(self.domains.len() as u32 - 1)
    }

    pub fn new_bool(&mut self) -> VarId {
        let var = self.new_int(IntSet::range(0, 1));
        self.is_bool[var.index()] = true;
        var
    }

    /// Refuses more variables than could be solved in the memory at hand.
    #[inline]
    pub fn has_room_for(&self, more_vars: u64) -> Result<(), String> {
        let count = self.domains.len() as u64 + more_vars;
        if count > MOST_VARIABLES {
            return Err(format!("a model may have at most {MOST_VARIABLES} variables and elements of set variables"));
        }
        memory::can_hold(count * LEAST_BYTES_PER_VARIABLE)
            .map_err(|cause| format!("{} variables and elements of set variables {cause}", count - 1))
    }

    pub fn new_set_var(&mut self, universe: IntSet) -> Result<Value, String> {
        if !universe.is_bounded() || universe.len() > LARGEST_UNIVERSE {
            return Err(format!("a set variable may range over at most {LARGEST_UNIVERSE} elements"));
        }
        self.has_room_for(universe.len())?;
        let first = VarId(self.domains.len() as u32);
        for _ in 0..universe.len() {
            self.new_bool();
        }
        self.set_vars.push(SetVar { universe, first });
        Ok(Kind::SetVar(self.set_vars.len() as u32 - 1).into())
    }

    pub fn add_set(&mut self, set: IntSet) -> Value {
        self.sets.push(set);
        Kind::Set(self.sets.len() as u32 - 1).into()
    }

    pub fn add_float(&mut self, value: f64) -> Value {
        self.float_constants.push(value);
        Kind::Float(self.float_constants.len() as u32 - 1).into()
    }

    pub fn constant_number(&self, number: Value) -> Option<f64> {
        match number.kind() {
            Kind::Float(index) => Some(self.float_constants[index as usize]),
            Kind::Int(value) => Some(value as f64),
            _ => None,
        }
    }

    pub fn add_array(&mut self, elements: &[Value]) -> Result<Value, String> {
        if elements.len() > LONGEST_ARRAY {
            return Err(format!("an array may have at most {LONGEST_ARRAY} elements"));
        }
        Ok(Kind::Array { start: self.extend_pool(elements)?, len: elements.len() as u32 }.into())
    }

    fn extend_pool(&mut self, values: &[Value]) -> Result<u32, String> {
        let start = self.pool.len() as u32;
        self.pool.extend_from_slice(values);
        u32::try_from(self.pool.len())
            .map(|_| start)
            .map_err(|_| "a model may have at most 2^32 arguments and array elements".into())
    }

    /// Checks a call against the predicate of that name, and adds it.
    pub fn post(&mut self, name: &str, arguments: &[Value], strength: Option<&str>) -> Result<(), String> {
        let forms = forms_named(name);
        let arity = |&(predicate, reification): &predicate::Form| {
            predicate.signature.len() + usize::from(reification != Reification::None)
        };
        let Some(&(predicate, reification)) = forms.iter().find(|form| arity(form) == arguments.len()) else {
            return Err(match forms.last() {
                Some(form) => format!("`{name}` takes {} arguments, not {}", arity(form), arguments.len()),
                None => format!("unknown constraint `{name}`"),
            });
        };
        for (k, (expected, &argument)) in predicate.signature.iter().chain(&[Type::BoolVar]).zip(arguments).enumerate()
        {
            if !expected.accepts(self, argument) {
                return Err(format!("argument {} of `{name}` must be {}", k + 1, expected.description()));
            }
        }
        (predicate.validate)(&Args { model: self, values: arguments, strength })
            .map_err(|cause| format!("in `{name}`, {cause}"))?;
        let strength = strength.map_or(0, |strength| self.intern_strength(strength));
        let first_argument = self.extend_pool(arguments)?;
        self.constraints.push(Constraint { predicate, reification, strength, first_argument });
        Ok(())
    }

    /// Makes `result` what a gauge of `floats` reads. No name reaches this predicate.
    pub fn post_reading(
        &mut self,
        gauge: usize,
        inputs: &[Value],
        result: Value,
        estimate: Value,
    ) -> Result<(), String> {
        let arguments = [Value::int(gauge as i64), self.add_array(inputs)?, result, estimate];
        let (predicate, first_argument) = (&definitions::FLOAT_READING, self.extend_pool(&arguments)?);
        self.constraints.push(Constraint { predicate, reification: Reification::None, strength: 0, first_argument });
        Ok(())
    }

    fn intern_strength(&mut self, name: &str) -> u8 {
        let index = self.strengths.iter().position(|known| known == name).unwrap_or_else(|| {
            self.strengths.push(name.into());
            self.strengths.len() - 1
        });
        index as u8 + 1
    }

    /// The arguments of a constraint, followed by its Boolean if it is reified.
    pub fn args(&self, constraint: &Constraint) -> Args<'_> {
        let len = constraint.predicate.signature.len() + usize::from(constraint.reification != Reification::None);
        let strength = constraint.strength.checked_sub(1).map(|index| self.strengths[index as usize].as_str());
        Args { model: self, values: &self.pool[constraint.first_argument as usize..][..len], strength }
    }

    /// The elements of an array; none for any other value.
    #[inline]
    pub fn elements(&self, array: Value) -> &[Value] {
        match array.kind() {
            Kind::Array { start, len } => &self.pool[start as usize..][..len as usize],
            _ => &[],
        }
    }

    /// A constant set, or the universe of a set variable.
    pub fn constant_set(&self, set: Value) -> &IntSet {
        match set.kind() {
            Kind::Set(index) => &self.sets[index as usize],
            Kind::SetVar(index) => &self.set_vars[index as usize].universe,
            other => unreachable!("{other:?} is not a set"),
        }
    }

    pub fn set_value(&self, set: Value, assignment: &[i64]) -> IntSet {
        match set.kind() {
            Kind::SetVar(index) => self.set_vars[index as usize]
                .members()
                .filter(|(_, var)| assignment[var.index()] != 0)
                .map(|(element, _)| element)
                .collect(),
            _ => self.constant_set(set).clone(),
        }
    }

    pub fn is_boolean(&self, value: Value) -> bool {
        Type::BoolVar.accepts(self, value)
    }

    /// Calls `visit` on every integer or Boolean variable inside `value`.
    pub fn visit_vars(&self, value: Value, visit: &mut impl FnMut(VarId)) {
        match value.kind() {
            Kind::Var(var) => visit(var),
            Kind::SetVar(index) => self.set_vars[index as usize].members().for_each(|(_, var)| visit(var)),
            Kind::FloatVar(index) => self.visit_vars(self.floats.vars[index as usize].1, visit),
            Kind::Array { .. } => self.elements(value).iter().for_each(|&element| self.visit_vars(element, visit)),
            _ => {}
        }
    }

    /// Calls `visit` on each value that the output, the objective or an annotation refers to.
    pub fn visit_observed(&self, visit: &mut impl FnMut(Value)) {
        let goal = &self.goal;
        self.outputs.iter().for_each(|output| visit(output.value));
        goal.branchings.iter().for_each(|branching| branching.visit_vars(visit));
        goal.assumptions.iter().for_each(|&(value, _)| visit(value));
        if let Objective::Minimize(value) | Objective::Maximize(value) = goal.objective {
            visit(value);
        }
    }

    pub fn output_vars(&self) -> Vec<VarId> {
        let mut vars = Vec::new();
        for output in &self.outputs {
            self.visit_vars(output.value, &mut |var| vars.push(var));
        }
        vars
    }

    pub fn var_ids(&self) -> impl Iterator<Item = VarId> + use<> {
        Range { start: 0, end: self.domains.len() as u32 }.map(VarId)
    }

    pub fn holds(&self, constraint: &Constraint, assignment: &[i64]) -> bool {
        let solved = Solved { args: self.args(constraint), assignment };
        let control = || solved.int(constraint.predicate.signature.len()) != 0;
        match constraint.reification {
            Reification::None => (constraint.predicate.holds)(&solved),
            Reification::Half => !control() || (constraint.predicate.holds)(&solved),
            Reification::Full => control() == (constraint.predicate.holds)(&solved),
        }
    }

    pub fn float_values<'a>(&'a self, assignment: &'a [i64]) -> Evaluation<'a, impl Fn(Value) -> i64> {
        let steps = 0..self.floats.steps.len() as u32;
        self.floats.evaluate(steps, &self.float_constants, |var| assignment[var.term().0.index()])
    }

    /// A value of the objective variable, as the model means it.
    pub fn show_objective(&self, value: i64) -> String {
        let Some(Scale { denominator, is_rounded }) = self.goal.scale else { return value.to_string() };
        let value = value as f64 / denominator;
        format!("{:?}", if is_rounded { format!("{value:.8e}").parse().unwrap_or(value) } else { value })
    }

    /// Why a search that ended with this objective has proved nothing, if rounding may have decided it.
    pub fn rounding_doubt(&self, best: Option<i64>) -> Option<&'static str> {
        let is_coarse = |best: i64| best != 0 && best.abs() < 1 << (OBJECTIVE_BITS - 1);
        if self.floats.is_in_doubt.load(Ordering::Relaxed) {
            Some("two floats were too close to be told apart")
        } else if self.goal.scale.is_some_and(|scale| scale.is_rounded) && best.is_some_and(is_coarse) {
            Some("the objective is too small beside its bounds to be held to nine digits")
        } else {
            None
        }
    }

    /// Says what a full assignment violates, if anything.
    pub fn check(&self, assignment: &[i64]) -> Result<(), String> {
        if let Some(var) = self.var_ids().find(|var| !self.domains[var.index()].contains(assignment[var.index()])) {
            return Err(format!("variable number {} is outside its domain", var.0));
        }
        if let Some((_, name)) =
            self.goal.assumptions.iter().find(|(value, _)| assignment[value.term().0.index()] + value.term().1 == 0)
        {
            return Err(format!("the assumption `{name}` does not hold"));
        }
        let floats = self.float_values(assignment);
        if let Some(k) = self.floats.constraints.iter().position(|constraint| !floats.holds(constraint)) {
            return Err(format!("float constraint number {} does not hold", k + 1));
        }
        match self.constraints.iter().position(|constraint| !self.holds(constraint, assignment)) {
            Some(k) => {
                Err(format!("constraint number {} (`{}`) does not hold", k + 1, self.constraints[k].predicate.name))
            }
            None => Ok(()),
        }
    }
}
