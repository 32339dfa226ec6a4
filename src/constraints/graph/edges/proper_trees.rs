//! A proper forest has at most one tree for each fragment of two or more nodes, and one for each edge of a maximum
//! matching of the lone nodes, those without a chosen edge (Lorca, 2007, Theorem 4).
//!
//! If it needs that many, an edge is removed when it joins two such fragments, or a fragment to a lone node that every
//! maximum matching covers, or two lone nodes that no maximum matching pairs (Algorithm 2). The thesis finds these
//! by walking alternating paths, which misses blossoms; the Gallai-Edmonds decomposition is used instead.
//!
//! The reason is the chosen edges and the removed edges that would break the Tutte-Berge certificate. A run repairs
//! the previous matching. While the bound is tight it takes O(nm), cut off at a limit.

use std::sync::Arc;

use super::fewest_trees::COUNT;
use super::hints::first_open;
use crate::algorithms::graph::{Direction, Matching, Part};
use crate::engine::{
    Atom, Bounds, Context, Domains, GraphVar, Int, Outcome, Past, Priority, Propagator, State, Subscriptions,
};
use crate::lowering::Builder;

pub struct ProperTrees {
    graph: Arc<GraphVar>,
    count: Int,
    has_hints: bool,
    matching: Matching,
    /// For matchings under an assumption.
    probe: Matching,
    is_lone: Vec<bool>,
}

impl ProperTrees {
    pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, count: Int, has_hints: bool) {
        let n = graph.nodes.len();
        let propagator = ProperTrees {
            graph: graph.clone(),
            count,
            has_hints,
            matching: Matching::new(n),
            probe: Matching::new(n),
            is_lone: vec![false; n],
        };
        builder.add(propagator);
    }

    /// Matches the lone nodes, and returns the most trees there can be. The chosen edges must form no cycle.
    fn most_trees(&mut self, domains: &Domains) -> i64 {
        let (graph, is_lone) = (&*self.graph, &mut self.is_lone);
        domains.charge(3 * graph.node_count() + graph.arc_count());
        is_lone.fill(true);
        let mut chosen = 0;
        for (tail, head, _) in graph.triples().filter(|arc| domains.is_true(arc.2)) {
            (is_lone[tail], is_lone[head], chosen) = (false, false, chosen + 1);
        }
        let is_usable = |arc| is_lone[graph.tail(arc)] && is_lone[graph.head(arc)] && domains.is_open(graph.arcs[arc]);
        (is_lone.iter().filter(|&&is_lone| !is_lone).count() + self.matching.run(graph, is_usable)) as i64 - chosen
    }

    /// The removals that the decomposition shows at once. It counts a node of a fragment as missable.
    fn filter_by_parts(&self, context: &mut Context) -> Outcome {
        let (graph, view) = (&*self.graph, context.graph_view());
        for arc in (0..graph.arc_count()).filter(|&arc| view.arc_state(arc) == State::Open) {
            let ends = [graph.tail(arc), graph.head(arc)];
            let parts = ends.map(|node| self.matching.part(node));
            let has_spare_end =
                ends.iter().any(|&node| self.is_lone[node] && self.matching.part(node) == Part::Missable);
            if !has_spare_end && parts != [Part::Perfect; 2] {
                context.infer_lazily(!self.graph.arcs[arc], arc as u32)?;
            }
        }
        Ok(())
    }

    /// An edge is in a perfect matching exactly if, without one of its ends, the other can be missed.
    fn filter_perfect_part(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        let (graph, matching) = (view.possible(), &self.matching);
        let is_perfect = |node| matching.part(node) == Part::Perfect;
        let doubtful = |node| {
            let is_doubtful = move |&(arc, next): &(usize, usize)| {
                next > node && is_perfect(next) && matching.arc_at(node) != Some(arc)
            };
            graph.around(node, Direction::Undirected).filter(is_doubtful)
        };
        let size = graph.node_count() + graph.arc_count() + 1;
        let nodes = (0..graph.node_count()).filter(|&node| is_perfect(node) && doubtful(node).next().is_some());
        for node in nodes.take(context.parameters().proper_forest_work / size) {
            context.charge(size);
            self.probe.run(graph, |arc| {
                [graph.tail(arc), graph.head(arc)].iter().all(|&end| end != node && is_perfect(end))
                    && view.arc_state(arc) == State::Open
            });
            for (arc, _) in doubtful(node).filter(|&(_, next)| self.probe.part(next) != Part::Missable) {
                context.infer_lazily(!self.graph.arcs[arc], arc as u32)?;
            }
        }
        Ok(())
    }
}

impl Propagator for ProperTrees {
    fn name(&self) -> &'static str {
        "proper_trees"
    }

    /// After `Acyclic`, so that fragments can be counted from their nodes and edges.
    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        subscriptions.lower_bound(self.count);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let most = self.most_trees(context.domains());
        context.infer_lazily(self.count.at_most(most), COUNT)?;
        if context.lb(self.count) == most {
            self.filter_by_parts(context)?;
            self.filter_perfect_part(context)?;
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        let graph = &*self.graph;
        let (possible, chosen) = (graph.possible_in(past), graph.chosen_in(past));
        if payload != COUNT {
            out.push(past.lb_atom(self.count));
        }
        past.charge(3 * graph.size());
        self.is_lone.fill(true);
        for arc in (0..graph.arc_count()).filter(|&arc| arc == payload as usize || chosen(arc)) {
            (self.is_lone[graph.tail(arc)], self.is_lone[graph.head(arc)]) = (false, false);
            out.extend((arc != payload as usize).then(|| graph.arcs[arc]));
        }
        let joins_lone_nodes = |arc| self.is_lone[graph.tail(arc)] && self.is_lone[graph.head(arc)];
        self.probe.run(graph, |arc| joins_lone_nodes(arc) && possible(arc));
        let breaks_bound = |&arc: &usize| self.probe.would_break_bound(graph.tail(arc), graph.head(arc));
        let absent = (0..graph.arc_count()).filter(|&arc| joins_lone_nodes(arc)).filter(breaks_bound);
        out.extend(absent.map(|arc| !graph.arcs[arc]));
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    /// The matching, and then only the edges that the remaining lone nodes force.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.most_trees(domains);
        let matched = (0..self.is_lone.len()).find_map(|node| self.matching.arc_at(node));
        matched
            .map(|arc| self.graph.arcs[arc])
            .or_else(|| first_open(self.graph.arcs.iter().map(|&atom| !atom), domains))
    }
}
