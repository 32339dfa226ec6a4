//! Integers without bounds, and bounds that creep over wide domains.

use crate::support::{answer, run, statistic};

const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====\n";

/// `x`, which is output, `y` and `z` over `domain`, with the constraints and the goal given.
fn model(domain: &str, declarations: &str, constraints: &[&str], goal: &str) -> String {
    let constraints: String = constraints.iter().map(|constraint| format!("constraint {constraint};")).collect();
    format!(
        "var {domain}: x :: output_var; var {domain}: y; var {domain}: z; {declarations} {constraints} solve {goal};"
    )
}

fn optimum(value: i64) -> String {
    format!("x = {value};\n----------\n==========\n")
}

#[test]
fn no_proof_or_bound_rests_on_an_assumed_range() {
    let parabola = ["int_times(y, y, z)", "int_le(x, z)"];
    let rising = run(model("int", "", &parabola, "maximize x"), &["-s", "-v"]);
    assert!(rising.stdout.starts_with("x = 1000000000000000000;\n----------\n%%%"), "{}", rising.stdout);
    assert!(!rising.stdout.contains("objectiveBound") && !rising.stderr.contains('%'), "{}", rising.stderr);
    let huge = run("var int: x; var 2000000000..3000000000: y; constraint int_times(y, y, x); solve satisfy;", &[]);
    assert_eq!(huge.stdout, "=====UNKNOWN=====\n");
    assert!([rising, huge].iter().all(|run| run.stderr.contains("Warning: `x`")));
}

#[test]
fn a_proof_that_needs_no_range_stands() {
    let bounded_by_the_optimum = ["int_le(3, y)", "int_lin_le([2,-1], [y,x], 0)"];
    assert_eq!(answer(model("int", "", &bounded_by_the_optimum, "minimize x"), &[]), optimum(6));
    let elsewhere = ["int_times(x, y, z)", "int_ne(a, b)", "int_ne(b, c)", "int_ne(a, c)"];
    assert_eq!(
        answer(model("int", "var 1..2: a; var 1..2: b; var 1..2: c;", &elsewhere, "satisfy"), &[]),
        UNSATISFIABLE
    );
}

#[test]
fn linear_systems_bound_their_variables() {
    let equations =
        ["int_lin_eq([1,1,1], [x,y,z], 12)", "int_lin_eq([2,-1,3], [x,y,z], 17)", "int_lin_eq([5,2,-1], [x,y,z], 18)"];
    assert_eq!(answer(model("int", "", &equations, "satisfy"), &["-a"]), optimum(3));
    let triangle = ["int_lin_le([2,3], [x,y], 12)", "int_lin_le([1,-2], [x,y], 2)", "int_lin_le([-3,1], [x,y], 3)"];
    assert_eq!(answer(model("int", "", &triangle, "maximize x"), &[]), optimum(4));
    let parity = ["int_lin_eq([1,-2,-4], [x,y,z], 0)", "int_lin_eq([1,-6,-2], [x,a,b], 1)"];
    assert_eq!(answer(model("int", "var int: a; var int: b;", &parity, "satisfy"), &[]), UNSATISFIABLE);
}

#[test]
fn the_cases_of_a_disjunction_bound_a_variable() {
    let optional = [
        "int_eq_reif(x, 0, zero)",
        "bool_clause([occurs, zero], [])",
        "int_le_imp(4, x, occurs)",
        "int_le_imp(x, 6, occurs)",
        "int_times(x, x, y)",
        "int_eq(y, z)",
    ];
    let output = answer(model("int", "var bool: occurs; var bool: zero;", &optional, "satisfy"), &["-a"]);
    assert_eq!((output.matches("x = ").count(), output.ends_with("==========\n")), (4, true));
}

#[test]
fn products_are_solved_in_growing_boxes() {
    // The least hypotenuse over a leg of at least 100: 100, 105, 145 has the shorter leg 100.
    let triangle = [
        "int_le(100, y)",
        "int_lt(y, z)",
        "int_le(1, x)",
        "int_times(x, x, c)",
        "int_times(y, y, a)",
        "int_times(z, z, b)",
        "int_plus(a, b, c)",
    ];
    assert_eq!(answer(model("int", "var int: a; var int: b; var int: c;", &triangle, "minimize x"), &[]), optimum(145));
}

