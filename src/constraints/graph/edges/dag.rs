//! The chosen arcs form no directed cycle. Domain consistent.
//!
//! When an arc is chosen, every arc from what its head reaches to what reaches its tail is removed. The reason is
//! the chosen path that the arc would close. Each chosen arc costs O(m).

use super::acyclic::explain_cycle;
use super::network::Network;
use crate::algorithms::graph::{Direction, Reach};
use crate::constraints::graph::view::{Change, GraphView, State};
use crate::engine::{Atom, Context, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

pub struct Dag {
    view: GraphView,
    after: Reach,
    before: Reach,
}

impl Dag {
    pub fn post(builder: &mut Builder, network: &Network) {
        let n = network.nodes.len();
        let dag = Dag { view: network.view(builder), after: Reach::new(n), before: Reach::new(n) };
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
        self.view.subscribe(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.view.update(context);
        let (view, graph) = (&self.view, self.view.possible());
        let is_chosen = |arc| view.arc_state(arc) == State::Chosen;
        for change in view.changes() {
            let Change::ArcChosen(chosen) = change else { continue };
            self.after.run(graph, Direction::Forward, [graph.head(chosen)], is_chosen);
            self.before.run(graph, Direction::Backward, [graph.tail(chosen)], is_chosen);
            context.charge(self.before.nodes().len());
            for node in self.after.nodes() {
                context.charge(1 + graph.degree(node, Direction::Forward));
                for (arc, _) in graph.around(node, Direction::Forward).filter(|&(_, next)| self.before.contains(next)) {
                    context.infer_lazily(!view.arc_atom(arc), arc as u32)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        explain_cycle(&self.view, &mut self.after, Direction::Forward, payload as usize, past, out);
    }
}
