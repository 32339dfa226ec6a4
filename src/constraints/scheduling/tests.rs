use std::ops::RangeInclusive;

use crate::constraints::harness::{Case, check, seeds};
use crate::model::{IntSet, LIMIT, Value};
use crate::relaxation::tests::{CutCounts, check_contributors};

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

fn presences(case: &mut Case, n: usize) -> Value {
    let values = if case.rng.u32(..3) == 0 { case.mixed_bools(n) } else { vec![Value::bool(true); n] };
    case.array(&values)
}

#[test]
fn cumulative_with_everything_variable() {
    check(700, |case| {
        case.expects("timetable");
        let n = case.rng.usize(0..=3);
        let arguments = [
            case.mixed_array(n, -1..=2),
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
        case.expects("timetable");
        case.expects("timetable_edge_finding");
        case.draw_parameters();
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
        case.expects("timetable");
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
        case.expects("timetable");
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
        case.expects("disjunctive");
        case.draw_parameters();
        // An absent or empty task leaves its order Booleans free, which is too much to enumerate among four.
        let n = case.rng.usize(0..=4);
        let arguments = [
            case.mixed_array(n, 0..=5),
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
        case.expects("timetable");
        let starts = [case.mixed_vars(3, -3..=1), (0..300).map(|k| Value::int(2 * k)).collect()].concat();
        let durations = [case.mixed_vars(2, 0..=2), vec![Value::int(2); 301]].concat();
        let present = case.array(&[Value::bool(true); 303]);
        let arguments = [case.array(&starts), case.array(&durations), present, Value::int(case.rng.i64(0..=1))];
        case.post("fzn_bosquet_disjunctive", &arguments);
    });
}

#[test]
fn disjunctive_when_crowded() {
    check(200, |case| {
        case.expects("disjunctive");
        let starts: Vec<Value> = (0..4).map(|_| case.interval(0..=9)).collect();
        let mut present = vec![Value::bool(true); 4];
        if case.rng.u32(..3) == 0 {
            present[0] = case.bool();
        }
        let arguments = [case.array(&starts), amounts(case, 4, 1..=4, 12), case.array(&present), Value::int(0)];
        case.post("fzn_bosquet_disjunctive", &arguments);
    });
}

#[test]
fn a_machine_that_is_stated_pair_by_pair() {
    check(150, |case| {
        case.expects("disjunctive");
        let starts: Vec<Value> = (0..3).map(|_| case.interval(0..=7)).collect();
        let durations = [(); 3].map(|()| case.rng.i64(1..=3));
        for (a, b) in [(0, 1), (0, 2), (1, 2)] {
            let orders = [(a, b), (b, a)].map(|(a, b)| {
                let (holds, lag) = (case.bool(), durations[a] + i64::from(case.rng.u32(..6) == 0));
                let row = [case.constants(&[1, -1]), case.array(&[starts[a], starts[b]]), Value::int(-lag), holds];
                case.post("int_lin_le_reif", &row);
                holds
            });
            let clause = [case.array(&orders), case.array(&[])];
            case.post("bool_clause", &clause);
        }
    });
}

#[test]
fn diffn() {
    check(400, |case| {
        case.expects("timetable");
        case.expects("diffn");
        case.parameters.diffn_ordered_rectangles = case.rng.choice([0, 3]).unwrap();
        let (n, least) = (case.rng.usize(0..=3), case.rng.choice([-1, 0, 1, 1]).unwrap());
        let arguments = [
            case.mixed_array(n, 0..=2),
            case.mixed_array(n, 0..=1),
            amounts(case, n, least..=2, 6),
            amounts(case, n, least..=2, 6),
            Value::int(case.rng.i64(0..=1)),
        ];
        case.post("fzn_bosquet_diffn", &arguments);
    });
}

#[test]
fn disjunctive_by_a_theta_tree() {
    check(400, |case| {
        case.expects("disjunctive_tree");
        case.parameters.disjunctive_ordered_tasks = 0;
        let starts: Vec<Value> = (0..4).map(|_| case.interval(0..=6)).collect();
        let first = if case.rng.bool() { case.bool() } else { Value::bool(true) };
        let second = if case.rng.bool() { case.var(0..=2) } else { Value::int(2) };
        let durations = [Value::int(case.rng.i64(1..=3)), second, Value::int(case.rng.i64(1..=3)), Value::int(2)];
        let present = case.array(&[first, Value::bool(true), Value::bool(true), Value::bool(true)]);
        let arguments = [case.array(&starts), case.array(&durations), present, Value::int(0)];
        case.post("fzn_bosquet_disjunctive", &arguments);
    });
}

#[test]
fn energy_rows_and_cuts_hold_in_every_solution() {
    let mut counts = CutCounts::new();
    for seed in seeds(200) {
        let case = &mut Case::new(seed);
        let starts: Vec<Value> = (0..3).map(|k| case.var_in(IntSet::range(k / 2, 5))).collect();
        let (durations, objective) = (amounts(case, 3, 1..=3, 8), case.var_in(IntSet::range(0, 16)));
        let arguments =
            [case.array(&starts), durations, presences(case, 3), amounts(case, 3, 1..=2, 8), case.var(2..=3)];
        case.post("fzn_bosquet_cumulative", &arguments);
        if seed % 2 == 0 {
            let sum =
                [case.constants(&[1, 2, 1, -1]), case.array(&[&starts[..], &[objective]].concat()), Value::int(0)];
            case.post("int_lin_eq", &sum);
        }
        for &start in starts.iter().filter(|_| seed % 2 == 1) {
            let row = [case.constants(&[1, -1]), case.array(&[start, objective]), Value::int(-case.rng.i64(0..=3))];
            case.post("int_lin_le", &row);
        }
        case.minimize(objective);
        check_contributors(case, &[super::energy_cuts::contribute], seed, &mut counts);
    }
    assert!(counts.get(&("completion time cut", false)) > Some(&20), "{counts:?}");
}
