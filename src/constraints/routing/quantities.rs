//! Finds what accumulates along the arcs of a circuit.
//!
//! A model says so for each node, as `level[succ[i]] >= level[i] + ...` through an `element`, or for each arc, as
//! `succ[i] = j -> level[j] >= level[i] + ...` or with a large weight in place of the implication.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::arc_functions::ArcFunctions;
use super::inequalities::{Difference, Inequalities};
use super::lookups::Lookup;
use crate::algorithms::graph::UnionFind;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::Builder;
use crate::lowering::structure::{Circuit, Quantity};

/// The search from the next level back to a node's own visits no more variables than this.
const MOST_STAGES: usize = 32;
/// A step beyond this exceeds every difference of two levels.
const LONGEST_STEP: i128 = 1 << 61;

/// A quantity, and the variables that lie between a node's level and the next, such as its time of departure.
pub struct Found {
    pub quantity: Quantity,
    /// `var >= the node's variable + offset`.
    pub stages: HashMap<Var, (usize, i128)>,
}

impl Found {
    /// A quantity of which nothing is known yet.
    fn new(bounds: &impl Bounds, circuit: &Circuit, variables: Vec<Int>) -> Found {
        let windows: Vec<(i64, i64)> = variables.iter().map(|&x| (bounds.lb(x), bounds.ub(x))).collect();
        let steps = circuit.arcs().map(|arc| windows[arc.1].0).collect();
        let stages = variables.iter().enumerate().map(|(node, x)| (x.var, (node, (-x.offset).into()))).collect();
        Found { quantity: Quantity { carries: vec![false; variables.len()], variables, windows, steps }, stages }
    }

    /// Lets `node` carry, with the steps that the bounds alone imply.
    fn carry(&mut self, bounds: &impl Bounds, circuit: &Circuit, node: usize) {
        let Quantity { variables, windows, carries, steps } = &mut self.quantity;
        if !std::mem::replace(&mut carries[node], true) {
            for arc in circuit.leaving(node) {
                steps[arc] = bounds.lb(variables[circuit.graph.head(arc)]) - windows[node].1;
            }
        }
    }
}

fn as_step(step: i128) -> i64 {
    step.clamp(-LONGEST_STEP, LONGEST_STEP) as i64
}

/// `next level >= var + constant + varying[k]` on the node's `k`th arc, if `holds[k]`.
#[derive(Clone)]
struct Stage {
    var: Var,
    constant: i128,
    varying: Vec<i128>,
    holds: Vec<bool>,
    /// The stage that this one was reached from, if the two differ by a constant.
    later: Option<usize>,
}

pub struct Finder<'a> {
    pub functions: &'a ArcFunctions<'a>,
    pub inequalities: &'a Inequalities,
}

