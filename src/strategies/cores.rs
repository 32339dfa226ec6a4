//! Stratified core-guided search on the sum behind the objective (OLL for integers, with delayed
//! reformulation: Gange, Berg, Demirović and Stuckey, CPAIOR 2020).

use crate::engine::{Atom, Bounds, Engine, Var, row_fits};
use crate::lowering::{Builder, Sum};
use crate::search::{Brancher, End, Finish, Leaning, Plan, SearchRun, Strategies, Strategy, Turn, Worker};

/// Invariant: the objective equals `sum` in every solution.
struct Cores {
    sum: Sum,
    /// The terms from this one on wait for the next solution before they are assumed.
    first_delayed: usize,
    /// Only terms of at least this weight are assumed.
    stratum: i64,
    added_terms: usize,
    /// The runs since the last core.
    fruitless: u32,
}

pub fn register(_: &mut Builder, plan: &Plan, strategies: &mut Strategies) {
    if let Some(sum) = plan.objective_sum.clone().filter(|sum| sum.terms.len() > 1) {
        let stratum = sum.terms.iter().map(|term| term.0).max().unwrap_or(1);
        strategies.push(Box::new(Cores { first_delayed: sum.terms.len(), sum, stratum, added_terms: 0, fruitless: 0 }));
    }
}

impl Strategy<'_> for Cores {
    fn name(&self) -> &'static str {
        "cores"
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        let parameters = worker.parameters();
        let hope = parameters.cores_patience / (parameters.cores_patience + f64::from(self.fruitless));
        parameters.cores_weight * hope.max(parameters.cores_least_hope) * leaning.proving
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        self.added_terms <= worker.parameters().most_core_terms
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        let cost = worker.cost();
        self.find_core(worker, turn.until_work)?;
        // The rise of the bound is to count as this turn's progress.
        if worker.cost() == cost {
            worker.restart()?;
            self.at_root(worker)?;
        }
        Ok(self.is_ready(worker))
    }

    /// Passes the sum's lower bound to the objective, and the objective's upper bound to the terms.
    fn at_root(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        worker.signals.has_cores = self.is_ready(worker);
        let (Some(objective), engine) = (worker.plan.objective, &mut worker.engine) else { return Ok(()) };
        engine.attribute_to(self.name());
        let least = self.sum.lb(engine);
        let gap = i128::from(engine.ub(objective)) - least;
        if gap < 0 {
            return Ok(engine.add_fact(Atom::FALSE)?);
        }
        engine.add_fact(objective.at_least(least.max(engine.lb(objective).into()) as i64))?;
        for &(weight, var) in self.sum.terms.iter().filter(|term| term.0 > 0) {
            let (lb, ub) = (engine.lb(var.into()), engine.ub(var.into()));
            engine.add_fact(var.at_most(lb + (gap / i128::from(weight)).min((ub - lb).into()) as i64))?;
        }
        Ok(engine.propagate()?)
    }
}

impl Cores {
    /// One run under the current assumptions. The engine is at a root fixpoint.
    fn find_core(&mut self, worker: &mut Worker, until_work: u64) -> Result<(), Finish> {
        let engine = &worker.engine;
        let is_assumed = |&&(weight, var): &&(i64, Var)| weight >= self.stratum && !engine.is_fixed(var.into());
        let mut assumed: Vec<(i64, Var)> =
            self.sum.terms[..self.first_delayed].iter().filter(is_assumed).copied().collect();
        assumed.sort_by_key(|&(weight, _)| -weight);
        let hard: Vec<Atom> = assumed.iter().map(|&(_, var)| var.at_most(engine.bound(var))).collect();
        let mut end = worker.search(&SearchRun {
            hard: &hard,
            until_work,
            ..SearchRun::new(Brancher::SavedPhases, worker.parameters().core_conflicts)
        })?;
        self.fruitless = if matches!(end, End::Refuted(_)) { 0 } else { self.fruitless.saturating_add(1) };
        if let End::Limit = end {
            // Delayed terms can only make a core easier to find.
            self.first_delayed = self.sum.terms.len();
        }
        if let End::Refuted(failed) = end {
            let core = shrunk_core(worker, failed)?;
            worker.restart()?;
            self.reformulate(&mut worker.engine, &core)?;
            end = End::Limit;
        }
        if let End::Solution = end {
            worker.accept("cores")?;
            self.widen();
        }
        Ok(())
    }

