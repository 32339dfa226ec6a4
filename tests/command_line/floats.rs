//! Floats that are functions of integers.

use crate::support::{answer, refusal, statistic};

const X_AND_Y: &str =
    "var 1..9: x :: output_var; var 1..9: y :: output_var; var float: a; var float: b; var float: f :: output_var;
    constraint int2float(x, a); constraint int2float(y, b);";

#[test]
fn a_weighted_objective_is_exact() {
    let model = format!(
        "{X_AND_Y} constraint float_lin_eq([0.1, 0.7, -1.0], [a, b, f], 0.0); constraint float_lt(f, 3.0); solve maximize f;"
    );
    let output = answer(model, &["-s"]);
    assert!(output.contains("f = 2.9;\n----------\n==========\n"), "{output}");
    assert_eq!(statistic(&output, "objectiveBound"), "2.9");
}

#[test]
fn a_rounded_ratio_still_equals_its_fraction() {
    let model =
        format!("{X_AND_Y} constraint float_div(a, b, f); constraint float_eq(f, 0.3333333333333333); solve satisfy;");
    let output = answer(model, &["-a"]);
    assert_eq!(output.matches("f = 0.333333;").count(), 3, "{output}");
}

#[test]
fn look_ups_products_and_functions() {
    let model = format!(
        "{X_AND_Y} var float: price; var float: root; constraint array_float_element(x, [2.5, 0.125, 1.0], price);
        constraint float_sqrt(b, root); constraint float_le(2.0, root); constraint float_times(price, root, f); solve minimize f;"
    );
    assert_eq!(answer(model, &[]), "x = 2;\ny = 4;\nf = 0.25;\n----------\n==========\n");
}

#[test]
fn a_continuous_variable_is_refused_by_name() {
    let message = refusal(
        "var 0.0..1.0: dose; var float: X_INTRODUCED_1_; constraint float_le(dose, X_INTRODUCED_1_); solve satisfy;",
    );
    assert!(message.contains("`dose` is continuous"), "{message}");
}

#[test]
fn a_rounded_divisor_that_may_be_zero_keeps_comparisons_tight() {
    let model = "var 1..10: x :: output_var; var 0..5: y; var float: a; var float: b; var float: root; var float: f;
        constraint int2float(x, a); constraint int2float(y, b); constraint float_sqrt(b, root);
        constraint float_div(a, root, f); constraint float_le(f, 1.0); solve maximize x;";
    assert_eq!(answer(model, &[]), "x = 2;\n----------\n==========\n");
}

#[test]
fn a_comparison_that_rounding_could_decide_is_refused() {
    let model = "var int: x; var float: a; constraint int2float(x, a);
        constraint float_lin_lt([3.14159265358979], [a], 100.0); solve maximize x;";
    assert!(refusal(model).contains("for `a`, rounding errors could reach"));
}

#[test]
fn declared_bounds_hold_at_any_size() {
    let model = "var 0..900000000000: x :: output_var; var float: a; var 0.0..2e11: f; constraint int2float(x, a);
        constraint float_lin_eq([2.0, -1.0], [a, f], 0.0); solve maximize x;";
    assert_eq!(answer(model, &[]), "x = 100000000000;\n----------\n==========\n");
    assert_eq!(answer("var 0.0..1.0: f = 5.0; solve satisfy;", &[]), "=====UNSATISFIABLE=====\n");
}

#[test]
fn a_tiny_product_is_exact() {
    let model = format!(
        "{X_AND_Y} var float: tiny; constraint float_lin_eq([0.0000001, -1.0], [a, tiny], 0.0);
        constraint float_times(tiny, b, f); constraint float_lt(0.0, f); solve minimize f;"
    );
    assert_eq!(answer(model, &[]), "x = 1;\ny = 1;\nf = 1e-7;\n----------\n==========\n");
}
