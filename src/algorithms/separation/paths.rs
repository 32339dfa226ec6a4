//! Infeasible-path cuts in the tournament form of Ascheuer, Fischetti and Grötschel: if no route can visit `k` nodes
//! in a row, it takes at most `k - 2` of the arcs that lead forward among them.
//!
//! A depth-first search extends paths for as long as their forward arcs sum to more than that.

use super::support::{Edge, LEAST_VIOLATION};
use crate::algorithms::graph::{Direction, Graph};

/// Violated paths of at most `longest` nodes, one at most from each. `advance(tail, level, head)` is the least level
/// at the head, if it is within its window, and `earliest` has the least level of each node.
pub fn infeasible_paths(
    arcs: &[Edge],
    earliest: &[i64],
    advance: impl Fn(usize, i64, usize) -> Option<i64>,
    longest: usize,
    work: &mut usize,
) -> Vec<Vec<usize>> {
    let (graph, mut found) = (Graph::new(earliest.len(), arcs.iter().map(|arc| (arc.0, arc.1))), Vec::new());
    for (first, &level) in earliest.iter().enumerate() {
        // A node, its place in the path, its level, and what the forward arcs lack of joining the path.
        let (mut stack, mut path) = (vec![(first, 0, Some(level), 0.0)], Vec::new());
        while let Some((node, place, level, lack)) = stack.pop() {
            path.truncate(place);
            path.push(node);
            let Some(level) = level else {
                found.push(path);
                break;
            };
            for (_, head) in graph.around(node, Direction::Forward).filter(|link| !path.contains(&link.1)) {
                let entering = graph.around(head, Direction::Backward).filter(|link| path.contains(&link.1));
                let lack = lack + 1.0 - entering.map(|link| arcs[link.0].2).sum::<f64>();
                *work += 20 + 4 * path.len();
                if lack < 1.0 - LEAST_VIOLATION && path.len() < longest {
                    stack.push((head, place + 1, advance(node, level, head), lack));
                }
            }
        }
    }
    found
}
