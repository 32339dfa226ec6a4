//! Runs a primal heuristic, and completes or repairs what it proposes.

use crate::engine::{Atom, Trial};
use crate::lowering::{Builder, HeuristicCall, PrimalHeuristic};
use crate::search::{Brancher, End, Finish, Leaning, Plan, SearchRun, Strategies, Strategy, Turn, Worker};

struct Primal(Box<dyn PrimalHeuristic>);

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    builder.heuristics.drain(..).for_each(|heuristic| strategies.push(Box::new(Primal(heuristic))));
}

impl Primal {
    /// Whether all the atoms together led to a solution.
    fn complete(&mut self, worker: &mut Worker, atoms: &[Atom]) -> Result<bool, Finish> {
        let selector = match worker.try_all(atoms)? {
            Trial::Holds(selector) => selector,
            Trial::Fails(nogood) => {
                self.0.rejected(&nogood);
                return Ok(false);
            }
        };
        let run = SearchRun::new(Brancher::Annotation, worker.parameters().completion_conflicts);
        let is_solved = matches!(worker.resume(&SearchRun { hard: &[selector], soft: atoms, ..run })?, End::Solution);
        if is_solved {
            worker.accept(self.0.name())?;
        }
        worker.engine.backjump(0);
        worker.engine.add_fact(!selector)?;
        Ok(is_solved)
    }

    fn repair(&self, worker: &mut Worker, atoms: &[Atom]) -> Result<(), Finish> {
        worker.engine.count("repair of a proposal");
        let brancher = if worker.incumbent.is_some() { Brancher::BestPhases } else { Brancher::Annotation };
        let run = SearchRun { soft: atoms, ..SearchRun::new(brancher, worker.parameters().repair_conflicts) };
        match worker.search(&run)? {
            End::Solution => worker.accept(self.0.name()),
            End::Refuted(_) | End::Limit => Ok(()),
        }
    }
}

impl Strategy<'_> for Primal {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn weight(&self, _: &Worker, leaning: Leaning) -> f64 {
        self.0.weight() * leaning.improving
    }

    fn leads(&self, worker: &Worker) -> bool {
        worker.index == 0 && self.0.leads()
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        let Worker { engine, incumbent, rng, .. } = worker;
        let (domains, budget) = (engine.domains(), turn.until_work.saturating_sub(engine.work()));
        let mut call = HeuristicCall { domains, incumbent: incumbent.as_ref(), rng, budget };
        let proposal = self.0.run(&mut call);
        if let Some(atoms) = &proposal
            && !self.complete(worker, atoms)?
            && self.0.wants_repair()
        {
            self.repair(worker, atoms)?;
        }
        if let Some(bound) = self.0.proven() {
            worker.engine.backjump(0);
            worker.engine.add_fact(bound)?;
        }
        Ok(proposal.is_some())
    }
}