impl Finder<'_> {
    /// Each array that the successors index, and its negation.
    pub fn by_node(&self, builder: &mut Builder, lookups: &[Lookup]) -> Vec<Found> {
        let circuit = self.functions.circuit;
        let n = circuit.node_count();
        let nodes: HashMap<Var, usize> = circuit.successors.iter().zip(0..).map(|(x, node)| (x.var, node)).collect();
        let mut arrays: BTreeMap<Vec<Int>, Vec<Option<Int>>> = BTreeMap::new();
        for lookup in lookups.iter().filter(|lookup| !builder.is_fixed(lookup.index)).collect::<Vec<_>>() {
            let Some(&node) = nodes.get(&lookup.index.var).filter(|_| !lookup.is_constant()) else { continue };
            let first = circuit.first - circuit.successors[node].offset + lookup.index.offset;
            let cell = |head| lookup.cell(first + head as i64).map_or(Int::constant(0), |cell| builder.int_of(cell));
            arrays.entry((0..n).map(cell).collect()).or_insert_with(|| vec![None; n])[node] = Some(lookup.result);
        }
        let open = (0..n).filter(|&node| circuit.leaving(node).len() > 1).count();
        let mut found = Vec::new();
        for (variables, next) in arrays.into_iter().filter(|(_, next)| 2 * next.iter().flatten().count() >= open) {
            let negated = (variables.iter().map(|&x| -x).collect(), next.iter().map(|x| x.map(|x| -x)).collect());
            for (variables, next) in [(variables, next), negated] {
                let mut quantity = Found::new(builder, circuit, variables);
                let levels = quantity.stages.keys().copied().collect();
                (0..n).for_each(|node| self.link(builder, &mut quantity, &levels, node, next[node]));
                found.push(quantity);
            }
        }
        found
    }

    /// Sets the steps out of `node`, whose successor's level is `next` if the model looks that up.
    fn link(&self, builder: &Builder, found: &mut Found, levels: &HashSet<Var>, node: usize, next: Option<Int>) {
        let circuit = self.functions.circuit;
        let (own, arcs) = (found.quantity.variables[node], circuit.leaving(node));
        let forced = circuit.forced_successor(node).filter(|_| !builder.is_fixed(own));
        let Some(next_level) = next.or(forced.map(|head| found.quantity.variables[head])) else { return };
        let stages = self.stages(builder, levels, node, next_level, own.var);
        if let Some(last) = stages.last().filter(|last| last.var == own.var && !builder.is_fixed(own)) {
            let constant = last.constant - i128::from(own.offset);
            let (mut low, mut high) = found.quantity.windows[node];
            for stage in std::iter::successors(last.later, |&k| stages[k].later).map(|k| &stages[k]) {
                let offset = constant - stage.constant;
                found.stages.entry(stage.var).or_insert((node, offset));
                low = low.max(as_step(i128::from(builder.lb(stage.var.into())) - offset));
                high = high.min(as_step(i128::from(builder.ub(stage.var.into())) - offset));
            }
            if low <= builder.ub(own) {
                found.quantity.windows[node] = (low, high.max(low));
            }
            found.carry(builder, circuit, node);
            for (k, arc) in arcs.enumerate().filter(|&(k, _)| last.holds[k]) {
                found.quantity.steps[arc] = as_step(constant + last.varying[k]);
            }
        } else if next.is_some() {
            // The next level does not depend on a variable of this node, so all the bounds on it are steps from zero.
            found.quantity.carries[node] = builder.is_fixed(own);
            let base = if builder.is_fixed(own) { builder.lb(own) } else { 0 };
            for (k, arc) in arcs.enumerate() {
                let least = |stage: &Stage| stage.constant + stage.varying[k] + i128::from(builder.bound(stage.var));
                let bounds = stages.iter().filter(|stage| stage.holds[k]).map(least);
                let best = bounds.max().unwrap_or(found.quantity.steps[arc].into());
                found.quantity.steps[arc] = as_step(best - i128::from(base));
            }
        }
    }

    /// The variables that `next` is at least, breadth first and ending with `goal` if that is reached.
    fn stages(&self, builder: &Builder, levels: &HashSet<Var>, node: usize, next: Int, goal: Var) -> Vec<Stage> {
        let (circuit, degree) = (self.functions.circuit, self.functions.circuit.leaving(node).len());
        let widened = |values: Vec<i64>| values.into_iter().map(i128::from).collect();
        let holds = circuit.leaving(node).map(|arc| circuit.graph.head(arc) < circuit.successors.len()).collect();
        let constant = next.offset.into();
        let mut stages = vec![Stage { var: next.var, constant, varying: vec![0; degree], holds, later: None }];
        if let Some(values) = self.functions.of_successor(next.var.into(), node).filter(|_| next.var != goal) {
            return vec![Stage { var: Var::ZERO, varying: widened(values), ..stages.remove(0) }];
        }
        let is_goal = |var: Var| var == goal && goal.positive() != Var::ZERO;
        for from in 0..MOST_STAGES {
            let Some(stage) = stages.get(from).filter(|stage| !is_goal(stage.var)).cloned() else { break };
            for inequality in self.inequalities.raising(stage.var) {
                let mut reached = Stage { later: Some(from), ..stage.clone() };
                if inequality.condition != Atom::TRUE {
                    let Some(values) = self.functions.of_successor(inequality.condition.var.into(), node) else {
                        continue;
                    };
                    reached
                        .holds
                        .iter_mut()
                        .zip(values)
                        .for_each(|(holds, v)| *holds &= v >= inequality.condition.bound);
                    reached.later = None;
                }
                let (mut candidates, mut least) = (Vec::new(), inequality.sum.constant);
                for &(weight, var) in inequality.sum.terms.iter().filter(|term| term.1 != -stage.var) {
                    if let Some(values) = self.functions.of_successor(var.into(), node).filter(|_| var != goal) {
                        let products = values.into_iter().map(|value| as_step(i128::from(weight) * i128::from(value)));
                        reached.varying.iter_mut().zip(products).for_each(|(sum, product)| *sum += i128::from(product));
                        reached.later = None;
                    } else {
                        least = least.saturating_add(i128::from(weight) * i128::from(builder.bound(var)));
                        candidates.extend((weight == 1 && (var == goal || !levels.contains(&var))).then_some(var));
                    }
                }
                if least.unsigned_abs() >= 1 << 100 || reached.varying.iter().any(|v| v.abs() >= LONGEST_STEP / 2) {
                    continue;
                }
                for var in candidates.into_iter().chain([Var::ZERO]) {
                    let is_new = var == Var::ZERO || stages.iter().all(|stage| stage.var != var);
                    if is_goal(var) || (is_new && stages.len() < MOST_STAGES) {
                        let constant = stage.constant + least - i128::from(builder.bound(var));
                        stages.push(Stage { var, constant, ..reached.clone() });
                    }
                    if is_goal(var) {
                        return stages;
                    }
                }
            }
        }
        stages
    }

    /// Each family of variables, one for a node, that single arcs order.
    pub fn by_arc(&self, builder: &Builder, differences: &[Difference]) -> Vec<Found> {
        let circuit = self.functions.circuit;
        let graph = &circuit.graph;
        let on_arcs: Vec<(usize, Difference)> = differences
            .iter()
            .filter_map(|&difference| Some((self.arc_of(difference.condition)?, difference)))
            .collect();
        // A variable belongs to the one node that all its arcs touch.
        let mut owners: HashMap<Var, [Option<usize>; 2]> = HashMap::new();
        for &(arc, Difference { vars, .. }) in on_arcs.iter().filter(|entry| entry.1.vars[1] != Var::ZERO) {
            let ends = [Some(graph.tail(arc)), Some(graph.head(arc))];
            for var in vars {
                let nodes = owners.entry(var.positive()).or_insert(ends);
                *nodes = nodes.map(|node| node.filter(|_| ends.contains(&node)));
            }
        }
        let owner = |var: Var| owners.get(&var.positive()).and_then(|nodes| nodes[0].xor(nodes[1]));
        // `(arc, the tail's variable, the head's, step)`, with `Var::ZERO` for a level that has none.
        let oriented = on_arcs.iter().filter_map(|&(arc, Difference { vars: [a, b], gap, .. })| {
            let fits = |var: Var, node| var == Var::ZERO || owner(var) == Some(node);
            let (from, to) =
                [(a, b), (b, a)].into_iter().find(|&(a, b)| fits(a, graph.tail(arc)) && fits(b, graph.head(arc)))?;
            Some((arc, from, if to == Var::ZERO { to } else { -to }, as_step(gap)))
        });
        let oriented: Vec<(usize, Var, Var, i64)> = oriented.collect();
        if oriented.len() < circuit.node_count() {
            return Vec::new();
        }
        let mut families = UnionFind::new(2 * builder.var_count());
        for &(_, from, to, _) in oriented.iter().filter(|link| link.1 != Var::ZERO && link.2 != Var::ZERO) {
            families.union(from.index(), to.index());
        }
        let mut members: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for link in oriented {
            members.entry(families.find(link.1.max(link.2).index())).or_default().push(link);
        }
        let mut found = Vec::new();
        for links in members.into_values().filter(|links| links.len() >= circuit.node_count()) {
            let mut variables = vec![Int::constant(0); circuit.node_count()];
            for var in links.iter().flat_map(|link| [link.1, link.2]) {
                owner(var).into_iter().for_each(|node| variables[node] = var.into());
            }
            let mut family = Found::new(builder, circuit, variables.clone());
            let mut is_set = HashSet::new();
            for node in (0..variables.len()).filter(|&node| variables[node].var != Var::ZERO) {
                if circuit.forced_successor(node).is_none() {
                    family.carry(builder, circuit, node);
                }
            }
            for (arc, from, to, step) in links {
                if [variables[graph.tail(arc)].var, variables[graph.head(arc)].var] == [from, to] {
                    if from != Var::ZERO {
                        family.carry(builder, circuit, graph.tail(arc));
                    }
                    let kept = &mut family.quantity.steps[arc];
                    *kept = if is_set.insert(arc) { step } else { step.max(*kept) };
                }
            }
            found.push(family);
        }
        found
    }

    /// The one arc that makes `condition` true.
    fn arc_of(&self, condition: Atom) -> Option<usize> {
        let function = self.functions.of(condition.var)?;
        let mut slots = function.values.iter().filter(|entry| function.base + entry.1 >= condition.bound);
        let slot = slots.next().filter(|_| slots.next().is_none())?.0;
        (slot < self.functions.circuit.graph.arc_count()).then_some(slot)
    }
}
