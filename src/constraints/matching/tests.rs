use std::ops::RangeInclusive;

use crate::constraints::harness::{Case, check, seeds};
use crate::constraints::lower;
use crate::engine::Bounds;
use crate::model::{IntSet, LIMIT, Value};
use crate::presolve::Problem;

fn any_strength(case: &mut Case) -> Option<&'static str> {
    case.rng.choice([None, None, Some("domain"), Some("bounds"), Some("value_propagation")]).unwrap()
}

fn numbers(case: &mut Case, n: usize, range: RangeInclusive<i64>) -> Vec<i64> {
    (0..n).map(|_| case.rng.i64(range.clone())).collect()
}

/// Variables with repeats and constants, and sometimes one that is a shifted or mirrored view of another.
fn entangled(case: &mut Case, n: usize, range: RangeInclusive<i64>) -> Vec<Value> {
    let xs = case.mixed_vars(n, range.clone());
    if n >= 2 && case.rng.u32(..4) == 0 {
        let (sign, sum) = if case.rng.bool() { (1, range.start() + range.end()) } else { (-1, 1) };
        let arguments = [case.constants(&[1, sign]), case.array(&xs[..2]), Value::int(sum)];
        case.post("int_lin_eq", &arguments);
    }
    xs
}

/// `cover, low, high`, with repeated values and limits that are out of range.
fn cover_with_limits(case: &mut Case, values: RangeInclusive<i64>) -> [Value; 3] {
    let size = case.rng.usize(0..=4);
    let cover = numbers(case, size, values);
    let lows: Vec<i64> = (0..size).map(|_| case.rng.choice([-1, 0, 0, 1, 1, 1, 2]).unwrap()).collect();
    let highs: Vec<i64> =
        lows.iter().map(|low| case.rng.choice([*low, low + 1, low + 1, low + 2, 1, LIMIT]).unwrap()).collect();
    [case.constants(&cover), case.constants(&lows), case.constants(&highs)]
}

#[test]
fn all_different() {
    check(500, |case| {
        case.expects("hall_intervals");
        case.expects("hall_sets");
        case.draw_parameters();
        let n = case.rng.usize(0..=5);
        let xs = entangled(case, n, -2..=3);
        let (array, strength) = (case.array(&xs), any_strength(case));
        if case.rng.bool() {
            case.post_with("fzn_bosquet_all_different", &[array], strength);
        } else {
            let except = numbers(case, 2, -3..=3);
            let except = case.set(except);
            case.post_with("fzn_bosquet_all_different_except", &[array, except], strength);
        }
    });
}

#[test]
fn all_different_with_many_rivals_for_a_value() {
    check(40, |case| {
        case.expects("at_most_one");
        let xs = entangled(case, 8, 0..=2);
        let arguments = [case.array(&xs), case.set([0, 2])];
        case.post_with("fzn_bosquet_all_different_except", &arguments, Some("value_propagation"));
    });
}

#[test]
fn all_different_is_domain_consistent_on_request() {
    check(300, |case| {
        case.expects("hall_sets");
        let n = case.rng.usize(2..=6);
        let top = n as i64 - case.rng.i64(0..=1);
        let xs = case.vars(n, 0..=top);
        let excepted = case.rng.usize(0..=2);
        let except = numbers(case, excepted, 0..=8);
        let arguments = [case.array(&xs), case.set(except)];
        case.post_with("fzn_bosquet_all_different_except", &arguments, Some("domain"));
        case.claim_domain(&xs);
    });
}

#[test]
fn all_different_is_bounds_consistent_on_request() {
    check(400, |case| {
        case.expects("hall_intervals");
        let n = case.rng.usize(2..=6);
        let xs: Vec<Value> = (0..n).map(|_| case.interval(-2..=n as i64 - 2)).collect();
        let array = case.array(&xs);
        case.post_with("fzn_bosquet_all_different", &[array], Some("bounds"));
        case.claim_bounds(&xs);
    });
}

