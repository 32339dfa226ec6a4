//! A copy of the state of a subgraph, which can be taken from the past and changed by an assumption.

use crate::algorithms::graph::{Direction, Graph};
use crate::engine::{Change, State};

/// Invariant: the ends of a chosen arc are chosen, and the arcs of a removed node are removed.
pub struct SubgraphSnapshot {
    pub graph: Graph,
    arcs: Vec<State>,
    nodes: Vec<State>,
}

impl SubgraphSnapshot {
    pub fn new(graph: Graph) -> SubgraphSnapshot {
        SubgraphSnapshot {
            arcs: vec![State::Open; graph.arc_count()],
            nodes: vec![State::Open; graph.node_count()],
            graph,
        }
    }

    pub fn load(&mut self, arc_state: impl Fn(usize) -> State, node_state: impl Fn(usize) -> State) {
        self.arcs.iter_mut().enumerate().for_each(|(arc, state)| *state = arc_state(arc));
        self.nodes.iter_mut().enumerate().for_each(|(node, state)| *state = node_state(node));
    }

    /// Decides an open arc or node, with what follows by the invariant.
    pub fn assume(&mut self, change: Change) {
        match change {
            Change::ArcChosen(arc) => {
                self.arcs[arc] = State::Chosen;
                self.nodes[self.graph.tail(arc)] = State::Chosen;
                self.nodes[self.graph.head(arc)] = State::Chosen;
            }
            Change::ArcRemoved(arc) => self.arcs[arc] = State::Removed,
            Change::NodeChosen(node) => self.nodes[node] = State::Chosen,
            Change::NodeRemoved(node) => {
                self.nodes[node] = State::Removed;
                self.graph.around(node, Direction::Undirected).for_each(|(arc, _)| self.arcs[arc] = State::Removed);
            }
        }
    }

    /// The number of arcs and nodes, which is about the cost of a traversal.
    pub fn size(&self) -> usize {
        self.arcs.len() + self.nodes.len()
    }

    pub fn node(&self, node: usize) -> State {
        self.nodes[node]
    }

    pub fn arc(&self, arc: usize) -> State {
        self.arcs[arc]
    }

    pub fn is_possible(&self, arc: usize) -> bool {
        self.arcs[arc] != State::Removed
    }

    pub fn is_chosen(&self, arc: usize) -> bool {
        self.arcs[arc] == State::Chosen
    }

    pub fn nodes(&self, state: State) -> impl Iterator<Item = usize> + '_ {
        (0..self.nodes.len()).filter(move |&node| self.nodes[node] == state)
    }

    pub fn arcs(&self, state: State) -> impl Iterator<Item = usize> + '_ {
        (0..self.arcs.len()).filter(move |&arc| self.arcs[arc] == state)
    }

    /// The far ends of the arcs at `node` that are not removed.
    pub fn neighbours(&self, node: usize, direction: Direction) -> impl Iterator<Item = usize> + '_ {
        self.graph.around(node, direction).filter(|&(arc, _)| self.is_possible(arc)).map(|(_, next)| next)
    }

    pub fn has_chosen_arc(&self, node: usize, direction: Direction) -> bool {
        self.graph.around(node, direction).any(|(arc, _)| self.is_chosen(arc))
    }

    /// Both ways to decide each open node and arc.
    pub fn open_changes(&self) -> impl Iterator<Item = Change> + '_ {
        let nodes = self.nodes(State::Open).flat_map(|node| [Change::NodeChosen(node), Change::NodeRemoved(node)]);
        nodes.chain(self.arcs(State::Open).flat_map(|arc| [Change::ArcChosen(arc), Change::ArcRemoved(arc)]))
    }

    /// The fact that rules out a removed arc. A removed end is preferred, as it serves for many arcs.
    pub fn absence(&self, arc: usize) -> Change {
        let ends = <[usize; 2]>::from(self.graph.ends(arc));
        let removed = ends.into_iter().find(|&end| self.nodes[end] == State::Removed);
        removed.map_or(Change::ArcRemoved(arc), Change::NodeRemoved)
    }

    /// The absence of each removed arc at `node`.
    pub fn absences_at(&self, node: usize, direction: Direction) -> impl Iterator<Item = Change> + '_ {
        self.graph.around(node, direction).filter(|&(arc, _)| !self.is_possible(arc)).map(|(arc, _)| self.absence(arc))
    }

    /// The absence of each removed arc whose tail and head pass `matters`.
    pub fn absences(&self, matters: impl Fn(usize, usize) -> bool) -> impl Iterator<Item = Change> {
        let arcs = self.arcs(State::Removed).filter(move |&arc| matters(self.graph.tail(arc), self.graph.head(arc)));
        arcs.map(|arc| self.absence(arc))
    }
}
