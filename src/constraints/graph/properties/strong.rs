//! Bounds on the number of strong components (Properties 16 and 18, and Table 3, of Beldiceanu, Petit and Rochart).

use super::components::Anchors;
use super::counts::{Estimate, Refuted};
use super::sizes::Company;
use super::snapshot::SubgraphSnapshot;
use crate::algorithms::graph::Direction::{Backward, Forward};
use crate::algorithms::graph::{Closure, Components, Dominators, Graph, Reach};
use crate::engine::{Change, State};

/// The strong components of the possible graph that hold a chosen node. When there is no room for another, the
/// nodes and arcs that dominate a chosen node, on the way from or to its component's anchor, are forced.
pub struct FewestStrongComponents {
    components: Components,
    anchors: Anchors,
    dominators: Dominators,
    dominates_chosen: Vec<bool>,
    /// By component: how many of the anchors in a reason lie in it or before it.
    layers: Vec<i64>,
}

impl FewestStrongComponents {
    pub fn new(node_count: usize) -> FewestStrongComponents {
        FewestStrongComponents {
            components: Components::new(node_count),
            anchors: Anchors::new(node_count),
            dominators: Dominators::new(node_count),
            dominates_chosen: vec![false; node_count],
            layers: Vec::with_capacity(node_count),
        }
    }
}

impl Estimate for FewestStrongComponents {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        self.components.strong(&snapshot.graph, |arc| snapshot.is_possible(arc));
        self.anchors.find(snapshot, &self.components)
    }

    /// Cuts the topological order into layers with one anchor each. No arc leads back to an earlier layer.
    fn justify(&mut self, snapshot: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>) {
        let FewestStrongComponents { components, anchors, layers, .. } = self;
        if needed <= 0 {
            return;
        }
        anchors.nodes.sort_unstable_by_key(|&node| components.of(node));
        out.extend(anchors.nodes[..needed as usize].iter().copied().map(Change::NodeChosen));
        let mut passed = 0;
        layers.clear();
        layers.extend(anchors.is_anchored.iter().map(|&is_anchored| {
            passed += i64::from(is_anchored);
            passed.clamp(1, needed)
        }));
        out.extend(snapshot.absences(|tail, head| layers[components.of(tail)] > layers[components.of(head)]));
    }

    fn refute(&mut self, snapshot: &SubgraphSnapshot, slack: i64, out: &mut Refuted) {
        if slack > 0 {
            return;
        }
        let (FewestStrongComponents { components, anchors, dominators, dominates_chosen, .. }, graph) =
            (self, &snapshot.graph);
        out.sure.extend(anchors.additions(snapshot, components));
        let is_inner =
            |arc| snapshot.is_possible(arc) && components.of(graph.tail(arc)) == components.of(graph.head(arc));
        for direction in [Forward, Backward] {
            dominators.run(graph, direction, anchors.nodes.iter().copied(), is_inner);
            dominates_chosen.fill(false);
            for node in dominators.nodes().rev() {
                if let Some(above) = dominators.immediate(node)
                    && (dominates_chosen[node] || snapshot.node(node) == State::Chosen)
                {
                    dominates_chosen[above] = true;
                    out.sure.extend((snapshot.node(node) == State::Open).then_some(Change::NodeRemoved(node)));
                    let entry = dominators.only_entry(graph, direction, node, is_inner);
                    out.sure.extend(entry.filter(|&arc| snapshot.arc(arc) == State::Open).map(Change::ArcRemoved));
                }
            }
        }
    }
}

/// Without isolated nodes: also a hitting set of the strong components that could keep the lonely nodes company.
pub struct FewestProperStrongComponents {
    plain: FewestStrongComponents,
    company: Company,
}

impl FewestProperStrongComponents {
    pub fn new(node_count: usize) -> FewestProperStrongComponents {
        FewestProperStrongComponents {
            plain: FewestStrongComponents::new(node_count),
            company: Company::new(node_count),
        }
    }
}

