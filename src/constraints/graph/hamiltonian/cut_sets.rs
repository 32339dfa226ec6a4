//! The chosen edges of a simple graph form one cycle through all of its three or more nodes.
//!
//! Clauses or rows give each node two edges, which forces chains of them. The propagator knows the two ends of each
//! chain, at O(1) for each chosen edge, and removes the edge between them unless the chain holds every node.
//!
//! The reason is the cut-set clause of the chain's nodes: some edge must leave them (Ohashi et al., SAT 2025). It is
//! made only when analysis asks, and unlike the chain itself it rules out every cycle on those nodes.

use std::sync::Arc;

use crate::algorithms::graph::Direction::Undirected;
use crate::algorithms::graph::{Graph, Reach};
use crate::engine::{
    Atom, Bounds, Context, Engine, GraphVar, Outcome, Past, Priority, Propagator, Subscriptions, TrailedInt,
};

/// Makes a Boolean for each edge.
pub fn post(engine: &mut Engine, graph: &Graph) -> Arc<GraphVar> {
    let n = graph.node_count();
    let edges =
        (0..graph.arc_count()).map(|edge| (graph.tail(edge), graph.head(edge), engine.new_var(0, 1).at_least(1)));
    let graph = Arc::new(GraphVar::new(vec![Atom::TRUE; n], edges));
    for node in 0..n {
        exactly_two(engine, &graph.around(node, Undirected).map(|(edge, _)| graph.arcs[edge]).collect::<Vec<_>>());
    }
    let far_ends = (0..n).map(|node| engine.new_trailed_int(node as i64)).collect();
    let sizes = (0..n).map(|_| engine.new_trailed_int(1)).collect();
    engine.add_propagator(Box::new(CutSets { graph: graph.clone(), far_ends, sizes, reach: Reach::new(n) }));
    graph
}

fn exactly_two(engine: &mut Engine, edges: &[Atom]) {
    if edges.len() < 2 {
        engine.add_clause(&[]);
    } else if edges.len() > engine.parameters().hamiltonian_clause_degree {
        engine.add_row(Atom::TRUE, &edges.iter().map(|edge| (1, edge.var)).collect::<Vec<_>>(), 2);
        engine.add_row(Atom::TRUE, &edges.iter().map(|edge| (1, -edge.var)).collect::<Vec<_>>(), -2);
    } else {
        for i in 0..edges.len() {
            engine.add_clause(&[&edges[..i], &edges[i + 1..]].concat());
            for j in 0..i {
                edges[..j].iter().for_each(|&third| engine.add_clause(&[!edges[i], !edges[j], !third]));
            }
        }
    }
}

/// It runs after the clauses and rows, so no node has three chosen edges, and one that has two has no other.
struct CutSets {
    graph: Arc<GraphVar>,
    /// For a node that ends a chain: the other end, and the number of nodes. A lone node is a chain.
    far_ends: Vec<TrailedInt>,
    sizes: Vec<TrailedInt>,
    reach: Reach,
}

impl Propagator for CutSets {
    fn name(&self) -> &'static str {
        "circuit_cut_sets"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.graph.arcs.iter().zip(0..).for_each(|(&atom, edge)| subscriptions.tagged(atom, edge));
    }

    /// The edge that would close a short cycle is removed as its chain forms, so a chosen one fails there.
    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let graph = &*self.graph;
        while let Some(edge) = context.next_event() {
            let (u, v) = graph.ends(edge as usize);
            let [a, b] = [u, v].map(|node| context.get(self.far_ends[node]) as usize);
            let size = context.get(self.sizes[u]) + context.get(self.sizes[v]);
            for (end, far_end) in [(a, b), (b, a)] {
                context.put(self.far_ends[end], far_end as i64);
                context.put(self.sizes[end], size);
            }
            context.charge(8 + graph.degree(a, Undirected));
            if (3..graph.node_count() as i64).contains(&size)
                && let Some((closing, _)) = graph.around(a, Undirected).find(|&(_, next)| next == b)
            {
                context.infer_lazily(!graph.arcs[closing], closing as u32)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (graph, closing) = (&*self.graph, payload as usize);
        let is_in_chain = |edge: usize| edge != closing && past.is_true(graph.arcs[edge]);
        self.reach.run(graph, Undirected, [graph.tail(closing)], is_in_chain);
        past.charge(2 * self.reach.work);
        for node in self.reach.nodes() {
            let links = graph.around(node, Undirected);
            let leaving = links.clone().filter(|&(_, next)| !self.reach.contains(next)).map(|link| graph.arcs[link.0]);
            if leaving.clone().all(|atom| past.is_false(atom)) {
                out.extend(leaving.filter(|&atom| !past.root().is_false(atom)).map(|atom| !atom));
            } else {
                // An end of the chain: the closing edge would be its second.
                out.extend(links.filter(|link| is_in_chain(link.0)).map(|link| graph.arcs[link.0]));
            }
        }
    }
}
