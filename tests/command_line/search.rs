//! Search annotations, seeds and assumptions.

use crate::support::{answer, pigeons, statistic};

/// The values of `x` or `s`, in the order in which solutions are found.
fn order(model: &str) -> String {
    let output = answer(model, &["-a"]);
    output.lines().filter_map(|line| line.split_once(" = ")?.1.strip_suffix(';')).collect::<Vec<_>>().join(" ")
}

#[test]
fn value_choices_are_followed() {
    for (choice, expected) in [
        ("indomain_min", "1 2 3 7 9"),
        ("indomain", "1 2 3 7 9"),
        ("indomain_max", "9 7 3 2 1"),
        ("indomain_median", "3 2 7 1 9"),
        ("indomain_middle", "3 7 2 1 9"),
        ("indomain_split", "1 2 3 7 9"),
        ("indomain_reverse_split", "9 7 3 2 1"),
        ("indomain_interval", "1 2 3 7 9"),
        ("outdomain_min", "9 7 3 2 1"),
        ("outdomain_max", "1 2 3 7 9"),
    ] {
        let model = format!(
            "var {{1,2,3,7,9}}: x :: output_var; solve :: int_search([x], input_order, {choice}, complete) satisfy;"
        );
        assert_eq!(order(&model), expected, "{choice}");
    }
}

#[test]
fn variable_selections_are_followed() {
    // Only the first variable selected can take its greatest value.
    for (selection, first) in [
        ("input_order", 'a'),
        ("first_fail", 'b'),
        ("anti_first_fail", 'c'),
        ("smallest", 'c'),
        ("largest", 'd'),
        ("max_regret", 'b'),
    ] {
        let model = format!(
            "var 1..4: a :: output_var; var {{0,3,4}}: b :: output_var; var -3..4: c :: output_var; var 1..5: d :: output_var;
            var bool: p; var bool: q; var bool: r; var bool: s;
            constraint int_le_reif(4, a, p); constraint int_le_reif(4, b, q); constraint int_le_reif(4, c, r); constraint int_le_reif(4, d, s);
            constraint bool_lin_le([1,1,1,1], [p,q,r,s], 1);
            solve :: int_search([a,b,c,d], {selection}, indomain_max, complete) satisfy;"
        );
        let output = answer(model, &[]);
        assert!(
            output.contains(&format!("{first} = 4")) || output.contains(&format!("{first} = 5")),
            "{selection}: {output}"
        );
    }
}

#[test]
fn sets_priorities_and_warm_starts_are_followed() {
    let sets =
        "var set of 1..2: s :: output_var; solve :: set_search([s], input_order, indomain_max, complete) satisfy;";
    assert_eq!(order(sets), "1..2 2..2 1..1 {}");
    let pair = "var 1..2: x :: output_var; var 0..2: y :: output_var; constraint int_ne(x, y);";
    let by_key = "priority_search([x, y], [int_search([x], input_order, indomain_max, complete), int_search([y], input_order, indomain_max, complete)], smallest, complete)";
    assert!(order(&format!("{pair} solve :: {by_key} satisfy;")).starts_with("1 2"));
    assert!(order(&format!("{pair} solve :: warm_start([x, y], [2, 1]) :: {by_key} satisfy;")).starts_with("2 1"));
}

#[test]
fn on_restart_passes_the_last_solution_on() {
    let model = "var 0..100: x :: output_var; var 0..100: last; var 1..5: status; var bool: started; var bool: done;
        constraint fzn_on_restart_status(status); constraint fzn_on_restart_sol_int(x, last); constraint fzn_on_restart_complete(done);
        constraint int_ne_reif(status, 1, started); constraint int_lin_eq_imp([1,-1], [x,last], 10, started); constraint int_le_reif(30, x, done);
        solve :: int_search([x], input_order, indomain_min, complete) maximize x;";
    assert_eq!(order(model), "0 10 20 30");
}

#[test]
fn conflicting_assumptions_are_named() {
    let model = "var 0..9: x :: output_var; var bool: low; var bool: high; var bool: odd;
        constraint int_le_imp(x, 2, low); constraint int_le_imp(7, x, high); constraint set_in_imp(x, {1,3,7}, odd);";
    let expected = "%%%mzn-core: [low, high]\n=====UNSATISFIABLE=====\n";
    assert_eq!(answer(format!("{model} constraint fzn_assume([low, high, odd]); solve satisfy;"), &[]), expected);
    assert_eq!(
        answer(format!("{model} solve :: assume([low, odd]) maximize x;"), &[]),
        "x = 1;\n----------\n==========\n"
    );
}

#[test]
fn a_solution_carries_no_needless_cost() {
    let model = "var 1..50: x :: output_var; var 0..1000: paid :: output_var; var 0..1000: tip :: output_var; var -500..2000: total;
        constraint int_le(x, paid); constraint int_le(x, tip); constraint int_lin_eq([1, 1, -9, -1], [paid, tip, x, total], 0);
        solve :: int_search([x], input_order, indomain_min, complete) minimize total;";
    for flags in [&["-i"][..], &["-i", "-f"]] {
        let output = answer(model, flags);
        let values: Vec<&str> = output.lines().filter_map(|line| Some(line.split_once(" = ")?.1)).collect();
        assert!(
            values.len() >= 3 && values.chunks(3).all(|solution| solution.iter().all(|&value| value == solution[0])),
            "{output}"
        );
    }
}

#[test]
fn the_parts_of_a_long_objective_are_costs_too() {
    let names: Vec<String> = (0..70).map(|k| format!("cost{k}")).collect();
    let declared: String = names.iter().map(|name| format!("var 0..1000: {name};")).collect();
    let model = format!(
        "{declared} var 0..70000: total :: output_var; constraint int_lin_eq({:?}, [{}], total); solve minimize total;",
        [1; 70],
        names.join(",")
    );
    assert_eq!(answer(model, &["-i"]), "total = 0;\n----------\n==========\n");
}

#[test]
fn one_seed_gives_one_search() {
    let work = |seed: &str| statistic(&answer(pigeons(8), &["-f", "-s", "-r", seed]), "work");
    assert_eq!(work("7"), work("7"));
    assert_ne!(work("7"), work("8"));
}
