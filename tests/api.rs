//! The Rust API, as a user calls it.

use std::ops::ControlFlow;
use std::time::Duration;

use bosquet::{Argument, Model, Options, Status};

#[test]
fn the_last_solution_is_optimal() {
    let mut model = Model::from_flatzinc(b"var 1..9: x :: output_var; solve satisfy;").unwrap();
    let (x, odd) = (model.output("x").unwrap()[0], model.bool_var());
    model.post("int_mod", &[x.into(), 2.into(), odd.into()]).unwrap();
    model.post("bool_not", &[odd.into(), true.into()]).unwrap();
    model.maximize(x).unwrap();
    let mut best = None;
    let status = model.solve(&Options::default(), |solution| {
        best = Some(solution.value(x));
        ControlFlow::Continue(())
    });
    assert_eq!((status, best), (Ok(Status::Complete), Some(8)));
    model.post("int_le", &[x.into(), 1.into()]).unwrap();
    assert_eq!(model.solve(&Options::default(), |_| ControlFlow::Continue(())), Ok(Status::Unsatisfiable));
}

#[test]
fn the_caller_and_the_time_limit_stop_an_endless_search() {
    let mut model = Model::new();
    model.int_var(0..=1_000_000_000_000).unwrap();
    let mut options = Options::default();
    options.threads = 2;
    assert_eq!(model.solve(&options, |_| ControlFlow::Break(())), Ok(Status::Stopped));
    options.time_limit = Some(Duration::from_millis(50));
    assert_eq!(model.solve(&options, |_| ControlFlow::Continue(())), Ok(Status::Stopped));
}

#[test]
fn misuse_is_an_error() {
    let (mut model, foreign) = (Model::new(), Model::new().bool_var());
    let message = |result: Result<(), bosquet::Error>| result.unwrap_err().to_string();
    assert_eq!(message(model.post("bool_not", &[foreign.into(), true.into()])), "a variable belongs to another model");
    assert_eq!(message(model.post("sorted", &[])), "unknown constraint `sorted`");
    assert!(message(model.int_var(0..=i64::MAX).map(drop)).contains("beyond the limit"));
}

#[test]
fn floats_join_integers_and_may_be_posted_between_searches() {
    let mut model = Model::from_flatzinc(b"var 0.0..10.0: load :: output_var; solve satisfy;").unwrap();
    let (load, trucks) = (model.float_output("load").unwrap()[0], model.int_var(0..=9).unwrap());
    let profit = model.float_var(f64::NEG_INFINITY..=f64::INFINITY).unwrap();
    let terms: [Argument; 3] = [load.into(), trucks.into(), profit.into()];
    model.post("float_lin_le", &[[1.0, -3.5][..].into(), terms[..2].into(), 0.0.into()]).unwrap();
    model.post("float_lin_eq", &[[2.0, -6.5, -1.0][..].into(), terms[..].into(), 0.0.into()]).unwrap();
    model.maximize_float(profit).unwrap();
    let optimum = |model: &Model| {
        let mut best = None;
        let status = model.solve(&Options::default(), |solution| {
            best = Some((solution.float_value(load), solution.value(trucks)));
            ControlFlow::Continue(())
        });
        (status, best)
    };
    assert_eq!(optimum(&model), (Ok(Status::Complete), Some((7.0, 2))));
    model.post("float_le", &[7.25.into(), load.into()]).unwrap();
    assert_eq!(optimum(&model), (Ok(Status::Complete), Some((10.0, 3))));
    assert!(
        model.float_var(0.0..=f64::NAN).is_err() && model.post("float_le", &[load.into(), f64::NAN.into()]).is_err()
    );
    assert!(Model::new().minimize_float(profit).is_err());
}

#[test]
fn assumptions_hold_for_one_search_and_a_core_names_those_at_fault() {
    let mut model = Model::new();
    let x = model.int_var(1..=9).unwrap();
    let [small, odd, large] = [(); 3].map(|()| model.bool_var());
    model.post("int_le_reif", &[x.into(), 3.into(), small.into()]).unwrap();
    model.post("int_mod", &[x.into(), 2.into(), odd.into()]).unwrap();
    model.post("int_le_reif", &[7.into(), x.into(), large.into()]).unwrap();
    let solve = |assumptions: &[bosquet::BoolVar]| {
        let mut values = Vec::new();
        let outcome = model.solve_assuming(assumptions, &Options::default(), |solution| {
            values.push(solution.value(x));
            ControlFlow::Continue(())
        });
        values.sort_unstable();
        outcome.map(|outcome| (outcome.status, outcome.core, values))
    };
    assert_eq!(solve(&[small, large, odd]), Ok((Status::Unsatisfiable, vec![small, large], vec![])));
    assert_eq!(solve(&[odd, large]), Ok((Status::Complete, vec![], vec![7, 9])));
    assert_eq!(solve(&[odd, false.into()]), Ok((Status::Unsatisfiable, vec![false.into()], vec![])));
    assert!(solve(&[Model::new().bool_var()]).is_err());
}

#[test]
fn a_warm_start_comes_first_and_statistics_give_the_bound() {
    let mut model = Model::new();
    let [x, y] = [(); 2].map(|()| model.int_var(0..=99).unwrap());
    model.post("int_plus", &[x.into(), y.into(), 80.into()]).unwrap();
    model.maximize(y).unwrap();
    model.warm_start(&[(x, 37), (5.into(), 5)]).unwrap();
    let mut values = Vec::new();
    let outcome = model.solve_assuming(&[], &Options::default(), |solution| {
        values.push(solution.value(x));
        ControlFlow::Continue(())
    });
    let statistics = outcome.unwrap().statistics;
    assert_eq!((values[0], statistics.objective_bound), (37, Some(80)));
    assert!(statistics.nodes > 0 && statistics.work > 0);
}
