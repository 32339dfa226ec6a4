use crate::constraints::harness::{Case, check};
use crate::constraints::lower;
use crate::constraints::specialist_tests::{add_side_constraints, check_specialist};
use crate::engine::Bounds;
use crate::model::definitions::is_strength;
use crate::model::{IntSet, LIMIT, Value};
use crate::presolve::Problem;

const STRENGTHS: [Option<&str>; 8] = [
    None,
    Some("cover_intervals"),
    Some("cover_turan"),
    Some("cover_min_degree"),
    Some("cover_2sc"),
    Some("cover_lagrangian"),
    Some("cover_lp"),
    Some("cover_shaving"),
];

/// Random sets over `0..elements`, each element in at least one.
fn random_sets(case: &mut Case, elements: i64, count: usize) -> Vec<Vec<i64>> {
    let mut sets = vec![Vec::new(); count];
    for element in 0..elements {
        for _ in 0..case.rng.usize(2..5) {
            sets[case.rng.usize(..count)].push(element);
        }
    }
    sets
}

fn post_cover(
    case: &mut Case,
    elements: i64,
    sets: &[Vec<i64>],
    costs: &[i64],
    chosen: &[Value],
    total: Value,
    strength: Option<&str>,
) {
    let sets: Vec<Value> = sets.iter().map(|set| case.set(set.iter().copied())).collect();
    let arguments = [case.set(0..elements), case.array(&sets), case.constants(costs), case.array(chosen), total];
    case.post_with("fzn_bosquet_set_cover", &arguments, strength);
}

fn post_count(case: &mut Case, name: &str, count: Value, xs: &[Value], strength: Option<&str>) {
    let xs = case.array(xs);
    case.post_with(&format!("fzn_bosquet_{name}"), &[count, xs], strength);
}

/// `lb(x)` after propagation at the root.
fn root_bound(case: &Case, x: Value) -> i64 {
    let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
    let mut builder = lower(&problem, 0);
    let x = builder.int_of(x);
    let (mut engine, _) = builder.finish();
    assert!(engine.propagate().is_ok());
    engine.lb(x)
}

#[test]
fn set_cover_with_each_bound() {
    for strength in STRENGTHS {
        assert!(strength.is_none_or(is_strength));
        check(120, |case| {
            case.expects("cover");
            case.draw_parameters();
            let (elements, count) = (case.rng.i64(0..10), case.rng.usize(1..10));
            let sets = random_sets(case, elements, count);
            let range = case.rng.choice([1..=1, 1..=4, -2..=4]).unwrap();
            let costs: Vec<i64> = (0..count).map(|_| case.rng.i64(range.clone())).collect();
            let chosen = if case.rng.bool() { case.bools(count) } else { case.mixed_bools(count) };
            let most = case.rng.i64(2..=3 + 2 * range.end());
            let total = case.var_in(IntSet::range(-3, most));
            post_cover(case, elements, &sets, &costs, &chosen, total, strength);
        });
    }
}

#[test]
fn set_cover_with_huge_costs() {
    check(200, |case| {
        case.expects("cover");
        let sets = random_sets(case, 5, 6);
        let unit = LIMIT / 16 + 1;
        let costs: Vec<i64> = (0..6).map(|_| unit * case.rng.i64(-1..=3)).collect();
        let (chosen, total) = (case.bools(6), case.var_in((-1..=5).map(|k| k * unit).collect()));
        let strength = case.rng.choice(STRENGTHS).unwrap();
        post_cover(case, 5, &sets, &costs, &chosen, total, strength);
    });
}

#[test]
fn an_element_in_no_set_has_no_cover() {
    check(60, |case| {
        let sets = random_sets(case, 3, 4);
        let (chosen, total, elements) = (case.bools(4), case.var(0..=4), case.rng.i64(3..=4));
        post_cover(case, elements, &sets, &[1; 4], &chosen, total, None);
        assert!(elements == 3 || case.enumerate().is_empty());
    });
}

#[test]
fn dominance_keeps_an_optimum() {
    check(600, |case| {
        case.expects("cover");
        let sets = random_sets(case, 4, 7);
        let costs: Vec<i64> = (0..7).map(|_| case.rng.i64(-1..=3)).collect();
        let chosen = if case.rng.bool() { case.bools(7) } else { case.mixed_bools(7) };
        let total = if case.rng.u32(..4) == 0 { case.var(-2..=8) } else { case.var_in(IntSet::range(-7, 8)) };
        post_cover(case, 4, &sets, &costs, &chosen, total, None);
        if case.rng.bool() {
            case.post("bool_le", &[chosen[0], chosen[1]]);
        }
        case.minimize(total);
    });
}

