use fastrand::Rng;

use super::proof::Proof;
use crate::algorithms::clique::Instance;
use crate::algorithms::graph::BitMatrix;
use crate::algorithms::progress::Progress;
use crate::constraints::harness::{Case, check};
use crate::constraints::lower;
use crate::constraints::specialist_tests::check_specialist;
use crate::model::{IntSet, Value};
use crate::presolve::Problem;

/// Five variables, of which some pairs differ, under each way to count their values.
fn colouring(case: &mut Case) -> Vec<Value> {
    let first = case.rng.i64(-1..=1);
    let xs: Vec<Value> = (0..5).map(|_| case.var_in(IntSet::range(first, first + 3))).collect();
    for (a, b) in (0..5).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if a == b + 1 || case.rng.u32(..3) == 0 {
            case.post("int_ne", &[xs[a], xs[b]]);
        }
    }
    let least = case.rng.choice([-1, -1, 3]).unwrap();
    let (top, all) = (case.var_in(IntSet::range(least, 4)), case.array(&xs));
    match case.rng.u32(..4) {
        0 => case.post("fzn_bosquet_nvalue", &[top, all]),
        1 => case.post("fzn_bosquet_at_most_nvalue", &[top, all]),
        2 => case.post("array_int_maximum", &[top, all]),
        _ => xs.iter().for_each(|&x| case.post("int_le", &[x, top])),
    }
    case.minimize(top);
    xs
}

/// Some keep the values interchangeable, and some do not.
fn colouring_with_side_constraints(case: &mut Case) {
    let xs = colouring(case);
    while case.rng.bool() {
        let ([a, b], value) = ([(); 2].map(|()| xs[case.rng.usize(..5)]), Value::int(case.rng.i64(0..3)));
        match case.rng.u32(..5) {
            0 => case.post("int_lt", &[a, b]),
            1 => case.post("int_eq", &[a, value]),
            2 => case.post("int_ne", &[a, value]),
            kind => {
                let holds = case.bool();
                case.post("int_eq_reif", &[a, if kind == 3 { b } else { value }, holds]);
            }
        }
    }
}

#[test]
fn breaking_the_symmetry_keeps_an_optimum() {
    check(120, colouring_with_side_constraints);
    let is_broken = |&seed: &u64| {
        let mut case = Case::new(seed);
        colouring(&mut case);
        let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
        lower(&problem, 0).engine.counts().contains_key("value symmetry")
    };
    assert!((0..40).filter(is_broken).count() > 20);
}

#[test]
fn the_specialist_finds_and_proves_the_optimum() {
    check_specialist("colouring search", 150, colouring_with_side_constraints);
}

#[test]
fn a_proof_agrees_with_backtracking() {
    fn extends(adjacent: &BitMatrix, nodes: usize, count: usize, colours: &[usize]) -> bool {
        let fresh = colours.iter().max().map_or(1, |highest| highest + 2);
        let is_free = |colour: &usize| adjacent.ones(colours.len()).all(|next| colours.get(next) != Some(colour));
        colours.len() == nodes
            || (0..count.min(fresh)).filter(is_free).any(|c| extends(adjacent, nodes, count, &[colours, &[c]].concat()))
    }
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (n, percent, count) = (rng.usize(2..14), rng.u32(30..80), rng.usize(1..7));
        let pairs = (0..n).flat_map(|a| (0..a).map(move |b| (a, b)));
        let adjacent = BitMatrix::of_edges(n, pairs.filter(|_| rng.u32(..100) < percent));
        let mut proof = Proof::new(&Instance::unweighted(adjacent.clone(), n), &[0], count, Default::default());
        let is_proper = |colours: Vec<usize>| {
            (0..n).all(|node| colours[node] < count && adjacent.ones(node).all(|next| colours[next] != colours[node]))
        };
        let expected = if extends(&adjacent, n, count, &[]) { Progress::Found(true) } else { Progress::Exhausted };
        assert_eq!(proof.run(&adjacent, &mut (1 << 40)).map(is_proper), expected, "seed {seed}");
    }
}
