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