/// Posts each row as a clause or as a sum, and minimises the cost.
fn post_plain(case: &mut Case, rows: &[Vec<usize>], costs: &[i64], chosen: &[Value], total: Value) {
    for row in rows {
        let holders = case.array(&row.iter().map(|&set| chosen[set]).collect::<Vec<_>>());
        if case.rng.bool() {
            let none = case.array(&[]);
            case.post("bool_clause", &[holders, none]);
        } else {
            let weights = case.constants(&vec![-1; row.len()]);
            case.post("bool_lin_le", &[weights, holders, Value::int(-1)]);
        }
    }
    let (costs, chosen) = (case.constants(costs), case.array(chosen));
    case.post("bool_lin_eq", &[costs, chosen, total]);
    case.minimize(total);
}

#[test]
fn a_plain_cover_keeps_an_optimum() {
    check(600, |case| {
        case.expects("cover");
        let rows: Vec<Vec<usize>> = (0..7).map(|_| (0..3).map(|_| case.rng.usize(..8)).collect()).collect();
        let least = case.rng.i64(-1..=1);
        let costs: Vec<i64> = (0..8).map(|_| case.rng.i64(least..=4)).collect();
        let chosen = if case.rng.bool() { case.bools(8) } else { case.mixed_bools(8) };
        let total = if case.rng.u32(..4) == 0 { case.var(0..=10) } else { case.var_in(IntSet::range(-8, 10)) };
        post_plain(case, &rows, &costs, &chosen, total);
        if case.rng.bool() {
            case.post("bool_le", &[chosen[0], chosen[1]]);
        }
    });
}

#[test]
fn each_bound_reaches_its_value_on_a_ring() {
    // Nine elements in a ring, covered in neighbouring pairs: four are independent, and five sets are needed.
    let sets: Vec<Vec<i64>> = (0..9).map(|k| vec![k, (k + 1) % 9]).collect();
    for (strength, expected) in STRENGTHS.into_iter().zip([5, 4, 3, 4, 5, 5, 5, 5]) {
        let mut case = Case::new(0);
        let (chosen, total): (Vec<Value>, _) =
            ((0..9).map(|_| case.bool()).collect(), case.var_in(IntSet::range(0, 9)));
        post_cover(&mut case, 9, &sets, &[1; 9], &chosen, total, strength);
        assert_eq!(root_bound(&case, total), expected, "{strength:?}");
    }
    let mut case = Case::new(0);
    let (chosen, total): (Vec<Value>, _) = ((0..9).map(|_| case.bool()).collect(), case.var_in(IntSet::range(0, 9)));
    post_plain(&mut case, &(0..9).map(|k| vec![k, (k + 1) % 9]).collect::<Vec<_>>(), &[1; 9], &chosen, total);
    assert_eq!(root_bound(&case, total), 5);
}

#[test]
fn counting_values_with_each_bound() {
    for strength in STRENGTHS {
        check(100, |case| {
            case.expects("cover");
            case.draw_parameters();
            let n = case.rng.usize(0..6);
            let (xs, count) = (case.mixed_vars(n, -2..=2), case.var(0..=3));
            let count = if n > 0 && case.rng.u32(..8) == 0 { xs[0] } else { count };
            let name = case.rng.choice(["nvalue", "at_most_nvalue"]).unwrap();
            post_count(case, name, count, &xs, strength);
        });
    }
}

#[test]
fn counting_values_that_are_kept_apart() {
    check(500, |case| {
        case.expects("cover");
        let (xs, count) = (case.mixed_vars(6, 0..=3), case.var_in(IntSet::range(0, 3)));
        for _ in 0..case.rng.usize(1..4) {
            let first = case.rng.usize(..4);
            match case.rng.u32(..4) {
                0 => {
                    let group = case.array(&xs[first..first + 3]);
                    case.post("fzn_bosquet_all_different", &[group]);
                }
                1 => {
                    let (sign, right) = (case.rng.choice([1, -1]).unwrap(), case.rng.i64(0..2));
                    let arguments = [case.constants(&[1, sign]), case.array(&xs[first..first + 2]), Value::int(right)];
                    case.post("int_lin_ne", &arguments);
                }
                _ => case.post("int_ne", &[xs[first], xs[5]]),
            }
        }
        let strength = case.rng.choice([None, Some("cover_min_degree")]).unwrap();
        post_count(case, "nvalue", count, &xs, strength);
        if case.rng.bool() {
            case.minimize(count);
        }
    });
}

