use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Mutex;

use crate::constraints::harness::{Case, FailingCase, check, seeds};
use crate::constraints::{lower, lower_without_relaxation};
use crate::engine::{Bounds, Var};
use crate::lowering::Builder;
use crate::model::{IntSet, Value};
use crate::parameters::Parameters;
use crate::presolve::Problem;
use crate::relaxation::tests::{CutCounts, check_cuts, solutions_of};
use crate::search::{Ending, Options, SharedState};
use crate::solve::solve;

/// Random, symmetric, or two cheap triangles with free edges between them, which make for blossoms.
fn distances(case: &mut Case, n: usize) -> Vec<Vec<i64>> {
    let mut matrix: Vec<Vec<i64>> = (0..n).map(|_| (0..n).map(|_| case.rng.i64(5..14)).collect()).collect();
    let kind = case.rng.u32(..3);
    for (a, b) in (0..n).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|_| kind > 0) {
        if kind == 2 && b + 6 >= n {
            matrix[a][b] = if a - b == 3 {
                0
            } else if (n - 1 - a) / 3 == (n - 1 - b) / 3 {
                2
            } else {
                9
            };
        }
        matrix[b][a] = matrix[a][b];
    }
    matrix
}

fn linear(case: &mut Case, name: &str, terms: &[(i64, Value)], right: i64) {
    let (weights, xs): (Vec<i64>, Vec<Value>) = terms.iter().copied().unzip();
    let arguments = [case.constants(&weights), case.array(&xs), Value::int(right)];
    case.post(name, &arguments);
}

/// `matrix[node][successors[node]]` for each node.
fn legs(case: &mut Case, successors: &[Value], matrix: &[Vec<i64>]) -> Vec<(i64, Value)> {
    let leg = |(&successor, row): (&Value, &Vec<i64>)| {
        let (leg, row) = (case.var_in(IntSet::range(0, 20)), case.constants(row));
        case.post("array_int_element", &[successor, row, leg]);
        (1, leg)
    };
    successors.iter().zip(matrix).map(leg).collect()
}

/// `levels[successor] = level + step`
fn accumulate(case: &mut Case, levels: &[Value], successor: Value, level: Value, step: Value) {
    let (next, levels) = (case.var_in(IntSet::range(0, 99)), case.array(levels));
    case.post("array_var_int_element", &[successor, levels, next]);
    linear(case, "int_lin_eq", &[(1, next), (-1, level), (-1, step)], 0);
}

/// A tour, optional visits, two vehicles, precedences or windows. Some have a budget, or more in the objective.
fn routes(case: &mut Case, kind: u64) {
    let n = [7, 6, 9, 7, 7][kind as usize];
    // With two vehicles, nodes 0 and 1 are starts and nodes 2 and 3 are ends, all at one place.
    let nodes = IntSet::range(1, n as i64);
    let successor = |node: i64| match (kind, node) {
        (1, 0 | 3) => case.var_in(IntSet::range(node + 1, node + 1).complement().intersection(&nodes)),
        (2, 2 | 3) => Value::int(4 - node),
        _ => case.var_in(nodes.clone()),
    };
    let successors: Vec<Value> = (0..n as i64).map(successor).collect();
    let (between, place) = (distances(case, n), |node: usize| if kind == 2 { node.max(3) } else { node });
    let matrix: Vec<Vec<i64>> = (0..n).map(|a| (0..n).map(|b| between[place(a)][place(b)]).collect()).collect();
    let arguments = [case.array(&successors), Value::int(1)];
    case.post(if kind == 1 { "fzn_bosquet_subcircuit" } else { "fzn_bosquet_circuit" }, &arguments);
    let mut cost = legs(case, &successors, &matrix);
    let mut levels = vec![Value::int(0); if kind == 2 { 2 } else { 1 }];
    match kind {
        2 => {
            let demands: Vec<i64> = (0..n).map(|node| if node < 4 { 0 } else { case.rng.i64(1..6) }).collect();
            let capacity = demands.iter().sum::<i64>() / 2 + case.rng.i64(1..3);
            levels.extend((2..n).map(|_| case.var_in(IntSet::range(0, capacity))));
            for node in (0..2).chain(4..n) {
                accumulate(case, &levels, successors[node], levels[node], Value::int(demands[node]));
            }
        }
        3 | 4 => {
            linear(case, "int_lin_eq", &[(1, successors[n - 1])], 1);
            for node in 1..n as i64 {
                let (earliest, latest) =
                    if kind == 3 { (1, n as i64) } else { (8 * node - 16, 8 * node + case.rng.i64(4..20)) };
                levels.push(case.var_in(IntSet::range(earliest.max(0), latest)));
            }
            for node in 0..n - 1 {
                accumulate(
                    case,
                    &levels,
                    successors[node],
                    levels[node],
                    if kind == 3 { Value::int(1) } else { cost[node].1 },
                );
            }
            for _ in 0..if kind == 3 { 3 } else { 0 } {
                let first = case.rng.usize(1..n - 2);
                let second = case.rng.usize(first + 1..n - 1);
                linear(case, "int_lin_le", &[(1, levels[first]), (-1, levels[second])], -1);
            }
        }
        _ => {}
    }
    match case.rng.u32(..5) {
        0 => {
            let tolls = distances(case, n);
            let tolls = legs(case, &successors, &tolls);
            linear(case, "int_lin_le", &tolls, 8 * n as i64);
        }
        1 => {
            let longer = case.var_in(IntSet::range(0, 20));
            case.post("int_max", &[cost[0].1, cost[n - 2].1, longer]);
            cost.push((1, longer));
        }
        _ => {}
    }
    let objective = case.var_in(IntSet::range(0, 9 * n as i64));
    cost.push((-1, objective));
    linear(case, "int_lin_eq", &cost, 0);
    case.minimize(objective);
}

