use std::collections::BTreeMap;

use fastrand::Rng;

use super::Contributor;
use super::column::LpColumn;
use super::cutting_planes::{CuttingPlanes, Legacy};
use super::lp_model::LpModel;
use super::program::{Program, settle};
use super::solver::Solver;
use super::{cuts, sources};
use crate::algorithms::lp::Constraint;
use crate::constraints::harness::{Case, FailingCase, check, seeds};
use crate::constraints::{lower, lower_without_relaxation};
use crate::engine::{Bounds, Engine, Int, Var};
use crate::lowering::Assignment;
use crate::model::{IntSet, Value};
use crate::parameters::Parameters;
use crate::presolve::Problem;

fn post_linear(case: &mut Case, name: &str, weights: &[i64], xs: &[Value], right: i64, condition: Option<Value>) {
    let mut arguments = vec![case.constants(weights), case.array(xs), Value::int(right)];
    arguments.extend(condition);
    case.post(name, &arguments);
}

/// Minimises a new variable that equals the weighted sum.
fn minimize_sum(case: &mut Case, weights: &[i64], xs: &[Value], range: IntSet) {
    let objective = case.var_in(range);
    post_linear(case, "int_lin_eq", &[weights, &[-1]].concat(), &[xs, &[objective]].concat(), 0, None);
    case.minimize(objective);
}

fn weights(case: &mut Case, count: usize, largest: i64) -> Vec<i64> {
    (0..count).map(|_| case.rng.i64(-largest..=largest)).collect()
}

/// The objective's range is narrow, so that it cuts off some solutions as an incumbent would.
fn minimize_random_sum(case: &mut Case, xs: &[Value]) {
    let (weights, most) = (weights(case, xs.len(), 3), case.rng.i64(-2..8));
    minimize_sum(case, &weights, xs, IntSet::range(most - 14, most));
}

fn pick(case: &mut Case, values: &[Value]) -> Value {
    values[case.rng.usize(..values.len())]
}

#[test]
fn rows() {
    check(500, |case| {
        let xs = case.mixed_vars(5, -1..=2);
        for _ in 0..case.rng.usize(1..5) {
            let (weights, right) = (weights(case, 5, 5), case.rng.i64(-3..6));
            let name = if case.rng.u32(..6) == 0 { "int_lin_eq" } else { "int_lin_le" };
            post_linear(case, name, &weights, &xs, right, None);
        }
        minimize_random_sum(case, &xs);
    });
}

#[test]
fn huge_weights_and_values() {
    check(300, |case| {
        let (scale, base) = (1 << case.rng.u32(20..58), [0, 1 << 39, 1 << 55][case.rng.usize(..3)]);
        let xs = case.vars(4, -1..=2);
        for _ in 0..3 {
            let (weights, right) = (weights(case, 4, scale), case.rng.i64(-scale..scale));
            post_linear(case, "int_lin_le", &weights, &xs, right, None);
        }
        let objective = case.var_in(IntSet::range(base - 4, base + 4));
        for _ in 0..2 {
            let weights = [weights(case, 4, 2), vec![-1]].concat();
            post_linear(case, "int_lin_le", &weights, &[&xs[..], &[objective]].concat(), -base, None);
        }
        case.minimize(objective);
    });
}

#[test]
fn clauses_and_cliques() {
    check(400, |case| {
        let literals = case.mixed_bools(8);
        for _ in 0..case.rng.usize(4..16) {
            let positive: Vec<Value> = (0..case.rng.usize(..5) / 3).map(|_| pick(case, &literals)).collect();
            let negative: Vec<Value> =
                (0..case.rng.usize(2..8) / 6 + 2 - positive.len()).map(|_| pick(case, &literals)).collect();
            let arguments = [case.array(&positive), case.array(&negative)];
            case.post("bool_clause", &arguments);
        }
        minimize_random_sum(case, &literals);
    });
}

#[test]
fn conditions_bounds_and_values() {
    check(600, |case| {
        let (xs, conditions) = (case.mixed_vars(3, -1..=4), case.bools(4));
        for &condition in &conditions {
            let relation = ["le", "eq", "ne"][case.rng.usize(..3)];
            let name = format!("int_lin_{relation}_{}", if case.rng.bool() { "reif" } else { "imp" });
            let terms: Vec<Value> = (0..case.rng.usize(2..7) / 2).map(|_| pick(case, &xs)).collect();
            let (weights, right) = (weights(case, terms.len(), 2), case.rng.i64(-2..5));
            post_linear(case, &name, &weights, &terms, right, Some(condition));
        }
        if case.rng.bool() {
            case.post("int_ne", &xs[..2]);
        }
        minimize_random_sum(case, &[&xs[case.rng.clone().usize(..3)..], &conditions[..]].concat());
    });
}

