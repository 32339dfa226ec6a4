//! Neighbours along the best solution's successor arcs: path segments and subtrees.

use std::collections::VecDeque;

use fastrand::Rng;

use super::neighbourhood::{Freed, Neighbourhood};
use super::space::SearchSpace;
use crate::engine::Bounds;

pub struct AlongArcs;

impl Neighbourhood for AlongArcs {
    fn name(&self) -> &'static str {
        "arc neighbourhood"
    }

    fn applies(&self, space: &SearchSpace) -> bool {
        !space.successors.is_empty()
    }

    fn relax(&self, freed: &mut Freed, rng: &mut Rng) {
        let successors = &freed.space.successors[rng.usize(..freed.space.successors.len())];
        let mut neighbours = vec![Vec::new(); successors.len()];
        for (node, &x) in successors.iter().enumerate() {
            if let Some(next) = usize::try_from(freed.best.lb(x)).ok().filter(|&next| next < successors.len()) {
                neighbours[node].push(next);
                neighbours[next].push(node);
            }
        }
        let mut queue: VecDeque<usize> = (0..rng.usize(1..=3)).map(|_| rng.usize(..successors.len())).collect();
        let mut remaining = freed.wanted;
        while let Some(node) = queue.pop_front().filter(|_| remaining > 0 && freed.missing > 0) {
            remaining -= usize::from(!neighbours[node].is_empty());
            freed.add(successors[node].var);
            queue.extend(std::mem::take(&mut neighbours[node]));
        }
    }
}
