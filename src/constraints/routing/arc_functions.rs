//! The variables that the choice of arcs determines: successors, predecessors, the arcs' own Booleans, and whatever
//! is looked up from those in constant arrays or says whether they pass a bound.
//!
//! A *slot* is the number of an arc, or the number of arcs plus a node for that node's loop.

use std::sync::Arc;

use hashbrown::HashMap;

use super::lookups::Lookup;
use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::structure::{Circuit, HEAVIEST_ARC, Weights};
use crate::lowering::{Builder, Sum};

/// Definitions may be circular, so only this many are followed.
const LONGEST_DEFINITION: usize = 4;

/// A circuit, and how the model's variables relate to it where they are not its own.
pub struct View {
    /// With fewer successors than nodes, a successor that names its own node stands for the last node.
    pub circuit: Arc<Circuit>,
    pub hub: Option<usize>,
    /// They count nodes from 0. A constant says nothing.
    pub predecessors: Vec<Int>,
    pub identities: Vec<Identity>,
}

impl View {
    pub fn of(circuit: Arc<Circuit>) -> View {
        View { circuit, hub: None, predecessors: Vec::new(), identities: Vec::new() }
    }
}

/// `sum` equals the weights of the chosen slots.
pub struct Identity {
    pub sum: Sum,
    pub weights: Vec<(usize, i64)>,
}

#[derive(Clone, Copy)]
enum Definition<'a> {
    Successor(usize),
    /// The integer is the node, counted from 0, that comes before this one.
    Predecessor(usize, Int),
    Cell(&'a Lookup<'a>),
    /// The variable is 1 if the atom holds, and otherwise 0.
    Indicator(Atom),
    /// The variable has two values, and the atom says which.
    Taken(usize, Atom),
}

impl Identity {
    /// If `terms` hold a multiple of the sum, sets their weights to zero and returns the factor. The terms of a `Sum`
    /// are in the order of their variables.
    fn take_from(&self, terms: &mut [(i64, Var)]) -> Option<i64> {
        let place = |var: Var| terms.binary_search_by_key(&var.positive(), |term| term.1.positive()).ok();
        let places: Vec<usize> = self.sum.terms.iter().map(|term| place(term.1)).collect::<Option<_>>()?;
        let factor = |(&place, &(weight, var)): (&usize, &(i64, Var))| {
            (weight == 1).then(|| if terms[place].1 == var { terms[place].0 } else { -terms[place].0 })
        };
        let mut factors = places.iter().zip(&self.sum.terms).map(factor);
        let scale =
            factors.next()?.filter(|&scale| scale.abs() < 1 << 24 && factors.all(|other| other == Some(scale)))?;
        places.into_iter().for_each(|place| terms[place].0 = 0);
        Some(scale)
    }
}

/// `base + the values of the chosen slots`.
pub struct Function {
    pub base: i64,
    pub values: Vec<(usize, i64)>,
    /// Whether exactly one of the slots is chosen. If so, `base` is zero.
    is_total: bool,
}

impl Function {
    fn map(mut self, value: impl Fn(i64) -> i64) -> Function {
        let (old, base) = (self.base, if self.is_total { 0 } else { value(self.base) });
        self.values.iter_mut().for_each(|entry| entry.1 = value(old + entry.1) - base);
        Function { base, ..self }
    }
}

pub struct ArcFunctions<'a> {
    pub circuit: &'a Circuit,
    identities: &'a [Identity],
    /// By positive variable.
    definitions: HashMap<Var, Definition<'a>>,
}

/// The value of the positive variable of `x`, when `x` is `value`.
fn inner(x: Int, value: i64) -> i64 {
    if x.var.is_negated() { x.offset - value } else { value - x.offset }
}