/// The sum is folded into one integer, so its Booleans exist only as atoms of `x`.
#[test]
fn a_reified_sum_of_values_adds_no_variable() {
    let draw = |case: &mut Case| {
        let (x, y, holds) = (case.var_in(IntSet::range(1, 5)), case.var_in(IntSet::range(0, 3)), case.bool());
        let values: Vec<Value> = (0..4).map(|_| case.bool()).collect();
        (1..).zip(&values).for_each(|(value, &is)| case.post("int_eq_reif", &[x, Value::int(value), is]));
        let (weights, right) = (weights(case, 4, 7), case.rng.i64(0..5));
        post_linear(case, "int_lin_le_reif", &weights, &values, right, Some(holds));
        minimize_random_sum(case, &[x, y, holds]);
    };
    check(60, draw);
    for seed in 0..60 {
        let mut case = Case::new(seed);
        draw(&mut case);
        let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
        assert_eq!(lower(&problem, 0).var_count(), lower_without_relaxation(&problem, 0).var_count());
    }
}

#[test]
fn functions() {
    check(900, |case| {
        let xs = case.mixed_vars(5, -2..=3);
        for _ in 0..case.rng.usize(1..3) {
            let [x, y, z] = [(); 3].map(|()| pick(case, &xs));
            let mixed: Vec<Value> = (0..4).map(|_| pick(case, &xs)).collect();
            let constants = weights(case, 4, 3);
            let (mixed, constants) = (case.array(&mixed), case.constants(&constants));
            let cells = if case.rng.bool() { mixed } else { constants };
            match case.rng.u32(..9) {
                0 => case.post("int_abs", &[x, y]),
                1 => case.post("int_max", &[x, y, z]),
                2 => case.post("int_min", &[x, y, z]),
                3 => case.post("int_times", &[x, y, z]),
                4 => case.post("array_int_maximum", &[x, mixed]),
                5 => case.post("array_int_minimum", &[x, mixed]),
                6 => case.post("array_int_element", &[x, constants, y]),
                7 => case.post("array_var_int_element", &[x, mixed, y]),
                _ => case.post("bosquet_element2d", &[x, y, cells, z, Value::int(0), Value::int(-1), Value::int(2)]),
            }
        }
        minimize_random_sum(case, &xs);
    });
}

#[test]
fn assignments() {
    check(600, |case| {
        let xs = case.mixed_vars(6, 0..=3);
        let (first, second, one) = (case.array(&xs[..3]), case.array(&xs[3..]), Value::int(1));
        let (four, cover) = (case.array(&xs[..4]), [0, case.rng.i64(0..3), 3]);
        let cover = case.constants(&cover);
        match case.rng.u32(..5) {
            0 => case.post("fzn_bosquet_all_different", &[four]),
            1 => {
                let except = case.set([0]);
                case.post("fzn_bosquet_all_different_except", &[four, except]);
            }
            2 => case.post("fzn_bosquet_inverse", &[first, Value::int(0), second, one]),
            3 => case.post("fzn_bosquet_global_cardinality", &[first, cover, second]),
            _ => {
                let (lows, highs) = (case.constants(&[0, 1, 1]), case.constants(&[1, 2, 3]));
                case.post("fzn_bosquet_global_cardinality_low_up", &[four, cover, lows, highs]);
            }
        }
        minimize_random_sum(case, &xs);
    });
}

/// The objective's lower bound at the root, and its value after following the suggestions.
fn bound_and_dive(case: &Case) -> (i64, i64) {
    let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
    let builder = lower(&problem, 0);
    let objective = builder.objective.unwrap();
    let (mut engine, _) = builder.finish();
    engine.propagate().unwrap();
    let bound = engine.lb(objective);
    while let Some(atom) = engine.hinted_decision() {
        engine.decide(atom);
        engine.propagate().unwrap();
    }
    (bound, engine.ub(objective))
}

#[test]
fn an_assignment_problem_is_solved_without_search() {
    let mut case = Case::new(0);
    let n = 12;
    let xs: Vec<Value> = (0..n).map(|_| case.var_in(IntSet::range(1, n))).collect();
    let costs: Vec<Value> = (0..n).map(|_| case.var_in(IntSet::range(0, n * n))).collect();
    for i in 1..=n {
        let row = case.constants(&(1..=n).map(|j| i * j).collect::<Vec<_>>());
        case.post("array_int_element", &[xs[i as usize - 1], row, costs[i as usize - 1]]);
    }
    let array = case.array(&xs);
    case.post("fzn_bosquet_all_different", &[array]);
    minimize_sum(&mut case, &vec![1; costs.len()], &costs, IntSet::range(0, 10_000));
    // By the rearrangement inequality.
    let optimum = (1..=n).map(|i| i * (n + 1 - i)).sum();
    assert_eq!(bound_and_dive(&case), (optimum, optimum));
}

