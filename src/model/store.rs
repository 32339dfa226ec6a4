//! What arguments refer to: variables, sets, floats and arrays.

use std::ops::Range;
use std::sync::Arc;

use super::floats::{Evaluation, Floats};
use super::int_set::IntSet;
use super::memory;
use super::value::{Kind, LONGEST_ARRAY, Value, VarId};

/// The most elements that a set variable may range over.
pub const LARGEST_UNIVERSE: u64 = 10_000_000;

const MOST_VARIABLES: u64 = 1 << 29;
/// What the model, presolve and one engine take for a Boolean that no constraint mentions.
const LEAST_BYTES_PER_VARIABLE: u64 = 100;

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

#[derive(Clone)]
pub struct Store {
    pub domains: Vec<IntSet>,
    pub is_bool: Vec<bool>,
    pub set_vars: Vec<SetVar>,
    pub float_constants: Vec<f64>,
    pub floats: Arc<Floats>,
    sets: Vec<IntSet>,
    /// The elements of all arrays, and the arguments of all constraints.
    pub(super) pool: Vec<Value>,
}

impl Default for Store {
    fn default() -> Store {
        Store {
            domains: vec![IntSet::range(0, 0)],
            is_bool: vec![true],
            set_vars: Vec::new(),
            float_constants: Vec::new(),
            floats: Arc::default(),
            sets: Vec::new(),
            pool: Vec::new(),
        }
    }
}

impl Store {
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

    pub(super) fn extend_pool(&mut self, values: &[Value]) -> Result<u32, String> {
        let start = self.pool.len() as u32;
        self.pool.extend_from_slice(values);
        u32::try_from(self.pool.len())
            .map(|_| start)
            .map_err(|_| "a model may have at most 2^32 arguments and array elements".into())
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

    pub fn var_ids(&self) -> impl Iterator<Item = VarId> + use<> {
        Range { start: 0, end: self.domains.len() as u32 }.map(VarId)
    }

    pub fn float_values<'a>(&'a self, assignment: &'a [i64]) -> Evaluation<'a, impl Fn(Value) -> i64> {
        let steps = 0..self.floats.steps.len() as u32;
        self.floats.evaluate(steps, &self.float_constants, |var| assignment[var.term().0.index()])
    }
}
