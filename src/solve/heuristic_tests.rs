//! Each heuristic finds a solution of a model that suits it, within a fixed amount of work.

use std::fmt::Write;
use std::ops::ControlFlow;
use std::sync::Mutex;

use super::solve;
use crate::parameters::Parameters;
use crate::search::{Options, SharedState};

/// The strategy and the objective of each solution.
fn solutions(text: &str, parameters: Parameters, work_limit: u64) -> Vec<(&'static str, Option<i64>)> {
    let (model, found) = (crate::flatzinc::read("test", text.as_bytes()).unwrap(), Mutex::new(Vec::new()));
    let shared = SharedState::new(|solution, _| {
        found.lock().unwrap().push((solution.strategy, solution.objective));
        ControlFlow::Continue(())
    });
    let options = Options { free: true, work_limit, parameters: parameters.into(), ..Options::default() };
    solve(&model, &options, &shared).unwrap();
    found.lock().unwrap().clone()
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(","))
}

/// The declarations of `n` variables, and their array.
fn variables(name: &str, n: usize, domain: &str) -> (String, String) {
    ((0..n).map(|k| format!("var {domain}: {name}{k};\n")).collect(), list((0..n).map(|k| format!("{name}{k}"))))
}

#[test]
fn long_globals_get_a_first_solution_in_one_go() {
    let n = 600;
    let (sizes, present) = (list((0..n).map(|k| 1 + k % 3)), list(vec![true; n]));
    let ((xs, x), (ys, y)) = (variables("x", n, "1..600"), variables("y", n, "1..9"));
    let (ts, t) = variables("t", n, "0..1200");
    for (strategy, declarations, call) in [
        ("distinct values", xs.clone(), format!("all_different({x})")),
        ("insertion", xs.clone(), format!("circuit({x}, 1)")),
        ("skyline", xs + &ys, format!("diffn({x}, {y}, {sizes}, {sizes}, 1)")),
        ("schedule search", ts.clone(), format!("disjunctive({t}, {sizes}, {present}, 0)")),
        ("schedule search", ts, format!("cumulative({t}, {sizes}, {present}, {sizes}, 4)")),
    ] {
        let text = format!("{declarations}constraint fzn_bosquet_{call};\nsolve satisfy;");
        let parameters = Parameters { value_graph_edges: 1000, ..Parameters::default() };
        assert_eq!(solutions(&text, parameters, 50_000_000), [(strategy, None)]);
    }
}

/// Fisher and Thompson's six jobs, which take 55. With `is_plain`, a machine is a disjunction for each pair.
fn job_shop(is_plain: bool) -> String {
    let durations = [
        1, 3, 6, 7, 3, 6, 8, 5, 10, 10, 10, 4, 5, 4, 8, 9, 1, 7, 5, 5, 5, 3, 8, 9, 9, 3, 5, 4, 3, 1, 3, 3, 9, 10, 4, 1,
    ];
    let routes =
        [2, 0, 1, 3, 5, 4, 1, 2, 4, 5, 0, 3, 2, 3, 5, 0, 1, 4, 1, 0, 2, 3, 4, 5, 2, 1, 4, 5, 0, 3, 1, 3, 5, 0, 4, 2];
    let (mut text, mut calls) = (variables("s", 37, "0..200").0, String::new());
    let mut machines = vec![Vec::new(); 6];
    for a in 0..36 {
        let next = if a % 6 == 5 { 36 } else { a + 1 };
        writeln!(calls, "constraint int_lin_le([1,-1], [s{a},s{next}], -{});", durations[a]).unwrap();
        machines[routes[a]].push(a);
    }
    for tasks in &machines {
        let pairs = tasks.iter().flat_map(|&a| tasks.iter().map(move |&b| (a, b)));
        for (a, b) in pairs.filter(|(a, b)| is_plain && a != b) {
            writeln!(text, "var bool: b{a}_{b};").unwrap();
            writeln!(calls, "constraint int_lin_le_reif([1,-1], [s{a},s{b}], -{}, b{a}_{b});", durations[a]).unwrap();
            writeln!(calls, "constraint bool_clause([b{a}_{b},b{b}_{a}], []);").unwrap();
        }
        if !is_plain {
            let (starts, lengths) =
                (list(tasks.iter().map(|a| format!("s{a}"))), list(tasks.iter().map(|&a| durations[a])));
            writeln!(calls, "constraint fzn_bosquet_disjunctive({starts}, {lengths}, {}, 0);", list([true; 6]))
                .unwrap();
        }
    }
    text + &calls + "solve minimize s36;"
}

#[test]
fn tabu_search_finds_the_shortest_schedule_however_machines_are_stated() {
    for text in [false, true].map(job_shop) {
        let parameters = Parameters { first_turn: 1_000_000, ..Parameters::default() };
        let found = solutions(&text, parameters, 20_000_000);
        assert_eq!(found.last(), Some(&("schedule search", Some(55))), "{found:?}");
    }
}

#[test]
fn feasibility_jump_places_queens() {
    let n = 60;
    let (mut text, queens) = variables("q", n, "1..60");
    let mut calls = format!("constraint fzn_bosquet_all_different({queens});\n");
    for (name, sign) in [("u", 1), ("d", -1)] {
        let (declarations, diagonals) = variables(name, n, "-60..120");
        text += &declarations;
        writeln!(calls, "constraint fzn_bosquet_all_different({diagonals});").unwrap();
        for k in 0..n as i64 {
            writeln!(calls, "constraint int_lin_eq([1,-1], [{name}{k},q{k}], {});", sign * k).unwrap();
        }
    }
    let parameters = Parameters { jump_delay: 0, jump_weight: 50.0, first_turn: 50, ..Parameters::default() };
    assert_eq!(solutions(&(text + &calls + "solve satisfy;"), parameters, 20_000_000), [("feasibility jump", None)]);
}

/// The greatest sum of a grid in which each cell above 1 has a neighbour that is one less.
#[test]
fn annealing_improves_a_solution() {
    let side = 12;
    let (mut text, cells) = variables("x", side * side, "1..3");
    let mut calls = String::new();
    for (k, value) in (0..side * side).flat_map(|k| [(k, 1), (k, 2)]) {
        writeln!(text, "var bool: is{k}_{value};\nvar bool: above{k}_{value};").unwrap();
        writeln!(calls, "constraint int_eq_reif(x{k}, {value}, is{k}_{value});").unwrap();
        writeln!(calls, "constraint int_lt_reif({value}, x{k}, above{k}_{value});").unwrap();
        let around = [1, side, side * side - 1, side * side - side].map(|step| (k + step) % (side * side));
        let needed = list(around.map(|other| format!("is{other}_{value}")));
        writeln!(calls, "constraint bool_clause({needed}, [above{k}_{value}]);").unwrap();
    }
    let sum = format!("constraint int_lin_eq({}, {cells}, total);", list(vec![1; side * side]));
    let text = format!("{text}var 0..999: total;\n{calls}{sum}\nsolve maximize total;");
    let found = solutions(&text, Parameters { annealing_weight: 100.0, ..Parameters::default() }, 20_000_000);
    assert!(found[1..].iter().any(|solution| solution.0 == "annealing"), "{found:?}");
}
