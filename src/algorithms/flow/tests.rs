use fastrand::Rng;

use super::{Bipartite, CheapestFlow, HallSet, Matching, Progress, Residual};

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

#[test]
fn repaired_plans_are_cheapest_and_their_prices_prove_it() {
    let mut rng = Rng::with_seed(2);
    let mut solved = 0;
    for _ in 0..2000 {
        let graph = random_graph(&mut rng);
        let costs: Vec<i64> = (0..graph.edge_count()).map(|_| rng.i64(-9..=9)).collect();
        let limits: Vec<(usize, usize)> = (0..graph.rights()).map(|_| (rng.usize(0..3) / 2, rng.usize(1..4))).collect();
        if limits.iter().map(|limit| limit.0).sum::<usize>() > graph.lefts() {
            continue;
        }
        let pair_cost = rng.u32(0..3);
        let load = |edges: &[usize], right| edges.iter().filter(|&&edge| graph.right(edge) == right).count();
        let cost = |edges: &[usize]| {
            let pairs: usize = edges.iter().map(|&edge| load(edges, graph.right(edge)) - 1).sum();
            i128::from(edges.iter().map(|&edge| costs[edge]).sum::<i64>() + pairs as i64 / 2 * i64::from(pair_cost))
        };
        let mut alive = vec![true; graph.edge_count()];
        let mut all = all_matchings(&graph, &limits.iter().map(|limit| limit.1).collect::<Vec<_>>(), &alive);
        all.retain(|edges| edges.len() == graph.lefts() && (0..graph.rights()).all(|r| load(edges, r) >= limits[r].0));

        let mut flow = CheapestFlow::new(graph.clone(), costs.clone(), &limits, pair_cost);
        let mut plan = flow.empty_plan();
        for _ in 0..4 {
            let best = all.iter().filter(|edges| edges.iter().all(|&edge| alive[edge])).map(|edges| cost(edges)).min();
            let mut progress = Progress::OutOfWork;
            while progress == Progress::OutOfWork {
                progress = flow.optimise(&mut plan, |edge| alive[edge], 10);
                flow.take_work();
            }
            assert_eq!((progress == Progress::Cheapest).then(|| flow.cost(&plan)), best);
            let Some(best) = best else { break };
            solved += 1;
            assert!((0..alive.len()).all(|edge| !alive[edge] || flow.reduced_cost(&plan, edge) >= 0));
            for edges in &all {
                assert!(cost(edges) >= best + edges.iter().map(|&edge| flow.reduced_cost(&plan, edge)).sum::<i128>());
            }
            alive.iter_mut().for_each(|alive| *alive &= rng.u32(..5) > 0);
        }
    }
    assert!(solved > 1000);
}

#[test]
fn a_transshipment_is_the_cheapest_after_any_earlier_bounds() {
    use super::{Shipment, Transshipment};
    let (rng, mut blocked) = (&mut fastrand::Rng::with_seed(0), 0);
    for _ in 0..100 {
        let arcs = Vec::from_iter((0..6).map(|_| (rng.usize(..3), rng.usize(..3))));
        let (costs, supplies) = (Vec::from_iter((0..6).map(|_| rng.i64(-3..6))), vec![2, -1, -1]);
        let graph = crate::algorithms::graph::Graph::new(3, arcs.iter().copied());
        let mut network = Transshipment::new(graph, costs.clone(), supplies.clone());
        for _ in 0..5 {
            let bounds = Vec::from_iter((0..6).map(|_| rng.i64(-1..=1)).map(|lower| (lower, lower + 2)));
            let cost_of = |number: i64| {
                let (mut left, mut cost) = (supplies.clone(), 0);
                for (k, &(from, to)) in arcs.iter().enumerate() {
                    let flow = bounds[k].0 + number / 3i64.pow(k as u32) % 3;
                    left[from] -= flow;
                    left[to] += flow;
                    cost += costs[k] * flow;
                }
                (left == [0; 3]).then_some(cost)
            };
            let expected = (0..729).filter_map(cost_of).min().map_or(Shipment::Blocked, Shipment::Cheapest);
            blocked += u32::from(expected == Shipment::Blocked);
            assert_eq!(network.solve(&bounds, usize::MAX), expected);
        }
    }
    assert!((20..400).contains(&blocked), "{blocked}");
}
