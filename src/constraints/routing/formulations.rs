//! Small random models for the tests, one for each way of writing routes. Nodes count from 1.

use crate::constraints::harness::Case;
use crate::model::{IntSet, Value};

fn int(value: usize) -> Value {
    Value::int(value as i64)
}

fn ranged(case: &mut Case, count: usize, min: i64, max: i64) -> Vec<Value> {
    (0..count).map(|_| case.var_in(IntSet::range(min, max))).collect()
}

fn numbers(case: &mut Case, count: usize, min: i64, max: i64) -> Vec<i64> {
    (0..count).map(|_| case.rng.i64(min..=max)).collect()
}

/// `name` is `eq` or `le`, and may be followed by `_reif` and its Boolean in `more`.
fn linear(case: &mut Case, name: &str, terms: &[(i64, Value)], right: i64, more: &[Value]) {
    let (weights, vars): (Vec<i64>, Vec<Value>) = terms.iter().copied().unzip();
    let arguments = [case.constants(&weights), case.array(&vars), Value::int(right)];
    case.post(&format!("int_lin_{name}"), &[&arguments, more].concat());
}

fn minimise(case: &mut Case, terms: &[(i64, Value)], min: i64, max: i64) {
    let total = case.var_in(IntSet::range(min, max));
    linear(case, "eq", &[terms, &[(-1, total)]].concat(), 0, &[]);
    case.minimize(total);
}

fn look_up(case: &mut Case, index: Value, cells: &[i64]) -> Value {
    let (result, cells) = (case.var_in(cells.iter().copied().collect()), case.constants(cells));
    case.post("array_int_element", &[index, cells, result]);
    result
}

fn look_up_var(case: &mut Case, index: Value, cells: &[Value], max: i64) -> Value {
    let (result, cells) = (case.var_in(IntSet::range(0, max)), case.array(cells));
    case.post("array_var_int_element", &[index, cells, result]);
    result
}

/// A cost for each of `nodes`, looked up by it.
fn legs(case: &mut Case, nodes: &[Value], min: i64, max: i64) -> Vec<(i64, Value)> {
    let leg = |&node: &Value| {
        let row = numbers(case, nodes.len(), min, max);
        (1, look_up(case, node, &row))
    };
    nodes.iter().map(leg).collect()
}

fn successors(case: &mut Case, n: usize, global: &str) -> Vec<Value> {
    let successors = ranged(case, n, 1, n as i64);
    let array = case.array(&successors);
    case.post(global, &[array, int(1)]);
    successors
}

/// Five customers and two vehicles, with loads, times of arrival and of service, and a pickup before its delivery.
pub fn giant_tour(case: &mut Case) {
    let (n, horizon) = (9, 40);
    let mut next = ranged(case, 7, 1, n as i64);
    next.extend([int(7), int(6)]);
    let array = case.array(&next);
    case.post("fzn_bosquet_circuit", &[array, int(1)]);
    let vehicle = [ranged(case, 5, 1, 2), vec![int(1), int(2), int(1), int(2)]].concat();
    let load = [ranged(case, 5, 0, 9), vec![int(0); 2], ranged(case, 2, 0, 9)].concat();
    let arrival = [ranged(case, 5, 0, horizon), vec![int(0); 2], ranged(case, 2, 0, horizon)].concat();
    let legs = legs(case, &next, 1, 6);
    for node in 0..7 {
        let later =
            [(&vehicle, 2), (&load, 9), (&arrival, horizon)].map(|(xs, max)| look_up_var(case, next[node], xs, max));
        let (demand, opens) = (if node < 5 { case.rng.i64(2..=3) } else { 0 }, case.rng.i64(0..12));
        let service = case.var_in(IntSet::range(opens, opens + 18));
        case.post("int_eq", &[later[0], vehicle[node]]);
        linear(case, "eq", &[(1, later[1]), (-1, load[node])], demand, &[]);
        case.post("int_le", &[arrival[node], service]);
        linear(case, "le", &[(1, service), legs[node], (-1, later[2])], -1, &[]);
    }
    case.post("int_eq", &[vehicle[0], vehicle[1]]);
    case.post("int_le", &[arrival[0], arrival[1]]);
    let terms = if case.rng.bool() { legs } else { vec![(2, arrival[7]), (2, arrival[8])] };
    minimise(case, &terms, 0, 4 * horizon);
}

