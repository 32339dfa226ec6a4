//! Bounds on the number of connected components (Properties 10 and 14, and Table 3, of Beldiceanu, Petit and
//! Rochart). All take near-linear time, apart from the matching, which starts from the previous one.

use super::counts::{Estimate, Refuted};
use super::snapshot::SubgraphSnapshot;
use crate::algorithms::graph::Direction::Undirected;
use crate::algorithms::graph::{Blocks, Components, Graph, Matching, UnionFind};
use crate::engine::{Change, State};

/// The components that hold a chosen node.
pub struct Anchors {
    /// A chosen node in each of them.
    pub nodes: Vec<usize>,
    /// By component.
    pub is_anchored: Vec<bool>,
}

impl Anchors {
    pub fn new(node_count: usize) -> Anchors {
        Anchors { nodes: Vec::with_capacity(node_count), is_anchored: vec![false; node_count] }
    }

    pub fn find(&mut self, snapshot: &SubgraphSnapshot, components: &Components) -> i64 {
        self.is_anchored.fill(false);
        self.nodes.clear();
        let is_first = |&node: &usize| !std::mem::replace(&mut self.is_anchored[components.of(node)], true);
        self.nodes.extend(snapshot.nodes(State::Chosen).filter(is_first));
        self.nodes.len() as i64
    }

    /// The choices of a node that would anchor one more component.
    pub fn additions(&self, snapshot: &SubgraphSnapshot, components: &Components) -> impl Iterator<Item = Change> {
        snapshot.nodes(State::Open).filter(|&node| !self.is_anchored[components.of(node)]).map(Change::NodeChosen)
    }
}

/// The components of the possible graph that hold a chosen node. Bridges and articulation points between chosen
/// nodes are forced when there is no room for the pieces that they would leave.
pub struct FewestComponents {
    components: Components,
    anchors: Anchors,
    blocks: Blocks,
    has_chosen_below: Vec<bool>,
    /// How many more anchored components there would be without each node.
    splits: Vec<i64>,
}

impl FewestComponents {
    pub fn new(node_count: usize) -> FewestComponents {
        FewestComponents {
            components: Components::new(node_count),
            anchors: Anchors::new(node_count),
            blocks: Blocks::new(node_count),
            has_chosen_below: vec![false; node_count],
            splits: vec![0; node_count],
        }
    }
}

impl Estimate for FewestComponents {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        self.components.connected(&snapshot.graph, |arc| snapshot.is_possible(arc));
        self.anchors.find(snapshot, &self.components)
    }

    /// Encloses the smallest components. One more needs only its anchor, as it lies outside them.
    fn justify(&mut self, snapshot: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>) {
        let components = &self.components;
        self.anchors.nodes.sort_unstable_by_key(|&node| components.size(components.of(node)));
        let anchors = &self.anchors.nodes[..needed.max(0) as usize];
        out.extend(anchors.iter().copied().map(Change::NodeChosen));
        for component in anchors.iter().rev().skip(1).map(|&anchor| components.of(anchor)) {
            let links = components.members(component).flat_map(|node| snapshot.graph.around(node, Undirected));
            out.extend(
                links.filter(|&(_, next)| components.of(next) != component).map(|(arc, _)| snapshot.absence(arc)),
            );
        }
    }

    fn refute(&mut self, snapshot: &SubgraphSnapshot, slack: i64, out: &mut Refuted) {
        if slack == 0 {
            out.sure.extend(self.anchors.additions(snapshot, &self.components));
        } else if snapshot.nodes(State::Open).all(|node| snapshot.graph.degree(node, Undirected) as i64 <= slack + 1) {
            return;
        }
        self.blocks.run(&snapshot.graph, self.anchors.nodes.iter().copied(), |arc| snapshot.is_possible(arc));
        self.has_chosen_below.fill(false);
        self.splits.fill(0);
        for node in self.blocks.nodes().rev() {
            if snapshot.node(node) == State::Open && self.splits[node] > slack {
                out.sure.push(Change::NodeRemoved(node));
            }
            if let Some(parent) = self.blocks.parent(node)
                && (self.has_chosen_below[node] || snapshot.node(node) == State::Chosen)
            {
                self.has_chosen_below[parent] = true;
                self.splits[parent] += i64::from(self.blocks.separator_above(node).is_some());
                let bridge = self.blocks.bridge_above(node).filter(|&arc| slack == 0 && !snapshot.is_chosen(arc));
                out.sure.extend(bridge.map(Change::ArcRemoved));
            }
        }
    }
}

