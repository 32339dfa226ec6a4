//! The fewest arcs and nodes of a graph without isolated nodes (Properties 2 and 6 of Beldiceanu, Petit and Rochart).

use super::counts::Estimate;
use super::snapshot::SubgraphSnapshot;
use crate::algorithms::cover::HittingSet;
use crate::algorithms::graph::Direction::Undirected;
use crate::algorithms::graph::Matching;
use crate::engine::{Change, State};

/// The chosen arcs, and a least edge cover of the chosen nodes that they leave bare: an arc for each such node,
/// less one for each pair in a maximum matching of them.
pub struct FewestArcs {
    is_bare: Vec<bool>,
    matching: Matching,
}

impl FewestArcs {
    pub fn new(node_count: usize) -> FewestArcs {
        FewestArcs { is_bare: vec![false; node_count], matching: Matching::new(node_count) }
    }
}

impl Estimate for FewestArcs {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        let (FewestArcs { is_bare, matching }, graph) = (self, &snapshot.graph);
        for (node, is_bare) in is_bare.iter_mut().enumerate() {
            *is_bare = snapshot.node(node) == State::Chosen && !snapshot.has_chosen_arc(node, Undirected);
        }
        let pairs = matching
            .run(graph, |arc| snapshot.is_possible(arc) && is_bare[graph.tail(arc)] && is_bare[graph.head(arc)]);
        (snapshot.arcs(State::Chosen).count() + is_bare.iter().filter(|&&is_bare| is_bare).count() - pairs) as i64
    }

    fn justify(&mut self, snapshot: &SubgraphSnapshot, _needed: i64, out: &mut Vec<Change>) {
        let FewestArcs { is_bare, matching } = self;
        out.extend(snapshot.arcs(State::Chosen).map(Change::ArcChosen));
        out.extend(snapshot.nodes(State::Chosen).filter(|&node| is_bare[node]).map(Change::NodeChosen));
        out.extend(snapshot.absences(|a, b| is_bare[a] && is_bare[b] && matching.would_break_bound(a, b)));
    }
}

/// The extra classes of nodes that it takes to give some chosen nodes a neighbour each.
pub struct Company {
    /// The chosen nodes whose possible neighbours are all in classes that are not counted yet.
    lonely: Vec<usize>,
    hitting: HittingSet,
    classes: Vec<usize>,
}

impl Company {
    pub fn new(node_count: usize) -> Company {
        Company { lonely: Vec::with_capacity(node_count), hitting: HittingSet::default(), classes: Vec::new() }
    }

    /// `new_class` gives the class of a node, which is below the number of nodes, unless it is counted already.
    pub fn fewest(&mut self, snapshot: &SubgraphSnapshot, new_class: impl Fn(usize) -> Option<usize>) -> usize {
        self.lonely.clear();
        self.hitting.clear(snapshot.graph.node_count());
        for node in snapshot.nodes(State::Chosen) {
            if snapshot.neighbours(node, Undirected).all(|next| new_class(next).is_some()) {
                self.classes.extend(snapshot.neighbours(node, Undirected).filter_map(&new_class));
                self.classes.sort_unstable();
                self.classes.dedup();
                self.hitting.add(self.classes.drain(..));
                self.lonely.push(node);
            }
        }
        if self.lonely.is_empty() { 0 } else { self.hitting.lower_bound() }
    }

    /// That the lonely nodes are chosen, and have no other neighbours.
    pub fn justify(&self, snapshot: &SubgraphSnapshot, out: &mut Vec<Change>) {
        for &node in &self.lonely {
            out.push(Change::NodeChosen(node));
            out.extend(snapshot.absences_at(node, Undirected));
        }
    }
}

/// The chosen nodes, and a hitting set of the neighbourhoods of those that have no chosen node to be joined to.
pub struct FewestNodes(Company);

impl FewestNodes {
    pub fn new(node_count: usize) -> FewestNodes {
        FewestNodes(Company::new(node_count))
    }
}

impl Estimate for FewestNodes {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        let extra = self.0.fewest(snapshot, |node| (snapshot.node(node) == State::Open).then_some(node));
        (snapshot.nodes(State::Chosen).count() + extra) as i64
    }

    fn justify(&mut self, snapshot: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>) {
        out.extend(snapshot.nodes(State::Chosen).take(needed.max(0) as usize).map(Change::NodeChosen));
        if needed > snapshot.nodes(State::Chosen).count() as i64 {
            self.0.justify(snapshot, out);
        }
    }
}
