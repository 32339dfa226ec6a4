use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::problem_graph::{Point, ProblemGraph};
use super::{generators, lex_leader};
use crate::constraints::harness::{Case, FailingCase, seeds};
use crate::constraints::lower_without_relaxation;
use crate::engine::Bounds;
use crate::model::{IntSet, Value};
use crate::parameters::Parameters;
use crate::presolve::Problem;
use crate::relaxation::tests::solutions_of;
use crate::search::{Ending, Options, Plan, SharedState, Worker};

/// Each constraint is posted for every rotation of three variables, and now and then one copy is a little different.
fn rotated_model(seed: u64) -> Case {
    let mut case = Case::new(seed);
    let domain: IntSet = case.rng.choice([&[0, 1, 2][..], &[1, 2, 3, 4], &[0, 3]]).unwrap().iter().copied().collect();
    let (mut xs, mut bs) = ([(); 3].map(|()| case.var_in(domain.clone())), [(); 3].map(|()| case.bool()));
    for _ in 0..case.rng.usize(1..=3) {
        let (kind, usual) = (case.rng.u32(..11), case.rng.i64(0..=3));
        for _ in 0..3 {
            let number = usual + i64::from(case.rng.u32(..15) == 0);
            let (n, all, pair) = (Value::int(number), case.array(&xs), case.array(&xs[..2]));
            let (name, arguments) = match kind {
                0 => ("int_ne", vec![xs[0], xs[1]]),
                1 => ("int_eq_reif", vec![xs[0], xs[1], bs[0]]),
                2 => ("int_ne_imp", vec![xs[0], n, bs[1]]),
                3 => ("int_lin_le_reif", vec![case.constants(&[1, -1]), pair, n, bs[0]]),
                4 => ("int_lin_ne", vec![case.constants(&[2, -1, number]), case.array(&[xs[0], xs[1], bs[2]]), n]),
                5 => ("bool_clause", vec![case.array(&bs[..2]), case.array(&bs[2..2 + number as usize % 2])]),
                6 => ("fzn_bosquet_all_different", vec![pair]),
                7 => ("int_max", vec![xs[0], xs[1], Value::int(number + 1)]),
                8 => ("fzn_bosquet_bin_load", vec![all, case.constants(&[1, 1, 1 + number / 3]), n, bs[0]]),
                9 => ("int_times", vec![bs[0], xs[0], xs[1]]),
                _ => (
                    "fzn_bosquet_cumulative",
                    vec![
                        all,
                        case.constants(&[1, 1, 1 + number / 3]),
                        case.array(&bs),
                        case.constants(&[1; 3]),
                        Value::int(1),
                    ],
                ),
            };
            case.post(name, &arguments);
            xs.rotate_left(1);
            bs.rotate_left(1);
        }
    }
    case
}

/// The value of each point, in each solution of the worker's engine.
fn solutions(worker: &mut Worker, points: &[Point]) -> BTreeSet<Vec<i64>> {
    let found = solutions_of(&mut worker.engine);
    let vector = |solution: &dyn Bounds| {
        let root = |point: Point| match (worker.mapping.root(point.root()), worker.problem.vars.domain(point.root())) {
            (Ok(var), _) => solution.bound(var),
            (Err(atom), domain) if solution.is_true(atom) => domain.max(),
            (Err(_), domain) => domain.min(),
        };
        let value = |&point: &Point| match point {
            Point::Literal(lit) => root(point) ^ i64::from(lit.is_negated()),
            Point::Integer(_) => root(point),
            Point::Value(_, value) => (root(point) == value).into(),
        };
        points.iter().map(value).collect()
    };
    found.iter().map(|solution| vector(solution)).collect()
}

#[test]
fn symmetries_map_solutions_to_solutions_and_breaking_them_keeps_every_orbit() {
    let (mut thinned, mut on_values) = (0, 0);
    for seed in seeds(500) {
        let case = rotated_model(seed);
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let (problem, options) = (Problem::new(&case.model, &Default::default(), true).unwrap(), Options::default());
        let shared = SharedState::new(|_, _| ControlFlow::Continue(()));
        let mut builder = lower_without_relaxation(&problem, 0);
        let plan = Plan::new(&mut builder);
        let Ok(mut worker) = Worker::new(builder, plan, &options, &shared, 0) else { unreachable!() };
        if worker.prepare().is_err() {
            continue;
        }
        let graph = ProblemGraph::of(&problem, usize::MAX).unwrap();
        let (generators, points) = (generators(&problem, &graph, usize::MAX).0, &graph.points);
        let all = solutions(&mut worker, points);
        let assumption = lex_leader::post(&mut worker, points, &generators);
        let mut fresh = Vec::new();
        if worker.engine.add_fact(assumption).is_ok() {
            fresh.extend(solutions(&mut worker, points));
        }
        thinned += u64::from(fresh.len() < all.len());
        let moved = || generators.iter().flatten().filter_map(|&(from, to)| points.get(from).zip(points.get(to)));
        on_values += u64::from(moved().any(|pair| matches!(pair, (Point::Value(_, a), Point::Value(_, b)) if a != b)));
        let mut reached = BTreeSet::new();
        while let Some(solution) = fresh.pop() {
            for generator in generators.iter().filter(|_| !reached.contains(&solution)) {
                let mut image = solution.clone();
                generator
                    .iter()
                    .filter(|pair| pair.0 < points.len())
                    .for_each(|&(from, to)| image[to] = solution[from]);
                fresh.push(image);
            }
            reached.insert(solution);
        }
        assert_eq!(reached, all);
    }
    assert!(3 * thinned > seeds(500).end && 10 * on_values > seeds(500).end, "{thinned}, {on_values}");
}

#[test]
fn thirteen_pigeons_are_refuted_only_with_symmetry() {
    let mut case = Case::new(0);
    let pigeons: Vec<Vec<Value>> = (0..13).map(|_| (0..12).map(|_| case.bool()).collect()).collect();
    let none = case.array(&[]);
    for (k, holes) in pigeons.iter().enumerate() {
        let some = case.array(holes);
        case.post("bool_clause", &[some, none]);
        for (&a, &b) in pigeons[..k].iter().flat_map(|other| holes.iter().zip(other)) {
            let both = case.array(&[a, b]);
            case.post("bool_clause", &[none, both]);
        }
    }
    for (dominance, ending) in [(true, Ending::Exhausted), (false, Ending::Incomplete)] {
        let parameters = Parameters { dominance, ..Parameters::default() }.into();
        let options = Options { parameters, work_limit: 40_000_000, ..Options::default() };
        let shared = SharedState::new(|_, _| ControlFlow::Continue(()));
        assert_eq!(crate::solve::solve(&case.model, &options, &shared), Ok(ending));
    }
}
