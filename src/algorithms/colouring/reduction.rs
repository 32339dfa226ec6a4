//! Removes the nodes that can always be coloured last.

use crate::algorithms::graph::{BitMatrix, has_bit, insert_bit, intersect, ones, remove_bit};

/// The part of a graph that decides whether some number of colours is enough.
pub struct Core {
    /// Ascending.
    pub kept: Vec<usize>,
    removed: Vec<usize>,
    pub work: usize,
}

impl Core {
    /// A node goes if it has fewer neighbours than there are colours, or if another node has all its neighbours.
    pub fn new(adjacent: &BitMatrix, nodes: usize, colours: usize) -> Core {
        let (mut alive, mut removed, mut work) = (vec![0; nodes.div_ceil(64)], Vec::new(), 0);
        (0..nodes).for_each(|node| insert_bit(&mut alive, node));
        // Only the loss of a neighbour can let a node go, so a long chain costs no more than its edges.
        let mut stale = alive.clone();
        loop {
            let known = removed.len();
            for node in 0..nodes {
                if !has_bit(&stale, node) {
                    continue;
                }
                remove_bit(&mut stale, node);
                let (mut substitutes, mut degree) = (alive.clone(), 0);
                remove_bit(&mut substitutes, node);
                for next in adjacent.ones(node).filter(|&next| has_bit(&alive, next)) {
                    intersect(&mut substitutes, adjacent.row(next));
                    degree += 1;
                }
                work += (degree + 1) * alive.len();
                if degree < colours || substitutes.iter().any(|&word| word != 0) {
                    remove_bit(&mut alive, node);
                    removed.push(node);
                    adjacent.ones(node).filter(|&v| has_bit(&alive, v)).for_each(|v| insert_bit(&mut stale, v));
                }
            }
            if removed.len() == known {
                return Core { kept: ones(alive).collect(), removed, work };
            }
        }
    }

    /// A colouring of the whole graph, from one of the kept nodes.
    pub fn extend(&self, adjacent: &BitMatrix, kept_colours: &[usize]) -> Vec<usize> {
        let mut colours = vec![usize::MAX; self.kept.len() + self.removed.len()];
        self.kept.iter().zip(kept_colours).for_each(|(&node, &colour)| colours[node] = colour);
        for &node in self.removed.iter().rev() {
            let mut taken: Vec<usize> = adjacent.ones(node).map(|next| colours[next]).collect();
            taken.sort_unstable();
            taken.dedup();
            colours[node] = taken.iter().enumerate().take_while(|&(colour, &used)| colour == used).count();
        }
        colours
    }
}