#[test]
fn all_different_with_a_wide_domain() {
    check(40, |case| {
        case.expects("all_different_wide");
        let base = case.rng.choice([0, LIMIT - 300, -LIMIT]).unwrap();
        let mut xs = case.mixed_vars(2, base..=base + 2);
        xs.push(case.var_in(IntSet::range(base, base + 260)));
        case.rng.shuffle(&mut xs);
        let except = (case.rng.u32(..3) == 0).then_some(base + 1);
        let (arguments, strength) = ([case.array(&xs), case.set(except)], any_strength(case));
        case.post_with("fzn_bosquet_all_different_except", &arguments, strength);
    });
}

#[test]
fn inverse() {
    check(500, |case| {
        case.draw_parameters();
        let (n, first_f, first_g) = (case.rng.usize(0..=3), case.rng.i64(-1..=0), case.rng.i64(-1..=0));
        let m = n + usize::from(case.rng.u32(..10) == 0);
        let f = entangled(case, n, first_g..=first_g + n as i64);
        let g = if case.rng.u32(..6) == 0 { f.clone() } else { case.mixed_vars(m, first_f..=first_f + n as i64) };
        let arguments = [case.array(&f), Value::int(first_f), case.array(&g), Value::int(first_g)];
        let strength = any_strength(case);
        case.post_with("fzn_bosquet_inverse", &arguments, strength);
    });
}

#[test]
fn inverse_is_domain_consistent_on_request() {
    check(60, |case| {
        case.expects("hall_sets");
        let (f, g) = (case.vars(4, 1..=4), (0..4).map(|_| case.var_in(IntSet::range(1, 4))).collect::<Vec<_>>());
        let arguments = [case.array(&f), Value::int(1), case.array(&g), Value::int(1)];
        case.post_with("fzn_bosquet_inverse", &arguments, Some("domain"));
        case.claim_domain(&[f, g].concat());
    });
}

#[test]
fn cardinality_with_counts() {
    check(500, |case| {
        case.expects("hall_sets");
        case.draw_parameters();
        let (n, size) = (case.rng.usize(0..=4), case.rng.usize(0..=3));
        let (xs, mut counts) = (entangled(case, n, 0..=3), case.mixed_vars(size, -1..=3));
        if n > 0 && size > 0 && case.rng.u32(..4) == 0 {
            counts[0] = xs[0];
        }
        let cover = numbers(case, size, 0..=4);
        let (arguments, strength) =
            ([case.array(&xs), case.constants(&cover), case.array(&counts)], any_strength(case));
        case.post_with("fzn_bosquet_global_cardinality", &arguments, strength);
    });
}

#[test]
fn cardinality_bounds_its_counts_on_request() {
    check(300, |case| {
        let n = case.rng.usize(2..=5);
        let xs = case.vars(n, 0..=3);
        let counts: Vec<Value> = (0..3).map(|_| case.interval(0..=3)).collect();
        let arguments = [case.array(&xs), case.constants(&[0, 1, 2]), case.array(&counts)];
        case.post_with("fzn_bosquet_global_cardinality", &arguments, Some("domain"));
        case.claim_domain(&xs);
        case.claim_bounds(&counts);
    });
}

#[test]
fn disjoint_sets_and_partitions() {
    check(400, |case| {
        case.expects("hall_sets");
        case.draw_parameters();
        let mut sets: Vec<Value> = Vec::new();
        for k in 0..case.rng.usize(0..=3) {
            let elements: Vec<i64> = (1..=4).filter(|_| case.rng.u32(..3) > 0).collect();
            sets.push(match case.rng.u32(..10) {
                0 => case.set(elements.into_iter().take(2)),
                1 if k > 0 => sets[0],
                _ => {
                    let set = case.model.new_set_var(elements.into_iter().collect()).unwrap();
                    case.observe(set)
                }
            });
        }
        let cardinalities: Vec<Value> = sets.iter().map(|_| case.interval(0..=2)).collect();
        let (arguments, strength) = (vec![case.array(&sets), case.array(&cardinalities)], any_strength(case));
        if case.rng.bool() {
            case.post_with("fzn_bosquet_all_disjoint", &arguments, strength);
        } else {
            let last = case.rng.i64(2..=4);
            let arguments = [arguments, vec![case.set(1..=last)]].concat();
            case.post_with("fzn_bosquet_partition_set", &arguments, strength);
        }
    });
}

