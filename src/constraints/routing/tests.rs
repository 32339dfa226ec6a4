use std::sync::Arc;

use fastrand::Rng;

use super::formulations;
use crate::constraints::harness::{Case, FailingCase, check, seeds};
use crate::constraints::lower;
use crate::engine::{Bounds, Engine, Int, Trial, Var};
use crate::lowering::structure::{Routes, Weights};
use crate::lowering::{HeuristicCall, PrimalHeuristic};
use crate::model::{IntSet, Value};
use crate::parameters::Parameters;
use crate::presolve::Problem;

/// Fixes every variable at random, unless there is no solution.
fn solve(engine: &mut Engine, rng: &mut Rng) -> bool {
    loop {
        if engine.propagate().is_err() {
            if engine.resolve_conflict().is_err() {
                return false;
            }
            continue;
        }
        let vars = (0..engine.domains().var_count()).map(|number| Int::from(Var::from_number(number)));
        let Some(x) = rng.choice(vars.filter(|&x| !engine.is_fixed(x)).collect::<Vec<_>>()) else { return true };
        let atom = x.at_least(rng.i64(engine.lb(x) + 1..=engine.ub(x)));
        engine.decide(if rng.bool() { atom } else { !atom });
    }
}

/// Checks each promise of the description against one solution.
fn assert_describes(routes: &Routes, solution: &Engine, objective: Int) {
    let graph = &routes.circuit.graph;
    let chosen: Vec<usize> = (0..graph.arc_count()).filter(|&arc| solution.is_true(graph.arcs[arc])).collect();
    let visited: Vec<usize> = (0..graph.node_count()).filter(|&node| solution.is_true(graph.nodes[node])).collect();
    let weigh = |weights: &Weights| {
        let skipped = (0..graph.node_count()).filter(|node| !visited.contains(node)).map(|node| weights.loops[node]);
        chosen.iter().map(|&arc| weights.arcs[arc]).chain(skipped).sum::<i64>()
    };
    if let Some(cost) = &routes.cost {
        let (bound, value) = (i128::from(weigh(&cost.weights)) + cost.rest.lb(solution), solution.lb(objective).into());
        assert!(bound == value || (bound < value && !cost.is_exact), "the cost is {bound} for the objective {value}");
    }
    assert!(routes.budgets.iter().all(|budget| weigh(&budget.weights) <= budget.limit));

    let Some(&origin) = routes.ends.first().or(visited.first()) else { return assert!(chosen.is_empty()) };
    let (mut unused, mut walk, mut node) = (chosen.clone(), Vec::new(), origin);
    while let Some(k) = unused.iter().position(|&arc| graph.tail(arc) == node) {
        walk.push(unused.remove(k));
        node = graph.head(walk[walk.len() - 1]);
    }
    assert!(unused.is_empty() && node == origin, "the arcs are not one closed walk");
    for node in (0..graph.node_count()).filter(|&node| Some(node) != routes.hub) {
        assert_eq!(walk.iter().filter(|&&arc| graph.tail(arc) == node).count(), usize::from(visited.contains(&node)));
    }
    for quantity in &routes.quantities {
        let level = |node: usize| solution.lb(quantity.variables[node]).max(quantity.windows[node].0);
        for (arc, (tail, head)) in walk.iter().map(|&arc| (arc, graph.ends(arc))) {
            let carried = if quantity.carries[tail] { level(tail) } else { 0 };
            assert!(solution.lb(quantity.variables[head]) >= carried + quantity.steps[arc], "{quantity:?}");
            assert!(level(head) <= quantity.windows[head].1, "{quantity:?}");
        }
    }
    let heads: Vec<usize> = walk.iter().map(|&arc| graph.head(arc)).collect();
    let stops: Vec<&[usize]> = heads.split_inclusive(|head| routes.ends.contains(head)).collect();
    for &(a, b) in &routes.precedences {
        assert!(stops.iter().any(|route| route.iter().skip_while(|&&stop| stop != a).any(|&stop| stop == b)));
    }
    for (vehicles, route) in
        routes.vehicles.iter().flat_map(|vehicles| stops.iter().map(move |route| (vehicles, route)))
    {
        let mut served = route.iter().filter(|&&stop| routes.starts().all(|start| start != stop));
        assert!(served.all(|&stop| solution.lb(vehicles[stop]) == solution.lb(vehicles[route[route.len() - 1]])));
    }
}

/// Whether the engine completes the heuristic's first proposal.
fn completes(engine: &mut Engine, heuristic: &mut dyn PrimalHeuristic, rng: &mut Rng) -> bool {
    let mut call = HeuristicCall { domains: engine.domains(), incumbent: None, rng, budget: 1 };
    let Some(atoms) = heuristic.run(&mut call) else { return false };
    matches!(engine.try_all(&atoms), Some(Trial::Holds(_)))
}