#[test]
fn disequalities_raise_the_least_count() {
    let mut case = Case::new(0);
    let xs: Vec<Value> = (0..5).map(|_| case.var_in(IntSet::range(1, 6))).collect();
    (0..4).flat_map(|a| (0..a).map(move |b| (a, b))).for_each(|(a, b)| case.post("int_ne", &[xs[a], xs[b]]));
    let count = case.var_in(IntSet::range(0, 5));
    post_count(&mut case, "nvalue", count, &xs, None);
    assert_eq!(root_bound(&case, count), 4);
}

#[test]
fn at_least_nvalue_is_domain_consistent() {
    check(400, |case| {
        case.expects("at_least_nvalue");
        let n = case.rng.usize(0..6);
        let (xs, count) = (case.vars(n, 0..=3), case.var(0..=5));
        post_count(case, "at_least_nvalue", count, &xs, None);
        case.claim_domain(&xs);
        case.claim_domain(&[count]);
    });
    check(200, |case| {
        let (xs, count) = (case.mixed_vars(5, 0..=3), case.var(1..=4));
        let count = if case.rng.u32(..4) == 0 { xs[0] } else { count };
        post_count(case, "at_least_nvalue", count, &xs, None);
    });
}

#[test]
fn counting_values_of_wide_domains() {
    check(20, |case| {
        case.expects("nvalue_intervals");
        // The wide variable is kept near its two ends, so that there are few solutions.
        let (wide, is_low) = (case.var_in(IntSet::range(-1, 320)), case.bool());
        case.post("int_le_reif", &[wide, Value::int(3), is_low]);
        let (mut xs, is_last): (Vec<Value>, _) = ((0..3).map(|_| case.interval(0..=3)).collect(), case.bool());
        case.post("int_le_reif", &[Value::int(320), wide, is_last]);
        case.post("bool_not", &[is_low, is_last]);
        xs.insert(case.rng.usize(..3), wide);
        let (count, name) =
            (case.var(1..=3), case.rng.choice(["nvalue", "at_most_nvalue", "at_least_nvalue"]).unwrap());
        post_count(case, name, count, &xs, None);
    });
    let mut case = Case::new(0);
    let xs =
        [(-LIMIT, -1), (0, 9), (-LIMIT, LIMIT), (10, LIMIT)].map(|(min, max)| case.var_in(IntSet::range(min, max)));
    let count = case.var_in(IntSet::range(0, 9));
    post_count(&mut case, "nvalue", count, &xs, None);
    assert_eq!(root_bound(&case, count), 3);
}

#[test]
fn the_specialist_finds_and_proves_the_optimum() {
    check_specialist("cover search", 150, |case| {
        let (sets, chosen) = (random_sets(case, 16, 9), case.bools(9));
        let range = case.rng.choice([1..=1, 1..=4, -1..=4]).unwrap();
        let costs: Vec<i64> = (0..9).map(|_| case.rng.i64(range.clone())).collect();
        let total = case.var_in(IntSet::range(-4, 20));
        post_cover(case, 16, &sets, &costs, &chosen, total, None);
        case.minimize(total);
        add_side_constraints(case, &chosen);
    });
}

#[test]
fn dominance_respects_a_gap_just_above_the_least_cost() {
    check(1, |case| {
        // The total cannot be 2, so the optimum of 3 needs the set that covers nothing.
        let (chosen, total) = ([Value::bool(true), case.bool()], case.var_in([-2, -1, 3, 6].into_iter().collect()));
        post_cover(case, 1, &[vec![0], vec![]], &[2, 1], &chosen, total, None);
        case.minimize(total);
    });
}

#[test]
fn the_count_may_be_one_of_the_variables() {
    check(100, |case| {
        let xs = [case.interval(1..=2), case.interval(-2..=2), case.interval(-2..=2)];
        let strength = case.rng.choice([None, Some("cover_shaving")]).unwrap();
        post_count(case, "at_most_nvalue", xs[0], &xs, strength);
    });
}
