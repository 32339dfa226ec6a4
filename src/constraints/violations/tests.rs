use crate::constraints::harness::{Case, check};
use crate::constraints::lower;
use crate::engine::Bounds;
use crate::model::{IntSet, Value};
use crate::presolve::Problem;

/// `total` is the weight of the `holds` that are false.
fn count_violations(case: &mut Case, name: &str, holds: &[Value], weights: &[i64], total: Value) {
    let factors: Vec<i64> = weights.iter().map(|weight| -weight).chain([-1]).collect();
    let arguments =
        [case.constants(&factors), case.array(&[holds, &[total]].concat()), Value::int(-weights.iter().sum::<i64>())];
    case.post(name, &arguments);
}

#[test]
fn weighted_violations() {
    check(300, |case| {
        case.expects("violations");
        case.draw_parameters();
        let n = case.rng.usize(2..=4);
        let mut xs = case.vars(n, 0..=if n < 4 { 3 } else { 2 });
        let (mut holds, mut weights) = (Vec::new(), Vec::new());
        for _ in 0..case.rng.usize(3..=6) {
            case.rng.shuffle(&mut xs);
            let arity = case.rng.choice([1, 2, 2, 2, 2, 3]).unwrap().min(n);
            let factors = [case.rng.choice([1, 1, 1, 2]).unwrap(), -1, -1];
            let mut arguments =
                vec![case.constants(&factors[..arity]), case.array(&xs[..arity]), Value::int(case.rng.i64(-1..=1))];
            let relation = case.rng.choice(["le", "le", "eq", "eq", "ne"]).unwrap();
            let suffix = case.rng.choice(["_reif", "_reif", "_reif", "_imp", "_imp", ""]).unwrap();
            if !suffix.is_empty() {
                holds.push(case.bool());
                weights.push(case.rng.choice([1, 1, 1, 1, 2, 3, -1]).unwrap());
                arguments.extend(holds.last());
            }
            case.post(&format!("int_lin_{relation}{suffix}"), &arguments);
        }
        let (total, name) = (case.interval(0..=4), case.rng.choice(["int_lin_le", "int_lin_eq"]).unwrap());
        count_violations(case, name, &holds, &weights, total);
    });
}

/// Soft constraints `x[a] < x[b]`, and their number of violations.
fn soft_order(case: &mut Case, domain: &IntSet, arcs: &[(usize, usize)]) -> Value {
    let n = arcs.iter().map(|&(a, b)| a.max(b) + 1).max().unwrap();
    let xs: Vec<Value> = (0..n).map(|_| case.var_in(domain.clone())).collect();
    let holds: Vec<Value> = arcs.iter().map(|_| case.bool()).collect();
    arcs.iter().zip(&holds).for_each(|(&(a, b), &holds)| case.post("int_lt_reif", &[xs[a], xs[b], holds]));
    let total = case.var_in(IntSet::range(0, arcs.len() as i64));
    count_violations(case, "int_lin_eq", &holds, &vec![1; arcs.len()], total);
    total
}

fn root_bound(domain: IntSet, arcs: &[(usize, usize)]) -> i64 {
    let mut case = Case::new(0);
    let total = soft_order(&mut case, &domain, arcs);
    let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
    let mut builder = lower(&problem, 0);
    let total = builder.int_of(total);
    let (mut engine, _) = builder.finish();
    engine.propagate().unwrap();
    engine.lb(total)
}

#[test]
fn disjoint_cycles_each_cost_one() {
    let arcs: Vec<(usize, usize)> =
        (0..3).flat_map(|k| (0..50).map(move |c| (3 * c + k, 3 * c + (k + 1) % 3))).collect();
    assert_eq!(root_bound(IntSet::range(1, 6), &arcs), 50);
    assert_eq!(root_bound(IntSet::range(1, 100), &arcs), 50);
}

/// On three values, any three arcs in a row conflict, and no two such sets are disjoint.
const RING: [(usize, usize); 5] = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)];

#[test]
fn conflict_sets_in_an_odd_ring_need_an_edge_cover() {
    assert_eq!(root_bound(IntSet::range(1, 3), &RING), 2);
}

#[test]
fn overlapping_conflict_sets() {
    check(40, |case| {
        case.expects("violations");
        let chord = (case.rng.usize(..2), case.rng.usize(2..5));
        let top = case.rng.i64(2..=3);
        soft_order(case, &IntSet::range(1, top), &[&RING[..], &[chord]].concat());
    });
}
