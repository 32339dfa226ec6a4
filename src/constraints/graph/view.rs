//! The one view of a partly decided graph: an atom for each arc and for each node.
//!
//! A propagator subscribes the view and calls `update` at the start of each run. The view then shows the bounds
//! as they were at that moment: the run's own inferences appear in the next run. It is kept up to date from events
//! and undone on backjump, at O(1) for each change. It ties no arc to its ends; post such rules as clauses.
//!
//! To explain, search `graph()` with the filters `possible_in(past)` and `chosen_in(past)`.

use crate::algorithms::graph::{Direction, Graph, Reach, ShrinkingGraph};
use crate::engine::{Atom, Bounds, Context, Domains, Subscriptions, TrailedInt};
use crate::lowering::Builder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Open,
    Chosen,
    Removed,
}

impl State {
    pub fn of(atom: Atom, bounds: &impl Bounds) -> State {
        match (bounds.is_true(atom), bounds.is_false(atom)) {
            (true, _) => State::Chosen,
            (_, true) => State::Removed,
            _ => State::Open,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    ArcChosen(usize),
    ArcRemoved(usize),
    NodeChosen(usize),
    NodeRemoved(usize),
}

/// Arcs and nodes are both items, arcs first. An event's tag is twice its item, plus one for a removal.
pub struct GraphView {
    graph: Graph,
    possible: ShrinkingGraph,
    atoms: Vec<Atom>,
    states: Vec<State>,
    /// The chosen arcs out of, and into, each node.
    chosen_degrees: Vec<[u32; 2]>,
    /// The tags applied, of which `logged` tells how many have not been undone by a backjump.
    log: Vec<u32>,
    logged: TrailedInt,
    /// Where the latest update's part of the log starts.
    fresh: usize,
}

impl GraphView {
    /// The arcs are `(tail, head, atom)`, numbered in the order given. A node that is always there has `Atom::TRUE`.
    pub fn new(builder: &mut Builder, nodes: &[Atom], arcs: &[(usize, usize, Atom)]) -> GraphView {
        let graph = Graph::new(nodes.len(), arcs.iter().map(|&(tail, head, _)| (tail, head)));
        let atoms: Vec<Atom> = arcs.iter().map(|arc| arc.2).chain(nodes.iter().copied()).collect();
        GraphView {
            possible: ShrinkingGraph::new(graph.clone()),
            graph,
            states: vec![State::Open; atoms.len()],
            chosen_degrees: vec![[0; 2]; nodes.len()],
            log: Vec::with_capacity(atoms.len()),
            atoms,
            logged: builder.new_trailed_int(0),
            fresh: 0,
        }
    }

    /// The view uses the tags below this one. The propagator may use the others.
    pub fn first_free_tag(&self) -> u32 {
        2 * self.atoms.len() as u32
    }

    pub fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for (item, &atom) in self.atoms.iter().enumerate() {
            subscriptions.tagged(atom, 2 * item as u32);
            subscriptions.tagged(!atom, 2 * item as u32 + 1);
        }
    }

    /// Catches up with the engine. It reads all events, and drops those that are not the view's.
    pub fn update(&mut self, context: &mut Context) {
        self.update_with(context, |_| {});
    }

    /// `update`, passing the propagator's own tags to `other`.
    pub fn update_with(&mut self, context: &mut Context, mut other: impl FnMut(u32)) {
        self.rewind(context.domains());
        while let Some(tag) = context.next_event() {
            if tag < self.first_free_tag() { self.apply(tag) } else { other(tag) }
        }
        context.charge(self.log.len() - self.fresh);
        context.put(self.logged, self.log.len() as i64);
    }

    /// Undoes what a backjump has undone. At a fixpoint, as in `suggest`, that makes the view current.
    pub fn rewind(&mut self, domains: &Domains) {
        self.fresh = domains.get(self.logged) as usize;
        for position in (self.fresh..self.log.len()).rev() {
            let tag = self.log[position];
            self.states[tag as usize / 2] = State::Open;
            match self.change(tag) {
                Change::ArcChosen(arc) => self.count_chosen(arc, -1),
                Change::ArcRemoved(arc) => self.possible.show(arc),
                Change::NodeChosen(_) | Change::NodeRemoved(_) => {}
            }
        }
        self.log.truncate(self.fresh);
    }

    fn apply(&mut self, tag: u32) {
        debug_assert_eq!(self.states[tag as usize / 2], State::Open);
        self.states[tag as usize / 2] = if tag.is_multiple_of(2) { State::Chosen } else { State::Removed };
        self.log.push(tag);
        match self.change(tag) {
            Change::ArcChosen(arc) => self.count_chosen(arc, 1),
            Change::ArcRemoved(arc) => self.possible.hide(arc),
            Change::NodeChosen(_) | Change::NodeRemoved(_) => {}
        }
    }

    fn count_chosen(&mut self, arc: usize, step: i32) {
        let (tail, head) = self.graph.ends(arc);
        for (node, side) in [(tail, 0), (head, 1)] {
            self.chosen_degrees[node][side] = self.chosen_degrees[node][side].wrapping_add_signed(step);
        }
    }

    fn change(&self, tag: u32) -> Change {
        let item = tag as usize / 2;
        match (item.checked_sub(self.graph.arc_count()), tag.is_multiple_of(2)) {
            (None, true) => Change::ArcChosen(item),
            (None, false) => Change::ArcRemoved(item),
            (Some(node), true) => Change::NodeChosen(node),
            (Some(node), false) => Change::NodeRemoved(node),
        }
    }

    /// What the latest update brought, in trail order. The first brings all that holds at the root.
    pub fn changes(&self) -> impl ExactSizeIterator<Item = Change> + Clone + '_ {
        self.log[self.fresh..].iter().map(|&tag| self.change(tag))
    }

