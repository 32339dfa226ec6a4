//! Brélaz's DSATUR.

use crate::algorithms::graph::BitMatrix;

/// Gives the least allowed colour to the node with the fewest left, again and again. A node with none gets one that
/// `allowed` has for it, or else colour 0.
pub fn saturation_colouring(adjacent: &BitMatrix, allowed: &BitMatrix, nodes: usize) -> Vec<usize> {
    let mut free = allowed.clone();
    let mut choices: Vec<usize> = (0..nodes).map(|node| allowed.ones(node).count()).collect();
    let mut degrees: Vec<usize> = (0..nodes).map(|node| adjacent.ones(node).count()).collect();
    let (mut waiting, mut colours): (Vec<usize>, _) = ((0..nodes).collect(), vec![0; nodes]);
    while let Some(place) = (0..waiting.len()).min_by_key(|&k| (choices[waiting[k]], nodes - degrees[waiting[k]])) {
        let node = waiting.swap_remove(place);
        let colour = free.ones(node).chain(allowed.ones(node)).next().unwrap_or(0);
        colours[node] = colour;
        for next in adjacent.ones(node) {
            degrees[next] -= 1;
            choices[next] -= usize::from(free.contains(next, colour));
            free.remove(next, colour);
        }
    }
    colours
}