#[test]
fn cuts_close_the_gap_of_odd_cycles() {
    let mut case = Case::new(0);
    let nodes: Vec<Value> = (0..30).map(|_| case.var_in(IntSet::range(0, 3))).collect();
    for cycle in nodes.chunks(5) {
        (0..5).for_each(|k| post_linear(&mut case, "int_lin_le", &[1, 1], &[cycle[k], cycle[(k + 1) % 5]], 3, None));
    }
    minimize_sum(&mut case, &[-1; 30], &nodes, IntSet::range(-90, 0));
    // Without cuts, every node would be 1.5.
    assert_eq!(bound_and_dive(&case), (-42, -42));
}

/// Knapsacks over small integers, whose relaxations are mostly fractional.
fn knapsacks(case: &mut Case) {
    let xs: Vec<Value> = (0..5).map(|_| case.var_in(IntSet::range(0, 2))).collect();
    for _ in 0..3 {
        let (weights, right): (Vec<i64>, _) = ((0..5).map(|_| case.rng.i64(-2..12)).collect(), case.rng.i64(12..30));
        post_linear(case, "int_lin_le", &weights, &xs, right, None);
    }
    let profits: Vec<i64> = (0..5).map(|_| case.rng.i64(-5..0)).collect();
    minimize_sum(case, &profits, &xs, IntSet::range(-40, -5));
    case.parameters.cut_tree_interval = 1;
    case.expects("relaxation");
}

#[test]
fn cuts_in_the_tree() {
    check(100, knapsacks);
}

/// Every full assignment that the engine accepts.
pub fn solutions_of(engine: &mut Engine) -> Vec<Assignment> {
    if engine.propagate().is_err() {
        return Vec::new();
    }
    let vars = (0..engine.domains().var_count()).map(|number| Int::from(Var::from_number(number)));
    let Some(x) = vars.clone().find(|&x| !engine.is_fixed(x)) else {
        return vec![Assignment { cost: 0, values: vars.map(|x| engine.lb(x)).collect() }];
    };
    let (level, least, mut solutions) = (engine.level(), x.at_most(engine.lb(x)), Vec::new());
    for atom in [least, !least] {
        engine.decide(atom);
        solutions.extend(solutions_of(engine));
        engine.backjump(level);
    }
    solutions
}

