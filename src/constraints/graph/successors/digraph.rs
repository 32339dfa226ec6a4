//! The digraph of an array of successor variables, as the posting functions see it.

use crate::algorithms::graph::Graph;
use crate::constraints::graph::view::GraphView;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
pub use crate::lowering::structure::Digraph;

impl Digraph {
    /// Keeps each successor among the nodes, which are numbered from `first`.
    pub fn new(builder: &mut Builder, successors: &[Int], first: i64) -> Digraph {
        let nodes = first..first + successors.len() as i64;
        successors.iter().for_each(|&successor| builder.restrict(successor, first, nodes.end - 1));
        let mut digraph = Digraph { arcs: Vec::new(), loops: vec![Atom::FALSE; successors.len()] };
        for (tail, &successor) in successors.iter().enumerate() {
            // An infeasible restriction leaves the old domain in place.
            if !nodes.contains(&builder.lb(successor)) || !nodes.contains(&builder.ub(successor)) {
                continue;
            }
            for (value, atom) in builder.encode(successor).iter() {
                match (value - first) as usize {
                    head if head == tail => digraph.loops[tail] = atom,
                    head => digraph.arcs.push((tail, head, atom)),
                }
            }
        }
        digraph
    }

    pub fn node_count(&self) -> usize {
        self.loops.len()
    }

    pub fn graph(&self) -> Graph {
        Graph::new(self.node_count(), self.arcs.iter().map(|&(tail, head, _)| (tail, head)))
    }

    /// A view of the arcs, in which a node is chosen when it loses its loop and removed when it takes it.
    pub fn view(&self, builder: &mut Builder) -> GraphView {
        GraphView::new(builder, &self.non_loops(), &self.arcs)
    }

    pub fn non_loops(&self) -> Vec<Atom> {
        self.loops.iter().map(|&atom| !atom).collect()
    }

    /// The atoms of the arcs into each node.
    pub fn entering(&self) -> Vec<Vec<Atom>> {
        let mut entering = vec![Vec::new(); self.node_count()];
        self.arcs.iter().for_each(|&(_, head, atom)| entering[head].push(atom));
        entering
    }
}

/// The arc from `tail` to `head` in the whole graph of a `Digraph`.
pub fn arc_between(graph: &Graph, tail: usize, head: usize) -> Option<usize> {
    let links = graph.links(tail, crate::algorithms::graph::Direction::Forward);
    links.binary_search_by_key(&head, |link| link.node()).ok().map(|k| links[k].arc())
}
