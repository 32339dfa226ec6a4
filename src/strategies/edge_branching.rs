//! Activity search that decides the undirected edges of circuits before their directions, until there is a solution.
//!
//! Unlike the heuristic on the edges alone, it meets every side constraint at once, and it can prove that there is no
//! cycle.

use crate::engine::Var;
use crate::lowering::Builder;
use crate::model::Restart;
use crate::search::{Brancher, End, Finish, Leaning, Plan, Schedule, SearchRun, Strategies, Strategy, Turn, Worker};

/// More conflicts' worth of activity than a variable can gather, as activities fade.
const HEAD_START: f64 = 100.0;

struct EdgeBranching {
    edges: Vec<Var>,
    schedule: Schedule,
}

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    let graphs = &builder.structure.undirected_circuits;
    let edges: Vec<Var> = graphs.iter().flat_map(|graph| &graph.arcs).map(|edge| edge.var).collect();
    if !edges.is_empty() {
        edges.iter().for_each(|&edge| builder.engine.order.set_phase(edge, 1));
        let schedule = Schedule::new(Restart::Luby(builder.parameters().hamiltonian_restart_conflicts));
        strategies.push(Box::new(EdgeBranching { edges, schedule }));
    }
}

impl Strategy<'_> for EdgeBranching {
    fn name(&self) -> &'static str {
        "edge branching"
    }

    fn weight(&self, worker: &Worker, _: Leaning) -> f64 {
        worker.parameters().edge_branching_weight
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        worker.incumbent.is_none()
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        // The same rise for every edge keeps their order.
        self.edges.iter().for_each(|&edge| worker.engine.order.raise(edge, HEAD_START));
        worker.engine.charge(self.edges.len());
        let run = SearchRun::new(Brancher::SavedPhases, self.schedule.next_limit());
        if let End::Solution = worker.search(&SearchRun { until_work: turn.until_work, ..run })? {
            worker.accept(self.name())?;
        }
        Ok(self.is_ready(worker))
    }
}
