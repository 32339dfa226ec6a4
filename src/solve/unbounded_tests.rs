//! Random models on integers without bounds. Whatever is claimed of them must hold in a box that can be enumerated.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::sync::Mutex;

use super::solve;
use crate::constraints::harness::{Case, FailingCase, seeds};
use crate::model::{IntSet, Model, Objective, Value};
use crate::parameters::Parameters;
use crate::search::{Ending, Options, SharedState};

const BOX: i64 = 9;

/// Three integers in the box, of which the first is the objective, and two Booleans that form a clause.
fn draw(seed: u64) -> (Case, [Value; 3]) {
    let mut case = Case::new(seed);
    let mut xs = [(); 3].map(|()| case.var_in(IntSet::range(-BOX, BOX)));
    let (ordered, bools) = (xs, [case.bool(), case.bool()]);
    case.post("bool_or", &[bools[0], bools[1], Value::bool(true)]);
    for _ in 0..case.rng.usize(2..=6) {
        case.rng.shuffle(&mut xs);
        let (len, constant) = (case.rng.usize(1..=3), Value::int(case.rng.i64(-2..=5)));
        let weights: Vec<i64> = (0..len).map(|_| case.rng.choice([-1, 1, -1, 1, -2, 2, 3]).unwrap()).collect();
        let linear = [case.constants(&weights), case.array(&xs[..len]), constant, bools[case.rng.usize(..2)]];
        match case.rng.u32(..20) {
            0..7 => case.post("int_lin_le", &linear[..3]),
            7..10 => case.post("int_lin_eq", &linear[..3]),
            10..16 => {
                let name = case.rng.choice(["int_lin_le_imp", "int_lin_eq_imp", "int_lin_le_reif", "int_lin_ne_reif"]);
                case.post(name.unwrap(), &linear);
            }
            16 => case.post("int_abs", &xs[..2]),
            17 => case.post("fzn_bosquet_all_different", &linear[1..2]),
            _ => {
                let name = case.rng.choice(["int_times", "int_max", "int_min", "int_div", "int_mod"]).unwrap();
                let second = case.rng.choice([xs[0], xs[1], constant]).unwrap();
                case.post(name, &[xs[0], second, xs[2]]);
            }
        }
    }
    case.model.goal.objective =
        [Objective::Satisfy, Objective::Minimize(ordered[0]), Objective::Maximize(ordered[0])][seed as usize % 3];
    (case, ordered)
}

/// How the search ended, the solutions, and the last bound.
fn solved(model: &Model, parameters: Parameters) -> (Ending, Vec<Vec<i64>>, Option<i64>) {
    let found = Mutex::new(Vec::new());
    let shared = SharedState::new(|solution, _| {
        found.lock().unwrap().push(solution.assignment.to_vec());
        ControlFlow::Continue(())
    });
    let parameters =
        Parameters { creep_events: 500, box_growth: 1_000, box_work: 20_000, ray_work: 20_000, ..parameters };
    let options =
        Options { solution_limit: Some(40), work_limit: 50_000, parameters: parameters.into(), ..Options::default() };
    let ending = solve(model, &options, &shared).unwrap();
    let found = found.lock().unwrap().clone();
    (ending, found, shared.progress().bound)
}

#[test]
fn claims_on_unbounded_integers_hold() {
    let mut endings: BTreeMap<&str, u64> = BTreeMap::new();
    for seed in seeds(600) {
        let (case, xs) = draw(seed);
        let _named = FailingCase(format!("seed {seed}:\n{}\n{:?}", case.describe(), case.model.goal.objective));
        let (in_box, mut model) = (case.enumerate(), case.model.clone());
        for var in xs.map(|x| x.term().0) {
            model.domains[var.index()] = IntSet::ALL;
            model.unbounded_names.push((var, "x".into()));
            model.without_domain.push(var);
        }
        let (ending, found, bound) = solved(&model, Parameters::default());
        let sign = [0, 1, -1][seed as usize % 3];
        let cost = |solution: &Vec<i64>| sign * solution[xs[0].term().0.index()];
        assert!(bound.is_none_or(|bound| in_box.iter().chain(&found).all(|solution| sign * bound <= cost(solution))));
        assert_eq!(BTreeSet::from_iter(&found).len(), found.len(), "a solution is repeated");
        // Within wider bounds that are declared, search alone tells whether a cost can be beaten.
        let can_beat = |cost: i64| {
            let mut wide = model.clone();
            xs.iter().for_each(|x| wide.domains[x.term().0.index()] = IntSet::range(-10_000_000, 10_000_000));
            wide.domains[xs[0].term().0.index()] = IntSet::range(cost - 1_000, cost - 1).mapped(sign, 0);
            (wide.unbounded_names, wide.without_domain, wide.goal.objective) = Default::default();
            let (ending, found, _) = solved(&wide, Parameters::default());
            (!found.is_empty() || ending == Ending::Exhausted).then_some(!found.is_empty())
        };
        let kind = match (ending, found.last().map(cost)) {
            (Ending::Exhausted, Some(best)) if sign != 0 => {
                assert!(in_box.iter().all(|solution| cost(solution) >= best));
                assert_ne!(can_beat(best), Some(true));
                "optimum"
            }
            (Ending::Exhausted, best) => {
                assert!(in_box.iter().all(|solution| found.contains(solution)));
                if best.is_some() { "enumeration" } else { "refutation" }
            }
            (Ending::Unbounded, _) => {
                assert_ne!(can_beat(-1_000), Some(false));
                "ray"
            }
            _ => "nothing",
        };
        *endings.entry(kind).or_default() += 1;
    }
    assert!(endings.len() == 5 && endings.values().all(|&count| count >= 3), "{endings:?}");
}