#[test]
fn cardinality_with_limits() {
    check(900, |case| {
        case.expects("hall_sets");
        let (n, is_claimed) = (case.rng.usize(0..=5), case.rng.bool());
        let xs = if is_claimed { case.vars(n, -1..=2) } else { entangled(case, n, -1..=2) };
        let arguments = [&[case.array(&xs)][..], &cover_with_limits(case, -1..=2)].concat();
        let strength = if is_claimed { Some("domain") } else { any_strength(case) };
        case.post_with("fzn_bosquet_global_cardinality_low_up", &arguments, strength);
        if is_claimed {
            case.claim_domain(&xs);
        }
    });
}

#[test]
fn cardinality_with_a_wide_domain() {
    check(20, |case| {
        let xs = [case.var(0..=2), case.var_in(IntSet::range(-150, 150))];
        let arguments = [&[case.array(&xs)][..], &cover_with_limits(case, 0..=2)].concat();
        case.post_with("fzn_bosquet_global_cardinality_low_up", &arguments, Some("domain"));
    });
}

#[test]
fn symmetric_all_different() {
    check(300, |case| {
        case.expects("symmetric_all_different");
        case.draw_parameters();
        let (n, first) = (case.rng.usize(0..=5), case.rng.i64(-1..=1));
        let xs = entangled(case, n, first..=first + n as i64);
        let (arguments, strength) = ([case.array(&xs), Value::int(first)], any_strength(case));
        case.post_with("fzn_bosquet_symmetric_all_different", &arguments, strength);
    });
}

#[test]
fn symmetric_all_different_is_domain_consistent_on_request() {
    check(300, |case| {
        case.expects("symmetric_all_different");
        let (n, loops) = (case.rng.usize(2..=8), case.rng.usize(0..=3));
        let mut partners = vec![Vec::new(); n];
        for u in 0..n {
            for v in (0..=u).filter(|&v| if u == v { u < loops } else { case.rng.usize(..n) < 3 }) {
                partners[u].push(v as i64);
                partners[v].push(u as i64);
            }
        }
        let xs: Vec<Value> = partners.into_iter().map(|list| case.var_in(list.into_iter().collect())).collect();
        let arguments = [case.array(&xs), Value::int(0)];
        case.post_with("fzn_bosquet_symmetric_all_different", &arguments, Some("domain"));
        case.claim_domain(&xs);
    });
}

/// A total that is sometimes minimised, and sometimes one of the variables.
fn total_for(case: &mut Case, xs: &[Value], range: RangeInclusive<i64>) -> Value {
    let total = if case.rng.u32(..10) == 0 && !xs.is_empty() { xs[0] } else { case.interval(range) };
    if case.rng.u32(..3) == 0 {
        case.minimize(total);
    }
    total
}

/// `cost, first, total`, for columns 0 to 3.
fn matrix_with_total(case: &mut Case, xs: &[Value]) -> [Value; 3] {
    let mut cells = numbers(case, 4 * xs.len(), -2..=6);
    if case.rng.u32(..6) == 0 {
        cells.iter_mut().filter(|cell| **cell < 0).for_each(|cell| *cell = (2 * *cell + 3) * LIMIT);
    }
    [case.constants(&cells), Value::int(0), total_for(case, xs, -2..=14)]
}

#[test]
fn all_different_cost() {
    check(700, |case| {
        case.expects("cost_flow");
        case.draw_parameters();
        let n = case.rng.usize(0..=4);
        let xs = if case.rng.bool() { case.vars(n, 0..=3) } else { entangled(case, n, -1..=4) };
        let arguments = [&[case.array(&xs)][..], &matrix_with_total(case, &xs)].concat();
        case.post("fzn_bosquet_all_different_cost", &arguments);
    });
}

