//! The cheapest tour under precedences, by Bellman, Held and Karp's dynamic programme.
//!
//! A state is the set of nodes visited so far and the last of them. Only sets that hold the predecessors of all their
//! members occur, so dense precedences leave few, and those are the instances on which linear bounds are weak.

use hashbrown::HashMap;

/// With the depot, which is node 0.
pub const MOST_NODES: usize = u128::BITS as usize;

/// A cheapest way to visit a set that ends at `node`.
#[derive(Clone, Copy)]
struct State {
    cost: i64,
    node: u8,
    /// The state before it.
    parent: u32,
}

/// The cost and the nodes, from the depot on, of a cheapest tour. `weight(tail, head)` is nothing where there is no
/// arc, and `earlier` has each node's predecessors as bits. Nothing if there is no tour, or more than `most_sets` sets.
pub fn cheapest_ordered_tour(
    weight: impl Fn(usize, usize) -> Option<i64>,
    earlier: &[u128],
    most_sets: usize,
) -> Option<(i64, Vec<usize>)> {
    let mut states = vec![State { cost: 0, node: 0, parent: 0 }];
    let cheapest_into = |states: &[State], ends: &[u32], node: usize| {
        let step =
            |&end: &u32| Some((states[end as usize].cost + weight(states[end as usize].node.into(), node)?, end));
        ends.iter().filter_map(step).min()
    };
    let (mut layer, mut set_count) = (vec![(1u128, vec![0u32])], 0);
    for _ in 1..earlier.len() {
        let (mut next, mut places): (Vec<(u128, Vec<u32>)>, _) = (Vec::new(), HashMap::new());
        for (set, ends) in &layer {
            for node in (1..earlier.len()).filter(|&node| set >> node & 1 == 0 && earlier[node] & !set == 0) {
                let Some((cost, parent)) = cheapest_into(&states, ends, node) else { continue };
                let place = *places.entry(set | 1 << node).or_insert(next.len());
                if place == next.len() {
                    next.push((set | 1 << node, Vec::new()));
                }
                next[place].1.push(states.len() as u32);
                states.push(State { cost, node: node as u8, parent });
            }
            // One layer that is so wide has many more like it to come.
            if set_count + next.len() > most_sets || next.len() > most_sets / 4 + earlier.len() {
                return None;
            }
        }
        (set_count, layer) = (set_count + next.len(), next);
    }
    let (cost, last) = cheapest_into(&states, &layer.first()?.1, 0)?;
    let path = std::iter::successors(Some(last), |&state| (state != 0).then(|| states[state as usize].parent));
    let mut tour: Vec<usize> = path.map(|state| states[state as usize].node.into()).collect();
    tour.reverse();
    Some((cost, tour))
}
