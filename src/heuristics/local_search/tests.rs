//! The network of a model has the model's solutions, and annealing finds the best.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::annealing_of;
use crate::constraints::harness::{Case, FailingCase, seeds};
use crate::constraints::random_models::{optimum, random_formula, random_model};
use crate::model::{Objective, Predicate, Value};
use crate::parameters::Parameters;

/// Checks each solution found against enumeration. Says whether the last is optimal, unless there is none to find.
fn reaches_optimum(case: &Case, seed: u64) -> Option<bool> {
    let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
    let (mut annealing, decisions) = annealing_of(&case.model, &Parameters::default())?;
    let (solutions, mut rng, mut last) = (case.enumerate(), Rng::with_seed(seed), BTreeSet::new());
    for _ in 0..6 {
        if let (_, Some(values)) = annealing.run(20_000, &mut rng) {
            let agrees = |solution: &&Vec<i64>| decisions.iter().map(|var| &solution[var.index()]).eq(values);
            last = solutions.iter().filter(agrees).cloned().collect();
            assert!(!last.is_empty(), "{values:?} for {decisions:?} is no solution");
        }
    }
    (!solutions.is_empty()).then(|| !last.is_empty() && optimum(&case.model, &last) == optimum(&case.model, &solutions))
}

fn assert_mostly_optimal(cases: u64, draw: impl Fn(u64) -> Option<Case>) {
    let outcomes: Vec<bool> = seeds(cases).filter_map(|seed| reaches_optimum(&draw(seed)?, seed)).collect();
    let reached = outcomes.iter().filter(|&&reached| reached).count();
    assert!(
        10 * outcomes.len() as u64 >= cases && 10 * reached >= 9 * outcomes.len(),
        "{reached} of {}",
        outcomes.len()
    );
}

#[test]
fn random_models() {
    // What tasks of no size may do is left to the engine.
    let has_tasks =
        |case: &Case| case.model.constraints.iter().any(|call| matches!(call.predicate, Predicate::Scheduling(_)));
    assert_mostly_optimal(1500, |seed| Some(random_model(seed)).filter(|case| !has_tasks(case)));
    assert_mostly_optimal(200, |seed| Some(random_formula(seed)));
}

#[test]
fn globals_on_three_or_four_variables() {
    for kind in 0..13 {
        assert_mostly_optimal(30, |seed| {
            let mut case = Case::new(seed);
            let (xs, ys) = (case.vars(3, 1..=4), case.vars(3, 1..=3));
            let (x, y, present) = (case.array(&xs), case.array(&ys), case.array(&[Value::bool(true); 3]));
            let [sizes, cover, next, rows] =
                [&[1, 2, 1][..], &[1, 2, 3], &[1, 2, 0, 0, 2, 1], &[1, 2, 3, 2, 2, 1, 3, 1, 2]]
                    .map(|values| case.constants(values));
            let ([one, two, three], accepting) = ([1, 2, 3].map(Value::int), case.set([1]));
            let (name, arguments) = match kind {
                0 => ("all_different", vec![x]),
                1 => ("inverse", vec![x, one, y, one]),
                2 => ("global_cardinality_low_up", vec![x, cover, case.constants(&[0, 1, 0]), sizes]),
                3 => ("table", vec![y, rows]),
                4 => ("regular", vec![x, one, three, next, one, accepting]),
                5 => ("lex_less", vec![x, y]),
                6 => ("value_precede_chain", vec![cover, x]),
                7 => ("cumulative", vec![x, y, present, sizes, two]),
                8 => ("disjunctive", vec![x, sizes, present, one]),
                9 => ("bin_load", vec![x, sizes, two, ys[0]]),
                10 => (
                    "network_flow",
                    vec![cover, case.constants(&[2, 3, 1]), case.constants(&[1, 0, -1]), sizes, x, case.var(0..=12)],
                ),
                11 => {
                    let labels = [1, 2, 3].map(|symbol| case.set([symbol]));
                    let (labels, targets) = (case.array(&labels), case.constants(&[1, 1, 1]));
                    ("cost_automaton", vec![y, targets, labels, targets, sizes, one, accepting, xs[1]])
                }
                _ => ("diffn", vec![x, y, sizes, sizes, one]),
            };
            case.post(&format!("fzn_bosquet_{name}"), &arguments);
            case.model.goal.objective = Objective::Maximize(xs[1]);
            Some(case)
        });
    }
}
