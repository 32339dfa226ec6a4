use fastrand::Rng;

use super::*;
use crate::algorithms::graph::{BitMatrix, Graph};

#[test]
fn the_mycielski_bound_is_exact_on_mycielski_graphs() {
    let (mut n, mut edges) = (2, vec![(0, 1)]);
    for colours in 3..=6 {
        let twins = edges.iter().flat_map(|&(a, b)| [(a, n + b), (b, n + a)]);
        edges = edges.iter().copied().chain(twins).chain((0..n).map(|node| (n + node, 2 * n))).collect();
        n = 2 * n + 1;
        assert_eq!(mycielski_bound(&BitMatrix::of_edges(n, edges.clone()), n, &[0, 1], &mut 0), colours);
    }
}

#[test]
fn a_planted_colouring_is_found_within_the_lists_and_no_bound_passes_it() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let (n, count) = (rng.usize(10..40), rng.usize(2..6));
        let pairs = (0..n).flat_map(|a| (0..a).map(move |b| (a, b)));
        let edges = Vec::from_iter(pairs.filter(|&(a, b)| a % count != b % count && (a == 1 || rng.u32(..3) == 0)));
        let (adjacent, mut allowed) = (BitMatrix::of_edges(n, edges.clone()), BitMatrix::new(n, count));
        for node in 0..n {
            (0..count)
                .filter(|&c| c == node % count || rng.u32(..4) > 0)
                .for_each(|colour| allowed.insert(node, colour));
        }
        assert!(mycielski_bound(&adjacent, n, &[0, 1], &mut 0) <= count, "seed {seed}");
        let start = saturation_colouring(&adjacent, &allowed, n);
        let mut search = TabuColouring::new(Graph::new(n, edges.clone()), &allowed, count, &start, rng.fork()).unwrap();
        let colours = search.find(&mut 10_000_000).unwrap_or_else(|| panic!("seed {seed}")).to_vec();
        assert!((0..n).all(|node| allowed.contains(node, colours[node])));
        let core = Core::new(&adjacent, n, count);
        let extended = core.extend(&adjacent, &Vec::from_iter(core.kept.iter().map(|&node| colours[node])));
        assert!(extended.iter().all(|&colour| colour < count));
        assert!(edges.iter().all(|&(a, b)| colours[a] != colours[b] && extended[a] != extended[b]), "seed {seed}");
    }
}

#[test]
fn a_chain_that_peels_from_its_ends_takes_work_in_proportion_to_its_edges() {
    let n = 640;
    let mut order = Vec::from_iter(0..n);
    Rng::with_seed(0).shuffle(&mut order);
    let edges = order.windows(3).flat_map(|near| [(near[0], near[1]), (near[0], near[2]), (near[1], near[2])]);
    let core = Core::new(&BitMatrix::of_edges(n, edges), n, 3);
    assert!(core.kept.is_empty());
    // A node is looked at once, and once more for each of its four neighbours, and each look reads five rows at most.
    assert!(core.work <= 25 * n * (n / 64), "{}", core.work);
}