/// A tour from node 1 with positions, which are written for each arc or behind a condition, and two precedences.
pub fn positions(case: &mut Case) {
    let n = 6;
    let next = successors(case, n, "fzn_bosquet_circuit");
    let position = [vec![int(1)], ranged(case, n - 1, 2, n as i64)].concat();
    let is_by_arc = case.rng.bool();
    let implies = |case: &mut Case, premise: &str, tail: usize, head: usize, later: Value| {
        let [holds, follows] = [case.bool(), case.bool()];
        case.post(premise, &[next[tail], int(head + 1), holds]);
        linear(case, "eq_reif", &[(1, later), (-1, position[tail])], 1, &[follows]);
        case.post("bool_le", &[holds, follows]);
    };
    for (tail, &successor) in next.iter().enumerate() {
        if is_by_arc {
            (1..n)
                .filter(|&head| head != tail)
                .for_each(|head| implies(case, "int_eq_reif", tail, head, position[head]));
        } else {
            let later = look_up_var(case, successor, &position, n as i64);
            implies(case, "int_ne_reif", tail, 0, later);
        }
    }
    case.post("int_lt", &[position[1], position[2]]);
    case.post("int_lt", &[position[4], position[3]]);
    let legs = legs(case, &next, -3, 9);
    minimise(case, &legs, -100, 100);
}

/// A `subcircuit` with a prize for each visit, and a budget for its length.
pub fn prizes(case: &mut Case) {
    let next = successors(case, 6, "fzn_bosquet_subcircuit");
    let mut terms = Vec::new();
    for (node, &successor) in next.iter().enumerate() {
        let (is_visited, visited) = (case.bool(), case.var_in(IntSet::range(0, 1)));
        case.post("int_ne_reif", &[successor, int(node + 1), is_visited]);
        case.post("bool2int", &[is_visited, visited]);
        terms.push((-case.rng.i64(1..9), visited));
    }
    let legs = legs(case, &next, 0, 9);
    linear(case, "le", &legs, 22, &[]);
    minimise(case, &terms, -100, 0);
}

/// A circuit of successors, whose costs and times are looked up by the predecessors.
pub fn predecessors(case: &mut Case) {
    let (next, previous) = (successors(case, 5, "fzn_bosquet_circuit"), ranged(case, 5, 1, 5));
    let arrays = [case.array(&next), case.array(&previous)];
    case.post("fzn_bosquet_inverse", &[arrays[0], int(1), arrays[1], int(1)]);
    let legs = legs(case, &previous, 1, 6);
    let time = [vec![int(0)], ranged(case, 4, 0, 16)].concat();
    for node in 1..if case.rng.bool() { 5 } else { 0 } {
        let earlier = look_up_var(case, previous[node], &time, 16);
        linear(case, "le", &[(1, earlier), legs[node], (-1, time[node])], 0, &[]);
    }
    minimise(case, &legs, 0, 100);
}

/// An open or closed order of four nodes, of which some may have fixed positions.
pub fn order(case: &mut Case) {
    let (n, first) = (4, case.rng.i64(-1..=1));
    let mut xs = ranged(case, n, first, first + 3);
    let fixed = case.rng.usize(..2 * n);
    if fixed < n {
        xs[fixed] = Value::int(first + case.rng.i64(0..4));
    }
    let (array, cells) = (case.array(&xs), numbers(case, n * n, 0, 2));
    let (matrix, is_transposed) = (case.constants(&cells), case.rng.bool());
    case.post("fzn_bosquet_all_different", &[array]);
    let mut terms = Vec::new();
    for k in 0..n - usize::from(case.rng.bool()) {
        let (leg, [a, b]) = (case.var_in(IntSet::range(0, 2)), [k, (k + 1) % n].map(|k| xs[k]));
        let (row, column) = if is_transposed { (b, a) } else { (a, b) };
        case.post("bosquet_element2d", &[row, column, matrix, leg, Value::int(first), Value::int(first), int(n)]);
        terms.push((-1, leg));
    }
    minimise(case, &terms, -8, 0);
}

