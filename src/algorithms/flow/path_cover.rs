//! A lower bound on the number of disjoint paths that cover a digraph, from a partition of its nodes into groups
//! (Lorca 2007, 6.1.2).
//!
//! Each group has a *demand*: the fewest pieces into which its own arcs can cut it. A chosen arc between groups joins
//! two pieces, and a maximum flow finds the most joins. Each node has room for one arc in and one out, which includes
//! the paper's matching between each two groups. The minimum cut proves the bound, whatever arcs are added that do not
//! lead from an inner tail to an outer head.

use super::network::Network;
use crate::algorithms::graph::Graph;

/// A node's part in the cut. Each path enters the cut at most once more than it leaves it.
#[derive(Clone, Copy, Default)]
pub struct Side {
    pub group: u32,
    /// The arcs out of the node start inside the cut.
    pub is_inner_tail: bool,
    /// The arcs into the node end inside the cut.
    pub is_inner_head: bool,
    /// A path that ends here ends inside the cut.
    pub is_inner_end: bool,
    /// The pieces of its group enter the cut, so the bound counts the group's demand.
    pub is_counted: bool,
}

impl Side {
    /// Whether an arc from this node to `head` could lower the bound.
    pub fn leaves_towards(self, head: Side) -> bool {
        self.group != head.group && self.is_inner_tail && !head.is_inner_head
    }

    /// Whether choosing an arc from this node to `head` raises the bound.
    pub fn enters_towards(self, head: Side) -> bool {
        self.group != head.group && !self.is_inner_tail && head.is_inner_head
    }
}

#[derive(Default)]
pub struct PathCover {
    network: Network,
    /// By node.
    pub sides: Vec<Side>,
    /// By node. They add up to the bound, also over each set of groups that no usable arc enters or leaves.
    pub shares: Vec<i64>,
    is_credited: Vec<bool>,
}

impl PathCover {
    /// `demands` has an entry for each group.
    pub fn bound(
        &mut self,
        graph: &Graph,
        arcs: impl Iterator<Item = usize>,
        group_of: impl Fn(usize) -> usize,
        demands: &[u32],
    ) -> i64 {
        let (n, network) = (graph.node_count(), &mut self.network);
        let (as_tail, as_head) = (|node: usize| 2 * node, |node: usize| 2 * node + 1);
        let (entry, exit) = (|group: usize| 2 * (n + group), |group: usize| 2 * (n + group) + 1);
        let (source, sink) = (entry(demands.len()), exit(demands.len()));
        network.reset(sink + 1);
        for (group, &demand) in demands.iter().enumerate() {
            network.add_arc(source, exit(group), demand);
            network.add_arc(entry(group), sink, demand);
            network.add_arc(entry(group), exit(group), Network::UNLIMITED);
        }
        for node in 0..n {
            network.add_arc(exit(group_of(node)), as_tail(node), 1);
            network.add_arc(as_head(node), entry(group_of(node)), 1);
        }
        for (tail, head) in arcs.map(|arc| graph.ends(arc)).filter(|&(tail, head)| group_of(tail) != group_of(head)) {
            network.add_arc(as_tail(tail), as_head(head), Network::UNLIMITED);
        }
        network.maximise(source, sink);

        self.sides.clear();
        self.shares.clear();
        self.is_credited.clear();
        self.is_credited.resize(demands.len(), false);
        for node in 0..n {
            let group = group_of(node);
            let (has_entry, has_exit) = (network.is_reached(entry(group)), network.is_reached(exit(group)));
            let side = Side {
                group: group as u32,
                is_inner_tail: network.is_reached(as_tail(node)),
                is_inner_head: has_entry || network.is_reached(as_head(node)),
                is_inner_end: has_exit,
                is_counted: has_exit && !has_entry,
            };
            let is_first = !std::mem::replace(&mut self.is_credited[group], true);
            let credit = if side.is_counted && is_first { demands[group].into() } else { 0 };
            let exits = i64::from(has_exit && !side.is_inner_tail) + i64::from(side.is_inner_head && !has_entry);
            self.sides.push(side);
            self.shares.push(credit - exits);
        }
        self.shares.iter().sum()
    }

    pub fn take_work(&mut self) -> usize {
        self.network.take_work()
    }
}