#[test]
fn a_minimised_cost_has_an_exact_lower_bound() {
    for seed in seeds(100) {
        let case = &mut Case::new(seed);
        let (xs, cells, total) = (case.vars(4, 0..=4), numbers(case, 20, 0..=9), case.var_in(IntSet::range(0, 36)));
        let arguments = [case.array(&xs), case.constants(&cells), Value::int(0), total];
        case.post("fzn_bosquet_all_different_cost", &arguments);
        case.minimize(total);
        let best = case.enumerate().iter().map(|solution| solution[total.term().0.index()]).min();
        let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
        let mut builder = lower(&problem, 0);
        let total = builder.int_of(total);
        let (mut engine, _) = builder.finish();
        assert_eq!(engine.propagate().is_ok().then(|| engine.lb(total)), best);
        while let Some(atom) = best.and_then(|_| engine.hinted_decision()) {
            engine.decide(atom);
            assert!(engine.propagate().is_ok());
        }
        assert!(best.is_none_or(|best| engine.ub(total) == best), "the suggestions lead to the optimum");
    }
}

#[test]
fn cardinality_cost() {
    check(700, |case| {
        case.expects("cost_flow");
        case.draw_parameters();
        let n = case.rng.usize(0..=5);
        let xs = if case.rng.bool() { case.vars(n, 0..=3) } else { entangled(case, n, 0..=4) };
        let arguments =
            [&[case.array(&xs)][..], &cover_with_limits(case, 0..=3), &matrix_with_total(case, &xs)].concat();
        let strength = any_strength(case);
        case.post_with("fzn_bosquet_global_cardinality_cost", &arguments, strength);
    });
}

#[test]
fn costs_are_arc_consistent_with_either_bound_on_request() {
    check(400, |case| {
        case.expects("cost_flow");
        let (xs, cells, limit) = (case.vars(4, 0..=3), numbers(case, 16, 0..=5), case.rng.i64(6..=14));
        let range = if case.rng.bool() { IntSet::range(0, limit) } else { IntSet::range(limit, 20) };
        let total = case.var_in(range);
        let (array, costs) = (case.array(&xs), [case.constants(&cells), Value::int(0), total]);
        if case.rng.bool() {
            case.post_with("fzn_bosquet_all_different_cost", &[&[array][..], &costs].concat(), Some("domain"));
        } else {
            let arguments = [&[array][..], &cover_with_limits(case, 0..=3), &costs].concat();
            case.post_with("fzn_bosquet_global_cardinality_cost", &arguments, Some("domain"));
        }
        case.claim_domain(&xs);
    });
}

#[test]
fn all_different_sum() {
    check(400, |case| {
        case.expects("cost_flow");
        case.draw_parameters();
        let n = case.rng.usize(0..=4);
        let (xs, mut weights) = (entangled(case, n, -2..=2), numbers(case, n, -3..=3));
        if n >= 2 && case.rng.u32(..6) == 0 {
            weights[..2].fill(LIMIT);
        }
        let arguments = [case.array(&xs), case.constants(&weights), total_for(case, &xs, -8..=8)];
        case.post("fzn_bosquet_all_different_sum", &arguments);
    });
}

#[test]
fn equal_pairs() {
    check(300, |case| {
        case.expects("cost_flow");
        case.draw_parameters();
        let n = case.rng.usize(0..=6);
        let mut xs = entangled(case, n, 0..=2);
        if n == 2 && case.rng.u32(..4) == 0 {
            xs.push(case.var_in(IntSet::range(0, 256)));
        }
        let arguments = [case.array(&xs), total_for(case, &xs, -1..=7)];
        case.post("fzn_bosquet_soft_all_different_pairs", &arguments);
    });
}

#[test]
fn global_sequence() {
    check(2000, |case| {
        case.expects("hall_sets");
        case.draw_parameters();
        let n = case.rng.usize(0..=6);
        let xs = entangled(case, n, 0..=2);
        let (length, fewest) = (case.rng.i64(0..=4), case.rng.i64(-1..=2));
        let window = [length, fewest, fewest + case.rng.choice([-1, 0, 1, 1, 2, 2]).unwrap()].map(Value::int);
        let arguments = [&[case.array(&xs)][..], &cover_with_limits(case, 0..=2), &window].concat();
        let strength = any_strength(case);
        case.post_with("fzn_bosquet_global_sequence", &arguments, strength);
    });
}