/// The cuts of each separator, and whether they were found below the root.
pub type CutCounts = BTreeMap<(&'static str, bool), u32>;

/// Checks the cost, the rows, and the cuts at the root and at random nodes, against all of the engine's `solutions`.
pub fn check_cuts(
    mut model: LpModel,
    engine: &mut Engine,
    solutions: &[Assignment],
    seed: u64,
    counts: &mut CutCounts,
) {
    let (parameters, mut rng) = (engine.parameters().clone(), Rng::with_seed(seed));
    let Some(program) = settle(&model, engine, usize::MAX).filter(|_| !solutions.is_empty()) else { return };
    let Program { columns, live, rows, offset } = program;
    let check = |name: &str, columns: &[LpColumn], row: &Constraint| {
        for solution in solutions {
            let sum = row.terms.iter().map(|&(j, weight)| weight * columns[j as usize].lower(false, solution)).sum();
            assert!(row.lower <= Some(sum) && Some(sum) <= row.upper, "the {name} {row:?} cuts off a solution");
        }
    };
    rows.iter().for_each(|row| check("row", &model.columns, row));
    for solution in solutions {
        let cost = |&j: &u32| columns[j as usize].cost * model.columns[j as usize].lower(false, solution);
        assert!(live.iter().map(cost).sum::<i64>() + offset <= solution.lb(model.objective));
    }
    let planes = CuttingPlanes::new(columns, live, rows, Legacy::default(), &parameters, seed);
    let mut solver = Solver::new(model.objective + -offset, planes, &parameters);
    for node in 0..12 {
        let observe = &mut |name, columns: &[LpColumn], cut: &Constraint| {
            check(name, columns, cut);
            *counts.entry((name, node > 0)).or_default() += 1;
        };
        let column = model.columns[rng.usize(..model.columns.len())];
        let (lower, upper) = column.range(engine);
        if node == 0 {
            solver.solve_root(&mut model, engine, usize::MAX, observe);
        } else if lower < upper {
            engine.decide(if rng.bool() { column.at_least(true, -lower) } else { column.at_least(false, upper) });
            solver.follow(&model.columns, engine);
            solver.solve_node(&mut model, &parameters, usize::MAX, observe);
            engine.backjump(0);
        }
    }
}

/// `check_cuts` on the relaxation of a model with an objective, under random parameters.
pub fn check_contributors(case: &mut Case, contributors: &[Contributor], seed: u64, counts: &mut CutCounts) {
    let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
    let parameters = Parameters { cut_tree_interval: 1, dominance: false, ..Parameters::drawn(&mut case.rng) };
    let problem = Problem::new(&case.model, &parameters.into(), true).unwrap();
    let mut builder = lower_without_relaxation(&problem, seed);
    let cost = builder.objective_sum();
    let Some(model) = cost.and_then(|cost| sources::read(&builder, &cost, contributors)) else { return };
    let mut engine = builder.finish().0;
    let solutions = solutions_of(&mut engine);
    check_cuts(model, &mut engine, &solutions, seed, counts);
}

#[test]
fn every_cut_holds_in_every_solution() {
    let mut counts = CutCounts::new();
    for seed in seeds(300) {
        let mut case = Case::new(seed);
        knapsacks(&mut case);
        check_contributors(&mut case, cuts::SEPARATORS, seed, &mut counts);
    }
    for kind in ["Gomory cut", "rounding cut"].into_iter().flat_map(|name| [(name, false), (name, true)]) {
        assert!(counts.get(&kind) > Some(&10), "{counts:?}");
    }
}

#[test]
fn zero_half_and_clique_cuts_hold_in_every_solution() {
    let mut counts = CutCounts::new();
    for seed in seeds(150) {
        let case = &mut Case::new(seed);
        let xs: Vec<Value> = (0..8).map(|_| case.var_in(IntSet::range(0, 1))).collect();
        for _ in 0..9 {
            let members = case.rng.choose_multiple(xs.iter().copied(), 2 + seed as usize % 2);
            let weights: Vec<i64> = members.iter().map(|_| if case.rng.u32(..10) == 0 { -1 } else { 1 }).collect();
            post_linear(
                case,
                "int_lin_le",
                &weights,
                &members,
                1 - weights.iter().filter(|&&w| w < 0).count() as i64,
                None,
            );
        }
        let profits: Vec<i64> = (0..8).map(|_| case.rng.i64(-5..-2)).collect();
        minimize_sum(case, &profits, &xs, IntSet::range(-25, 0));
        check_contributors(case, &cuts::SEPARATORS[2 + seed as usize / 2 % 2..][..1], seed, &mut counts);
    }
    for name in ["zero-half cut", "clique cut"] {
        assert!(counts.get(&(name, false)) > Some(&3), "{counts:?}");
    }
}

#[test]
fn flow_cover_cuts_hold_in_every_solution() {
    let mut counts = CutCounts::new();
    for seed in seeds(150) {
        let case = &mut Case::new(seed);
        let flows: Vec<Value> = (0..4).map(|k| case.var_in(IntSet::range(k / 3, 4))).collect();
        let switches: Vec<Value> = (0..3).map(|_| case.bool()).collect();
        for (&flow, &switch) in flows.iter().zip(&switches) {
            let capacity = case.rng.i64(2..=4);
            post_linear(case, "int_lin_le", &[1, -capacity], &[flow, switch], 0, None);
        }
        let signs: Vec<i64> = (0..4).map(|_| case.rng.choice([1, 1, 1, 2, -1]).unwrap()).collect();
        let supply = case.rng.i64(3..=7);
        post_linear(case, "int_lin_eq", &signs, &flows, supply, None);
        minimize_sum(case, &[5, 4, 6, 3], &[&switches[..], &flows[3..]].concat(), IntSet::range(0, 30));
        check_contributors(case, &cuts::SEPARATORS[4..5], seed, &mut counts);
    }
    assert!(counts.get(&("flow cover cut", false)) > Some(&10), "{counts:?}");
}

#[test]
fn transitivity_cuts_hold_in_every_solution() {
    let mut counts = CutCounts::new();
    for seed in seeds(60) {
        let case = &mut Case::new(seed);
        let (xs, mut links) = ((0..5).map(|_| case.var_in(IntSet::range(1, 3))).collect::<Vec<_>>(), Vec::new());
        for (a, b) in (0..5).flat_map(|b| (0..b).map(move |a| (a, b))) {
            match case.rng.u32(..10) {
                0 => {}
                1 => case.post("int_ne", &[xs[a], xs[b]]),
                kind => {
                    links.push(case.bool());
                    case.post(
                        if kind < 4 { "int_ne_reif" } else { "int_eq_reif" },
                        &[xs[a], xs[b], links[links.len() - 1]],
                    );
                }
            }
        }
        let weights = weights(case, links.len(), 5);
        minimize_sum(case, &weights, &links, IntSet::range(-50, 50));
        check_contributors(case, &cuts::SEPARATORS[5..], seed, &mut counts);
    }
    assert!(counts.get(&("transitivity cut", false)) > Some(&20), "{counts:?}");
}
