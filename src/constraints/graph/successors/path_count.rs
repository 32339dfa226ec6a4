//! The least number of paths, from a flow on the strong components (Lorca 2007, 6.1.2 and 6.2).
//!
//! 1. A component needs one path. If it falls apart without some dominator, it needs as many as the same flow finds
//!    on its pieces and that dominator.
//! 2. `PathCover` bounds the count from these demands.
//! 3. If the count can be no more, no further path enters the flow's cut, and none ends outside it.
//!
//! The reason is the removed arcs that leave the cuts. The bound holds for any partition of the nodes, so the reason
//! need not say why the components are apart. Other propagators decide the constraint, so this one is throttled.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::algorithms::flow::{PathCover, Side};
use crate::algorithms::graph::{Components, Direction, Dominators, Graph, Marks};
use crate::engine::{Atom, Bounds, Context, GraphVar, Int, Outcome, Priority, Propagator, Subscriptions, Throttle};
use crate::lowering::Builder;

/// A smaller component is one path, however it falls apart.
const FEWEST_TO_SPLIT: usize = 4;

struct PathCount {
    graph: Arc<GraphVar>,
    count: Int,
    components: Components,
    pieces: Components,
    dominators: Dominators,
    cover: PathCover,
    /// By component.
    demands: Vec<u32>,
    /// By node: its part in the cut that proves its component's demand, if that is above one.
    inner_sides: Vec<Side>,
    /// The possible arcs.
    arcs: Vec<usize>,
    marks: Marks,
    reason: Vec<Atom>,
}

pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, count: Int) {
    let n = graph.node_count();
    let propagator = PathCount {
        graph: graph.clone(),
        count,
        components: Components::new(n),
        pieces: Components::new(n),
        dominators: Dominators::new(n),
        cover: PathCover::default(),
        demands: Vec::new(),
        inner_sides: vec![Side::default(); n],
        arcs: Vec::new(),
        marks: Marks::new(n),
        reason: Vec::new(),
    };
    builder.add_throttled(propagator, Throttle::new(builder.parameters()));
}

impl PathCount {
    /// The nodes without which a component may fall apart: one of its nodes, and the dominators of the paths to and
    /// from that one. They are grouped by component, and those with most arcs come first.
    fn splitters(&mut self, graph: &Graph) -> Vec<usize> {
        let PathCount { components, dominators, marks, .. } = self;
        let large = (0..components.count()).filter(|&component| components.size(component) >= FEWEST_TO_SPLIT);
        let degree = |node| graph.degree(node, Direction::Undirected);
        let hubs: Vec<usize> = large.filter_map(|large| components.members(large).max_by_key(|&k| degree(k))).collect();
        let mut splitters = hubs.clone();
        marks.clear();
        hubs.iter().for_each(|&hub| _ = marks.insert(hub));
        for direction in [Direction::Forward, Direction::Backward] {
            let is_inside = |arc| components.of(graph.tail(arc)) == components.of(graph.head(arc));
            dominators.run(graph, direction, hubs.iter().copied(), is_inside);
            let found = dominators.nodes().filter_map(|node| dominators.immediate(node));
            splitters.extend(found.filter(|&node| marks.insert(node)));
        }
        splitters.sort_by_key(|&node| (components.of(node), Reverse(degree(node))));
        splitters
    }

    /// Raises the demands. Each round takes one node out of every component, so that they share one flow.
    fn split_components(&mut self, graph: &Graph, most_rounds: usize) -> usize {
        let splitters = self.splitters(graph);
        let PathCount { components, pieces, cover, demands, inner_sides, arcs, marks, .. } = self;
        let lists: Vec<&[usize]> = splitters.chunk_by(|&a, &b| components.of(a) == components.of(b)).collect();
        let rounds = lists.iter().map(|list| list.len()).max().unwrap_or(0).min(most_rounds);
        let is_inside = |arc: usize| components.of(graph.tail(arc)) == components.of(graph.head(arc));
        for round in 0..rounds {
            let taken = lists.iter().filter_map(|list| list.get(round).copied());
            marks.clear();
            taken.clone().for_each(|node| _ = marks.insert(node));
            let is_kept = |arc| !marks.contains(graph.tail(arc)) && !marks.contains(graph.head(arc));
            pieces.strong(graph, is_kept);
            // Each component that was split has its splitter and the rest, and needs more pieces than that.
            if pieces.count() <= components.count() + taken.clone().count() {
                continue;
            }
            let inside = arcs.iter().copied().filter(|&arc| is_inside(arc));
            cover.bound(graph, inside, |node| pieces.of(node), &vec![1; pieces.count()]);
            for component in taken.map(|node| components.of(node)) {
                let demand: i64 = components.members(component).map(|node| cover.shares[node]).sum();
                if demand > demands[component].into() {
                    demands[component] = demand as u32;
                    components.members(component).for_each(|node| inner_sides[node] = cover.sides[node]);
                }
            }
        }
        rounds
    }

    fn explain_cuts(&mut self, context: &Context) {
        let (sides, inner, root) = (&self.cover.sides, &self.inner_sides, context.domains().root());
        self.reason.clear();
        for (tail, head, atom) in self.graph.triples().filter(|&(_, _, atom)| !root.is_false(atom)) {
            let Side { group, is_counted, .. } = sides[tail];
            let is_split = is_counted && group == sides[head].group && self.demands[group as usize] > 1;
            if sides[tail].leaves_towards(sides[head]) || is_split && inner[tail].leaves_towards(inner[head]) {
                self.reason.push(!atom);
            }
        }
    }
}

impl Propagator for PathCount {
    fn name(&self) -> &'static str {
        "path_count"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        subscriptions.upper_bound(self.count);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let graph = context.graph_view().possible();
        let nodes = 0..graph.node_count();
        self.arcs.clear();
        self.arcs.extend(nodes.clone().flat_map(|node| graph.around(node, Direction::Forward)).map(|link| link.0));
        let size = nodes.len() + self.arcs.len();
        context.charge(2 * size);
        self.components.strong(graph, |_| true);
        if self.components.count() == nodes.len() {
            // Without cycles, the matching of `Degrees` is exact.
            return Ok(());
        }
        self.demands.clear();
        self.demands.resize(self.components.count(), 1);
        let rounds = self.split_components(graph, context.parameters().path_split_work / size);
        let components = &self.components;
        let least = self.cover.bound(graph, self.arcs.iter().copied(), |node| components.of(node), &self.demands);
        context.charge((4 + 2 * rounds) * size + self.cover.take_work());
        if least <= context.lb(self.count) && least < context.ub(self.count) {
            return Ok(());
        }
        context.charge(self.graph.size());
        self.explain_cuts(context);
        context.infer(self.count.at_least(least), &self.reason)?;
        if least == context.ub(self.count) {
            self.reason.push(context.ub_atom(self.count));
            let (reason, sides) = (context.share_reason(&self.reason), &self.cover.sides);
            for &arc in self.arcs.iter().filter(|&&arc| sides[graph.tail(arc)].enters_towards(sides[graph.head(arc)])) {
                context.infer_shared(!self.graph.arcs[arc], reason)?;
            }
            for node in nodes.filter(|&node| !sides[node].is_inner_end) {
                context.infer_shared(self.graph.nodes[node], reason)?;
            }
        }
        Ok(())
    }
}
