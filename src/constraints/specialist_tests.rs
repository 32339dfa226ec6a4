//! The check that every specialist goes through, and the side constraints that it draws.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::harness::{Case, FailingCase, seeds};
use crate::lowering::HeuristicCall;
use crate::model::{IntSet, Objective, Value};
use crate::presolve::Problem;
use crate::search::{Ending, Options, SharedState};
use crate::solve::solve;

/// Checks the specialist called `name` on small models with an objective, under random parameters. No bound that it
/// proves may pass the optimum, in some share of the cases it must reach it, and free search must find it.
pub fn check_specialist(name: &str, cases: u64, draw: impl Fn(&mut Case)) {
    let mut proofs = 0;
    for seed in seeds(cases) {
        let mut case = Case::new(seed);
        draw(&mut case);
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let Objective::Minimize(objective) = case.model.goal.objective else { panic!("no objective") };
        let cost = |solution: &Vec<i64>| solution[objective.term().0.index()];
        let best = case.enumerate().into_iter().min_by_key(cost);
        let optimum = best.as_ref().map(cost);
        if seed % 2 == 0 {
            case.draw_parameters();
        }
        let parameters = Arc::new(case.parameters.clone());
        let problem = Problem::new(&case.model, &parameters, true).unwrap();
        let mut builder = super::lower(&problem, seed);
        let (heuristics, total) = (std::mem::take(&mut builder.heuristics), builder.objective);
        let mut engine = builder.finish().0;
        let is_open = !engine.is_infeasible() && engine.propagate().is_ok();
        for mut specialist in heuristics.into_iter().filter(|heuristic| is_open && heuristic.name() == name) {
            let mut call =
                HeuristicCall { domains: engine.domains(), incumbent: None, rng: &mut case.rng, budget: 3_000 };
            (0..10).for_each(|_| _ = specialist.run(&mut call));
            if let Some(((bound, total), optimum)) = specialist.proven().zip(total).zip(optimum) {
                assert!(bound.var != total.var || total.bound_in(bound) <= optimum, "it proves {bound:?}");
                proofs += u64::from(bound == total.at_least(optimum));
            }
        }
        let debug_solution = best.map(|best| case.model.var_ids().zip(best).collect());
        let options = Options { free: true, seed, parameters, debug_solution, ..Options::default() };
        let shared = SharedState::new(|_, _| ControlFlow::Continue(()));
        assert_eq!(solve(&case.model, &options, &shared), Ok(Ending::Exhausted));
        assert_eq!(shared.progress().objective, optimum);
    }
    assert!(proofs * 10 >= seeds(cases).end, "`{name}` proved only {proofs} optima");
}

/// Minimises the sum of `costs` over the Booleans that hold.
pub fn minimize_sum(case: &mut Case, costs: &[i64], bools: &[Value]) {
    let reach = |sign: i64| costs.iter().filter(|&&cost| cost * sign > 0).sum();
    let total = case.var_in(IntSet::range(reach(-1), reach(1)));
    let arguments = [case.constants(costs), case.array(bools), total];
    case.post("bool_lin_eq", &arguments);
    case.minimize(total);
}

/// Now and then: a budget, a conflict, or an implication, which is no limit on a selection.
pub fn add_side_constraints(case: &mut Case, bools: &[Value]) {
    while case.rng.bool() {
        let [a, b] = [(); 2].map(|()| bools[case.rng.usize(..bools.len())]);
        let sizes: Vec<i64> = bools.iter().map(|_| case.rng.i64(0..4)).collect();
        let (name, arguments) = match case.rng.u32(..3) {
            0 => ("bool_lin_le", vec![case.constants(&sizes), case.array(bools), Value::int(case.rng.i64(2..10))]),
            1 => ("bool_clause", vec![case.array(&[]), case.array(&[a, b])]),
            _ => ("bool_clause", vec![case.array(&[a]), case.array(&[b])]),
        };
        case.post(name, &arguments);
    }
}
