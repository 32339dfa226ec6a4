//! Branch and cut with learning: a strong relaxation is solved and cut at every node, and chooses the branches.
//!
//! The smaller the gap that its bound leaves, the likelier a proof, and the more of the work it gets.

use crate::engine::Bounds;
use crate::lowering::Builder;
use crate::lowering::structure::Lead;
use crate::search::{Brancher, End, Finish, Leaning, Plan, SearchRun, Strategies, Strategy, Turn, Worker};

struct BranchAndCut(Lead);

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    if let Some(lead) = builder.structure.lead {
        builder.engine.put(lead.turn, Lead::WAITING);
        strategies.push(Box::new(BranchAndCut(lead)));
    }
}

impl BranchAndCut {
    fn is_opening(&self, worker: &Worker) -> bool {
        worker.engine.domains().get(self.0.is_opening) == 1
    }

    fn lead(&self, worker: &mut Worker, until_work: u64) -> Result<(), Finish> {
        worker.engine.wake_hinting();
        worker.engine.propagate()?;
        if !self.is_opening(worker)
            && let End::Solution =
                worker.search(&SearchRun { until_work, ..SearchRun::new(Brancher::Hints, u64::MAX) })?
        {
            worker.accept(self.name())?;
        }
        Ok(())
    }
}

impl Strategy<'_> for BranchAndCut {
    fn name(&self) -> &'static str {
        "branch and cut"
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        let (parameters, root) = (worker.parameters(), worker.engine.domains().root());
        if self.0.is_on_probation {
            return leaning.proving * parameters.general_branch_and_cut_weight;
        }
        let (lb, ub) = worker.plan.objective.map_or((0.0, 0.0), |x| (root.lb(x) as f64, root.ub(x) as f64));
        let gaps =
            if self.is_opening(worker) { 1.0 } else { (ub - lb) / ub.abs().max(1.0) / parameters.branch_and_cut_gap };
        parameters.hints_weight + leaning.proving * parameters.branch_and_cut_weight / (1.0 + gaps.powi(3))
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        match self.0.is_on_probation {
            true => worker.incumbent.is_some() && !self.is_opening(worker),
            false => worker.incumbent.is_some() || worker.engine.statistics.conflicts > 0,
        }
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        worker.engine.put(self.0.turn, Lead::LEADING);
        // Each turn begins by solving the nodes on the way back to where the last one ended, so turns are long.
        let (now, stretch) = (worker.engine.work(), worker.parameters().branch_and_cut_stretch);
        let outcome = self.lead(worker, now + stretch * turn.until_work.saturating_sub(now));
        worker.engine.backjump(0);
        worker.engine.put(self.0.turn, Lead::WAITING);
        outcome.map(|()| true)
    }
}
