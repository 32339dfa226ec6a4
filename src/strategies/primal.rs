//! Runs a primal heuristic, and completes or repairs what it proposes.

use crate::engine::{Atom, Trial};
use crate::lowering::{Builder, HeuristicCall, PrimalHeuristic};
use crate::search::{Brancher, End, Finish, Leaning, Plan, SearchRun, Strategies, Strategy, Turn, Worker};

struct Primal(Box<dyn PrimalHeuristic>);

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    builder.heuristics.drain(..).for_each(|heuristic| strategies.push(Box::new(Primal(heuristic))));
}

/// Whether all the atoms together led to a solution. If they conflict at once, `rejected` gets the reason.
pub fn complete(
    worker: &mut Worker,
    atoms: &[Atom],
    name: &'static str,
    rejected: impl FnOnce(&[Atom]),
) -> Result<bool, Finish> {
    let selector = match worker.try_all(atoms)? {
        Trial::Holds(selector) => selector,
        Trial::Fails(nogood) => {
            rejected(&nogood);
            return Ok(false);
        }
    };
    let run = SearchRun::new(Brancher::Annotation, worker.parameters().completion_conflicts);
    let is_solved = matches!(worker.resume(&SearchRun { hard: &[selector], soft: atoms, ..run })?, End::Solution);
    if is_solved {
        worker.accept(name)?;
    }
    worker.engine.backjump(0);
    worker.engine.add_fact(!selector)?;
    Ok(is_solved)
}

/// Takes the atoms one by one, and passes over those that conflict.
pub fn repair(worker: &mut Worker, atoms: &[Atom], name: &'static str) -> Result<(), Finish> {
    worker.engine.count("repair of a proposal");
    let brancher = if worker.incumbent.is_some() { Brancher::BestPhases } else { Brancher::Annotation };
    let until_work = worker.engine.work() + 10 * worker.parameters().longest_turn;
    let run = SearchRun { soft: atoms, until_work, ..SearchRun::new(brancher, worker.parameters().repair_conflicts) };
    match worker.search(&run)? {
        End::Solution => worker.accept(name),
        End::Refuted(_) | End::Limit => Ok(()),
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
            && !complete(worker, atoms, self.0.name(), |nogood| self.0.rejected(nogood))?
            && self.0.wants_repair()
        {
            repair(worker, atoms, self.0.name())?;
        }
        if let Some(bound) = self.0.proven() {
            worker.engine.backjump(0);
            worker.engine.add_fact(bound)?;
        }
        Ok(proposal.is_some())
    }
}
