//! Reads a circuit's costs, budgets, quantities, vehicles and precedences from the rest of the model.

use hashbrown::HashSet;

use super::arc_functions::{ArcFunctions, View};
use super::inequalities::{Difference, Inequalities};
use super::lookups::Lookup;
use super::quantities::{Finder, Found};
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::structure::{Budget, Circuit, Cost, HEAVIEST_ARC, Quantity, Routes, Weights};
use crate::lowering::{Builder, Sum};

/// The parts of the model that every circuit is matched against.
pub struct Detector<'a> {
    pub lookups: Vec<Lookup<'a>>,
    inequalities: Inequalities,
    pub differences: Vec<Difference>,
    objective: Option<Sum>,
}

impl<'a> Detector<'a> {
    pub fn new(builder: &mut Builder<'a>) -> Detector<'a> {
        let inequalities = Inequalities::new(builder);
        let differences = inequalities.differences(builder);
        Detector { lookups: Lookup::all(builder), inequalities, differences, objective: builder.objective_sum() }
    }

    pub fn describe(&self, builder: &mut Builder, view: &View) -> Routes {
        let (circuit, hub) = (&*view.circuit, view.hub);
        let mut routes = Routes {
            circuit: view.circuit.clone(),
            hub,
            ends: Vec::new(),
            cost: None,
            budgets: Vec::new(),
            quantities: Vec::new(),
            vehicles: None,
            precedences: Vec::new(),
            weak_precedences: Vec::new(),
        };
        let functions = ArcFunctions::new(builder, view, &self.lookups);
        let finder = Finder { functions: &functions, inequalities: &self.inequalities };
        let mut found = finder.by_node(builder, &self.lookups);
        found.extend(finder.by_arc(builder, &self.differences));
        found.iter_mut().for_each(|found| restart_at_depots(circuit, &mut found.quantity));
        // An array that is looked up by successor for some other reason carries nowhere.
        let open: Vec<usize> =
            (0..circuit.node_count()).filter(|&node| circuit.forced_successor(node).is_none()).collect();
        found.retain(|found| 2 * open.iter().filter(|&&node| found.quantity.carries[node]).count() >= open.len());
        let restarts =
            |found: &Found| (0..circuit.node_count()).filter(|&node| !found.quantity.carries[node]).collect();
        let fewest = found.iter().map(restarts).filter(|ends: &Vec<usize>| !ends.is_empty()).min_by_key(Vec::len);
        routes.ends = match hub {
            Some(hub) => vec![hub],
            None => fewest.filter(|ends| ends.iter().all(|&end| !circuit.can_skip(end))).unwrap_or_default(),
        };
        routes.vehicles = vehicles(builder, &routes, &found);
        found.retain(|found| !is_flat(&routes, &found.quantity));
        for found in &found {
            self.add_precedences(&mut routes, found);
        }
        routes.quantities = found.into_iter().map(|found| found.quantity).collect();
        routes.cost = self.objective.as_ref().and_then(|objective| cost(builder, &routes, &functions, objective));
        routes.quantities.retain(|quantity| binds(circuit, quantity));
        routes.quantities.truncate(builder.parameters().route_quantities);
        routes.budgets = budgets(builder, &routes, &functions);
        routes
    }

    /// Where levels never fall along a route, the node with the lower level comes first.
    fn add_precedences(&self, routes: &mut Routes, found: &Found) {
        let Some(least_step) = least_step(routes, &found.quantity).filter(|&step| step >= 0) else { return };
        let depots: HashSet<usize> = routes.starts().chain(routes.ends.iter().copied()).collect();
        let is_visit = |node: usize| !depots.contains(&node) && !routes.circuit.can_skip(node);
        let share_route = |a: usize, b: usize| {
            (routes.ends.len() == 1 && routes.hub.is_none()) || routes.vehicles.as_ref().is_some_and(|v| v[a] == v[b])
        };
        let (mut strict, mut weak) = (Vec::new(), Vec::new());
        for difference in self.differences.iter().filter(|difference| difference.condition == Atom::TRUE) {
            let [x, y] = difference.vars;
            for (early, late) in [(x, -y), (y, -x)].into_iter().filter(|_| y != Var::ZERO) {
                let (Some(&(a, offset)), Some(&(b, _))) = (found.stages.get(&early), found.stages.get(&late)) else {
                    continue;
                };
                let level = found.quantity.variables[b];
                let lead = difference.gap + offset + i128::from(level.offset);
                if a != b && level.var == late && lead >= 0 && is_visit(a) && is_visit(b) && share_route(a, b) {
                    if lead + i128::from(least_step) > 0 { strict.push((a, b)) } else { weak.push((a, b)) }
                }
            }
        }
        for (kept, more) in [(&mut routes.precedences, strict), (&mut routes.weak_precedences, weak)] {
            kept.extend(more);
            kept.sort_unstable();
            kept.dedup();
        }
    }
}

/// The least step between two visits, if all visits carry.
pub fn least_step(routes: &Routes, quantity: &Quantity) -> Option<i64> {
    let is_visit = visits(routes);
    let arcs = routes.circuit.arcs().zip(&quantity.steps);
    let least = arcs.filter(|(arc, _)| is_visit[arc.0] && is_visit[arc.1]).map(|(_, &step)| step).min();
    least.filter(|_| is_visit.iter().zip(&quantity.carries).all(|(&is_visit, &carries)| carries || !is_visit))
}

/// By node: whether it is not a depot.
fn visits(routes: &Routes) -> Vec<bool> {
    let mut is_visit = vec![true; routes.circuit.node_count()];
    routes.starts().chain(routes.ends.iter().copied()).for_each(|depot| is_visit[depot] = false);
    is_visit
}

/// A node with a constant level need not carry. It is a depot if a quantity that rises elsewhere falls on reaching it.
fn restart_at_depots(circuit: &Circuit, quantity: &mut Quantity) {
    let is_constant = |node: usize| quantity.variables[node].var.positive() == Var::ZERO;
    let (mut falls, mut rises) = (vec![false; circuit.node_count()], vec![false; circuit.node_count()]);
    for ((tail, head), &step) in circuit.arcs().zip(&quantity.steps) {
        if quantity.carries[tail] && !is_constant(tail) {
            *(if step < 0 { &mut falls[head] } else { &mut rises[head] }) = true;
        }
    }
    if (0..falls.len()).all(|node| !falls[node] || is_constant(node)) {
        for node in (0..falls.len()).filter(|&node| falls[node] && !rises[node]) {
            if std::mem::replace(&mut quantity.carries[node], false) {
                circuit.leaving(node).for_each(|arc| quantity.steps[arc] += quantity.windows[node].0);
            }
        }
    }
}

/// Whether every visit passes its level on unchanged.
fn is_flat(routes: &Routes, quantity: &Quantity) -> bool {
    let is_visit = visits(routes);
    let mut arcs = routes.circuit.arcs().zip(&quantity.steps);
    arcs.all(|(arc, &step)| !is_visit[arc.0] || (quantity.carries[arc.0] && step == 0))
}

/// Whether some arc can lead beyond a window.
fn binds(circuit: &Circuit, quantity: &Quantity) -> bool {
    let highest = |node: usize| if quantity.carries[node] { quantity.windows[node].1 } else { 0 };
    let mut arcs = circuit.arcs().zip(&quantity.steps);
    arcs.any(|((tail, head), &step)| highest(tail) + step > quantity.windows[head].1)
}

/// An array that neither rises nor falls along a route, and tells the ends apart.
fn vehicles(builder: &Builder, routes: &Routes, found: &[Found]) -> Option<Vec<Int>> {
    let flat = found.iter().map(|found| &found.quantity).filter(|quantity| is_flat(routes, quantity));
    let flat: Vec<&Vec<Int>> = flat.map(|quantity| &quantity.variables).collect();
    let is_constant = |labels: &[Int]| flat.iter().any(|other| other.iter().zip(labels).all(|(&a, &b)| a == -b));
    let tells_apart = |labels: &[Int]| {
        let mut seen = HashSet::new();
        routes.ends.iter().all(|&end| builder.is_fixed(labels[end]) && seen.insert(builder.lb(labels[end])))
    };
    flat.iter().find(|labels| routes.ends.len() > 1 && tells_apart(labels) && is_constant(labels)).map(|&v| v.clone())
}

/// The objective's terms that weigh arcs, and the steps of a quantity whose levels at all ends it adds up.
fn cost(builder: &mut Builder, routes: &Routes, functions: &ArcFunctions, objective: &Sum) -> Option<Cost> {
    let circuit = &routes.circuit;
    let (mut weighed, mut rest) = functions.split(objective);
    let mut is_exact = true;
    let is_whole = routes.hub.is_none() && (0..circuit.node_count()).all(|node| !circuit.can_skip(node));
    for quantity in routes.quantities.iter().filter(|_| is_whole) {
        let ends: Vec<usize> = (0..circuit.node_count()).filter(|&node| !quantity.carries[node]).collect();
        let weight_of =
            |&end: &usize| rest.terms.iter().find(|term| term.1 == quantity.variables[end].var).map(|t| t.0);
        let Some(Some(weight)) = ends.iter().map(weight_of).min() else { continue };
        if quantity.steps.iter().any(|step| step.saturating_abs().saturating_mul(weight) > HEAVIEST_ARC) {
            continue;
        }
        // The inequalities of all arcs add up to `sum(ends) >= sum(steps) + sum(starts)`.
        let mut terms: Vec<(i64, Int)> = rest.terms.iter().map(|&(weight, var)| (weight, var.into())).collect();
        for tail in 0..circuit.node_count() {
            terms.extend((!quantity.carries[tail]).then_some((-weight, quantity.variables[tail])));
            match circuit.forced_successor(tail).filter(|_| !quantity.carries[tail]) {
                Some(start) => terms.push((weight, quantity.variables[start])),
                None => weighed.extend(circuit.leaving(tail).map(|arc| (arc, weight * quantity.steps[arc]))),
            }
        }
        let constant = rest.constant;
        (rest, is_exact) = (builder.sum(terms), false);
        rest.constant += constant;
    }
    let weights = functions.weights(weighed.iter().copied()).filter(|_| is_broad(routes, functions, &weighed))?;
    Some(Cost { weights, rest, is_exact })
}

/// Whether the weights concern half the nodes that have a choice, and more than the arcs into one visit.
fn is_broad(routes: &Routes, functions: &ArcFunctions, weighed: &[(usize, i64)]) -> bool {
    let n = routes.circuit.node_count();
    let (mut is_tail, mut is_head) = (vec![false; n], vec![false; n]);
    for (tail, head) in weighed.iter().map(|entry| functions.ends_of(entry.0)) {
        (is_tail[tail], is_head[head]) = (true, true);
    }
    let count = |marks: &[bool]| marks.iter().filter(|&&mark| mark).count();
    let open = (0..n).filter(|&node| routes.circuit.forced_successor(node).is_none()).count();
    let counts_routes =
        routes.hub.is_some_and(|hub| is_tail[hub] && count(&is_tail) == 1 && 2 * count(&is_head) >= open);
    counts_routes || (2 * count(&is_tail) >= open && count(&is_head) > 1)
}

/// The rows that limit a sum over many arcs, with their other terms at their best.
fn budgets(builder: &Builder, routes: &Routes, functions: &ArcFunctions) -> Vec<Budget> {
    let circuit = &routes.circuit;
    let objective = builder.objective.map(|objective| objective.var.positive());
    let rows = builder.structure.rows.iter().filter(|row| 4 * row.sum.terms.len() >= circuit.node_count());
    let rows = rows.filter(|row| row.sum.terms.iter().all(|term| Some(term.1.positive()) != objective));
    let sums = rows.flat_map(|row| [Some(row.sum.clone()), row.is_equation.then(|| row.sum.negated())]).flatten();
    let heaviest = |weights: &Weights, node: usize| {
        let own = circuit.can_skip(node).then_some(weights.loops[node]);
        let arcs = weights.arcs[circuit.leaving(node)].iter().copied();
        if Some(node) == routes.hub {
            arcs.map(|weight| weight.max(0)).sum()
        } else {
            arcs.chain(own).max().unwrap_or(0)
        }
    };
    let budget = |sum: Sum| {
        let (weighed, rest) = functions.split(&sum);
        let limit = i64::try_from(-rest.lb(builder)).ok().filter(|_| is_broad(routes, functions, &weighed))?;
        let weights = functions.weights(weighed)?;
        let most: i64 = (0..circuit.node_count()).map(|node| heaviest(&weights, node)).sum();
        (most > limit).then_some(Budget { weights, limit })
    };
    sums.filter_map(budget).take(builder.parameters().route_budgets).collect()
}
