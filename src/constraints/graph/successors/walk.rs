//! The statement that walks arrive, and its explanation by cuts.
//!
//! From each active node, the chosen arcs lead through active nodes to a goal. Forests, tours, proper trees and
//! ancestors all say this, each with its own active nodes and goals.

use super::sinks::shorten;
use crate::algorithms::graph::{Direction, Reach};
use crate::engine::{Atom, Bounds, GraphVar, Past};

pub enum Goal {
    /// Any node whose atom is true. No chosen arc leads on from such a node.
    Marked(Vec<Atom>),
    /// This node, provided that it is active. Arcs may lead on from it.
    Node(usize),
}

pub struct Walk {
    /// Against the arcs only where no node has two children.
    pub direction: Direction,
    pub active: Vec<Atom>,
    pub goal: Goal,
    /// Whether both ends of a chosen arc are always active.
    pub arcs_activate: bool,
}

impl Walk {
    /// Every node arrives at one of `ends`.
    pub fn to_ends(direction: Direction, ends: &[Atom]) -> Walk {
        Walk { direction, active: vec![Atom::TRUE; ends.len()], goal: Goal::Marked(ends.to_vec()), arcs_activate: true }
    }

    pub fn goal(&self, node: usize) -> Atom {
        match self.goal {
            Goal::Marked(ref atoms) => atoms[node],
            Goal::Node(goal) => Atom::constant(node == goal),
        }
    }

    /// The end of `arc` at which a walk enters it, and the end at which it leaves.
    pub fn ends(&self, graph: &GraphVar, arc: usize) -> (usize, usize) {
        let (tail, head) = graph.ends(arc);
        if self.direction == Direction::Forward { (tail, head) } else { (head, tail) }
    }

    /// Appends why a walk from `start` cannot arrive, unless it is through `gate`. It must be so in `past`.
    pub fn explain_trap(
        &self,
        (graph, reach): (&GraphVar, &mut Reach),
        (start, gate): (usize, Option<usize>),
        past: &Past,
        out: &mut Vec<Atom>,
    ) {
        reach.run(graph, self.direction, [start], |arc| {
            let next = self.ends(graph, arc).1;
            Some(next) != gate && !past.is_false(graph.arcs[arc]) && !past.is_false(self.active[next])
        });
        if let Goal::Node(goal) = self.goal {
            out.push(self.active[goal]);
        }
        past.charge(2 * reach.work);
        let root = past.root();
        for node in reach.nodes() {
            let (from, mut taken) = (out.len(), None);
            out.extend(Some(!self.goal(node)).filter(|&atom| !root.is_true(atom)));
            for (arc, next) in graph.around(node, self.direction) {
                let (atom, active) = (graph.arcs[arc], self.active[next]);
                if reach.contains(next) || Some(next) == gate {
                    taken = taken.or(past.is_true(atom).then_some(atom));
                } else if !root.is_false(atom) && !root.is_false(active) {
                    out.push(if past.is_false(active) { !active } else { !atom });
                }
            }
            shorten(out, from, taken);
        }
    }
}
