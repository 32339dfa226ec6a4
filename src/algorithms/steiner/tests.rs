use fastrand::Rng;

use super::*;
use crate::algorithms::graph::UnionFind;
use crate::algorithms::knapsacks::{Knapsack, Knapsacks};
use crate::algorithms::progress::Progress;
use crate::parameters::Parameters;

/// With many ties. In half of them, edges at terminals are dearer, which defeats the simple reductions.
fn random_network(rng: &mut Rng) -> Network {
    let (n, most, extra) = (rng.usize(2..30), rng.choice([1, 3, 20]).unwrap(), rng.choice([0, 10]).unwrap());
    let terminals = rng.usize(n.saturating_sub(12)..n.saturating_sub(12).max(n / 2) + 1);
    let far_end = |rng: &mut Rng| rng.usize(if extra > 0 { terminals.min(n - 1) } else { 0 }..n);
    let ends: Vec<(usize, usize)> = (0..n * rng.usize(2..5)).map(|k| (k % n, far_end(rng))).collect();
    let least = i64::from(rng.u32(..4) > 0);
    let weights = ends.iter().map(|&(a, _)| rng.i64(least..=most) + if a < terminals { extra } else { 0 }).collect();
    Network::new(ends, weights, (0..n).map(|node| node < terminals).collect())
}

/// The weight of the lightest forest among `edges`, if it joins the terminals.
fn joining_weight(network: &Network, mut edges: Vec<usize>) -> Option<i64> {
    let mut joined = UnionFind::new(network.nodes());
    edges.sort_by_key(|&edge| network.weights[edge]);
    edges.retain(|&edge| joined.union(network.ends(edge).0, network.ends(edge).1));
    network.terminals().all(|terminal| joined.same(terminal, 0)).then(|| network.weight_of(&edges))
}

fn optimum(network: &Network) -> Option<i64> {
    let first = network.terminals().count();
    let weight = |set: usize| {
        let is_in = |node: usize| node < first || set >> (node - first) & 1 == 1;
        joining_weight(
            network,
            (0..network.edges()).filter(|&e| is_in(network.ends(e).0) && is_in(network.ends(e).1)).collect(),
        )
    };
    (0..1 << (network.nodes() - first)).filter_map(weight).min()
}

#[test]
fn the_search_is_exact() {
    let cases = std::env::var("BOSQUET_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..300 * cases {
        let mut rng = Rng::with_seed(seed);
        let network = random_network(&mut rng);
        let parameters = if seed % 2 == 0 { Parameters::default() } else { Parameters::drawn(&mut rng) };
        let optimum = optimum(&network);
        // A limit at the optimum leaves the reductions by bounds no room for error.
        let mut limit = optimum.unwrap_or(99) + rng.choice([0, 0, 50]).unwrap();
        let (mut search, mut best) = (SteinerSearch::new(&network, rng.fork()), None);
        loop {
            match search.run(limit, &mut 1, &parameters) {
                Progress::Found(edges) => {
                    best = joining_weight(&network, network.tree_in(edges));
                    assert!(best.is_some_and(|weight| weight <= limit), "seed {seed}");
                    limit = best.unwrap() - 1;
                }
                Progress::Exhausted => break,
                Progress::Unfinished => assert!(optimum.is_none_or(|optimum| search.floor <= optimum), "seed {seed}"),
            }
        }
        assert_eq!(best, optimum, "seed {seed}");
    }
}

#[test]
fn the_heuristic_finds_light_trees_within_the_limits() {
    let (mut solvable, mut found) = (0, 0);
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let network = random_network(&mut rng);
        let Some(optimum) = optimum(&network) else { continue };
        let degree_limit =
            |node: usize| Knapsack::at_most(4, network.around(node).filter(|l| l.1 != node).map(|l| l.0));
        let limits = Knapsacks::new((0..network.nodes()).filter(|_| seed % 2 == 0).map(degree_limit));
        let limit = if limits.is_empty() { optimum } else { optimum + optimum / 4 + 2 };
        let mut heuristic = SteinerHeuristic::new(network.clone(), limits.clone(), rng.fork());
        solvable += 1;
        if let Some(tree) = heuristic.find(limit, &mut 300_000, &Parameters::default()) {
            let mut limits = limits;
            tree.iter().for_each(|&edge| limits.select(edge));
            assert!(!limits.is_overfull() && joining_weight(&network, tree).is_some_and(|weight| weight <= limit));
            found += 1;
        }
    }
    assert!(10 * found > 9 * solvable, "{found} of {solvable}");
}

#[test]
fn a_ladder_with_more_rungs_than_rounds_of_degree_tests_is_solved() {
    let n = 1000;
    let ends = Vec::from_iter((2..n).map(|node| (node - 2, node)).chain((0..n / 2).map(|k| (2 * k, 2 * k + 1))));
    let network = Network::new(ends.clone(), vec![1; ends.len()], (0..n).map(|node| node == 0 || node == 41).collect());
    let weight_within = |limit: i64| {
        let progress =
            SteinerSearch::new(&network, Rng::with_seed(0)).run(limit, &mut (1 << 40), &Parameters::default());
        progress.map(|edges| network.weight_of(&network.tree_in(edges)))
    };
    assert_eq!([weight_within(20), weight_within(21)], [Progress::Exhausted, Progress::Found(21)]);
}
