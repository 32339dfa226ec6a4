//! The one incremental view of each graph variable, which all the propagators on that graph read.
//!
//! The engine logs each decided arc and node once, and wakes the readers. Before a reader runs, the view catches up
//! with the log, at O(1) for each change. Each reader has a cursor into the log, which tells it what is new.

use std::sync::Arc;

use hashbrown::HashMap;

use super::atom::{Atom, Bounds, Var};
use super::domains::{Domains, TrailedInt};
use super::graph_var::{Change, GraphVar};
use crate::algorithms::graph::{Direction, Graph, ShrinkingGraph};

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

/// The graph as it was when the present run began. The run's own inferences appear in the next.
pub struct GraphView {
    possible: ShrinkingGraph,
    /// By item: the arcs, and then the nodes.
    states: Vec<State>,
    /// The chosen arcs out of, and into, each node.
    chosen_degrees: Vec<[u32; 2]>,
    /// Each change as a tag: twice its item, plus one for a removal. `logged` of them have not been undone.
    log: Vec<u32>,
    logged: TrailedInt,
    /// How much of the log the view shows, and where the present reader's part starts.
    applied: usize,
    fresh: usize,
    readers: Vec<u32>,
}

impl GraphView {
    /// Forgets what a backjump has undone.
    fn rewind(&mut self, domains: &Domains) {
        let kept = domains.get(self.logged) as usize;
        while self.applied > kept {
            self.applied -= 1;
            self.show(self.log[self.applied], false);
        }
        self.log.truncate(kept);
    }

    /// Applies a change, or takes the latest back.
    fn show(&mut self, tag: u32, holds: bool) {
        let decided = if tag.is_multiple_of(2) { State::Chosen } else { State::Removed };
        self.states[tag as usize / 2] = if holds { decided } else { State::Open };
        match self.change(tag) {
            Change::ArcChosen(arc) => {
                for (side, node) in <[usize; 2]>::from(self.possible.ends(arc)).into_iter().enumerate() {
                    let degree = &mut self.chosen_degrees[node][side];
                    *degree = if holds { *degree + 1 } else { *degree - 1 };
                }
            }
            Change::ArcRemoved(arc) if holds => self.possible.hide(arc),
            Change::ArcRemoved(arc) => self.possible.show(arc),
            Change::NodeChosen(_) | Change::NodeRemoved(_) => {}
        }
    }

    fn change(&self, tag: u32) -> Change {
        let item = tag as usize / 2;
        match (item.checked_sub(self.possible.arc_count()), tag.is_multiple_of(2)) {
            (None, true) => Change::ArcChosen(item),
            (None, false) => Change::ArcRemoved(item),
            (Some(node), true) => Change::NodeChosen(node),
            (Some(node), false) => Change::NodeRemoved(node),
        }
    }

    /// What is new since the reader's last run on this branch, in trail order. The first run gets all that holds.
    pub fn changes(&self) -> impl ExactSizeIterator<Item = Change> + Clone + '_ {
        self.log[self.fresh..].iter().map(|&tag| self.change(tag))
    }

    /// The chosen arcs among `changes`.
    pub fn newly_chosen(&self) -> impl Iterator<Item = usize> + '_ {
        self.changes().filter_map(|change| if let Change::ArcChosen(arc) = change { Some(arc) } else { None })
    }

    /// The graph, in which the links of removed arcs are hidden. Their order is arbitrary.
    #[inline]
    pub fn possible(&self) -> &Graph {
        &self.possible
    }

    #[inline]
    pub fn arc_state(&self, arc: usize) -> State {
        self.states[arc]
    }

    #[inline]
    pub fn node_state(&self, node: usize) -> State {
        self.states[self.possible.arc_count() + node]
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
}

/// A propagator's place in the log of its graph.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    view: u32,
    read: TrailedInt,
}

/// The views of an engine. Equal graph variables share one.
#[derive(Default)]
pub(super) struct GraphViews {
    views: Vec<GraphView>,
    numbers: HashMap<Arc<GraphVar>, u32>,
    /// By number, for a two-valued variable: the view and the tag of the first item on it, for when it rises.
    /// That takes a twentieth of the room of two subscribers.
    items: Vec<Option<(u32, u32)>>,
}

impl GraphViews {
    /// Adds a reader. If the graph is new, `watch(atom, view, tag)` must see to it that `record` hears of the atoms
    /// that `item_of` does not cover.
    pub fn subscribe(
        &mut self,
        graph: &Arc<GraphVar>,
        reader: u32,
        domains: &mut Domains,
        mut watch: impl FnMut(Atom, u32, u32),
    ) -> Cursor {
        let view = *self.numbers.entry(graph.clone()).or_insert(self.views.len() as u32);
        if view as usize == self.views.len() {
            let mut log = Vec::new();
            self.items.resize(domains.var_count(), None);
            let root = domains.root();
            for (&atom, tag) in graph.arcs.iter().chain(&graph.nodes).zip((0..).step_by(2)) {
                let item = &mut self.items[atom.var.number()];
                if !root.is_open(atom) {
                    log.push(tag + u32::from(root.is_false(atom)));
                } else if item.is_none() && root.ub(atom.var.into()) - root.lb(atom.var.into()) == 1 {
                    *item = Some((view, tag + u32::from(atom.var.is_negated())));
                } else {
                    watch(atom, view, tag);
                    watch(!atom, view, tag + 1);
                }
            }
            self.views.push(GraphView {
                possible: ShrinkingGraph::new(Graph::clone(graph)),
                states: vec![State::Open; graph.size()],
                chosen_degrees: vec![[0; 2]; graph.node_count()],
                logged: domains.new_trailed_int(log.len() as i64),
                log,
                applied: 0,
                fresh: 0,
                readers: Vec::new(),
            });
        }
        self.views[view as usize].readers.push(reader);
        Cursor { view, read: domains.new_trailed_int(0) }
    }

    /// The view and the tag to record when `var` has risen.
    #[inline]
    pub fn item_of(&self, var: Var) -> Option<(u32, u32)> {
        let (view, tag) = (*self.items.get(var.number())?)?;
        Some((view, tag ^ u32::from(var.is_negated())))
    }

    /// Logs a change, and returns the propagators to wake.
    #[inline]
    pub fn record(&mut self, view: u32, tag: u32, domains: &mut Domains) -> &[u32] {
        let view = &mut self.views[view as usize];
        view.rewind(domains);
        view.log.push(tag);
        domains.put(view.logged, view.log.len() as i64);
        &view.readers
    }

    /// Brings a view up to date for one run of a reader.
    pub fn read(&mut self, cursor: Cursor, domains: &mut Domains) -> &GraphView {
        let view = &mut self.views[cursor.view as usize];
        view.rewind(domains);
        while let Some(&tag) = view.log.get(view.applied) {
            view.show(tag, true);
            view.applied += 1;
        }
        view.fresh = domains.get(cursor.read) as usize;
        domains.put(cursor.read, view.applied as i64);
        domains.charge(view.applied - view.fresh);
        view
    }
}
