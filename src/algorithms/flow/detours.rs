//! Shortest paths in the residual graph of a cheapest plan.
//!
//! If a left node moves from right node `a` to right node `b`, the cheapest plan with that edge costs the edge's
//! reduced cost more, plus the *detour* from `b` back to `a` (Régin, habilitation, 2004, 3.2.4).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cheapest::{CheapestFlow, Plan};

/// Its nodes are the right nodes and then the sink.
#[derive(Default)]
pub struct Detours {
    /// By head: the tail and the length of each arc.
    entering: Vec<Vec<(usize, i128)>>,
    /// No detour is reported as longer than this.
    cap: i128,
    lengths: Vec<i128>,
    heap: BinaryHeap<Reverse<(i128, usize)>>,
    work: usize,
}

impl Detours {
    /// Reads the residual graph of a complete plan, as far as it matters below the positive `cap`.
    pub fn load(&mut self, flow: &CheapestFlow, plan: &Plan, alive: impl Fn(usize) -> bool, cap: i128) {
        self.entering.resize(flow.rights() + 1, Vec::new());
        self.entering.iter_mut().for_each(Vec::clear);
        self.cap = cap;
        flow.visit_residual_arcs(plan, alive, |tail, head, length| {
            self.work += 1;
            if length < cap {
                self.entering[head].push((tail, length));
            }
        });
    }

    /// The detour from each node to `target`, by Dijkstra's algorithm.
    pub fn towards(&mut self, target: usize) -> &[i128] {
        self.lengths.clear();
        self.lengths.resize(self.entering.len(), self.cap);
        self.lengths[target] = 0;
        self.work += self.lengths.len();
        self.heap.push(Reverse((0, target)));
        while let Some(Reverse((length, head))) = self.heap.pop() {
            if length > self.lengths[head] {
                continue;
            }
            self.work += 8 + self.entering[head].len();
            for &(tail, step) in &self.entering[head] {
                if length + step < self.lengths[tail] {
                    self.lengths[tail] = length + step;
                    self.heap.push(Reverse((length + step, tail)));
                }
            }
        }
        &self.lengths
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