impl<'a> ArcFunctions<'a> {
    pub fn new(builder: &Builder, view: &'a View, lookups: &'a [Lookup<'a>]) -> Self {
        let View { circuit, predecessors, identities, .. } = view;
        let mut functions = ArcFunctions { circuit, identities, definitions: HashMap::new() };
        let mut define = |var: Var, definition| _ = functions.definitions.entry(var.positive()).or_insert(definition);
        circuit.successors.iter().enumerate().for_each(|(node, x)| define(x.var, Definition::Successor(node)));
        predecessors.iter().enumerate().for_each(|(node, &x)| define(x.var, Definition::Predecessor(node, x)));
        let degrees = builder.degrees();
        let atoms = circuit.graph.arcs.iter().copied().chain(circuit.graph.nodes.iter().map(|&visited| !visited));
        for (slot, atom) in atoms.enumerate().filter(|(_, atom)| degrees[atom.var.number()] > 0) {
            if builder.is_open(atom) && builder.ub(atom.var.into()) - builder.lb(atom.var.into()) == 1 {
                define(atom.var, Definition::Taken(slot, atom));
            }
        }
        for lookup in lookups.iter().filter(|lookup| lookup.is_constant()) {
            define(lookup.result.var, Definition::Cell(lookup));
        }
        builder.indicators.iter().for_each(|(&atom, &var)| define(var, Definition::Indicator(atom)));
        // Rows speak of an integer with two distant values through the Boolean that says which it takes.
        for (&var, &switch) in &builder.problem.switches {
            let atom = builder.literal(switch);
            if let Some(x) = builder.existing_int(var)
                && builder.is_open(atom)
                && [builder.lb(atom.var.positive().into()), builder.ub(atom.var.positive().into())] == [0, 1]
            {
                let is_high = x.at_least(builder.problem.vars.domain(var).max());
                define(atom.var, Definition::Indicator(if atom.var.is_negated() { !is_high } else { is_high }));
            }
        }
        functions.definitions.remove(&Var::ZERO);
        functions
    }

    pub fn slot_count(&self) -> usize {
        self.circuit.graph.arc_count() + self.circuit.node_count()
    }

    /// The tail and the head.
    pub fn ends_of(&self, slot: usize) -> (usize, usize) {
        let graph = &self.circuit.graph;
        slot.checked_sub(graph.arc_count()).map_or_else(|| graph.ends(slot), |node| (node, node))
    }

    fn loop_of(&self, node: usize) -> Option<usize> {
        self.circuit.can_skip(node).then_some(self.circuit.graph.arc_count() + node)
    }

    pub fn of(&self, var: Var) -> Option<Function> {
        self.within(var.into(), LONGEST_DEFINITION)
    }

    /// The function, if the successor of `node` alone determines it: its value on each arc out of the node.
    pub fn of_successor(&self, x: Int, node: usize) -> Option<Vec<i64>> {
        let (function, arcs) = (self.within(x, LONGEST_DEFINITION)?, self.circuit.leaving(node));
        let mut values = vec![function.base; arcs.len()];
        for (slot, value) in function.values {
            match self.ends_of(slot) {
                (tail, _) if tail != node => return None,
                (_, head) if head != node => values[slot - arcs.start] += value,
                _ => {}
            }
        }
        Some(values)
    }

    fn within(&self, x: Int, depth: usize) -> Option<Function> {
        let total = |values| Function { base: 0, values, is_total: true };
        let function = match *self.definitions.get(&x.var.positive())? {
            Definition::Successor(node) => {
                let slots = self.circuit.leaving(node).chain(self.loop_of(node));
                let named = |slot| {
                    Some(self.ends_of(slot).1).filter(|&head| head < self.circuit.successors.len()).unwrap_or(node)
                };
                let value = |slot| inner(self.circuit.successors[node], self.circuit.first + named(slot) as i64);
                total(slots.map(|slot| (slot, value(slot))).collect())
            }
            Definition::Predecessor(node, predecessor) => {
                let arcs = self.circuit.graph.around(node, Direction::Backward).map(|(arc, _)| arc);
                let slots = arcs.chain(self.loop_of(node));
                total(slots.map(|slot| (slot, inner(predecessor, self.ends_of(slot).0 as i64))).collect())
            }
            // An arc whose index is out of range is in no solution, so any value will do for it.
            Definition::Cell(lookup) => self
                .within(lookup.index, depth.checked_sub(1)?)?
                .map(|index| lookup.cell(index).map_or(0, |cell| inner(lookup.result, cell.term().1))),
            Definition::Indicator(atom) => {
                self.within(atom.var.into(), depth.checked_sub(1)?)?.map(|value| i64::from(value >= atom.bound))
            }
            Definition::Taken(slot, atom) => {
                Function { base: atom.bound - 1, values: vec![(slot, 1)], is_total: false }
                    .map(|value| inner(atom.var.into(), value))
            }
        };
        Some(function.map(|value| x.offset + if x.var.is_negated() { -value } else { value }))
    }

    /// Splits `sum` into the weights of slots, of which some repeat, and the rest.
    pub fn split(&self, sum: &Sum) -> (Vec<(usize, i64)>, Sum) {
        let (mut weighed, mut rest) = (Vec::new(), Sum { terms: Vec::new(), constant: sum.constant });
        let mut terms = sum.terms.clone();
        for identity in self.identities {
            if let Some(scale) = identity.take_from(&mut terms) {
                rest.constant -= i128::from(scale) * identity.sum.constant;
                weighed.extend(identity.weights.iter().map(|&(slot, weight)| (slot, scale * weight)));
            }
        }
        for (weight, var) in terms.into_iter().filter(|term| term.0 != 0) {
            let is_light = |value: i64| value.checked_mul(weight).is_some_and(|w| w.abs_diff(0) <= HEAVIEST_ARC as u64);
            match self.of(var).filter(|f| is_light(f.base) && f.values.iter().all(|entry| is_light(entry.1))) {
                Some(function) => {
                    rest.constant += i128::from(weight * function.base);
                    let values = function.values.into_iter().filter(|entry| entry.1 != 0);
                    weighed.extend(values.map(|(slot, value)| (slot, weight * value)));
                }
                None => rest.terms.push((weight, var)),
            }
        }
        (weighed, rest)
    }

    /// Adds up the weights of each slot, unless one grows too heavy.
    pub fn weights(&self, weighed: impl IntoIterator<Item = (usize, i64)>) -> Option<Weights> {
        let mut arcs = vec![0i64; self.slot_count()];
        weighed.into_iter().for_each(|(slot, weight)| arcs[slot] = arcs[slot].saturating_add(weight));
        let is_light = arcs.iter().all(|weight| weight.unsigned_abs() <= HEAVIEST_ARC as u64);
        is_light.then(|| Weights { loops: arcs.split_off(self.circuit.graph.arc_count()), arcs })
    }
}
