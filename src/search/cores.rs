//! Stratified core-guided search on the sum behind the objective (OLL for integers, with delayed
//! reformulation: Gange, Berg, Demirović and Stuckey, CPAIOR 2020).

use super::run::{Brancher, End, SearchRun};
use super::worker::{Finish, Worker};
use crate::engine::{Atom, Bounds, Engine, Int, Var, row_fits};
use crate::lowering::Sum;

/// The rows that reformulation adds slow every strategy, so their terms are capped.
const MOST_ADDED_TERMS: usize = 60_000;
const CONFLICTS_PER_DIVE: u64 = 200;
/// Larger cores are only trimmed, not minimised atom by atom.
const LARGEST_MINIMISED: usize = 40;

/// Invariant: the objective equals `sum` in every solution.
pub struct Cores {
    sum: Sum,
    /// The terms from this one on wait for the next solution before they are assumed.
    first_delayed: usize,
    /// Only terms of at least this weight are assumed.
    stratum: i64,
    added_terms: usize,
}

impl Cores {
    pub fn new(sum: &Sum) -> Cores {
        let stratum = sum.terms.iter().map(|term| term.0).max().unwrap_or(1);
        Cores { sum: sum.clone(), first_delayed: sum.terms.len(), stratum, added_terms: 0 }
    }

    pub fn is_spent(&self) -> bool {
        self.added_terms > MOST_ADDED_TERMS
    }

    /// Passes the sum's lower bound to the objective, and the objective's upper bound to the terms.
    pub fn exchange_bounds(&self, engine: &mut Engine, objective: Int) -> Result<(), Finish> {
        let least = self.sum.lb(engine);
        let gap = i128::from(engine.ub(objective)) - least;
        if gap < 0 {
            return Err(Finish::Exhausted);
        }
        engine.add_fact(objective.at_least(least.max(engine.lb(objective).into()) as i64))?;
        for &(weight, var) in self.sum.terms.iter().filter(|term| term.0 > 0) {
            let (lb, ub) = (engine.lb(var.into()), engine.ub(var.into()));
            engine.add_fact(var.at_most(lb + (gap / i128::from(weight)).min((ub - lb).into()) as i64))?;
        }
        Ok(engine.propagate()?)
    }

    /// One run under the current assumptions. The engine is at a root fixpoint.
    pub fn step(&mut self, worker: &mut Worker, until_work: u64) -> Result<(), Finish> {
        let engine = &worker.engine;
        let is_assumed = |&&(weight, var): &&(i64, Var)| weight >= self.stratum && !engine.is_fixed(var.into());
        let mut assumed: Vec<(i64, Var)> =
            self.sum.terms[..self.first_delayed].iter().filter(is_assumed).copied().collect();
        assumed.sort_by_key(|&(weight, _)| -weight);
        let hard: Vec<Atom> = assumed.iter().map(|&(_, var)| var.at_most(engine.bound(var))).collect();
        let mut end = worker.search(&SearchRun {
            hard: &hard,
            until_work,
            ..SearchRun::new(Brancher::SavedPhases, CONFLICTS_PER_DIVE)
        })?;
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
        let total = engine.new_var(least + rise, most);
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
    let weakest = (!failed).var.at_least(engine.bound(-failed.var));
    core.insert(0, if core.is_empty() { !weakest } else { failed });
    core
}

/// The core behind a refuted assumption, less the atoms that a few conflicts show to be needless.
fn shrunk_core(worker: &mut Worker, failed: Atom) -> Result<Vec<Atom>, Finish> {
    let mut core = core_behind(&mut worker.engine, failed);
    let refute = |worker: &mut Worker, hard: &[Atom]| -> Result<Option<Vec<Atom>>, Finish> {
        Ok(match worker.refute(hard, 5)? {
            End::Refuted(failed) => Some(core_behind(&mut worker.engine, failed)),
            _ => None,
        })
    };
    for _ in 0..2 {
        if core.len() > 2
            && let Some(trimmed) = refute(worker, &core)?
        {
            core = trimmed;
        }
    }
    if (3..=LARGEST_MINIMISED).contains(&core.len()) {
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
