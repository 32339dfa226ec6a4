//! Continuous floats.

use crate::support::{answer, refusal, run, statistic};

/// The last value printed for `name`.
fn value(output: &str, name: &str) -> f64 {
    let text = output.lines().rev().find_map(|line| line.strip_prefix(name)?.strip_prefix(" = ")?.strip_suffix(';'));
    text.and_then(|text| text.parse().ok()).unwrap_or_else(|| panic!("no `{name}` in {output}"))
}

fn assert_optimum(model: &str, flags: &[&str], expected: f64) {
    let output = answer(model, flags);
    assert!(output.ends_with("==========\n"), "{model}\n{output}");
    assert!(
        (value(&output, "f") - expected).abs() <= 1.1e-6 * expected.abs() + 1e-12,
        "{expected:e}\n{model}\n{output}"
    );
}

const X_Y_F: &str = "var -5.0..5.0: x :: output_var; var -5.0..5.0: y :: output_var; var float: f :: output_var;";

#[test]
fn a_linear_program_is_solved_at_any_scale() {
    for unit in [1e-9, 1.0, 3e12] {
        let model = format!(
            "var float: x; var float: y; var float: f :: output_var; constraint float_le(0.0, x); constraint float_le(0.0, y);
            constraint float_lin_le([1.0, 3.0], [x, y], {:e}); constraint float_lin_le([3.0, 1.0], [x, y], {:e});
            constraint float_lin_eq([0.7, 0.9, -1.0], [x, y, f], 0.0); solve maximize f;",
            7.0 * unit,
            5.0 * unit
        );
        assert_optimum(&model, &[], 2.5 * unit);
    }
}

#[test]
fn the_statistics_give_the_objective_itself() {
    let output = answer(
        format!("{X_Y_F} constraint float_lin_eq([0.5, 0.25, -1.0], [x, y, f], 0.0); solve maximize f;"),
        &["-s"],
    );
    assert!(output.starts_with("x = 5.0;\ny = 5.0;\nf = 3.75;\n----------\n==========\n"), "{output}");
    assert_eq!(statistic(&output, "objective"), "3.75");
}

#[test]
fn a_ray_makes_it_unbounded() {
    let model = "var float: x; var float: y; constraint float_lin_le([1.0, -2.0], [x, y], 3.0); solve maximize x;";
    assert_eq!(answer(model, &[]), "----------\n=====UNBOUNDED=====\n");
}

#[test]
fn strict_comparisons_are_strict() {
    let cycle = format!("{X_Y_F} constraint float_lt(x, y); constraint float_lt(y, x); solve satisfy;");
    assert_eq!(answer(cycle, &[]), "=====UNSATISFIABLE=====\n");
    let narrow = format!(
        "{X_Y_F} constraint float_lt(x, y); constraint float_lin_lt([1.0, -1.0], [y, x], 1e-10); solve satisfy;"
    );
    let output = answer(narrow, &[]);
    assert!((1e-30..1e-10).contains(&(value(&output, "y") - value(&output, "x"))), "{output}");
}

#[test]
fn decimal_constants_add_up() {
    let model = format!(
        "{X_Y_F} var float: free; constraint float_le(0.1, x); constraint float_le(0.2, y); constraint float_plus(x, y, f);
        constraint float_le(f, 0.3); solve satisfy;"
    );
    assert_eq!(answer(model, &[]), "x = 0.1;\ny = 0.2;\nf = 0.3;\n----------\n");
}

#[test]
fn finitely_many_values_are_listed_and_a_range_is_not() {
    let listed = answer(
        "var float: x :: output_var; constraint float_dom(x, [0.1, 0.1, 2.5, 2.5, 7.0, 7.0]); solve satisfy;",
        &["-a"],
    );
    let mut lines: Vec<&str> = listed.lines().filter(|line| !line.starts_with('-')).collect();
    lines.sort_unstable();
    assert_eq!(lines, ["==========", "x = 0.1;", "x = 2.5;", "x = 7.0;"]);
    let sampled = run("var 1.0..2.0: x :: output_var; solve satisfy;", &["-a"]);
    assert!(sampled.stdout.ends_with("----------\n") && sampled.stderr.contains("more values than can be listed"));
}