/// In most cases the description is as `expected` and its heuristic finds a solution. In all it is true.
fn check_description(draw: fn(&mut Case), expected: impl Fn(&Routes) -> bool) {
    let (mut solvable, mut described, mut completed) = (0, 0, 0);
    for seed in seeds(40) {
        let mut case = Case::new(seed);
        draw(&mut case);
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let parameters = Arc::new(Parameters { route_slice: 1000, dominance: false, ..Parameters::default() });
        let problem = Problem::new(&case.model, &parameters, true).unwrap();
        let mut builder = lower(&problem, seed);
        let (found, objective) = (builder.structure.routes.clone(), builder.objective);
        let heuristic = builder.heuristics.pop();
        let (mut engine, _) = builder.finish();
        if !solve(&mut engine, &mut case.rng) {
            continue;
        }
        for _ in 0..10 {
            found.iter().for_each(|routes| assert_describes(routes, &engine, objective.unwrap()));
            engine.backjump(0);
            assert!(solve(&mut engine, &mut case.rng));
        }
        engine.backjump(0);
        assert!(engine.propagate().is_ok());
        solvable += 1;
        described += u64::from(matches!(&found[..], [routes] if routes.cost.is_some() && expected(routes)));
        completed += u64::from(heuristic.is_some_and(|mut h| completes(&mut engine, &mut *h, &mut case.rng)));
    }
    assert!(2 * solvable > seeds(40).end, "{solvable} cases had a solution");
    assert!(4 * described >= 3 * solvable, "{described} of {solvable} were described");
    assert!(4 * completed >= 3 * solvable, "{completed} of {solvable} were solved by the heuristic");
}

#[test]
fn a_giant_tour_has_depots_vehicles_quantities_and_a_precedence() {
    check_description(formulations::giant_tour, |routes| {
        let has_fleet = routes.ends == [7, 8] && routes.starts().eq([6, 5]) && routes.vehicles.is_some();
        has_fleet && routes.quantities.len() == 2 && routes.precedences == [(0, 1)]
    });
}

#[test]
fn positions_are_found_by_arc_and_behind_a_condition() {
    check_description(formulations::positions, |routes| routes.ends == [0] && routes.precedences == [(1, 2), (4, 3)]);
}

#[test]
fn a_subcircuit_has_prizes_and_a_budget() {
    check_description(formulations::prizes, |routes| routes.circuit.can_skip(0) && routes.budgets.len() == 1);
}

#[test]
fn costs_and_times_are_found_through_predecessors() {
    check_description(formulations::predecessors, |routes| routes.cost.as_ref().unwrap().rest.terms.is_empty());
}

/// Also checks that what is posted for the view keeps every solution, with any parameters.
fn check_view(draw: fn(&mut Case), expected: impl Fn(&Routes) -> bool) {
    check_description(draw, |routes| routes.cost.as_ref().unwrap().rest.terms.is_empty() && expected(routes));
    check(10, |case| {
        case.draw_parameters();
        draw(case);
    });
}

#[test]
fn an_order_gets_successors() {
    check_view(formulations::order, |routes| routes.circuit.successors.len() == routes.circuit.node_count());
}

#[test]
fn arc_booleans_are_a_circuit_or_routes_through_a_hub() {
    check_view(formulations::arc_booleans, |routes| routes.ends == [0] && routes.quantities.len() == 1);
}

#[test]
fn paths_and_one_cycle_are_routes() {
    check_view(formulations::counted, |routes| routes.hub.is_none_or(|hub| hub == 4 && !routes.budgets.is_empty()));
}

#[test]
fn a_path_global_gets_successors() {
    check_view(formulations::edge_path, |routes| routes.circuit.node_count() == 5);
}

#[test]
fn a_circuit_by_bounds_keeps_its_solutions() {
    check(60, |case| {
        case.parameters.circuit_literals = 0;
        case.expects("circuit_by_bounds");
        case.expects("element_by_bounds");
        let n = case.rng.usize(3..=5);
        let nodes = if case.rng.bool() {
            case.mixed_vars(n, -1..=4)
        } else {
            (0..n).map(|_| case.var_in(IntSet::range(0, 4))).collect()
        };
        let row = [(); 4].map(|()| case.rng.i64(0..=6));
        let (successors, cells, result) = (case.array(&nodes), case.constants(&row), case.var(0..=6));
        case.post("fzn_bosquet_circuit", &[successors, Value::int(0)]);
        case.post("array_var_int_element", &[nodes[0], cells, result]);
    });
}
