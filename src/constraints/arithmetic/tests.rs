use crate::constraints::harness::{Case, check};
use crate::model::{IntSet, LIMIT, Value};

/// Posts `name` plain, reified or half-reified.
fn post_in_any_form(case: &mut Case, name: &str, arguments: &[Value]) {
    match case.rng.choice(["", "_reif", "_imp"]).unwrap() {
        "" => case.post(name, arguments),
        suffix => {
            let control = case.mixed_bools(1);
            case.post(&format!("{name}{suffix}"), &[arguments, &control].concat());
        }
    }
}

fn pick(case: &mut Case, names: &[&'static str]) -> &'static str {
    case.rng.choice(names).unwrap()
}

#[test]
fn comparisons() {
    check(1500, |case| {
        let width = case.rng.choice([1, 3, 12]).unwrap();
        let (name, xs) = (pick(case, &["int_eq", "int_ne", "int_le", "int_lt"]), case.mixed_vars(2, -width..=width));
        post_in_any_form(case, name, &xs);
    });
}

#[test]
fn small_equalities_are_bounds_consistent() {
    check(300, |case| {
        let (name, xs) = (pick(case, &["int_eq", "int_ne"]), case.vars(2, -2..=3));
        case.post(name, &xs);
        case.claim_bounds(&xs);
    });
}

#[test]
fn linear_constraints() {
    check(2500, |case| {
        let n = case.rng.usize(0..=7);
        let xs = if n > 4 {
            [case.mixed_bools(n - 2), case.mixed_vars(2, -1..=3)].concat()
        } else {
            case.mixed_vars(n, -2..=3)
        };
        for _ in 0..case.rng.usize(1..=2) {
            let weights: Vec<i64> =
                (0..n).map(|_| if case.rng.bool() { case.rng.i64(-1..=1) } else { case.rng.i64(-6..=6) }).collect();
            let arguments = [case.constants(&weights), case.array(&xs), Value::int(case.rng.i64(-4..=6))];
            let name = pick(case, &["int_lin_eq", "int_lin_ne", "int_lin_le", "int_lin_le"]);
            post_in_any_form(case, name, &arguments);
        }
    });
}

#[test]
fn sums_over_exclusive_literals() {
    check(1000, |case| {
        let (x, bools, total) = (case.var(0..=3), case.mixed_bools(7), case.interval(-3..=6));
        for (value, &flag) in bools[..case.rng.usize(3..=4)].iter().enumerate() {
            case.post("int_eq_reif", &[x, Value::int(value as i64), flag]);
        }
        let signs: Vec<i64> = (0..4).map(|_| if case.rng.u32(..4) == 0 { -1 } else { 1 }).collect();
        let right = Value::int(1 - signs.iter().filter(|&&sign| sign < 0).count() as i64);
        let (name, exclusive) =
            (pick(case, &["int_lin_le", "int_lin_eq"]), [case.constants(&signs), case.array(&bools[3..]), right]);
        case.post(name, &exclusive);
        let weights: Vec<i64> = (0..7).map(|_| case.rng.i64(-3..=4)).collect();
        let (name, sum) =
            (pick(case, &["int_lin_le", "int_lin_eq"]), [case.constants(&weights), case.array(&bools), total]);
        post_in_any_form(case, name, &sum);
    });
}

#[test]
fn inequalities_are_bounds_consistent() {
    check(500, |case| {
        let n = case.rng.usize(1..=6);
        let xs: Vec<Value> = (0..n).map(|_| case.interval(-1..=2)).collect();
        let weights: Vec<i64> = (0..n).map(|_| case.rng.i64(-5..=5)).collect();
        let arguments = [case.constants(&weights), case.array(&xs), Value::int(case.rng.i64(-4..=6)), case.bool()];
        case.post("int_lin_le_reif", &arguments);
        case.claim_bounds(&[&xs[..], &arguments[3..]].concat());
    });
}

#[test]
fn matrix_indices_keep_only_bounds_with_a_cell() {
    check(200, |case| {
        let xs = [case.var(0..=2), case.var(1..=4), case.var_in(IntSet::range(0, 13))];
        let arguments = [case.constants(&[4, 1, -1]), case.array(&xs), Value::int(0)];
        case.post_with("int_lin_eq", &arguments, Some("domain"));
        case.claim_bounds(&xs);
    });
}

#[test]
fn sums_and_products_near_the_limit() {
    check(1500, |case| {
        let centres = [0, LIMIT - 2, 2 - LIMIT, 1 << 31, -(1 << 31), 1_000_000_000, LIMIT / 2];
        let xs: Vec<Value> = (0..3)
            .map(|_| case.rng.choice(centres).unwrap())
            .collect::<Vec<_>>()
            .into_iter()
            .map(|centre| case.var(centre - 2..=centre + 2))
            .collect();
        let weights: Vec<i64> =
            (0..3).map(|_| case.rng.choice([1, -1, 2, LIMIT, -LIMIT, 1 - LIMIT]).unwrap()).collect();
        let arguments = [case.constants(&weights), case.array(&xs), Value::int(case.rng.choice(centres).unwrap())];
        match pick(
            case,
            &[
                "int_lin_le",
                "int_lin_ne",
                "int_lin_eq",
                "int_times",
                "int_div",
                "int_mod",
                "int_max",
                "int_pow",
                "int_ne",
                "int_le",
            ],
        ) {
            name @ ("int_ne" | "int_le") => post_in_any_form(case, name, &xs[..2]),
            name if name.starts_with("int_lin") => post_in_any_form(case, name, &arguments),
            name => case.post(name, &xs),
        }
    });
}

#[test]
fn arithmetic_functions() {
    check(3000, |case| {
        let name =
            pick(case, &["int_times", "int_div", "int_mod", "int_pow", "int_min", "int_max", "int_plus", "int_abs"]);
        let least = case.rng.choice([-5, 0]).unwrap();
        let mut xs = case.mixed_vars(3, least..=5);
        if case.rng.bool() {
            xs[2] = case.var(-30..=30);
        }
        case.post(name, &xs[usize::from(name == "int_abs")..]);
    });
}

#[test]
fn extrema_are_bounds_consistent() {
    check(600, |case| {
        let xs: Vec<Value> = (0..case.rng.usize(1..=5)).map(|_| case.interval(-2..=3)).collect();
        let (name, array) = (pick(case, &["array_int_maximum", "array_int_minimum"]), case.array(&xs[1..]));
        case.post(name, &[xs[0], array]);
        case.claim_bounds(&xs);
    });
}

#[test]
fn constant_elements_are_domain_consistent() {
    check(400, |case| {
        let cells: Vec<i64> = (0..case.rng.usize(0..=6)).map(|_| case.rng.i64(-2..=3)).collect();
        let arguments = [case.var(-1..=7), case.constants(&cells), case.var(-3..=3)];
        case.post("array_int_element", &arguments);
        case.claim_domain(&[arguments[0], arguments[2]]);
    });
}

#[test]
fn variable_elements() {
    check(1000, |case| {
        let n = case.rng.usize(0..=4);
        let mut xs = case.mixed_vars(n + 2, 0..=3);
        if case.rng.bool() {
            xs[1] = case.var_in(IntSet::range(-60, 60));
        }
        let cells = case.array(&xs[2..]);
        case.post("array_var_int_element", &[xs[0], cells, xs[1]]);
    });
    check(300, |case| {
        let (index, xs) = (case.var(0..=5), case.mixed_bools(5));
        let cells = case.array(&xs[1..]);
        case.post("array_var_bool_element", &[index, cells, xs[0]]);
    });
}

#[test]
fn a_constant_result_makes_an_element_domain_consistent_on_its_index() {
    check(300, |case| {
        let (index, cells) = (case.var(0..=5), case.vars(4, 0..=3));
        let arguments = [index, case.array(&cells), Value::int(case.rng.i64(0..=3))];
        case.post("array_var_int_element", &arguments);
        case.claim_domain(&[index]);
    });
}

#[test]
fn a_symbol_that_no_cell_can_take_leaves_the_result() {
    check(300, |case| {
        let (index, result, cells) =
            (case.var_in(IntSet::range(1, 2)), case.var_in(IntSet::range(0, 4)), case.vars(2, 0..=4));
        let arguments = [index, case.array(&cells), result];
        case.post("array_var_int_element", &arguments);
        let other = case.var_in(IntSet::range(0, 9));
        case.post("int_ne", &[result, other]);
        case.claim_domain(&[result]);
    });
}

#[test]
fn an_index_into_three_dimensions_is_domain_consistent() {
    check(200, |case| {
        let xs = [case.var(0..=2), case.var(0..=2), case.var(0..=1), case.var(-1..=20)];
        let arguments = [case.constants(&[1, 3, 9, -1]), case.array(&xs), Value::int(0)];
        case.post_with("int_lin_eq", &arguments, Some("domain"));
        case.claim_domain(&xs);
    });
}

#[test]
fn matrix_elements() {
    check(400, |case| {
        let (xs, cells) = (case.mixed_vars(3, -1..=2), case.mixed_vars(4, 0..=2));
        let (cells, width) = (case.array(&cells), case.rng.choice([1, 2, 4]).unwrap());
        case.post("bosquet_element2d", &[xs[0], xs[1], cells, xs[2], Value::int(-1), Value::int(0), Value::int(width)]);
    });
}

#[test]
fn boolean_builtins() {
    check(2000, |case| {
        let xs = case.mixed_bools(5);
        for _ in 0..2 {
            let n = case.rng.usize(0..=5);
            let (front, back) = (case.array(&xs[..n]), case.array(&xs[n..]));
            match pick(
                case,
                &[
                    "bool_eq",
                    "bool_ne",
                    "bool_le",
                    "bool_lt",
                    "bool_and",
                    "bool_or",
                    "bool_xor",
                    "array_bool_and",
                    "array_bool_or",
                    "array_bool_xor",
                    "bool_clause",
                ],
            ) {
                "bool_clause" => post_in_any_form(case, "bool_clause", &[front, back]),
                name if name.starts_with("array") => post_in_any_form(case, name, &[front]),
                name => post_in_any_form(case, name, &[xs[n % 5], xs[0]]),
            }
        }
    });
}

#[test]
fn membership_of_constant_sets() {
    check(600, |case| {
        let width = case.rng.choice([4, 150]).unwrap();
        let (x, ends) = (case.var(-width..=width), [(); 4].map(|()| case.rng.i64(-5..=5)));
        let set = case.set((ends[0]..=ends[1]).chain(ends[2]..=ends[3]));
        post_in_any_form(case, "set_in", &[x, set]);
    });
}

fn any_set(case: &mut Case) -> Value {
    let elements: IntSet = (-1..=3).filter(|_| case.rng.bool()).collect();
    if case.rng.u32(..4) == 0 {
        return case.model.add_set(elements);
    }
    let set = case.model.new_set_var(elements).unwrap();
    case.observe(set)
}

#[test]
fn set_builtins() {
    check(2000, |case| {
        let (a, x) = (any_set(case), case.mixed_vars(1, -1..=3)[0]);
        let b = if case.rng.u32(..8) == 0 { a } else { any_set(case) };
        match pick(
            case,
            &[
                "set_in",
                "set_card",
                "set_subset",
                "set_superset",
                "set_eq",
                "set_ne",
                "set_le",
                "set_lt",
                "operation",
                "operation",
                "element",
            ],
        ) {
            "set_in" => post_in_any_form(case, "set_in", &[x, a]),
            "set_card" => post_in_any_form(case, "set_card", &[a, x]),
            "operation" => {
                let (name, result) =
                    (pick(case, &["set_union", "set_intersect", "set_diff", "set_symdiff"]), any_set(case));
                case.post(name, &[a, b, result]);
            }
            "element" => {
                let (options, result) = (case.array(&[a, b]), any_set(case));
                case.post("array_var_set_element", &[x, options, result]);
            }
            name => post_in_any_form(case, name, &[a, b]),
        }
    });
}

/// Makes the engine look for creeping at once, and search the past by bisection.
fn suspect_creeping(case: &mut Case) {
    let parameters = &mut case.parameters;
    (parameters.first_cycle_check, parameters.creep_pushes) = (case.rng.usize(1..=4), case.rng.usize(0..=1));
    (parameters.history_walk, parameters.events_per_variable) = (case.rng.u32(0..=2), 0);
    (parameters.equality_values, parameters.division_values, parameters.element_values) = (2, 0, 0);
    parameters.wide_span = case.rng.choice([1, 1_000]).unwrap();
    if case.rng.u32(..4) == 0 {
        (parameters.creep_events, parameters.analysis_steps) = (case.rng.usize(0..8), case.rng.usize(0..4));
    }
}

#[test]
fn cycles_of_bounds_jump_soundly() {
    check(1200, |case| {
        suspect_creeping(case);
        let xs: Vec<Value> = (0..3).map(|_| case.var_in(IntSet::range(-2, 9))).collect();
        let (small, switch) = (case.var_in(IntSet::range(1, 3)), case.bool());
        let cells = [xs[1], xs[2], Value::int(case.rng.i64(0..9))];
        match pick(case, &["int_max", "int_min", "int_times", "int_div", "int_abs", "element", "int_plus"]) {
            name @ ("int_max" | "int_min") => case.post(name, &[xs[1], xs[2], xs[0]]),
            "int_abs" => case.post("int_abs", &[xs[1], xs[0]]),
            "element" => {
                let cells = case.array(&cells);
                case.post("array_var_int_element", &[small, cells, xs[0]]);
            }
            name => case.post(name, &[xs[1], small, xs[0]]),
        }
        let sign = case.rng.choice([1, -1]).unwrap();
        for k in [1, 2] {
            let scale = case.rng.choice([1, 1, 1, 4]).unwrap();
            let weights = [sign * scale, -sign * (scale + case.rng.i64(0..=scale / 4)), case.rng.i64(-1..=1)];
            let (weights, terms) = (case.constants(&weights), case.array(&[xs[0], xs[k], small]));
            let limit = Value::int(case.rng.i64(-2..=1));
            case.post("int_lin_le_imp", &[weights, terms, limit, switch]);
        }
        ["summed cycles", "shifted cycles"].into_iter().for_each(|rule| case.expects(rule));
    });
}

#[test]
fn remainders_jump_soundly() {
    check(300, |case| {
        suspect_creeping(case);
        let x = case.var_in(IntSet::range(-10, 40));
        for _ in 0..case.rng.usize(2..=3) {
            let modulus = case.rng.i64(2..=7);
            if case.rng.u32(..4) == 0 {
                let (weights, terms) = (case.constants(&[1, -modulus]), [x, case.var_in(IntSet::range(-2, 8))]);
                let (terms, right) = (case.array(&terms), Value::int(case.rng.i64(-3..=3)));
                case.post("int_lin_eq", &[weights, terms, right]);
            } else {
                let remainder = case.interval(-1..=2);
                case.post("int_mod", &[x, Value::int(modulus), remainder]);
            }
        }
        case.expects("strides");
    });
}
