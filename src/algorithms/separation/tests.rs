use fastrand::Rng;

use super::*;

const NODES: usize = 9;

/// The mean of a few permutations without loops, which satisfies the degree rows.
fn mixed_covers(rng: &mut Rng, count: usize) -> Vec<Edge> {
    let mut edges = Vec::new();
    while edges.len() < count * NODES {
        let mut heads: Vec<usize> = (0..NODES).collect();
        rng.shuffle(&mut heads);
        if (0..NODES).all(|tail| heads[tail] != tail) {
            edges.extend((0..NODES).map(|tail| (tail, heads[tail], 1.0 / count as f64)));
        }
    }
    edges
}

fn inside(edges: &[Edge], set: &[usize]) -> f64 {
    edges.iter().filter(|edge| set.contains(&edge.0) && set.contains(&edge.1)).map(|edge| edge.2).sum()
}

#[test]
fn a_subtour_is_found_exactly_when_one_is_violated() {
    let mut counts = [0; 2];
    for seed in 0..300 {
        let edges = mixed_covers(&mut Rng::with_seed(seed), 1 + seed as usize % 4);
        let is_violated = |set: &[usize]| inside(&edges, set) > set.len() as f64 - 0.9;
        let mut sets =
            (1..1 << (NODES - 1)).map(|bits| (1..NODES).filter(|node| bits >> (node - 1) & 1 == 1).collect());
        let found = subtours(&edges, &[1.0; NODES], 0, &mut 0);
        assert_eq!(!found.is_empty(), sets.any(|set: Vec<usize>| is_violated(&set)), "seed {seed}");
        assert!(found.iter().all(|set| is_violated(set) && !set.contains(&0)), "seed {seed}");
        counts[usize::from(found.is_empty())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn a_comb_is_found_where_no_blossom_is_violated() {
    // Two triangles of halves, joined by three whole edges.
    let triangle = |a, b, c| [(a, b, 0.5), (b, c, 0.5), (a, c, 0.5)];
    let prism = [triangle(0, 1, 2), triangle(3, 4, 5), [(0, 3, 1.0), (1, 4, 1.0), (2, 5, 1.0)]].concat();
    // The same, with node 3 split into the whole edge from 3 to 6.
    let split =
        [(0, 3, 0.5), (0, 6, 0.5), (3, 6, 1.0), (3, 4, 0.5), (6, 5, 0.5), (4, 5, 0.5), (1, 4, 1.0), (2, 5, 1.0)];
    let split = [&triangle(0, 1, 2)[..], &split].concat();
    for (nodes, edges, depth) in [(6, &prism, 0), (7, &split, 12)] {
        let combs = violated_combs(nodes, edges, None, depth, &mut Rng::with_seed(1), &mut 0);
        assert!(!combs.is_empty());
        for comb in combs {
            let sum: f64 = comb.teeth.iter().chain([&comb.handle]).map(|set| inside(edges, set)).sum();
            assert_eq!(sum, comb.limit() as f64 + 0.5, "{comb:?}");
        }
    }
    assert_eq!(violated_combs(7, &split, None, 0, &mut Rng::with_seed(1), &mut 0), []);
}

#[test]
fn an_overloaded_set_is_found_where_no_edge_is_whole() {
    // One route in all, which leaves the depot for node 1 and returns from node 6.
    let halves = [(1, 2), (1, 3), (2, 3), (2, 4), (2, 5), (3, 4), (3, 5), (4, 5), (4, 6), (5, 6)];
    let edges = [&halves.map(|(a, b)| (a, b, 0.5))[..], &[(0, 1, 1.0), (0, 6, 1.0)]].concat();
    let demands = Demands { amounts: vec![0, 2, 2, 2, 2, 2, 2], capacity: 11 };
    assert_eq!(overloaded_sets(&edges, 0, &demands, 1, &mut Rng::with_seed(0), &mut 0), [[1, 2, 3, 4, 5, 6]]);
}

#[test]
fn an_overloaded_route_is_found_and_a_full_one_is_not() {
    let edges = [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (3, 0, 1.0), (0, 4, 2.0)];
    let find = |capacity| {
        overloaded_sets(
            &edges,
            0,
            &Demands { amounts: vec![0, 3, 4, 3, 1], capacity },
            2,
            &mut Rng::with_seed(0),
            &mut 0,
        )
    };
    assert_eq!((find(9), find(10)), (vec![vec![1, 2, 3]], vec![]));
}