impl Estimate for FewestProperStrongComponents {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        let anchored = self.plain.evaluate(snapshot);
        let FewestStrongComponents { components, anchors, .. } = &self.plain;
        let new_class = |node| Some(components.of(node)).filter(|&component| !anchors.is_anchored[component]);
        anchored + self.company.fewest(snapshot, new_class) as i64
    }

    fn justify(&mut self, snapshot: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>) {
        let FewestStrongComponents { components, anchors, .. } = &self.plain;
        if needed <= anchors.nodes.len() as i64 {
            return self.plain.justify(snapshot, needed, out);
        }
        out.extend(anchors.nodes.iter().copied().map(Change::NodeChosen));
        out.extend(snapshot.absences(|tail, head| components.of(tail) > components.of(head)));
        self.company.justify(snapshot, out);
    }
}

/// The strong components that the chosen arcs make of the nodes that are not removed.
pub struct MostStrongComponents {
    components: Components,
    reach: Reach,
    closure: Option<Closure>,
}

impl MostStrongComponents {
    /// The transitive closure is kept for graphs of up to `closure_nodes`.
    pub fn new(graph: &Graph, closure_nodes: usize) -> MostStrongComponents {
        let node_count = graph.node_count();
        let closure = (node_count <= closure_nodes).then(|| Closure::new(node_count, graph.arc_count()));
        MostStrongComponents { components: Components::new(node_count), reach: Reach::new(node_count), closure }
    }
}

impl Estimate for MostStrongComponents {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        self.components.strong(&snapshot.graph, |arc| snapshot.is_chosen(arc));
        snapshot.nodes(State::Removed).count() as i64 - self.components.count() as i64
    }

    /// A tree out of one node of each component, and a tree into it, hold the component together.
    fn justify(&mut self, snapshot: &SubgraphSnapshot, _needed: i64, out: &mut Vec<Change>) {
        let (MostStrongComponents { components, reach, .. }, graph) = (self, &snapshot.graph);
        out.extend(snapshot.nodes(State::Removed).map(Change::NodeRemoved));
        let is_inner =
            |arc| snapshot.is_chosen(arc) && components.of(graph.tail(arc)) == components.of(graph.head(arc));
        for direction in [Forward, Backward] {
            let roots = (0..components.count()).filter_map(|component| components.members(component).next());
            reach.run(graph, direction, roots, is_inner);
            out.extend(reach.nodes().filter_map(|node| reach.parent_arc(node)).map(Change::ArcChosen));
        }
    }

    /// An arc can close a circuit only if it runs against the topological order, between two chosen arcs.
    /// The closure tells whether it does; without one it is only suspected.
    fn refute(&mut self, snapshot: &SubgraphSnapshot, slack: i64, out: &mut Refuted) {
        if slack > 0 {
            return;
        }
        out.sure.extend(snapshot.nodes(State::Open).map(Change::NodeRemoved));
        for head in snapshot.nodes(State::Chosen).filter(|&head| snapshot.has_chosen_arc(head, Forward)) {
            let closing = snapshot.graph.around(head, Backward).filter(|&(arc, tail)| {
                snapshot.arc(arc) == State::Open
                    && self.components.of(tail) > self.components.of(head)
                    && snapshot.has_chosen_arc(tail, Backward)
            });
            out.suspected.extend(closing.map(|(arc, _)| Change::ArcChosen(arc)));
        }
        if let Some(closure) = self.closure.as_mut().filter(|_| !out.suspected.is_empty()) {
            out.suspected.clear();
            let graph = &snapshot.graph;
            closure.run(graph, |arc| snapshot.is_chosen(arc));
            let closing = snapshot.arcs(State::Open).filter(|&arc| {
                let (tail, head) = graph.ends(arc);
                closure.components().of(tail) != closure.components().of(head) && closure.reaches(head, tail)
            });
            out.sure.extend(closing.map(Change::ArcChosen));
        }
    }
}
