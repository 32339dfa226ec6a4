//! What the reduced costs of a bound rule out.
//!
//! Turn a tree away from the bound's root. It weighs at least the bound, and the reduced costs of its arcs. Those
//! include a path from the root to each of its nodes, and one on from there to a terminal.

use super::network::{Edits, Network};
use super::voronoi::FAR;
use crate::algorithms::graph::{Direction, DualAscent, ShortestPaths};

pub struct ReducedCosts {
    pub ascent: DualAscent,
    usable: Vec<bool>,
    from_root: ShortestPaths,
    to_terminal: ShortestPaths,
    pub edits: Edits,
    /// By node: a light enough tree has at most two of its edges.
    pub is_bypassable: Vec<bool>,
    pub work: usize,
}

impl ReducedCosts {
    pub fn new(network: &Network, most_work: usize) -> ReducedCosts {
        ReducedCosts {
            ascent: DualAscent::new(&network.graph, most_work),
            usable: vec![true; 2 * network.edges()],
            from_root: ShortestPaths::new(&network.graph),
            to_terminal: ShortestPaths::new(&network.graph),
            edits: Edits::new(network),
            is_bypassable: vec![false; network.nodes()],
            work: network.size(),
        }
    }

    pub fn keep_only(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.edits.is_deleted.iter_mut().enumerate().for_each(|(edge, is_deleted)| *is_deleted = !is_kept(edge));
        self.usable.iter_mut().enumerate().for_each(|(arc, usable)| *usable = is_kept(arc / 2));
    }

    /// The bound from `root`, on the edges that are left.
    pub fn ascend(&mut self, network: &Network, root: usize) -> i64 {
        self.usable.iter_mut().enumerate().for_each(|(arc, usable)| *usable = !self.edits.is_deleted[arc / 2]);
        let bound =
            self.ascent.run(&network.graph, root, network.terminals(), |a| network.weights[a / 2], &self.usable);
        self.work += self.ascent.work() + network.size();
        bound
    }

    /// Deletes what would add more than `slack` to a bound: that of the `given` reduced costs, or else the latest ascent's.
    pub fn eliminate(&mut self, network: &Network, root: usize, slack: i64, given: Option<&[i64]>) {
        let ReducedCosts { ascent, usable, from_root, to_terminal, edits, .. } = self;
        let (graph, horizon) = (&network.graph, slack.min(FAR / 4) + 1);
        let cost = |arc: usize| {
            (usable[arc] && graph.head(arc) != root)
                .then(|| given.map_or_else(|| ascent.reduced(arc), |given| given[arc]))
        };
        from_root.run(graph, Direction::Forward, root, horizon, cost);
        let mut ends = network.terminals().filter(|&terminal| terminal != root);
        to_terminal.start(ends.next().unwrap_or(root), horizon);
        ends.for_each(|terminal| to_terminal.add_source(terminal));
        while to_terminal.settle_next(graph, Direction::Backward, cost).is_some() {}
        let onward = |arc: usize| cost(arc).map_or(horizon, |cost| cost + to_terminal.to(graph.head(arc)));
        for edge in 0..network.edges() {
            let is_dear = |arc: usize| from_root.to(graph.tail(arc)) + onward(arc) >= horizon;
            edits.is_deleted[edge] |= is_dear(2 * edge) && is_dear(2 * edge + 1);
        }
        for node in (0..network.nodes()).filter(|&node| !network.is_terminal[node]) {
            // The paths through two of its children share no arc.
            let mut least = [horizon; 2];
            for (arc, _) in graph.around(node, Direction::Forward) {
                least[1] = least[1].min(onward(arc));
                least.sort_unstable();
            }
            self.is_bypassable[node] |= from_root.to(node) + least[0] + least[1] >= horizon;
        }
        self.work += 8 * network.size();
    }
}
