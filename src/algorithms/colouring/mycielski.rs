//! Hébrard and Katsirelos's lower bound from Mycielski graphs, which need more colours than their cliques show.
//!
//! Give each node of a subgraph a twin that is adjacent to all its neighbours there, and find an apex that is adjacent
//! to every twin. Together they need one more colour. A node may be its own twin, and twins may coincide.

use crate::algorithms::graph::{BitMatrix, intersect, ones};

/// A number of colours that the graph needs, grown from `clique`. Adds to `work`.
pub fn mycielski_bound(adjacent: &BitMatrix, nodes: usize, clique: &[usize], work: &mut usize) -> usize {
    let mut subgraph = BitMatrix::of_edges(nodes, clique.iter().flat_map(|&a| clique.iter().map(move |&b| (a, b))));
    let (mut colours, width) = (clique.len(), nodes.div_ceil(64));
    loop {
        let members: Vec<usize> = (0..nodes).filter(|&node| subgraph.ones(node).next().is_some()).collect();
        let (mut apices, mut twins) = (vec![u64::MAX; width], Vec::new());
        *work += nodes * width;
        for &member in &members {
            let (mut candidates, mut reached) = (vec![u64::MAX; width], vec![0; width]);
            subgraph.ones(member).for_each(|next| intersect(&mut candidates, adjacent.row(next)));
            for twin in ones(candidates.iter().copied()) {
                reached.iter_mut().zip(adjacent.row(twin)).for_each(|(word, near)| *word |= near);
                *work += width;
            }
            *work += width * members.len();
            intersect(&mut apices, &reached);
            twins.push(candidates);
        }
        let Some(apex) = ones(apices).next().filter(|_| !members.is_empty()) else { return colours };
        let mut edges = Vec::new();
        for (&member, mut candidates) in members.iter().zip(twins) {
            intersect(&mut candidates, adjacent.row(apex));
            let twin = ones(candidates).next().expect("the apex was reached from a twin");
            edges.extend(subgraph.ones(member).chain([apex]).map(|next| (twin, next)));
        }
        for (a, b) in edges {
            subgraph.insert(a, b);
            subgraph.insert(b, a);
        }
        colours += 1;
    }
}
