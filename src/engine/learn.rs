//! What follows a conflict: learning, backjumping, and forgetting.

use super::Engine;
use super::atom::Atom;
use super::clauses::PERMANENT;
use super::domains::{Conflict, Outcome, Reason};

/// The learnt clauses are halved when they exceed a limit, which grows from the first to the last.
pub(super) const FIRST_CLAUSE_LIMIT: usize = 6_000;
const CLAUSE_LIMIT_STEP: usize = 600;
pub(super) const LAST_CLAUSE_LIMIT: usize = 60_000;
const LAST_MODEST_CLAUSE_LIMIT: usize = 12_000;
/// Long clauses count for more: the limit also allows this many atoms for each clause.
const ATOMS_PER_CLAUSE: usize = 80;
/// Clauses no longer than this, or of no more glue than `SHARED_GLUE`, go to other engines.
const SHARED_LENGTH: usize = 3;
const SHARED_GLUE: u32 = 2;
const LONGEST_SHARED: usize = 24;
const PROMISING_GLUE: u32 = 6;
const LONGEST_PROMISING: usize = 100;
const MOST_PROMISING: usize = 1000;

impl Engine {
    /// Learns from the conflict that `propagate` reported, backjumps, and asserts the learnt clause.
    /// An error means that no solution is left.
    pub fn resolve_conflict(&mut self) -> Outcome {
        self.statistics.conflicts += 1;
        if self.infeasible || self.level() == 0 {
            self.infeasible = true;
            return Err(Conflict);
        }
        if !self.learning {
            return self.flip_last_decision();
        }
        let glue = self.analyse();
        self.last_glue = glue;
        self.order.decay_activities();
        self.clauses.decay_activities();
        let clause = std::mem::take(&mut self.analysis.clause);
        self.audit_clause("a learnt clause", &clause);
        self.statistics.learnt_atoms += clause.len() as u64;
        if let Some(exports) = &mut self.exports
            && (clause.len() <= SHARED_LENGTH || (glue <= SHARED_GLUE && clause.len() <= LONGEST_SHARED))
        {
            exports.push(clause.clone());
        }
        if glue <= PROMISING_GLUE && (3..=LONGEST_PROMISING).contains(&clause.len()) {
            let is_full = self.vivify_candidates.len() >= MOST_PROMISING;
            let mut copy = is_full.then(|| self.vivify_candidates.pop_front()).flatten().unwrap_or_default();
            copy.clone_from(&clause);
            self.vivify_candidates.push_back(copy);
        }
        let outcome = self.assert_clause(&clause, glue);
        self.analysis.clause = clause;
        self.reduce_if_due();
        outcome
    }

    fn flip_last_decision(&mut self) -> Outcome {
        let decision = self.domains.decision(self.level());
        self.backjump(self.level() - 1);
        self.domains.set(!decision, Reason::None)
    }

    /// Backjumps to the level of the second atom, where the clause implies its first.
    fn assert_clause(&mut self, clause: &[Atom], glue: u32) -> Outcome {
        self.backjump(clause.get(1).map_or(0, |&atom| self.domains.level_of(!atom)));
        match clause {
            [] | [_] => self.add_fact(clause.first().copied().unwrap_or(Atom::FALSE)),
            [first, ..] => {
                let reason = self.clauses.add(clause, glue);
                self.domains.set(*first, reason)
            }
        }
    }

    /// Forbids for good the true atoms of `nogood`, undoing as little as it can. An error means that
    /// no solution is left.
    pub fn forbid(&mut self, nogood: &[Atom]) -> Outcome {
        let mut dated: Vec<(usize, Atom)> =
            nogood.iter().map(|&atom| (self.domains.level_of(atom), atom)).filter(|&(level, _)| level > 0).collect();
        dated.sort_unstable_by_key(|&(_, atom)| (atom.var, -atom.bound));
        dated.dedup_by_key(|&mut (_, atom)| atom.var);
        dated.sort_by_key(|&(level, _)| std::cmp::Reverse(level));
        let mut clause: Vec<Atom> = dated.iter().map(|&(_, atom)| !atom).collect();
        match dated[..] {
            [(level, _), ..] if !self.learning => {
                // A unit cannot be asserted without leaving the search, so it is watched like any clause.
                clause.resize(clause.len().max(2), Atom::FALSE);
                self.clauses.add(&clause, PERMANENT);
                self.backjump(level);
                self.flip_last_decision()
            }
            [(level, _), (second, _), ..] if level == second => {
                self.backjump(level - 1);
                self.clauses.add(&clause, PERMANENT);
                Ok(())
            }
            _ => self.assert_clause(&clause, PERMANENT),
        }
    }

    /// Keeps the clauses behind the present trail for a while, so that a search which repeats
    /// its decisions after a pause gets back to where it was.
    pub fn remember_position(&mut self) {
        self.clauses.shield_reasons(&self.domains);
    }

    /// For an engine that proves nothing, and so has little use for old clauses.
    pub fn keep_few_clauses(&mut self) {
        self.last_clause_limit = LAST_MODEST_CLAUSE_LIMIT;
    }

    fn reduce_if_due(&mut self) {
        let (kept_clauses, kept_atoms) = self.kept_by_reduction;
        // Permanent clauses survive every reduction, so the limits leave room beyond the survivors.
        let clause_limit = self.clause_limit.max(kept_clauses * 5 / 4);
        let atom_limit = (self.clause_limit * ATOMS_PER_CLAUSE).max(kept_atoms * 5 / 4);
        if self.clauses.movable.len() > clause_limit || self.clauses.movable_atoms() > atom_limit {
            self.clauses.retire_half();
            self.clauses.collect(&mut self.domains);
            self.kept_by_reduction = (self.clauses.movable.len(), self.clauses.movable_atoms());
            self.clause_limit = (self.clause_limit + CLAUSE_LIMIT_STEP).min(self.last_clause_limit);
        }
        if self.statistics.conflicts.is_multiple_of(1024) {
            self.clauses.watches.rebalance();
        }
    }
}
