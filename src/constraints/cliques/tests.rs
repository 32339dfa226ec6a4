use crate::constraints::harness::{Case, check};
use crate::constraints::specialist_tests::{add_side_constraints, check_specialist, minimize_sum};
use crate::model::{IntSet, Value};

/// Random conflicts as clauses or sums, or else the global on the other pairs.
fn post_conflicts(case: &mut Case, nodes: &[Value]) {
    let pairs = (0..nodes.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let (conflicts, edges): (Vec<_>, Vec<_>) = pairs.partition(|_| case.rng.u32(..5) < 2);
    if case.rng.u32(..3) == 0 {
        let (from, to): (Vec<i64>, Vec<i64>) = edges.iter().map(|&(a, b)| (a as i64 + 1, b as i64 + 1)).unzip();
        let arguments =
            [case.constants(&from), case.constants(&to), case.array(nodes), case.var_in(IntSet::range(0, 5))];
        return case.post("fzn_bosquet_clique", &arguments);
    }
    for (a, b) in conflicts {
        let (pair, none, ones) = (case.array(&[nodes[a], nodes[b]]), case.array(&[]), case.constants(&[1, 1]));
        match case.rng.bool() {
            true => case.post("bool_clause", &[none, pair]),
            false => case.post("bool_lin_le", &[ones, pair, Value::int(1)]),
        }
    }
}

#[test]
fn plain_conflicts_get_the_propagator() {
    check(150, |case| {
        case.expects("clique");
        let nodes = case.bools(7);
        post_conflicts(case, &nodes);
        minimize_sum(case, &[-1; 7], &nodes);
        add_side_constraints(case, &nodes);
    });
}

#[test]
fn the_specialist_finds_and_proves_the_optimum() {
    check_specialist("clique search", 150, |case| {
        let (nodes, heaviest) = (case.bools(8), case.rng.choice([1, 3]).unwrap());
        post_conflicts(case, &nodes);
        let costs: Vec<i64> = (0..8).map(|_| -case.rng.i64(1..=heaviest)).collect();
        minimize_sum(case, &costs, &nodes);
        add_side_constraints(case, &nodes);
    });
}

#[test]
fn the_specialist_takes_the_weights_of_the_weighted_global() {
    check_specialist("clique search", 60, |case| {
        let pairs = (1..=7).flat_map(|a| (1..a).map(move |b| (a, b)));
        let (from, to): (Vec<i64>, Vec<i64>) = case.rng.choose_multiple(pairs, 13).into_iter().unzip();
        let weights: Vec<i64> = (0..7).map(|_| case.rng.i64(1..5)).collect();
        let tolls: Vec<i64> = (0..13).map(|_| -i64::from(case.rng.u32(..20) == 0)).collect();
        let [from, to, weights, tolls] = [from, to, weights, tolls].map(|values| case.constants(&values));
        let (nodes, [total, cost]) =
            (case.bools(7), [(0, 15), (-15, 0)].map(|(a, b)| case.var_in(IntSet::range(a, b))));
        let arguments = [from, to, case.array(&nodes), weights, tolls, total];
        case.post("fzn_bosquet_weighted_clique", &arguments);
        case.post("int_plus", &[total, cost, Value::int(0)]);
        case.minimize(cost);
    });
}