#[test]
fn an_improving_ray_is_reported() {
    let wedge =
        ["int_lin_le([3,-2], [x,y], 0)", "int_lin_le([-5,3], [x,y], 7)", "int_mod(y, 7, 3)", "int_max(x, y, z)"];
    let counting_up = ":: int_search([x], input_order, indomain_min, complete) maximize x";
    for (constraints, goal) in [(&[][..], "minimize x"), (&wedge, "maximize x"), (&["int_le(0, x)"], counting_up)] {
        let output = answer(model("int", "", constraints, goal), &["-s"]);
        assert!(
            output.contains(";\n----------\n=====UNBOUNDED=====\n") && !output.contains("objectiveBound"),
            "{output}"
        );
    }
    let declared = run("var 0..2000000000000000000: x :: output_var; solve maximize x;", &[]);
    assert_eq!(declared.stdout, "x = 1000000000000000000;\n----------\n");
}

#[test]
fn creeping_bounds_jump() {
    let (narrow, first_k) = ("var 1..2: k;", ":: int_search([k], input_order, indomain_min, complete) minimize x");
    for (constraints, expected) in [
        (
            &["int_mod(x, 997, 5)", "int_mod(x, 1009, 5)", "int_mod(x, 1013, 5)", "int_lt(5, x)"][..],
            optimum(997 * 1009 * 1013 + 5),
        ),
        (&["int_mod(x, 99991, 3)", "int_mod(x, 99989, 3)", "int_lt(6, x)"], optimum(99991 * 99989 + 3)),
        (&["int_lin_eq([1,-6,-1], [x,y,k], 0)", "int_lin_eq([1,-4], [x,z], 0)"], optimum(8)),
        (&["int_times(k, y, x)", "int_lt(y, x)"], optimum(2)),
        (&["int_div(x, k, y)", "int_lt(y, x)", "int_lt(0, y)"], optimum(2)),
        (&["int_max(x, y, z)", "int_lt(x, z)", "int_lt(y, z)"], UNSATISFIABLE.into()),
        (&["int_min(x, 900000000, z)", "int_lt(z, x)"], optimum(900000001)),
        (&["int_lin_le([-1000000,999999], [x,y], -1000000000)", "int_le(x, y)"], optimum(1000000000)),
    ] {
        let output = answer(model("0..1000000000000", narrow, constraints, first_k), &["-s"]);
        assert!(
            output.starts_with(&expected) && statistic(&output, "propagations").len() < 6,
            "{constraints:?}: {output}"
        );
    }
}

#[test]
fn a_wide_domain_gets_the_value_that_the_annotation_names() {
    for (choice, expected) in
        [("indomain_median", 500_000), ("indomain_middle", 500_000), ("outdomain_median", 999_999)]
    {
        let goal = format!(":: int_search([x], input_order, {choice}, complete) satisfy");
        assert_eq!(answer(model("1..999999", "", &[], &goal), &[]), format!("x = {expected};\n----------\n"));
    }
}

#[test]
fn bounds_beyond_the_range_still_rule_out_unboundedness() {
    let model = |of: &str| format!("var {of}: x :: output_var;\nsolve maximize x;\n");
    assert!(run(model("int"), &[]).stdout.ends_with("=====UNBOUNDED=====\n"));
    assert!(run(model("-2000000000000000000..2000000000000000000"), &[]).stdout.ends_with("----------\n"));
}

#[test]
fn an_optimum_under_assumptions_is_not_followed_by_a_core() {
    let model = "var int: x; var int: y; var int: p :: output_var; var bool: a; constraint int_times(x, y, p);
        constraint int_le(0, p); constraint int_le_reif(6, p, a); constraint fzn_assume([a]); solve minimize p;";
    assert_eq!(answer(model, &[]), "p = 6;\n----------\n==========\n");
}
