//! Small random models, solved under several options and compared with enumeration.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Mutex;

use super::solve;
use crate::constraints::harness::{Case, FailingCase, seeds};
use crate::constraints::random_models::{optimum, random_formula, random_model};
use crate::model::Objective;
use crate::parameters::Parameters;
use crate::presolve::{Lit, Problem};
use crate::search::{Ending, Failure, Options, SharedState};

pub(super) fn check(case: &Case, solutions: &BTreeSet<Vec<i64>>, options: &Options) {
    let _named = FailingCase(format!("{options:?}"));
    let model = &case.model;
    let shown =
        |assignment: &[i64]| model.output_vars().iter().map(|var| assignment[var.index()]).collect::<Vec<i64>>();
    let found = Mutex::new(Vec::new());
    let shared = SharedState::new(|solution, _| {
        found.lock().unwrap().push((shown(solution.assignment), solution.objective));
        ControlFlow::Continue(())
    });
    assert_eq!(solve(model, options, &shared), Ok(Ending::Exhausted));
    let found = found.lock().unwrap();
    match model.goal.objective {
        Objective::Minimize(_) | Objective::Maximize(_) => {
            assert_eq!(found.last().and_then(|last| last.1), optimum(model, solutions));
        }
        Objective::Satisfy => {
            let mut printed: Vec<Vec<i64>> = found.iter().map(|solution| solution.0.clone()).collect();
            printed.sort();
            assert_eq!(
                printed,
                Vec::from_iter(solutions.iter().map(|solution| shown(solution)).collect::<BTreeSet<_>>())
            );
        }
    }
}

/// `BOSQUET_SEEDS=50` runs 100,000 models.
#[test]
fn answers_agree_with_enumeration_under_every_option() {
    let mut solvable = 0;
    for seed in seeds(2000) {
        let case = random_model(seed);
        let _named = FailingCase(format!("seed {seed}:\n{}\n{:?}", case.describe(), case.model.goal));
        let solutions = case.enumerate();
        solvable += u64::from(!solutions.is_empty());
        let plain = Options { all_solutions: true, seed, ..Options::default() };
        check(&case, &solutions, &plain);
        let parameters = Parameters::drawn(&mut fastrand::Rng::with_seed(seed)).into();
        let debug_solution =
            solutions.last().map(|solution| case.model.var_ids().zip(solution.iter().copied()).collect());
        let plain = Options { parameters, debug_solution, ..plain };
        check(&case, &solutions, &Options { free: true, ..plain.clone() });
        check(&case, &solutions, &Options { free: seed % 2 == 0, threads: 2, ..plain.clone() });
        check(&case, &solutions, &Options { presolve: false, learning: seed % 2 == 0, ..plain });
    }
    assert!(solvable * 4 > seeds(2000).end, "only {solvable} models had a solution");
}

#[test]
fn half_reification_keeps_the_solutions_of_a_formula() {
    let mut halved = 0;
    for seed in seeds(1500) {
        let case = random_formula(seed);
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let linears = Problem::new(&case.model, &Default::default(), true).unwrap().linears;
        halved += u64::from(linears.iter().any(|linear| !linear.equivalent && linear.condition != Lit::TRUE));
        check(&case, &case.enumerate(), &Options { all_solutions: true, seed, ..Options::default() });
    }
    assert!(halved * 4 > seeds(1500).end, "only {halved} formulas were half-reified");
}

#[test]
fn a_panic_in_one_worker_ends_them_all() {
    let model = crate::flatzinc::read("test", b"var 1..1000000000000: x :: output_var; solve satisfy;").unwrap();
    let shared = SharedState::new(|_, progress| {
        assert_ne!(progress.solutions, 5, "the observer gave up");
        std::ops::ControlFlow::Continue(())
    });
    let result = solve(&model, &Options { all_solutions: true, threads: 3, ..Options::default() }, &shared);
    assert!(matches!(result, Err(Failure::Internal(cause)) if cause.contains("the observer gave up")));
}