/// A spanning forest of the chosen arcs.
struct ChosenForest {
    trees: UnionFind,
    arcs: Vec<usize>,
}

impl ChosenForest {
    fn new(node_count: usize) -> ChosenForest {
        ChosenForest { trees: UnionFind::new(node_count), arcs: Vec::with_capacity(node_count) }
    }

    fn grow(&mut self, snapshot: &SubgraphSnapshot) {
        self.trees.undo_to(0);
        self.arcs.clear();
        let joins = |&arc: &usize| self.trees.union(snapshot.graph.tail(arc), snapshot.graph.head(arc));
        self.arcs.extend(snapshot.arcs(State::Chosen).filter(joins));
    }
}

/// Every node that is not removed, less one for each arc of a spanning forest of the chosen arcs.
pub struct MostComponents(ChosenForest);

impl MostComponents {
    pub fn new(node_count: usize) -> MostComponents {
        MostComponents(ChosenForest::new(node_count))
    }
}

impl Estimate for MostComponents {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        self.0.grow(snapshot);
        (snapshot.nodes(State::Removed).count() + self.0.arcs.len()) as i64 - snapshot.graph.node_count() as i64
    }

    fn justify(&mut self, snapshot: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>) {
        let losses = snapshot.nodes(State::Removed).map(Change::NodeRemoved);
        let losses = losses.chain(self.0.arcs.iter().copied().map(Change::ArcChosen));
        out.extend(losses.take((needed + snapshot.graph.node_count() as i64).max(0) as usize));
    }

    fn refute(&mut self, snapshot: &SubgraphSnapshot, slack: i64, out: &mut Refuted) {
        if slack == 0 {
            out.sure.extend(snapshot.nodes(State::Open).map(Change::NodeRemoved));
            let joins = |&arc: &usize| !self.0.trees.same(snapshot.graph.tail(arc), snapshot.graph.head(arc));
            out.sure.extend(snapshot.arcs(State::Open).filter(joins).map(Change::ArcChosen));
        }
    }
}

/// Without isolated nodes: the components of the chosen arcs, and a maximum matching of the nodes that these do
/// not touch, in which a loop may match its node alone.
pub struct MostProperComponents {
    forest: ChosenForest,
    is_touched: Vec<bool>,
    /// The graph with each loop led to a second copy of its node.
    unfolded: Graph,
    matching: Matching,
}

impl MostProperComponents {
    pub fn new(graph: &Graph) -> MostProperComponents {
        let n = graph.node_count();
        let arcs = (0..graph.arc_count()).map(|arc| unfold(graph.tail(arc), graph.head(arc), n));
        MostProperComponents {
            forest: ChosenForest::new(n),
            is_touched: vec![false; n],
            unfolded: Graph::new(2 * n, arcs),
            matching: Matching::new(2 * n),
        }
    }
}

fn unfold(tail: usize, head: usize, node_count: usize) -> (usize, usize) {
    (tail, if tail == head { node_count + head } else { head })
}

impl Estimate for MostProperComponents {
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64 {
        let (MostProperComponents { forest, is_touched, unfolded, matching }, graph) = (self, &snapshot.graph);
        forest.grow(snapshot);
        for (node, is_touched) in is_touched.iter_mut().enumerate() {
            *is_touched = snapshot.has_chosen_arc(node, Undirected);
        }
        let is_spare = |arc| snapshot.is_possible(arc) && !is_touched[graph.tail(arc)] && !is_touched[graph.head(arc)];
        let touched = is_touched.iter().filter(|&&is_touched| is_touched).count();
        -((touched - forest.arcs.len() + matching.run(unfolded, is_spare)) as i64)
    }

    fn justify(&mut self, snapshot: &SubgraphSnapshot, _needed: i64, out: &mut Vec<Change>) {
        out.extend(self.forest.arcs.iter().copied().map(Change::ArcChosen));
        out.extend(snapshot.absences(|tail, head| {
            let (a, b) = unfold(tail, head, self.is_touched.len());
            !self.is_touched[tail] && !self.is_touched[head] && self.matching.would_break_bound(a, b)
        }));
    }
}
