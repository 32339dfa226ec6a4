//! Floats that are functions of integers.

use crate::support::{answer, run, statistic};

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
    assert_eq!(output.matches("f = 0.3333333333333333;").count(), 3, "{output}");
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
fn a_rounded_divisor_that_may_be_zero_keeps_comparisons_tight() {
    let model = "var 1..10: x :: output_var; var 0..5: y; var float: a; var float: b; var float: root; var float: f;
        constraint int2float(x, a); constraint int2float(y, b); constraint float_sqrt(b, root);
        constraint float_div(a, root, f); constraint float_le(f, 1.0); solve maximize x;";
    assert_eq!(answer(model, &[]), "x = 2;\n----------\n==========\n");
}

#[test]
fn an_integer_without_bounds_may_be_a_float() {
    let x = "var int: x :: output_var; var float: a; constraint int2float(x, a);";
    let model = format!("{x} constraint float_lin_lt([3.14159265358979], [a], 100.0); solve maximize x;");
    assert_eq!(answer(model, &[]), "x = 31;\n----------\n==========\n");
    let model = format!(
        "{x} var float: b; var float: f; constraint float_div(1.0, a, b); constraint float_times(a, b, f);
        constraint float_le(b, 0.25); constraint float_le(0.21, b); solve satisfy;"
    );
    assert_eq!(answer(model, &[]).lines().take(2).collect::<Vec<_>>(), ["x = 4;", "----------"]);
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

fn count(model: &str) -> usize {
    let output = answer(model, &["-a"]);
    assert!(output.ends_with("==========\n") || output == "=====UNSATISFIABLE=====\n", "{output}");
    output.matches("----------").count()
}

/// Two look-ups in `table`, at `x` and `y`, and their product `f`.
fn product_of(table: &[f64]) -> String {
    format!(
        "var 1..{n}: x :: output_var; var 1..{n}: y :: output_var; var float: a; var float: b; var float: f;
        constraint array_float_element(x, {table:?}, a); constraint array_float_element(y, {table:?}, b);
        constraint float_times(a, b, f);",
        n = table.len()
    )
}

#[test]
fn products_are_compared_and_optimised_at_any_magnitude() {
    for unit in [1e-4, 1e-9 * std::f64::consts::PI, 1e-40, 3e11, 7.7e21] {
        let model = product_of(&[2.0 * unit, 7.0 * unit, 3.0 * unit]);
        let limit = 10.0 * unit * unit;
        assert_eq!(count(&format!("{model} constraint float_le(f, {limit:e}); solve satisfy;")), 4);
        assert_eq!(count(&format!("{model} constraint float_lt({limit:e}, f); solve satisfy;")), 5);
        assert_eq!(answer(format!("{model} solve maximize f;"), &[]), "x = 2;\ny = 2;\n----------\n==========\n");
        assert_eq!(answer(format!("{model} solve minimize f;"), &[]), "x = 1;\ny = 1;\n----------\n==========\n");
    }
}

#[test]
fn close_ratios_are_told_apart() {
    let model =
        "var 300000..300003: x :: output_var; var 300000..300003: y :: output_var; var bool: less :: output_var;
        var float: a; var float: b; var float: c; var float: d; var float: p; var float: q;
        constraint int2float(x, a); constraint float_plus(a, 1.0, c); constraint float_div(a, c, p);
        constraint int2float(y, b); constraint float_plus(b, 1.0, d); constraint float_div(b, d, q);
        constraint float_lt_reif(p, q, less); solve satisfy;";
    let output = answer(model, &["-a"]);
    assert_eq!(["true", "false"].map(|truth| output.matches(truth).count()), [6, 10]);
}

#[test]
fn a_large_quotient_is_kept() {
    let model = format!(
        "{X_AND_Y} var float: big; constraint float_lin_eq([3.5e13, -1.0], [a, big], 0.0); constraint float_div(big, b, f); solve maximize f;"
    );
    assert_eq!(answer(model, &[]), "x = 9;\ny = 1;\nf = 315000000000000.0;\n----------\n==========\n");
}

#[test]
fn a_printed_ratio_is_listed_once() {
    let model = X_AND_Y.replace(": x :: output_var", ": x").replace(": y :: output_var", ": y");
    assert_eq!(count(&format!("{model} constraint float_div(a, b, f); solve satisfy;")), 55);
}

#[test]
fn what_rounding_may_have_decided_is_not_proved() {
    // In `f64`, the square of the root of 3 is just under 3.
    let tie = "var 3..3: x; var float: a; var float: root; var float: f; constraint int2float(x, a);
        constraint float_sqrt(a, root); constraint float_times(root, root, f); constraint float_lt(f, 3.0); solve satisfy;";
    let tied = run(tie, &[]);
    assert_eq!(tied.stdout, "=====UNKNOWN=====\n");
    assert!(tied.stderr.contains("too close to be told apart"), "{}", tied.stderr);
    let tiny = run(product_of(&[3e-30, 1.0, 2e-30]) + "solve minimize f;", &["-s"]);
    assert!(!tiny.stdout.contains("=====") && !tiny.stdout.contains("objectiveBound"), "{}", tiny.stdout);
    assert!(tiny.stderr.contains("the objective is too small"), "{}", tiny.stderr);
}

#[test]
fn ties_with_the_optimum_are_not_listed_one_by_one() {
    let names = |prefix: &str| (0..40).map(|k| format!("{prefix}{k}")).collect::<Vec<_>>().join(", ");
    let item = |k| {
        format!(
            "var 2..9: x{k}; var float: a{k}; var float: r{k}; constraint int2float(x{k}, a{k}); constraint float_sqrt(a{k}, r{k});"
        )
    };
    let items: String = (0..40).map(item).collect();
    let model = format!(
        "var float: f :: output_var; {items} constraint int_le(7, x20); constraint array_float_maximum(f, [{}]); solve minimize f;",
        names("r")
    );
    assert_eq!(answer(model, &[]), format!("f = {:?};\n----------\n==========\n", 7f64.sqrt()));
}

/// Random formulas in two small integers, against their values in `f64`.
#[test]
fn random_formulas_agree_with_enumeration() {
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut model = "var -3..4: x :: output_var; var 1..6: y :: output_var; var float: f0; var float: f1;
            constraint int2float(x, f0); constraint int2float(y, f1);"
            .to_owned();
        let points: Vec<(i32, i32)> = (-3..=4).flat_map(|x| (1..=6).map(move |y| (x, y))).collect();
        let mut values: Vec<Vec<f64>> =
            vec![points.iter().map(|p| p.0.into()).collect(), points.iter().map(|p| p.1.into()).collect()];
        for k in 2..rng.usize(3..8) {
            let (i, j) = (k - 1, rng.usize(..k));
            let weight = [0.1, -2.5, rng.f64() - 0.5, rng.f64() * 1e-7, rng.f64() * 1e7][rng.usize(..5)];
            let (call, function): (String, &dyn Fn(f64, f64, f64) -> f64) = match rng.u32(..7) {
                0 => (format!("float_times(f{i}, f{j}, f{k})"), &|a, b, _| a * b),
                1 if values[j].iter().all(|value| value.abs() > 1e-3) => {
                    (format!("float_div(f{i}, f{j}, f{k})"), &|a, b, _| a / b)
                }
                2 => (format!("float_max(f{i}, f{j}, f{k})"), &|a, b, _| a.max(b)),
                3 => (format!("float_abs(f{i}, f{k})"), &|a, _, _| a.abs()),
                4 => (format!("float_ln(f1, f{k})"), &|_, _, y| y.ln()),
                _ => (format!("float_lin_eq([{weight:e}, 0.3, -1.0], [f{i}, f{j}, f{k}], 0.0)"), &|a, b, _| {
                    weight * a + 0.3 * b
                }),
            };
            model += &format!("var float: f{k}; constraint {call};\n");
            values.push((0..points.len()).map(|p| function(values[i][p], values[j][p], values[1][p])).collect());
        }
        let (last, found) = (values.len() - 1, &values[values.len() - 1]);
        let size = found.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
        let limit = found[rng.usize(..found.len())] + 1e-10 * size;
        let listed = run(format!("{model} constraint float_le(f{last}, {limit:e}); solve satisfy;"), &["-a"]).stdout;
        let expected = found.iter().filter(|&&value| value <= limit).count();
        assert!(
            listed.ends_with("==========\n") && listed.matches("x = ").count() == expected,
            "{model}{limit:e}\n{listed}"
        );
        let best = run(format!("{model} solve minimize f{last};"), &[]);
        let place = points.iter().position(|(x, y)| best.stdout.starts_with(&format!("x = {x};\ny = {y};")));
        let reached = found[place.unwrap_or_else(|| panic!("{model}\n{}", best.stderr))];
        let is_optimal = found.iter().all(|&value| value >= reached - 1e-7 * reached.abs() - 1e-13 * size);
        let is_proved = best.stdout.ends_with("==========\n");
        assert!(if is_proved { is_optimal } else { best.stderr.contains("too small") }, "{model}\n{}", best.stdout);
    }
}