    fn widen(&mut self) {
        if std::mem::replace(&mut self.first_delayed, self.sum.terms.len()) == self.sum.terms.len() {
            let next =
                self.sum.terms.iter().map(|term| term.0).filter(|&weight| 0 < weight && weight < self.stratum).max();
            self.stratum = next.map_or(1, |next| next.min(self.stratum / 2).max(1));
        }
    }

    /// Moves the least weight in the core onto a new variable, the sum of the core's variables.
    fn reformulate(&mut self, engine: &mut Engine, core: &[Atom]) -> Result<(), Finish> {
        engine.count("core");
        engine.attribute_to(self.name());
        engine.add_clause(&core.iter().map(|&atom| !atom).collect::<Vec<_>>());
        engine.propagate()?;
        let raised: Vec<Atom> = core.iter().filter(|&&atom| !engine.is_true(atom)).map(|&atom| !atom).collect();
        if raised.len() < 2 || raised.iter().any(|&atom| engine.is_true(atom)) {
            return Ok(());
        }
        let mut row: Vec<(i64, Var)> = raised.iter().map(|atom| (1, atom.var)).collect();
        row.sort_unstable();
        if !row_fits(engine, &row, 1 << 61) {
            self.added_terms = usize::MAX;
            return Ok(());
        }
        let members: Vec<usize> =
            (0..self.sum.terms.len()).filter(|&k| row.binary_search(&(1, self.sum.terms[k].1)).is_ok()).collect();
        let weight = members.iter().map(|&k| self.sum.terms[k].0).min().unwrap_or(0);
        members.iter().for_each(|&k| self.sum.terms[k].0 -= weight);
        let least: i64 = raised.iter().map(|atom| engine.lb(atom.var.into())).sum();
        let most: i64 = raised.iter().map(|atom| engine.ub(atom.var.into())).sum();
        let rise = raised.iter().map(|atom| atom.bound - engine.bound(atom.var)).min().unwrap_or(1);
        let total = engine.define_var(least + rise, most, |known| row.iter().map(|term| known.bound(term.1)).sum());
        engine.order.mark_cost(total);
        row.push((1, -total));
        engine.add_row(Atom::TRUE, &row, 0);
        engine.add_row(Atom::TRUE, &row.iter().map(|&(_, var)| (1, -var)).collect::<Vec<_>>(), 0);
        self.added_terms += row.len();
        self.sum.terms.push((weight, total));
        Ok(engine.propagate()?)
    }
}

fn core_behind(engine: &mut Engine, failed: Atom) -> Vec<Atom> {
    let mut core = engine.decisions_behind(&[!failed]);
    // With no decision behind it, the root may refute more than was assumed. The present bound may rest on decisions.
    let weakest = (!failed).var.at_least(engine.domains().root().bound(-failed.var).max((!failed).bound));
    core.insert(0, if core.is_empty() { !weakest } else { failed });
    core
}

/// The core behind a refuted assumption, less the atoms that a few conflicts show to be needless.
fn shrunk_core(worker: &mut Worker, failed: Atom) -> Result<Vec<Atom>, Finish> {
    let mut core = core_behind(&mut worker.engine, failed);
    let refute = |worker: &mut Worker, hard: &[Atom]| -> Result<Option<Vec<Atom>>, Finish> {
        Ok(match worker.refute(hard, worker.parameters().core_shrinking_conflicts)? {
            End::Refuted(failed) => Some(core_behind(&mut worker.engine, failed)),
            _ => None,
        })
    };
    for _ in 0..worker.parameters().core_trimmings {
        if core.len() > 2
            && let Some(trimmed) = refute(worker, &core)?
        {
            core = trimmed;
        }
    }
    if (3..=worker.parameters().largest_minimised_core).contains(&core.len()) {
        for dropped in core.clone() {
            let rest: Vec<Atom> = core.iter().copied().filter(|atom| atom.var != dropped.var).collect();
            if rest.len() < core.len()
                && let Some(smaller) = refute(worker, &rest)?
            {
                core = smaller;
            }
        }
    }
    Ok(core)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_core_of_one_atom_claims_only_what_the_root_knows() {
        let mut engine = Engine::new(Default::default());
        let (switch, x) = (engine.new_var(0, 1), engine.new_var(3, 9));
        engine.add_clause(&[switch.at_least(1), x.at_least(7)]);
        engine.propagate().unwrap();
        engine.decide(switch.at_most(0));
        engine.propagate().unwrap();
        assert_eq!(core_behind(&mut engine, x.at_most(0)), [x.at_most(2)]);
    }
}
