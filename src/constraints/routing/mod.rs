//! Finds the routes in a model, however it writes them, and searches them locally.
//!
//! Each way of writing routes is brought to a `View` of one circuit, of which `detection` gives the description that
//! the heuristic and the relaxation read.

mod arc_booleans;
mod arc_functions;
mod detection;
#[cfg(test)]
mod formulations;
mod heuristic;
mod inequalities;
mod large;
mod lookups;
mod order;
mod paths;
mod quantities;
#[cfg(test)]
mod tests;
mod translation;

use std::sync::Arc;

use super::graph::successors::{circuit, digraph};
use crate::engine::{Atom, Bounds, GraphVar, Int};
use crate::lowering::Builder;
use crate::lowering::structure::{Circuit, Routes};
use crate::model::definitions::{Arithmetic, Matching, Successors};
use crate::model::{Args, Predicate};
use arc_functions::View;
use detection::{Detector, least_step};

/// Fewer nodes leave no order to choose.
const FEWEST_NODES: usize = 3;

/// The arguments of each call of a predicate.
fn calls<'a, P: Copy>(builder: &Builder<'a>, predicate: P) -> impl Iterator<Item = Args<'a>> + use<'a, P>
where
    Predicate: PartialEq<P>,
{
    let problem = builder.problem;
    problem.calls.iter().filter(move |call| call.predicate == predicate).map(|call| problem.model.args(call))
}

/// Posts orders of visits and very large circuits, whose calls would take too much memory one by one. Returns the
/// numbers of the calls that it has dealt with, ascending.
pub fn lower_early(builder: &mut Builder) -> Vec<usize> {
    let (mut views, mut large, mut lowered) = (Vec::new(), Vec::new(), Vec::new());
    let problem = builder.problem;
    for (number, call) in problem.calls.iter().enumerate().filter(|(_, call)| call.predicate == Successors::Circuit) {
        let args = problem.model.args(call);
        let successors = builder.ints(&args, 0);
        let arcs: u64 = successors.iter().map(|&x| builder.size(x).min(successors.len() as u64)).sum();
        if arcs > builder.parameters().circuit_literals
            && successors.len() >= FEWEST_NODES
            && !builder.is_infeasible()
            && let Some(circuit) = large::post(builder, successors, args.int(1), &mut lowered)
        {
            large.extend(circuit.map(|circuit| View::of(Arc::new(circuit))));
            lowered.push(number);
        }
    }
    if calls(builder, Arithmetic::Element2d).next().is_some() {
        for args in calls(builder, Matching::AllDifferent).filter(|args| args.len(0) >= FEWEST_NODES) {
            if !builder.is_infeasible() {
                let xs = builder.ints(&args, 0);
                views.extend(order::view(builder, &xs, &mut lowered));
            }
        }
    }
    if views.len() + large.len() > 0 && !builder.is_infeasible() {
        let detector = Detector::new(builder);
        for view in large {
            let routes = Arc::new(detector.describe(builder, &view));
            builder.structure.findings.push(summary(&routes) + ", filtered by bounds only");
            heuristic::register(builder, &routes, false);
        }
        for view in views {
            let routes = detector.describe(builder, &view);
            record(builder, routes);
        }
    }
    lowered.sort_unstable();
    lowered
}

/// Records each circuit that has a cost or a quantity in `builder.structure.routes`.
pub fn detect(builder: &mut Builder) {
    for args in calls(builder, Successors::Cycle).filter(|args| args.len(1) >= FEWEST_NODES) {
        let (count, successors) = (builder.int(&args, 0), builder.ints(&args, 1));
        if builder.ub(count) == 1 {
            circuit(builder, successors, args.int(2), false, None);
        }
    }
    let (mut circuits, mut views) = (builder.structure.circuits.clone(), Vec::new());
    let is_described =
        |circuit: &Arc<Circuit>| builder.structure.routes.iter().any(|r| Arc::ptr_eq(&r.circuit, circuit));
    circuits.retain(|circuit| circuit.node_count() >= FEWEST_NODES && !is_described(circuit));
    let paths: Vec<Args> = calls(builder, Successors::Path).filter(|args| args.len(1) >= FEWEST_NODES).collect();
    for shaped in builder.structure.shaped_graphs.clone().iter().filter(|s| s.graph.node_count() >= FEWEST_NODES) {
        views.extend(builder.objective.and_then(|_| paths::of_edges(builder, shaped)));
    }
    let degree_rows = arc_booleans::degree_rows(builder);
    if builder.is_infeasible() || (circuits.is_empty() && views.is_empty() && paths.is_empty() && degree_rows.is_none())
    {
        return;
    }
    let detector = Detector::new(builder);
    for circuit in circuits {
        let own = from_zero(&circuit.successors, circuit.first);
        if views.iter().all(|view: &View| {
            view.predecessors != own && from_zero(&view.circuit.successors, view.circuit.first) != own
        }) {
            views.push(with_predecessors(builder, &detector, circuit));
        }
    }
    for view in views {
        let routes = detector.describe(builder, &view);
        record(builder, routes);
    }
    for args in paths {
        let (count, successors) = (builder.int(&args, 0), builder.ints(&args, 1));
        let (view, budgets) = paths::of_successors(builder, count, successors, args.int(2));
        let mut routes = detector.describe(builder, &view);
        routes.circuit = Arc::new(Circuit { graph: view.circuit.graph.clone(), successors: Vec::new(), first: 0 });
        routes.budgets.extend(budgets);
        record(builder, routes);
    }
    if let Some(rows) = degree_rows.filter(|_| builder.structure.routes.is_empty()) {
        detect_arc_booleans(builder, &detector, &rows);
    }
}

