//! The fewest arcs and nodes of a graph without isolated nodes (Properties 2 and 6 of Beldiceanu, Petit and Rochart).

use super::counts::Estimate;
use super::snapshot::SubgraphSnapshot;
use crate::algorithms::cover::HittingSet;
use crate::algorithms::graph::Direction::Undirected;
use crate::algorithms::graph::Matching;
use crate::constraints::graph::view::{Change, State};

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
    fn evaluate(&mut self, picture: &SubgraphSnapshot) -> i64 {
        let (FewestArcs { is_bare, matching }, graph) = (self, &picture.graph);
        for (node, is_bare) in is_bare.iter_mut().enumerate() {
            *is_bare = picture.node(node) == State::Chosen && !picture.has_chosen_arc(node, Undirected);
        }
        let pairs =
            matching.run(graph, |arc| picture.is_possible(arc) && is_bare[graph.tail(arc)] && is_bare[graph.head(arc)]);
        (picture.arcs(State::Chosen).count() + is_bare.iter().filter(|&&is_bare| is_bare).count() - pairs) as i64
    }

    fn justify(&mut self, picture: &SubgraphSnapshot, _needed: i64, out: &mut Vec<Change>) {
        let FewestArcs { is_bare, matching } = self;
        out.extend(picture.arcs(State::Chosen).map(Change::ArcChosen));
        out.extend(picture.nodes(State::Chosen).filter(|&node| is_bare[node]).map(Change::NodeChosen));
        out.extend(picture.absences(|a, b| is_bare[a] && is_bare[b] && matching.would_break_bound(a, b)));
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
    pub fn fewest(&mut self, picture: &SubgraphSnapshot, new_class: impl Fn(usize) -> Option<usize>) -> usize {
        self.lonely.clear();
        self.hitting.clear(picture.graph.node_count());
        for node in picture.nodes(State::Chosen) {
            if picture.neighbours(node, Undirected).all(|next| new_class(next).is_some()) {
                self.classes.extend(picture.neighbours(node, Undirected).filter_map(&new_class));
                self.classes.sort_unstable();
                self.classes.dedup();
                self.hitting.add(self.classes.drain(..));
                self.lonely.push(node);
            }
        }
        if self.lonely.is_empty() { 0 } else { self.hitting.lower_bound() }
    }

    /// That the lonely nodes are chosen, and have no other neighbours.
    pub fn justify(&self, picture: &SubgraphSnapshot, out: &mut Vec<Change>) {
        for &node in &self.lonely {
            out.push(Change::NodeChosen(node));
            out.extend(picture.absences_at(node, Undirected));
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
    fn evaluate(&mut self, picture: &SubgraphSnapshot) -> i64 {
        let extra = self.0.fewest(picture, |node| (picture.node(node) == State::Open).then_some(node));
        (picture.nodes(State::Chosen).count() + extra) as i64
    }

    fn justify(&mut self, picture: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>) {
        out.extend(picture.nodes(State::Chosen).take(needed.max(0) as usize).map(Change::NodeChosen));
        if needed > picture.nodes(State::Chosen).count() as i64 {
            self.0.justify(picture, out);
        }
    }
}
