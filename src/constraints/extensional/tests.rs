use std::ops::RangeInclusive;

use crate::constraints::harness::{Case, check, seeds};
use crate::model::{Value, VarId};
use crate::relaxation::tests::{CutCounts, check_contributors};

#[test]
fn tables_are_domain_consistent() {
    check(600, |case| {
        case.expects("table");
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
        case.expects("table");
        let xs = case.vars(4, 0..=7);
        let cells: Vec<i64> = (0..4 * 600).map(|_| case.rng.i64(0..=7)).collect();
        let arguments = [case.array(&xs), case.constants(&cells)];
        case.post("fzn_bosquet_table", &arguments);
        case.claim_domain(&xs);
    });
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
            case.word(n, -1..=2),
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
            case.word(n, 0..=3),
            case.constants(&from),
            case.array(&labels),
            case.constants(&to),
            Value::int(1),
            some_of(case, 0..=2),
        ];
        case.post("fzn_bosquet_automaton", &arguments);
    });
}

/// Returns the total.
fn cost_automaton(case: &mut Case, word: Value) -> Value {
    let (mut from, mut labels) = (Vec::new(), Vec::new());
    for state in 1..=3 {
        let owners = [(); 3].map(|()| case.rng.u32(..7) / 2);
        for arc in 0..3 {
            from.push(state);
            labels.push(case.set((0..3).filter(|&symbol| owners[symbol as usize] == arc)));
        }
    }
    let [to, costs] = [1..=3, -2..=4].map(|range| Vec::from_iter((0..9).map(|_| case.rng.i64(range.clone()))));
    let [from, to, costs] = [from, to, costs].map(|values| case.constants(&values));
    let (labels, accepting, total) = (case.array(&labels), some_of(case, 1..=3), case.var(-3..=9));
    case.post("fzn_bosquet_cost_automaton", &[word, from, labels, to, costs, Value::int(1), accepting, total]);
    total
}

#[test]
fn automata_with_costs() {
    check(700, |case| {
        case.expects("cost_automaton");
        let n = case.rng.usize(0..=5);
        let word = case.mixed_array(n, 0..=2);
        let total = cost_automaton(case, word);
        if case.rng.bool() && total.term().0 != VarId::ZERO {
            case.minimize(total);
        }
    });
}

#[test]
fn the_rows_of_tables_and_automata_hold_in_every_solution() {
    let mut counts = CutCounts::new();
    for seed in seeds(300) {
        let case = &mut Case::new(seed);
        let xs = case.vars(4, 0..=2);
        let word = case.array(&xs);
        let total = cost_automaton(case, word);
        let cells: Vec<i64> = (0..36).map(|k| case.rng.i64(if k % 3 == 2 { -3..=9 } else { 0..=2 })).collect();
        let arguments = [case.array(&[xs[0], xs[2], total]), case.constants(&cells)];
        if seed % 2 == 0 {
            case.post("fzn_bosquet_table", &arguments);
        }
        case.minimize(total);
        check_contributors(case, &[], seed, &mut counts);
    }
}