    /// Every arc, whatever its state.
    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The same graph, in which the links of removed arcs are hidden. Their order is arbitrary.
    #[inline]
    pub fn possible(&self) -> &Graph {
        &self.possible
    }

    #[inline]
    pub fn arc_atom(&self, arc: usize) -> Atom {
        self.atoms[arc]
    }

    #[inline]
    pub fn node_atom(&self, node: usize) -> Atom {
        self.atoms[self.graph.arc_count() + node]
    }

    /// The atom that holds once `change` has happened.
    pub fn atom_of(&self, change: Change) -> Atom {
        match change {
            Change::ArcChosen(arc) => self.arc_atom(arc),
            Change::ArcRemoved(arc) => !self.arc_atom(arc),
            Change::NodeChosen(node) => self.node_atom(node),
            Change::NodeRemoved(node) => !self.node_atom(node),
        }
    }

    #[inline]
    pub fn arc_state(&self, arc: usize) -> State {
        self.states[arc]
    }

    #[inline]
    pub fn node_state(&self, node: usize) -> State {
        self.states[self.graph.arc_count() + node]
    }

    /// The number of chosen arcs at `node`; `possible().degree` counts the open ones too.
    #[inline]
    pub fn chosen_degree(&self, node: usize, direction: Direction) -> usize {
        let [leaving, entering] = self.chosen_degrees[node];
        (match direction {
            Direction::Forward => leaving,
            Direction::Backward => entering,
            Direction::Undirected => leaving + entering,
        }) as usize
    }

    /// The filter of the arcs that are not false under `bounds`.
    pub fn possible_in<'a>(&'a self, bounds: &'a impl Bounds) -> impl Fn(usize) -> bool + Copy + 'a {
        move |arc| !bounds.is_false(self.atoms[arc])
    }

    /// The filter of the arcs that are true under `bounds`.
    pub fn chosen_in<'a>(&'a self, bounds: &'a impl Bounds) -> impl Fn(usize) -> bool + Copy + 'a {
        move |arc| bounds.is_true(self.atoms[arc])
    }

    /// Appends the atoms of the path by which `reach` came to `node`.
    pub fn explain_path(&self, reach: &Reach, node: usize, out: &mut Vec<Atom>) {
        out.extend(reach.path(&self.graph, node).map(|arc| self.atoms[arc]));
    }
}