/// A Boolean for each arc between a depot and three customers, for one vehicle or for several.
pub fn arc_booleans(case: &mut Case) {
    let pairs: Vec<(usize, usize)> = (0..4).flat_map(|a| (0..4).map(move |b| (a, b))).filter(|(a, b)| a != b).collect();
    let (taken, load, has_one_vehicle) = (ranged(case, pairs.len(), 0, 1), ranged(case, 3, 1, 3), case.rng.bool());
    let sum = |keep: &dyn Fn(usize, usize) -> bool| -> Vec<(i64, Value)> {
        pairs.iter().zip(&taken).filter(|(pair, _)| keep(pair.0, pair.1)).map(|(_, &x)| (1, x)).collect()
    };
    for node in 0..4 {
        let (name, right) = if node > 0 || has_one_vehicle { ("eq", 1) } else { ("le", 2) };
        linear(case, name, &sum(&|tail, _| tail == node), right, &[]);
        linear(case, name, &sum(&|_, head| head == node), right, &[]);
    }
    for (&(a, b), &x) in pairs.iter().zip(&taken).filter(|(pair, _)| pair.0 > 0 && pair.1 > 0) {
        linear(case, "le", &[(1, load[a - 1]), (-1, load[b - 1]), (3, x)], 2, &[]);
    }
    let terms: Vec<(i64, Value)> = taken.iter().map(|&x| (case.rng.i64(1..=2), x)).collect();
    minimise(case, &terms, 4, 8);
}

/// Bosquet's `path` with up to two paths, or its `cycle` with one cycle.
pub fn counted(case: &mut Case) {
    let next = ranged(case, 4, 1, 4);
    let (array, count) = (case.array(&next), case.interval(1..=2));
    let (global, count) =
        if case.rng.u32(..4) == 0 { ("fzn_bosquet_cycle", int(1)) } else { ("fzn_bosquet_path", count) };
    case.post(global, &[count, array, int(1)]);
    let legs = legs(case, &next, 1, 3);
    minimise(case, &legs, 4, 12);
}

/// A standard path global on four nodes, of which two must be visited.
pub fn edge_path(case: &mut Case) {
    let is_directed = case.rng.bool();
    let mut pairs: Vec<(i64, i64)> = (1..=4).flat_map(|a| (1..a).map(move |b| (a, b))).collect();
    pairs.iter_mut().filter(|_| case.rng.bool()).for_each(|pair| *pair = (pair.1, pair.0));
    pairs.extend(is_directed.then(|| (pairs[0].1, pairs[0].0)));
    let (from, to): (Vec<i64>, Vec<i64>) = pairs.iter().copied().unzip();
    let nodes = [Value::bool(true), Value::bool(true), case.bool(), case.bool()];
    let (edges, weights) = (pairs.iter().map(|_| case.bool()).collect::<Vec<_>>(), numbers(case, pairs.len(), 1, 2));
    let (ends, total) = ([case.var(1..=4), case.var(1..=4)], case.var_in(IntSet::range(0, 6)));
    let graph = [case.constants(&from), case.constants(&to), case.array(&nodes), case.array(&edges)];
    let global = if is_directed { "fzn_bosquet_bounded_dpath" } else { "fzn_bosquet_bounded_path" };
    let weights = case.constants(&weights);
    case.post(global, &[&graph[..], &ends, &[weights, total]].concat());
    case.minimize(total);
}
