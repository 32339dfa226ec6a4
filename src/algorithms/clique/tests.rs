use fastrand::Rng;

use super::*;
use crate::algorithms::graph::{BitMatrix, Graph, Matching};
use crate::algorithms::knapsacks::{Knapsack, Knapsacks};
use crate::algorithms::progress::Progress;

fn random_pairs(rng: &mut Rng, n: usize) -> [Vec<(usize, usize)>; 2] {
    let (percent, pairs) = (rng.u32(30..95), (0..n).flat_map(|a| (0..a).map(move |b| (a, b))));
    <(Vec<_>, Vec<_>)>::into(pairs.partition(|_| rng.u32(..100) < percent))
}

/// By trying every clique that extends the one in `limits` with `candidates`.
fn heaviest(instance: &Instance, limits: &mut Knapsacks, candidates: &[usize]) -> i64 {
    let mut best = 0;
    for (place, &node) in candidates.iter().enumerate() {
        let rest = Vec::from_iter(candidates[..place].iter().copied().filter(|&v| instance.adjacent.contains(node, v)));
        if limits.fits(node) && instance.weights[node] + instance.weight_of(&rest) > best {
            limits.select(node);
            best = best.max(instance.weights[node] + heaviest(instance, limits, &rest));
            limits.deselect(node);
        }
    }
    best
}

#[test]
fn both_searches_reach_the_heaviest_clique_within_the_limits() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let (n, most) = (rng.usize(1..24), rng.choice([1, 1, 9]).unwrap());
        let adjacent = BitMatrix::of_edges(n, random_pairs(&mut rng, n)[0].clone());
        let weights = (0..n).map(|_| rng.i64(1..=most)).collect();
        let knapsack = |_| {
            let sizes = (0..n).map(|node| (node, rng.i64(0..6))).filter(|size| size.1 > 0).collect();
            Knapsack { sizes, capacity: rng.i64(3..20) }
        };
        let instance = Instance::new(adjacent, weights, (0..seed % 3).map(knapsack));
        let optimum = heaviest(&instance, &mut instance.knapsacks.clone(), &Vec::from_iter(0..n));
        let weigh = |clique: &[usize]| {
            let mut limits = instance.knapsacks.clone();
            clique.iter().for_each(|&node| limits.select(node));
            let joined = clique.iter().flat_map(|&a| clique.iter().filter(move |&&b| a != b).map(move |&b| (a, b)));
            assert_eq!(
                joined.filter(|&(a, b)| instance.adjacent.contains(a, b)).count() + clique.len(),
                clique.len().pow(2)
            );
            assert!(!limits.is_overfull());
            instance.weight_of(clique)
        };
        let (order, _) = best_order(&instance, optimum, &mut rng, &Default::default());
        let (mut search, mut best) = (CliqueSearch::new(instance.induced(&order, |_| false)), (optimum - 2).max(0));
        loop {
            match search.run(best + 1, &mut 50) {
                Progress::Found(clique) => best = weigh(&Vec::from_iter(clique.iter().map(|&node| order[node]))),
                Progress::Exhausted => break,
                Progress::Unfinished => {}
            }
        }
        assert_eq!(best, optimum, "seed {seed}");
        let found = PhasedSearch::new(instance.clone(), rng.fork()).find(optimum, &mut 1_000_000);
        assert_eq!(found.map(|clique| weigh(&clique)), Some(optimum), "seed {seed}");
    }
}

/// The few nodes with edges are spread over several words.
#[test]
fn the_bounds_hold_and_the_search_keeps_to_its_first_node() {
    const SPREAD: usize = 7;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(1..=24);
        let [edges, apart] = random_pairs(&mut rng, n);
        let adjacent = BitMatrix::of_edges(n * SPREAD, edges.iter().map(|&(a, b)| (a * SPREAD, b * SPREAD)));
        let (instance, mut nodes) = (Instance::unweighted(adjacent.clone(), n * SPREAD), BitMatrix::new(1, n * SPREAD));
        (0..n).for_each(|node| nodes.insert(0, node * SPREAD));
        let (nodes, by_matching) = (nodes.row(0), MatchingBound::default().of(&adjacent, nodes.row(0)));
        let double = Graph::new(2 * n, apart.iter().flat_map(|&(a, b)| [(a, n + b), (b, n + a)]));
        assert_eq!(by_matching, n - Matching::new(2 * n).run(&double, |_| true).div_ceil(2));
        let (node, mut search) = (rng.usize(..n) * SPREAD, CliqueSearch::new(instance.clone()));
        let size = 1 + heaviest(&instance, &mut Knapsacks::default(), &Vec::from_iter(adjacent.ones(node)));
        assert!(size as usize <= by_matching.min(search.branching.colour(&adjacent, nodes, |_, _| {})));
        for (target, expected) in [(size, Progress::Found(true)), (size + 1, Progress::Exhausted)] {
            search.start(nodes, Some(node));
            assert_eq!(
                search.run(target, &mut (1 << 40)).map(|clique| clique.contains(&node)),
                expected,
                "seed {seed}"
            );
        }
    }
}
