use fastrand::Rng;

use super::{Bipartite, HallSet, Matching, Residual};

fn random_graph(rng: &mut Rng) -> Bipartite {
    let rights = rng.usize(0..5);
    let lists: Vec<Vec<usize>> =
        (0..rng.usize(0..6)).map(|_| (0..rights).filter(|_| rng.u32(..3) > 0).collect()).collect();
    Bipartite::new(lists, rights)
}

/// Every matching, as a list of edges.
fn all_matchings(graph: &Bipartite, capacities: &[usize], alive: &[bool]) -> Vec<Vec<usize>> {
    let mut all = vec![Vec::new()];
    for left in 0..graph.lefts() {
        for matching in all.clone() {
            for edge in graph.edges_of_left(left).filter(|&edge| alive[edge]) {
                let load = matching.iter().filter(|&&other| graph.right(other) == graph.right(edge)).count();
                if load < capacities[graph.right(edge)] {
                    all.push([&matching[..], &[edge]].concat());
                }
            }
        }
    }
    all
}

#[test]
fn repaired_matchings_agree_with_enumeration() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..600 {
        let graph = random_graph(&mut rng);
        let (mut matching, mut residual, mut hall) =
            (Matching::new(graph.clone()), Residual::new(&graph), HallSet::new(&graph));
        for _ in 0..5 {
            let alive: Vec<bool> = (0..graph.edge_count()).map(|_| rng.u32(..4) > 0).collect();
            let capacities: Vec<usize> = (0..graph.rights()).map(|_| rng.choice([0, 1, 1, 2]).unwrap()).collect();
            capacities.iter().enumerate().for_each(|(right, &capacity)| matching.set_capacity(right, capacity));
            let size = matching.maximise(|edge| alive[edge]);
            let mut best = all_matchings(&graph, &capacities, &alive);
            assert_eq!(Some(size), best.iter().map(Vec::len).max());
            best.retain(|other| other.len() == size);
            assert!(best.contains(&(0..graph.lefts()).filter_map(|left| matching.mate(left)).collect()));

            residual.compute(&matching, |edge| alive[edge]);
            for edge in (0..graph.edge_count()).filter(|&edge| alive[edge]) {
                assert_eq!(residual.supports(&matching, edge), best.iter().any(|other| other.contains(&edge)));
            }
            for left in 0..graph.lefts() {
                let always = best.iter().all(|other| other.iter().any(|&edge| graph.left(edge) == left));
                assert_eq!(residual.always_matches(&matching, left), always);
            }

            let capacity = |hall: &HallSet| hall.rights.members().iter().map(|&right| capacities[right]).sum::<usize>();
            hall.close_forward(&matching, matching.unmatched(), [], |edge| alive[edge]);
            assert!(hall.leaving(&graph).all(|edge| !alive[edge]));
            assert_eq!(graph.lefts() - hall.lefts.members().len() + capacity(&hall), size);
            hall.close_backward(&matching, (0..graph.rights()).filter(|&right| matching.has_room(right)), |edge| {
                alive[edge]
            });
            assert!(hall.entering(&graph).all(|edge| !alive[edge]));
            assert_eq!(capacities.iter().sum::<usize>() - capacity(&hall) + hall.lefts.members().len(), size);
        }
    }
}
