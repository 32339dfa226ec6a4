//! The chosen arcs form no directed cycle. Domain consistent.
//!
//! When an arc is chosen, every arc from what its head reaches to what reaches its tail is removed. The reason is
//! the chosen path that the arc would close. Each chosen arc costs O(m).

use std::sync::Arc;

use super::acyclic::explain_cycle;
use crate::algorithms::graph::{Direction, Reach};
use crate::engine::{Atom, Context, GraphVar, Outcome, Past, Priority, Propagator, State, Subscriptions};
use crate::lowering::Builder;

pub struct Dag {
    graph: Arc<GraphVar>,
    after: Reach,
    before: Reach,
}

impl Dag {
    pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>) {
        let n = graph.nodes.len();
        let dag = Dag { graph: graph.clone(), after: Reach::new(n), before: Reach::new(n) };
        builder.add(dag);
    }
}

impl Propagator for Dag {
    fn name(&self) -> &'static str {
        "dag"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        let graph = view.possible();
        let is_chosen = |arc| view.arc_state(arc) == State::Chosen;
        for chosen in view.newly_chosen() {
            self.after.run(graph, Direction::Forward, [graph.head(chosen)], is_chosen);
            self.before.run(graph, Direction::Backward, [graph.tail(chosen)], is_chosen);
            context.charge(self.before.nodes().len());
            for node in self.after.nodes() {
                context.charge(1 + graph.degree(node, Direction::Forward));
                for (arc, _) in graph.around(node, Direction::Forward).filter(|&(_, next)| self.before.contains(next)) {
                    context.infer_lazily(!self.graph.arcs[arc], arc as u32)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        explain_cycle(&self.graph, &mut self.after, Direction::Forward, payload as usize, past, out);
    }
}
