use std::ops::RangeInclusive;

use crate::model::{LIMIT, Value};
use crate::propagators::harness::{Case, check};

/// Constants, and a variable once in `rarity` times.
fn amounts(case: &mut Case, n: usize, range: RangeInclusive<i64>, rarity: u32) -> Value {
    let values: Vec<Value> = (0..n)
        .map(|_| match case.rng.u32(..rarity) {
            0 => case.var(range.clone()),
            _ => Value::int(case.rng.i64(range.clone())),
        })
        .collect();
    case.array(&values)
}

fn mixed_array(case: &mut Case, n: usize, range: RangeInclusive<i64>) -> Value {
    let values = case.mixed_vars(n, range);
    case.array(&values)
}

fn presences(case: &mut Case, n: usize) -> Value {
    let values = if case.rng.u32(..3) == 0 { case.mixed_bools(n) } else { vec![Value::bool(true); n] };
    case.array(&values)
}

#[test]
fn cumulative_with_everything_variable() {
    check(700, |case| {
        let n = case.rng.usize(0..=3);
        let arguments = [
            mixed_array(case, n, -1..=2),
            amounts(case, n, 0..=3, 3),
            presences(case, n),
            amounts(case, n, 0..=2, 3),
            case.mixed_vars(1, -1..=3)[0],
        ];
        case.post("fzn_bosquet_cumulative", &arguments);
    });
}

#[test]
fn cumulative_when_crowded() {
    check(300, |case| {
        let n = case.rng.usize(4..=5);
        let starts: Vec<Value> = (0..n).map(|_| case.interval(0..=4)).collect();
        let arguments = [
            case.array(&starts),
            amounts(case, n, 1..=3, 12),
            case.array(&vec![Value::bool(true); n]),
            amounts(case, n, 1..=2, 12),
            Value::int(case.rng.i64(2..=3)),
        ];
        case.post("fzn_bosquet_cumulative", &arguments);
    });
}

#[test]
fn cumulative_with_long_tasks_and_huge_amounts() {
    check(300, |case| {
        let (length, unit) = case.rng.choice([(9, 1), (LIMIT / 2, 1), (9, LIMIT / 2)]).unwrap();
        let mut place = || {
            let values = [-1, 0, 1, 4, length - 1, length, length + 1].into_iter().filter(|_| case.rng.bool());
            let domain = values.chain([2]).collect();
            case.var_in(domain)
        };
        let starts = [Value::int(0), Value::int(1), place(), place()];
        let durations = [Value::int(length), Value::int(length), case.var(0..=2), Value::int(1)];
        let arguments = [
            case.array(&starts),
            case.array(&durations),
            presences(case, 4),
            case.constants(&[unit; 4]),
            Value::int(2 * unit),
        ];
        case.post("fzn_bosquet_cumulative", &arguments);
    });
}

#[test]
fn tasks_share_variables_and_use_the_models_ends() {
    check(400, |case| {
        let xs = case.vars(5, 0..=3);
        let sum = [case.constants(&[1, 1, -1]), case.array(&xs[..3]), Value::int(case.rng.i64(-1..=1))];
        case.post("int_lin_eq", &sum);
        let mut any = || {
            let values: Vec<Value> = (0..3).map(|_| xs[case.rng.usize(..5)]).collect();
            case.array(&values)
        };
        let (starts, durations, demands) = (any(), any(), any());
        let present = case.array(&[Value::bool(true); 3]);
        case.post("fzn_bosquet_cumulative", &[starts, durations, present, demands, xs[4]]);
    });
}

#[test]
fn disjunctive() {
    check(500, |case| {
        // An absent or empty task leaves its order Booleans free, which is too much to enumerate among four.
        let n = case.rng.usize(0..=4);
        let arguments = [
            mixed_array(case, n, 0..=5),
            amounts(case, n, i64::from(n == 4)..=2, 5),
            if n == 4 { case.array(&[Value::bool(true); 4]) } else { presences(case, n) },
            Value::int(case.rng.i64(0..=1)),
        ];
        case.post("fzn_bosquet_disjunctive", &arguments);
    });
}

#[test]
fn disjunctive_with_too_many_tasks_for_order_booleans() {
    check(12, |case| {
        let starts = [case.mixed_vars(3, -3..=1), (0..300).map(|k| Value::int(2 * k)).collect()].concat();
        let durations = [case.mixed_vars(2, 0..=2), vec![Value::int(2); 301]].concat();
        let present = case.array(&[Value::bool(true); 303]);
        let arguments = [case.array(&starts), case.array(&durations), present, Value::int(case.rng.i64(0..=1))];
        case.post("fzn_bosquet_disjunctive", &arguments);
    });
}