fn from_zero(nodes: &[Int], first: i64) -> Vec<Int> {
    nodes.iter().map(|&x| x + -first).collect()
}

/// Adds the `inverse` of the successors. If the model looks up more variables by those, the circuit is read backwards.
fn with_predecessors(builder: &mut Builder, detector: &Detector, circuit: Arc<Circuit>) -> View {
    let own = from_zero(&circuit.successors, circuit.first);
    let pairs = calls(builder, Matching::Inverse)
        .map(|args| [from_zero(&builder.ints(&args, 0), args.int(3)), from_zero(&builder.ints(&args, 2), args.int(1))]);
    let other = |[f, g]: [Vec<Int>; 2]| if f == own { Some(g) } else { (g == own).then_some(f) };
    let Some(predecessors) = pairs.filter_map(other).next() else { return View::of(circuit) };
    let uses = |xs: &[Int]| {
        let lookups = detector.lookups.iter().filter(|lookup| xs.iter().any(|x| x.var == lookup.index.var));
        lookups.filter(|lookup| !lookup.is_constant()).count()
    };
    if uses(&predecessors) <= uses(&own) {
        return View { predecessors, ..View::of(circuit) };
    }
    let backwards = Circuit { graph: digraph(builder, &predecessors, 0), successors: predecessors, first: 0 };
    // `inverse` rules out a loop by a clause, which leaves the value in the domain.
    let graph = GraphVar::new(circuit.graph.nodes.clone(), backwards.graph.triples());
    View { predecessors: own, ..View::of(Arc::new(Circuit { graph: Arc::new(graph), ..backwards })) }
}

/// A quantity that rises between all visits shows that every cycle passes through the hub.
fn detect_arc_booleans(builder: &mut Builder, detector: &Detector, rows: &[Vec<Atom>]) {
    let Some(view) = arc_booleans::view(rows, &detector.differences) else { return };
    let mut routes = detector.describe(builder, &view);
    if !routes.quantities.iter().any(|quantity| least_step(&routes, quantity).is_some_and(|step| step > 0)) {
        return;
    }
    if arc_booleans::leaves_once(&view.circuit, rows) {
        let graph = &view.circuit.graph;
        let loops = graph.nodes.iter().enumerate().map(|(node, &visited)| (node, node, !visited));
        paths::successor_view(
            builder,
            graph.node_count(),
            &graph.triples().chain(loops).collect::<Vec<_>>(),
            |_, _| false,
        );
        routes = detector.describe(builder, &View { hub: None, ..view });
    }
    record(builder, routes);
}

fn record(builder: &mut Builder, routes: Routes) {
    if !builder.is_infeasible() && (routes.cost.is_some() || routes.quantities.len() + routes.budgets.len() > 0) {
        builder.structure.findings.push(summary(&routes));
        let routes = Arc::new(routes);
        heuristic::register(builder, &routes, true);
        builder.structure.routes.push(routes);
    }
}

fn summary(routes: &Routes) -> String {
    let n = routes.circuit.node_count();
    let mut parts = vec![format!("{n} nodes"), format!("{} arcs", routes.circuit.graph.arc_count())];
    parts.extend(routes.hub.map(|_| "one depot for all routes".into()));
    parts.extend(routes.cost.as_ref().map(|cost| match cost.is_exact && cost.rest.terms.is_empty() {
        true => "arc costs that are the objective".into(),
        false => "arc costs that bound the objective".into(),
    }));
    let counts = [
        ("routes", if routes.ends.len() > 1 { routes.ends.len() } else { 0 }),
        ("optional visits", (0..n).filter(|&node| routes.circuit.can_skip(node)).count()),
        ("quantities", routes.quantities.len()),
        ("precedences", routes.precedences.len() + routes.weak_precedences.len()),
        ("budgets", routes.budgets.len()),
    ];
    parts.extend(counts.iter().filter(|count| count.1 > 0).map(|(name, count)| format!("{name}: {count}")));
    parts.extend(routes.vehicles.as_ref().map(|_| "a vehicle for each visit".into()));
    format!("Routes: {}", parts.join(", "))
}
