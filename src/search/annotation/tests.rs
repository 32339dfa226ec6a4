use std::sync::Arc;

use fastrand::Rng;

use super::Annotation;
use crate::constraints::harness::{Case, FailingCase, seeds};
use crate::constraints::lower;
use crate::constraints::random_models::SELECTIONS;
use crate::engine::{Atom, Bounds, Engine, Var};
use crate::model::{Branching, Choice, IntSet, Model, Selection, Value};
use crate::parameters::Parameters;
use crate::presolve::Problem;

fn deterministic_selection(seed: u64) -> Selection {
    SELECTIONS.into_iter().filter(|&selection| selection != Selection::Random).cycle().nth(seed as usize).unwrap()
}

/// Enumerates with restarts, as far as `most` decisions. Returns them, and the engine.
fn decisions(model: &Model, parameters: Parameters, most: usize, until_solution: bool) -> (Vec<Atom>, Engine) {
    let problem = Problem::new(model, &Arc::new(parameters), true).unwrap();
    let mut builder = lower(&problem, 0);
    let mut annotation = Annotation::new(&mut builder);
    let (mut engine, mut rng, mut taken) = (builder.finish().0, Rng::with_seed(0), Vec::new());
    if engine.propagate().is_ok() {
        annotation.prepare(&mut engine);
    }
    while taken.len() < most {
        let progress = if engine.propagate().is_err() {
            engine.resolve_conflict().inspect(|()| annotation.note_conflict(&engine))
        } else if let Some(atom) = annotation.decision(&mut engine, &mut rng) {
            taken.push(atom);
            engine.decide(atom);
            if !until_solution && taken.len() % 37 == 0 {
                engine.backjump(0);
            }
            Ok(())
        } else if until_solution {
            assert!(annotation.vars().iter().all(|&(x, _)| engine.is_fixed(x)));
            break;
        } else {
            engine.forbid(&(1..=engine.level()).map(|level| engine.domains().decision(level)).collect::<Vec<_>>())
        };
        if progress.is_err() {
            break;
        }
    }
    (taken, engine)
}

#[test]
fn ranking_decides_as_scanning_does() {
    let mut total = 0;
    for seed in seeds(240) {
        let mut case = Case::new(seed);
        let xs = case.mixed_vars(12, 0..=5);
        for _ in 0..20 {
            let [x, y] = [(); 2].map(|()| xs[case.rng.usize(..xs.len())]);
            let name = case.rng.choice(["int_ne", "int_ne", "int_ne", "int_le"]).unwrap();
            if x != y {
                case.post(name, &[x, y]);
            }
        }
        let selection = deterministic_selection(seed);
        let choice = case.rng.choice([Choice::Min, Choice::Median, Choice::Split, Choice::ExcludeRandom]).unwrap();
        let search = |vars: &[Value]| Branching::Ints { vars: vars.to_vec(), selection, choice };
        let keys = vec![xs[8], xs[9], xs[10]];
        let branches = vec![vec![search(&xs[6..9])], vec![], vec![search(&xs[4..6]), search(&xs[9..])]];
        case.model.goal.branchings = vec![search(&xs[..6]), Branching::Priority { keys, branches, selection }];
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let [ranked, scanned] = [0, 100].map(|annotation_scan| {
            decisions(&case.model, Parameters { annotation_scan, ..Default::default() }, 300, false).0
        });
        assert_eq!(ranked, scanned);
        total += ranked.len();
    }
    assert!(total > 10_000);
}

/// With one Boolean in each branch or set, these are searches on integers by other names.
#[test]
fn priorities_and_sets_select_as_integers_do() {
    for seed in seeds(120) {
        let mut case = Case::new(seed);
        let sets: Vec<Value> = (0..10).map(|_| case.model.new_set_var(IntSet::range(0, 0)).unwrap()).collect();
        let mut bools: Vec<Value> = Vec::new();
        sets.iter().for_each(|&set| case.model.visit_vars(set, &mut |member| bools.push(member.into())));
        for _ in 0..25 {
            let [a, b, c] = [(); 3].map(|()| bools[case.rng.usize(..bools.len())]);
            let (split, lits) = (case.rng.usize(..=3), [a, b, c]);
            let clause = [case.array(&lits[..split]), case.array(&lits[split..])];
            case.post("bool_clause", &clause);
        }
        let (selection, choice) = (deterministic_selection(seed), Choice::Max);
        let branches = bools.iter().map(|&x| vec![Branching::Ints { vars: vec![x], selection, choice }]).collect();
        let [plain, by_sets, by_keys] = [
            Branching::Ints { vars: bools.clone(), selection, choice },
            Branching::Sets { vars: sets, selection, choice },
            Branching::Priority { keys: bools, branches, selection },
        ]
        .map(|branching| {
            case.model.goal.branchings = vec![branching];
            decisions(&case.model, Parameters::default(), 30, true).0
        });
        assert_eq!(plain, by_sets, "seed {seed}");
        assert_eq!(plain, by_keys, "seed {seed}");
    }
}

#[test]
fn no_search_takes_quadratic_work() {
    let work = |n: usize, selection: Selection, shape: usize| {
        let mut model = Model::default();
        let vars: Vec<Value> = (0..n).map(|k| model.new_int(IntSet::range(0, 2 + k as i64 % 3)).into()).collect();
        let (set, choice) = (model.new_set_var(IntSet::range(1, n as i64)).unwrap(), Choice::Median);
        let search = |vars: &[Value]| Branching::Ints { vars: vars.to_vec(), selection, choice };
        let branches = vars.chunks(1).map(|one| vec![search(one)]).collect();
        model.goal.branchings = match shape {
            0 => vec![search(&vars)],
            1 => vars.chunks(1).map(search).collect(),
            2 => vec![Branching::Sets { vars: vec![set], selection, choice }],
            _ => vec![Branching::Priority { keys: vars, branches, selection }],
        };
        decisions(&model, Parameters { annotation_scan: 100, ..Parameters::default() }, usize::MAX, true).1.work()
    };
    for (selection, shape) in SELECTIONS.into_iter().flat_map(|s| (0..4).map(move |k| (s, k))) {
        assert!(work(2_000, selection, shape) < 15 * work(200, selection, shape), "{selection:?} in shape {shape}");
    }
}

#[test]
fn a_wide_domain_gets_the_value_of_a_narrow_one() {
    for seed in seeds(200) {
        let mut case = Case::new(seed);
        let (x, other) = (case.var(-20..=20), case.var(-20..=20));
        case.post("int_ne", &[x, other]);
        let choice =
            case.rng.choice([Choice::Median, Choice::Middle, Choice::Random, Choice::Interval, Choice::ExcludeMedian]);
        let search = |x, choice| Branching::Ints { vars: vec![x], selection: Selection::InputOrder, choice };
        case.model.goal.branchings = vec![search(other, Choice::Min), search(x, choice.unwrap())];
        let [wide, narrow] = [0, 100].map(|annotation_values| {
            let parameters = Parameters { annotation_values, ..Parameters::default() };
            // The engine numbers the model's variables first.
            decisions(&case.model, parameters, 100, true).1.bound(Var::from_number(1))
        });
        assert_eq!(wide, narrow, "seed {seed}: {choice:?}");
    }
}