#[test]
fn diffn() {
    check(300, |case| {
        let (n, least) = (case.rng.usize(0..=3), case.rng.choice([-1, 0, 1, 1]).unwrap());
        let arguments = [
            mixed_array(case, n, 0..=2),
            mixed_array(case, n, 0..=1),
            amounts(case, n, least..=2, 6),
            amounts(case, n, least..=2, 6),
            Value::int(case.rng.i64(0..=1)),
        ];
        case.post("fzn_bosquet_diffn", &arguments);
    });
}

#[test]
fn tables_are_domain_consistent() {
    check(600, |case| {
        let (n, rows) = (case.rng.usize(1..=4), case.rng.usize(0..=40));
        let xs = case.mixed_vars(n, -1..=2);
        let cells: Vec<i64> = (0..n * rows).map(|_| case.rng.i64(-1..=2)).collect();
        let arguments = [case.array(&xs), case.constants(&cells)];
        case.post("fzn_bosquet_table", &arguments);
        case.claim_domain(&xs);
    });
}

#[test]
fn compact_tables_span_many_words() {
    check(30, |case| {
        let xs = case.vars(4, 0..=7);
        let cells: Vec<i64> = (0..4 * 600).map(|_| case.rng.i64(0..=7)).collect();
        let arguments = [case.array(&xs), case.constants(&cells)];
        case.post("fzn_bosquet_table", &arguments);
        case.claim_domain(&xs);
    });
}

/// Variables in `range`: either distinct, with domain consistency claimed, or mixed.
fn word(case: &mut Case, n: usize, range: RangeInclusive<i64>) -> Value {
    if case.rng.bool() {
        return mixed_array(case, n, range);
    }
    let xs = case.vars(n, range);
    case.claim_domain(&xs);
    case.array(&xs)
}

fn some_of(case: &mut Case, range: RangeInclusive<i64>) -> Value {
    let members: Vec<i64> = range.filter(|_| case.rng.u32(..3) > 0).collect();
    case.set(members)
}

#[test]
fn regular_is_domain_consistent() {
    check(700, |case| {
        let (n, states) = (case.rng.usize(0..=5), case.rng.i64(1..=4));
        let next: Vec<i64> = (0..3 * states).map(|_| case.rng.i64(0..=states)).collect();
        let arguments = [
            word(case, n, -1..=2),
            Value::int(-1),
            Value::int(3),
            case.constants(&next),
            Value::int(case.rng.i64(1..=states)),
            some_of(case, 1..=states),
        ];
        case.post("fzn_bosquet_regular", &arguments);
    });
}

#[test]
fn nondeterministic_automata_are_domain_consistent() {
    check(500, |case| {
        let (n, arcs) = (case.rng.usize(0..=3), case.rng.usize(0..=6));
        let [from, to] = [(); 2].map(|()| (0..arcs).map(|_| case.rng.i64(0..=2)).collect::<Vec<_>>());
        let labels: Vec<Value> = (0..arcs).map(|_| some_of(case, 0..=2)).collect();
        let arguments = [
            word(case, n, 0..=3),
            case.constants(&from),
            case.array(&labels),
            case.constants(&to),
            Value::int(1),
            some_of(case, 0..=2),
        ];
        case.post("fzn_bosquet_automaton", &arguments);
    });
}

#[test]
fn lex_is_bounds_consistent() {
    check(800, |case| {
        let (longest, top) = case.rng.choice([(4, 1), (3, 2), (2, 7)]).unwrap();
        let (n, m) = (case.rng.usize(0..=longest), case.rng.usize(0..=longest));
        let is_mixed = case.rng.bool();
        let xs = if is_mixed {
            case.mixed_vars(n + m, 0..=top)
        } else {
            (0..n + m).map(|_| case.interval(0..=top)).collect()
        };
        let arguments = [case.array(&xs[..n]), case.array(&xs[n..])];
        let name = case.rng.choice(["fzn_bosquet_lex_less", "fzn_bosquet_lex_lesseq"]).unwrap();
        case.post(name, &arguments);
        case.claim_bounds(if is_mixed { &[] } else { &xs });
    });
}

#[test]
fn value_precedence() {
    check(600, |case| {
        let (n, length) = (case.rng.usize(0..=5), case.rng.usize(0..=4));
        let chain: Vec<i64> = (0..length).map(|_| case.rng.i64(-1..=3)).collect();
        let xs = if length <= 2 { word(case, n, -1..=2) } else { mixed_array(case, n, -1..=2) };
        let arguments = [case.constants(&chain), xs];
        case.post("fzn_bosquet_value_precede_chain", &arguments);
    });
}

#[test]
fn first_extreme() {
    check(600, |case| {
        let (n, top) = (case.rng.usize(0..=4), case.rng.i64(0..=2));
        let arguments = [mixed_array(case, n, -1..=top), case.var(0..=4)];
        let name = case.rng.choice(["fzn_bosquet_arg_max", "fzn_bosquet_arg_min"]).unwrap();
        case.post(name, &arguments);
    });
}