#[test]
fn a_line_that_misses_a_circle_is_refuted_and_one_that_cuts_it_is_not() {
    let circle = format!(
        "{X_Y_F} var float: a; var float: b; constraint float_times(x, x, a); constraint float_times(y, y, b);
        constraint float_plus(a, b, 1.0); constraint float_plus(x, y, f);"
    );
    assert_eq!(
        answer(format!("{circle} constraint float_le(1.41422, f); solve satisfy;"), &[]),
        "=====UNSATISFIABLE=====\n"
    );
    let output = answer(format!("{circle} constraint float_le(1.41421, f); solve satisfy;"), &[]);
    assert!((value(&output, "x").hypot(value(&output, "y")) - 1.0).abs() < 1e-8, "{output}");
    for flags in [&[][..], &["-p", "2"], &["--no-learning"], &["--no-presolve"]] {
        assert_optimum(&format!("{circle} solve maximize f;"), flags, 2f64.sqrt());
    }
}

#[test]
fn the_global_optimum_is_found_among_local_ones() {
    let model = "var 0.0..20.0: x; var float: s; var float: f :: output_var;
        constraint float_sin(x, s); constraint float_times(x, s, f); solve minimize f;";
    let least = (0..2_000_000).map(|k| f64::from(k) * 1e-5).map(|x| x * x.sin()).fold(0.0, f64::min);
    assert_optimum(model, &[], least);
}

#[test]
fn rounding_goes_away_from_zero_at_halves() {
    for (x, expected) in [(2.5, [2, 3, 3]), (-2.5, [-3, -2, -3]), (-0.25, [-1, 0, 0]), (4.0, [4, 4, 4])] {
        for extra in ["", "var float: free;"] {
            let model = format!(
                "var -9..9: a :: output_var; var -9..9: b :: output_var; var -9..9: c :: output_var; var float: x; {extra}
                constraint float_eq(x, {x:?}); constraint float_floor(x, a); constraint float_ceil(x, b);
                constraint float_round(x, c); solve satisfy;"
            );
            let [a, b, c] = expected;
            assert_eq!(answer(model, &["-a"]), format!("a = {a};\nb = {b};\nc = {c};\n----------\n==========\n"));
        }
    }
}

#[test]
fn float_search_and_warm_starts_are_followed() {
    let solved = |annotation: &str| {
        let output = answer(format!("{X_Y_F} constraint float_plus(x, y, 1.0); solve :: {annotation} satisfy;"), &[]);
        value(&output, "x")
    };
    assert!(solved("float_search([x, y], 0.001, input_order, indomain_split, complete)") < -3.998);
    assert!(solved("float_search([x, y], 0.001, input_order, indomain_reverse_split, complete)") > 4.998);
    assert!(solved("float_search([y, x], 0.001, input_order, indomain_split, complete)") > 4.998);
    assert_eq!(solved("warm_start([x], [0.37])"), 0.37);
}

#[test]
fn the_tolerance_sets_the_gap() {
    let model = "var 1.0..20.0: r; var float: h; var float: f :: output_var; constraint float_times(r, h, 50.0);
        constraint float_plus(r, h, f); solve minimize f;";
    let output = answer(model, &["--float-tolerance", "1e-9"]);
    assert!(output.ends_with("==========\n") && (value(&output, "f") / 200f64.sqrt() - 1.0).abs() < 1e-9, "{output}");
    assert!(run(model, &["--float-tolerance", "0"]).stderr.contains("from 1e-9 to 0.1"));
}