#[test]
fn all_min_dist() {
    check(400, |case| {
        case.expects("hall_intervals");
        case.expects("hall_sets");
        case.draw_parameters();
        let (n, scale) = (case.rng.usize(0..=4), case.rng.choice([1, 1, 1, 10, LIMIT / 4]).unwrap());
        let mut xs = if scale == 1 { entangled(case, n, -4..=4) } else { Vec::new() };
        while xs.len() < n {
            let values = numbers(case, 4, -4..=4);
            xs.push(case.var_in(values.into_iter().map(|value| value * scale).collect()));
        }
        let (arguments, strength) = ([Value::int(case.rng.i64(0..=3) * scale), case.array(&xs)], any_strength(case));
        case.post_with("fzn_bosquet_all_min_dist", &arguments, strength);
    });
}

#[test]
fn inequality_sum() {
    check(900, |case| {
        case.expects("inequality_sum");
        let (n, is_claimed) = (case.rng.usize(1..=4), case.rng.bool());
        let xs = if is_claimed { (0..n).map(|_| case.interval(-2..=3)).collect() } else { entangled(case, n, -2..=3) };
        let (mut from, mut to) = (numbers(case, n, 1..=n as i64), numbers(case, n, 1..=n as i64));
        let mut slacks = numbers(case, n, -1..=2);
        for k in 0..n {
            if is_claimed {
                (from[k], to[k]) = (from[k].min(to[k]), from[k].max(to[k]));
            } else if case.rng.u32(..10) == 0 {
                slacks[k] = slacks[k].signum() * LIMIT;
            }
        }
        let total = case.interval(-6..=9);
        let arguments = [case.array(&xs), case.constants(&from), case.constants(&to), case.constants(&slacks), total];
        case.post("fzn_bosquet_inequality_sum", &arguments);
        if is_claimed {
            case.claim_bounds(&[&xs[..], &[total]].concat());
        }
    });
}

#[test]
fn bin_load() {
    check(300, |case| {
        case.draw_parameters();
        let n = case.rng.usize(0..=5);
        let weights: Vec<i64> = (0..n).map(|_| case.rng.i64(-1..=4)).collect();
        let arguments =
            [case.mixed_array(n, 0..=2), case.constants(&weights), Value::int(case.rng.i64(0..=2)), case.var(-1..=7)];
        case.post("fzn_bosquet_bin_load", &arguments);
    });
}

#[test]
fn network_flow() {
    check(600, |case| {
        case.expects("network_flow");
        case.draw_parameters();
        let (nodes, arcs) = (case.rng.usize(2..=4), case.rng.usize(3..=7));
        let [from, to] = [(); 2].map(|()| Vec::from_iter((0..arcs).map(|_| case.rng.i64(1..=nodes as i64))));
        let mut supplies = vec![0; nodes];
        for (&from, &to) in from.iter().zip(&to) {
            let amount = case.rng.i64(0..=1);
            supplies[from as usize - 1] += amount;
            supplies[to as usize - 1] -= amount + i64::from(case.rng.u32(..50) == 0);
        }
        let costs: Vec<i64> = (0..arcs).map(|_| case.rng.i64(-1..=3)).collect();
        let flows = if case.rng.bool() {
            case.mixed_vars(arcs, -1..=1)
        } else {
            (0..arcs).map(|_| case.var_in(IntSet::range(0, 2))).collect()
        };
        let total = if case.rng.u32(..10) == 0 { flows[0] } else { case.var(-1..=8) };
        let [from, to, supplies, costs] = [from, to, supplies, costs].map(|values| case.constants(&values));
        let flows = case.array(&flows);
        case.post("fzn_bosquet_network_flow", &[from, to, supplies, costs, flows, total]);
    });
}
