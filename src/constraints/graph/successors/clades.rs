//! A heuristic for `extended_tree`: a forest built from the top down, in the manner of the BUILD algorithm for
//! supertrees.
//!
//! Nodes that known ancestry joins must share a subtree, a *clade*. Its top is any member that may lie above all
//! the others. Without the top, the rest falls into smaller clades. When only precedences and incomparabilities
//! constrain the forest, any such choice leads to a solution. A run costs O(n * landmarks * depth). Runs after
//! the first choose among the tops at random.

use std::sync::Arc;

use super::ancestry::Ancestors;
use crate::algorithms::graph::{Direction, Marks, UnionFind};
use crate::engine::{Atom, Bounds, Domains, GraphVar, Int};
use crate::lowering::{HeuristicCall, PrimalHeuristic};

pub struct Clades {
    graph: Arc<GraphVar>,
    ancestors: Arc<Ancestors>,
    degrees: Vec<Int>,
    trees: Int,
    /// For each node, the nodes known to lie above it in this run.
    higher: Vec<Vec<usize>>,
    members: Marks,
    groups: UnionFind,
    /// The latest proposal.
    links: Vec<Atom>,
}

impl Clades {
    pub fn new(graph: &Arc<GraphVar>, ancestors: Arc<Ancestors>, degrees: &[Int], trees: Int) -> Clades {
        let n = graph.node_count();
        Clades {
            graph: graph.clone(),
            ancestors,
            degrees: degrees.to_vec(),
            trees,
            higher: vec![Vec::new(); n],
            members: Marks::new(n),
            groups: UnionFind::new(n),
            links: Vec::new(),
        }
    }

    fn mark(&mut self, nodes: &[usize]) {
        self.members.clear();
        nodes.iter().for_each(|&node| _ = self.members.insert(node));
    }

    /// Splits `nodes` into clades, and merges those beyond the `most` that there is room for.
    fn split(&mut self, mut nodes: Vec<usize>, most: i64) -> Vec<Vec<usize>> {
        self.mark(&nodes);
        self.groups.undo_to(0);
        for &node in &nodes {
            for &other in self.higher[node].iter().filter(|&&other| self.members.contains(other)) {
                self.groups.union(node, other);
            }
        }
        nodes.sort_by_key(|&node| self.groups.find(node));
        let mut clades: Vec<Vec<usize>> = nodes.chunk_by(|&a, &b| self.groups.same(a, b)).map(Vec::from).collect();
        let most = most.max(1) as usize;
        if clades.len() > most {
            let merged = clades.split_off(most - 1).concat();
            clades.push(merged);
        }
        clades
    }

    /// A member that can head `clade` under `parent`, and the atom that puts it there.
    fn top(&mut self, domains: &Domains, clade: &[usize], parent: Option<usize>) -> Option<(usize, Atom)> {
        self.mark(clade);
        let highest = clade.iter().filter(|&&top| !self.higher[top].iter().any(|&node| self.members.contains(node)));
        highest.copied().find_map(|top| {
            let link = match parent {
                Some(parent) => self.graph.arcs[self.graph.arc_between(top, parent)?],
                None => !self.graph.nodes[top],
            };
            let may_hold = |node: usize| {
                domains.ub(self.degrees[top]) > 0
                    && !(self.ancestors.is_landmark(top) && domains.is_false(self.ancestors.above(node, top)))
            };
            (!domains.is_false(link) && clade.iter().all(|&node| node == top || may_hold(node))).then_some((top, link))
        })
    }
}

impl PrimalHeuristic for Clades {
    fn name(&self) -> &'static str {
        "clades"
    }

    /// Each node's arc or loop comes after that of its parent. Clades without a top are left out.
    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        let (domains, mut links) = (call.domains, Vec::new());
        domains.charge(self.graph.size() + self.higher.len() * self.ancestors.landmarks.len());
        for (node, higher) in self.higher.iter_mut().enumerate() {
            higher.clear();
            higher.extend(self.ancestors.landmarks.iter().filter(|&&j| domains.is_true(self.ancestors.above(node, j))));
            let chosen =
                self.graph.around(node, Direction::Forward).filter(|&(arc, _)| domains.is_true(self.graph.arcs[arc]));
            higher.extend(chosen.map(|(_, head)| head));
        }
        let trees = self.split((0..self.graph.node_count()).collect(), domains.ub(self.trees));
        let mut pending: Vec<(Vec<usize>, Option<usize>)> = trees.into_iter().map(|tree| (tree, None)).collect();
        while let Some((mut clade, parent)) = pending.pop() {
            if !self.links.is_empty() {
                call.rng.shuffle(&mut clade);
            }
            domains.charge(clade.iter().map(|&node| 4 + 2 * self.higher[node].len()).sum());
            let Some((top, link)) = self.top(domains, &clade, parent) else { continue };
            links.push(link);
            clade.retain(|&node| node != top);
            pending.extend(self.split(clade, domains.ub(self.degrees[top])).into_iter().map(|part| (part, Some(top))));
        }
        (std::mem::replace(&mut self.links, links) != self.links).then(|| self.links.clone())
    }
}