/// The model's solutions, by an engine with these parameters and all its relaxations.
fn assignments(case: &Case, parameters: &Parameters, seed: u64) -> BTreeSet<Vec<i64>> {
    let problem = Problem::new(&case.model, &parameters.clone().into(), true).unwrap();
    let (mut engine, mapping) = lower(&problem, seed).finish();
    solutions_of(&mut engine).iter().map(|solution| mapping.assignment(&problem, solution)).collect()
}

#[test]
fn links_cuts_and_branch_and_cut_lose_no_solution() {
    let mut counts = CutCounts::new();
    for seed in seeds(60) {
        let mut case = Case::new(seed);
        routes(&mut case, seed % 5);
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let plain = Parameters { dominance: false, route_lp_arcs: 0, lp_most_variables: 0, ..Parameters::default() };
        let expected = assignments(&case, &plain, seed);
        let drawn = if seed % 2 == 0 { Parameters::default() } else { Parameters::drawn(&mut case.rng) };
        let parameters = Parameters { dominance: false, route_lp_arcs: 100, ..drawn };
        assert_eq!(assignments(&case, &parameters, seed), expected);

        let problem = Problem::new(&case.model, &parameters.clone().into(), true).unwrap();
        let builder = lower_without_relaxation(&problem, seed);
        // Search makes variables by these bounds, and all threads must make the same.
        let bounds = |builder: &Builder| {
            Vec::from_iter(
                (0..builder.var_count()).map(Var::from_number).map(|var| [var, -var].map(|var| builder.bound(var))),
            )
        };
        assert_eq!(bounds(&builder), bounds(&lower(&problem, seed)));
        if let Some(model) = builder.structure.networks.first().and_then(|network| super::model(&builder, network)) {
            let mut engine = builder.finish().0;
            let solutions = solutions_of(&mut engine);
            assert_eq!(solutions.len(), expected.len());
            check_cuts(model, &mut engine, &solutions, seed, &mut counts);
        }

        // The objective is the last variable.
        let (best, found) = (expected.iter().min_by_key(|solution| solution.last()), Mutex::new(None));
        let shared = SharedState::new(|solution, _| {
            *found.lock().unwrap() = solution.objective;
            ControlFlow::Continue(())
        });
        let debug_solution = best.map(|solution| case.model.var_ids().zip(solution.iter().copied()).collect());
        let options = Options { free: true, seed, parameters: parameters.into(), debug_solution, ..Options::default() };
        assert_eq!(solve(&case.model, &options, &shared), Ok(Ending::Exhausted));
        assert_eq!(*found.lock().unwrap(), best.and_then(|solution| solution.last().copied()));
    }
    for name in ["subtour cut", "comb cut", "capacity cut", "precedence cut", "infeasible-path cut"] {
        assert!(counts.contains_key(&(name, false)) && counts.contains_key(&(name, true)), "{counts:?}");
    }
}

/// The successors are their own weights, so that there is little to enumerate.
#[test]
fn the_relaxation_of_a_tour_explains_itself() {
    check(60, |case| {
        let successors: Vec<Value> = (0..5).map(|_| case.var_in(IntSet::range(1, 5))).collect();
        let arguments = [case.array(&successors), Value::int(1)];
        case.post("fzn_bosquet_circuit", &arguments);
        let mut cost: Vec<(i64, Value)> = successors.iter().map(|&successor| (case.rng.i64(1..5), successor)).collect();
        let mean = 3 * cost.iter().map(|term| term.0).sum::<i64>();
        let objective = case.var_in(IntSet::range(mean - 12, mean));
        cost.push((-1, objective));
        linear(case, "int_lin_eq", &cost, 0);
        case.minimize(objective);
        case.expects("relaxation");
    });
}