#[test]
fn an_inexact_capacity_is_proved_without_enumeration() {
    let list = |item: fn(i32) -> String| (1..=16).map(item).collect::<Vec<_>>().join(", ");
    let items: String =
        (1..=16).map(|k| format!("var 0..3: x{k}; var float: a{k}; constraint int2float(x{k}, a{k});")).collect();
    let model = format!(
        "var 0..999: gain :: output_var; {items} constraint float_lin_le([{}], [{}], 31.0);
        constraint int_lin_eq([{}], [{}], gain); solve maximize gain;",
        list(|k| format!("{:?}", (f64::from(k) + 1.5).sqrt())),
        list(|k| format!("a{k}")),
        list(|k| (k % 5 + k / 3 + 1).to_string()),
        list(|k| format!("x{k}")),
    );
    let output = answer(model, &["-f", "-s"]);
    assert!(output.starts_with("gain = 75;\n----------\n==========\n"), "{output}");
    assert!(statistic(&output, "failures").parse::<u64>().unwrap() < 5000, "{output}");
}

#[test]
fn a_large_declared_bound_admits_no_value_beyond_it() {
    let model =
        "var 0..2000000000000000: x :: output_var; var 0.0..1e15: f; constraint int2float(x, f); solve maximize x;";
    assert_eq!(answer(model, &[]), "x = 1000000000000000;\n----------\n==========\n");
}

#[test]
fn a_constant_just_above_a_whole_number_is_not_read_as_it() {
    let output = run(
        format!("{X_AND_Y} constraint float_eq(f, a); constraint float_lt(a, 1.000000000000002); solve satisfy;"),
        &[],
    );
    assert!(output.stdout.starts_with("x = 1;") || output.stdout == "=====UNKNOWN=====\n", "{}", output.stdout);
}

#[test]
fn a_function_that_overflows_proves_nothing() {
    let model = "var 700..720: x; var float: f; var float: g; constraint int2float(x, f); constraint float_exp(f, g); solve maximize x;";
    assert_eq!(run(model, &[]).stdout, "=====UNKNOWN=====\n");
}