/// Each plant has a fixed cost and a price, so the cheapest supply from any set of plants is found greedily.
#[test]
fn fixed_charges_agree_with_enumeration() {
    for seed in 0..40u64 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut plants: Vec<[f64; 3]> =
            (0..9).map(|_| [rng.f64(), 5.0 + 30.0 * rng.f64(), 10.0 + 20.0 * rng.f64()]).collect();
        plants.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (demand, mut model) = (30.0 + 50.0 * rng.f64(), "var float: f :: output_var;".to_owned());
        for (k, [_, capacity, _]) in plants.iter().enumerate() {
            model += &format!(
                "var 0.0..{capacity:?}: x{k}; var bool: b{k} :: output_var; var bool: z{k}; var 0..1: i{k}; var float: y{k};
                constraint bool2int(b{k}, i{k}); constraint int2float(i{k}, y{k});"
            );
            model += &match seed % 2 {
                0 => format!("constraint float_lin_le([1.0, -{capacity:?}], [x{k}, y{k}], 0.0);"),
                _ => format!("constraint float_eq_reif(x{k}, 0.0, z{k}); constraint bool_clause([b{k}, z{k}], []);"),
            };
        }
        let names = |prefix: &str| (0..9).map(|k| format!("{prefix}{k}")).collect::<Vec<_>>().join(", ");
        let costs: Vec<f64> =
            [0, 2].iter().flat_map(|&k| plants.iter().map(move |plant| plant[k])).chain([-1.0]).collect();
        model += &format!(
            "constraint float_lin_eq({:?}, [{}], {demand:?}); constraint float_lin_eq({costs:?}, [{}, {}, f], 0.0); solve minimize f;",
            [1.0; 9],
            names("x"),
            names("x"),
            names("y")
        );
        let cost_of = |open: usize| {
            let chosen = plants.iter().enumerate().filter(|(k, _)| open >> k & 1 == 1);
            let (left, cost) = chosen.fold((demand, 0.0), |(left, cost), (_, &[price, capacity, fixed])| {
                (left - capacity.min(left), cost + fixed + price * capacity.min(left))
            });
            if left > 0.0 { f64::INFINITY } else { cost }
        };
        let best = (0..1 << 9).min_by(|&a, &b| cost_of(a).total_cmp(&cost_of(b))).unwrap();
        let known = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&known, (0..9).map(|k| format!("b{k} = {};\n", best >> k & 1 == 1)).collect::<String>())
            .unwrap();
        let flags = ["--debug-solution", known.path().to_str().unwrap(), "--set", &format!("random={seed}")];
        assert_optimum(&model, &flags[..if seed % 4 < 2 { 2 } else { 4 }], cost_of(best));
    }
}

#[test]
fn a_square_with_a_factor_is_seen_to_be_one() {
    // Rosenbrock's valley, as MiniZinc writes it.
    let model = "var -1.0..8.0: x; var -1.0..8.0: y; var float: f :: output_var; var float: a; var float: aa;
        var float: xx; var float: b; var float: c; var float: bc; constraint float_plus(x, a, 1.0);
        constraint float_times(a, a, aa); constraint float_times(x, x, xx); constraint float_plus(xx, b, y);
        constraint float_lin_eq([100.0, -100.0, -1.0], [y, xx, c], 0.0); constraint float_times(c, b, bc);
        constraint float_plus(aa, bc, f); solve minimize f;";
    assert_optimum(model, &["--work-limit", "10000000"], 0.0);
}

#[test]
fn a_sum_that_cancels_is_no_divisor() {
    let model = "var -2..0: x :: output_var; var 1..2: y :: output_var; var float: free; var float: sum; var float: inverse;
        constraint float_lin_eq([0.3, 0.3, -1.0], [x, y, sum], 0.0); constraint float_div(1.0, sum, inverse); solve satisfy;";
    let output = answer(model, &["-a"]);
    assert!(output.ends_with("==========\n") && output.matches("x = ").count() == 4, "{output}");
}

#[test]
fn bounds_beyond_the_magnitudes_of_floats_still_hold() {
    for range in ["1e40..2e40", "-2e40..-1e40", "1e-40..2e-40"] {
        let output = run(format!("var {range}: f :: output_var; solve minimize f;"), &[]);
        assert_eq!(output.stdout, "=====UNKNOWN=====\n", "{range}");
    }
    let far = run("var 0.0..1e40: f :: output_var; solve maximize f;", &[]);
    assert!(far.stdout.ends_with("----------\n") && far.stderr.contains("nothing is proved"), "{}", far.stdout);
    let tiny = run("var 1e-40..1.0: f :: output_var; solve minimize f;", &[]);
    assert!((1e-40..1e-12).contains(&value(&tiny.stdout, "f")), "{}", tiny.stdout);
}

#[test]
fn neither_a_pole_nor_a_great_angle_passes_for_any_value() {
    for (range, name, curve) in [("1.0..2.0", "tan", f64::tan as fn(f64) -> f64), ("1e12..2e12", "sin", f64::sin)] {
        let model = format!("var {range}: x :: output_var; constraint float_{name}(x, 0.5); solve satisfy;");
        let output = run(model, &["--work-limit", "1000000"]).stdout;
        assert!(output.starts_with("=====UN") || (curve(value(&output, "x")) - 0.5).abs() < 1e-5, "{name}: {output}");
    }
}

#[test]
fn a_sum_needs_arrays() {
    assert!(refusal("var float: x; constraint float_lin_le(x, x, 1.0); solve satisfy;").contains("`float_lin_le`"));
}
