//! The model as the user gave it: variables, calls of predicates, a goal and what to print.
//!
//! It is immutable once loaded. Every solution is checked against it, by the definitions alone.

mod arguments;
mod continuous;
pub mod definitions;
mod float_constraint;
mod floats;
mod goal;
mod int_set;
pub mod memory;
pub mod ordinal;
mod store;
mod value;

use std::ops::{Deref, DerefMut};
use std::sync::atomic::Ordering;

pub use arguments::{Args, Solved, Type};
pub use continuous::{Continuous, Grades, Tolerance};
pub use definitions::{Predicate, forms_named};
pub use float_constraint::{Comparison, DeclaredFloats, FloatConstraint, Function, TIE};
pub use floats::{Floats, Gauge, OBJECTIVE_BITS, Reading, Source, Step, to_objective_bits};
pub use goal::{Branching, Choice, Goal, Objective, Relaxation, Restart, Scale, Selection};
pub use int_set::{IntSet, LIMIT, gcd};
pub use store::{LARGEST_UNIVERSE, Store};
pub use value::{Kind, LONGEST_ARRAY, Reification, Value, VarId};

#[derive(Clone, Copy)]
pub struct Constraint {
    pub predicate: Predicate,
    pub reification: Reification,
    /// One more than an index into `Model::strengths`, or zero.
    strength: u8,
    first_argument: u32,
}

/// A named value that each solution prints.
#[derive(Clone, Debug)]
pub struct Output {
    pub name: String,
    pub value: Value,
    /// The index sets, for an array.
    pub dimensions: Vec<(i64, i64)>,
}

/// It dereferences to its store.
#[derive(Clone, Default)]
pub struct Model {
    store: Store,
    pub constraints: Vec<Constraint>,
    pub goal: Goal,
    pub outputs: Vec<Output>,
    /// The names of the variables that were declared without bounds.
    pub unbounded_names: Vec<(VarId, String)>,
    /// Those of them that declare no domain at all, not even one beyond the range of integers.
    pub without_domain: Vec<VarId>,
    pub declared_floats: DeclaredFloats,
    strengths: Vec<String>,
}

impl Deref for Model {
    type Target = Store;

    fn deref(&self) -> &Store {
        &self.store
    }
}

impl DerefMut for Model {
    fn deref_mut(&mut self) -> &mut Store {
        &mut self.store
    }
}

impl Model {
    /// Whether it has floats that are yet to be translated.
    pub fn has_floats(&self) -> bool {
        let is_float = |objective: Value| matches!(objective.kind(), Kind::Float(_));
        !(self.declared_floats.vars.is_empty() && self.declared_floats.constraints.is_empty())
            || matches!(self.goal.objective, Objective::Minimize(x) | Objective::Maximize(x) if is_float(x))
    }

    /// The value of each float variable.
    pub fn all_floats(&self, assignment: &[i64]) -> Vec<f64> {
        let values = self.float_values(assignment);
        (0..self.floats.vars.len() as u32).map(|index| values.value(Kind::FloatVar(index).into())).collect()
    }

    pub fn is_boolean(&self, value: Value) -> bool {
        Type::BoolVar.accepts(self, value)
    }

    /// Checks a call against the predicate of that name, and adds it.
    pub fn post(&mut self, name: &str, arguments: &[Value], strength: Option<&str>) -> Result<(), String> {
        let forms = forms_named(name);
        let arity = |&(predicate, reification): &definitions::Form| {
            predicate.signature.len() + usize::from(reification != Reification::None)
        };
        let Some(&(predicate, reification)) = forms.iter().find(|form| arity(form) == arguments.len()) else {
            return Err(match forms.last() {
                Some(form) => format!(
                    "`{name}` takes {} arguments, not {}; it is defined on `{}`",
                    arity(form),
                    arguments.len(),
                    form.0.argument_names.join(", ")
                ),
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
        self.post_internal(definitions::Arithmetic::FloatReading, &arguments)
    }

    /// Posts the constraints of continuous floats, which read the variables of `scope`.
    pub fn post_float_system(&mut self, scope: &[Value]) -> Result<(), String> {
        let arguments = [self.add_array(scope)?];
        self.post_internal(definitions::Arithmetic::FloatSystem, &arguments)
    }

    fn post_internal(&mut self, predicate: definitions::Arithmetic, arguments: &[Value]) -> Result<(), String> {
        let (predicate, first_argument) = (Predicate::Arithmetic(predicate), self.extend_pool(arguments)?);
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

    pub fn holds(&self, constraint: &Constraint, assignment: &[i64]) -> bool {
        let solved = Solved { args: self.args(constraint), assignment };
        let control = || solved.int(constraint.predicate.signature.len()) != 0;
        match constraint.reification {
            Reification::None => (constraint.predicate.holds)(&solved),
            Reification::Half => !control() || (constraint.predicate.holds)(&solved),
            Reification::Full => control() == (constraint.predicate.holds)(&solved),
        }
    }

    /// 1 if the objective is minimised, and -1 if it is maximised.
    fn objective_sign(&self) -> i64 {
        if matches!(self.goal.objective, Objective::Maximize(_)) { -1 } else { 1 }
    }

    /// A value of the objective variable, as the model means it.
    pub fn show_objective(&self, value: i64) -> String {
        if let Some(continuous) = self.floats.continuous.as_ref().filter(|continuous| continuous.grades.is_some()) {
            let sign = self.objective_sign();
            return format!("{:?}", sign as f64 * continuous.cost_of(sign * value) + 0.0);
        }
        let Some(Scale { denominator, is_rounded }) = self.goal.scale else { return value.to_string() };
        let value = value as f64 / denominator;
        format!("{:?}", if is_rounded { format!("{value:.8e}").parse().unwrap_or(value) } else { value })
    }

    /// Why a search that ended with this objective has proved nothing, if rounding may have decided it.
    pub fn rounding_doubt(&self, best: Option<i64>) -> Option<&'static str> {
        let is_coarse = |best: i64| best != 0 && best.abs() < 10_000_000;
        if let Some(continuous) = &self.floats.continuous {
            continuous.doubt(best.map(|best| self.objective_sign() * best))
        } else if self.floats.is_in_doubt.load(Ordering::Relaxed) {
            Some("two floats were too close to be told apart")
        } else if self.goal.scale.is_some_and(|scale| scale.is_rounded) && best.is_some_and(is_coarse) {
            Some("the objective is too small beside its bounds to be held to seven digits")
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
        if let Some(k) = self.float_values(assignment).first_violated() {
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
