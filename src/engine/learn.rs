//! What follows a conflict: learning, backjumping, and forgetting.

use super::Engine;
use super::atom::Atom;
use super::clauses::PERMANENT;
use super::domains::{Conflict, Outcome, Reason};
use crate::parameters::Parameters;

/// A learnt clause on its way to other engines.
#[derive(Clone)]
pub struct SharedClause {
    pub atoms: Vec<Atom>,
    pub glue: u32,
}

/// When the learnt clauses are next reduced.
pub(super) struct ClauseLimits {
    clauses: usize,
    /// `clauses` grows to this.
    last: usize,
    /// The clauses and the atoms that the latest reduction kept.
    kept: (usize, usize),
}

impl ClauseLimits {
    pub fn new(parameters: &Parameters) -> ClauseLimits {
        ClauseLimits { clauses: parameters.first_clause_limit, last: parameters.last_clause_limit, kept: (0, 0) }
    }
}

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
        self.order.decay_activities(self.domains.parameters().variable_decay);
        self.clauses.decay_activities(self.domains.parameters().clause_decay as f32);
        let clause = std::mem::take(&mut self.analysis.clause);
        self.audit_clause("a learnt clause", &clause);
        self.statistics.learnt_atoms += clause.len() as u64;
        self.statistics.glue += u64::from(glue);
        self.export(&clause, glue);
        let level = self.level();
        let outcome = self.assert_clause(&clause, glue);
        self.statistics.learnt_clauses += 1;
        self.statistics.backjumps += u64::from(self.level() + 1 < level);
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
                if let Reason::Clause(clause) = reason {
                    self.consider_vivifying(clause);
                }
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
        self.clause_limits.last = self.parameters().last_modest_clause_limit;
    }

    fn export(&mut self, atoms: &[Atom], glue: u32) {
        let parameters = self.domains.parameters();
        let has_low_glue = glue <= parameters.shared_glue && atoms.len() <= parameters.longest_shared;
        if let Some(exports) = self.exports.as_mut().filter(|_| atoms.len() <= parameters.shared_length || has_low_glue)
        {
            exports.push(SharedClause { atoms: atoms.to_vec(), glue });
        }
    }

    fn consider_vivifying(&mut self, clause: u32) {
        let (clauses, parameters) = (&mut self.clauses, self.domains.parameters());
        if (1..=parameters.vivified_glue).contains(&clauses.glue(clause))
            && (3..=parameters.longest_vivified).contains(&clauses.len_of(clause))
        {
            if clauses.vivify_candidates.len() >= parameters.most_vivify_candidates {
                clauses.vivify_candidates.pop_front();
            }
            clauses.vivify_candidates.push_back(clause);
        }
    }

    pub fn has_vivify_candidates(&self) -> bool {
        !self.clauses.vivify_candidates.is_empty()
    }

    /// The newest learnt clause of low glue that has not been offered yet, with its atoms. The reference
    /// holds until the next conflict is resolved.
    pub fn next_vivify_candidate(&mut self) -> Option<(u32, Vec<Atom>)> {
        self.clauses.vivify_candidates.pop_back().map(|clause| (clause, self.clauses.atoms(clause).collect()))
    }

    /// Puts a stronger clause in the place of a learnt one, at a root fixpoint. It inherits glue and activity.
    pub fn replace_clause(&mut self, clause: u32, atoms: &[Atom]) {
        let glue = self.clauses.glue(clause).min(atoms.len() as u32).max(1);
        let activity = self.clauses.activity(clause).max(self.clauses.bump);
        self.clauses.remove(clause);
        self.export(atoms, glue);
        if let Reason::Clause(replacement) = self.add_root_clause(atoms, glue) {
            self.clauses.set_activity(replacement, activity);
        }
    }

    fn reduce_if_due(&mut self) {
        let (limits, parameters) = (&mut self.clause_limits, self.domains.parameters());
        // Permanent clauses survive every reduction, so the limits leave room beyond the survivors.
        let clause_limit = limits.clauses.max(limits.kept.0 * 5 / 4);
        let atom_limit = (limits.clauses * parameters.atoms_per_clause).max(limits.kept.1 * 5 / 4);
        let binary_limit = limits.clauses * parameters.binary_watches_per_clause;
        if self.clauses.movable.len() > clause_limit || self.clauses.movable_atoms() > atom_limit {
            limits.clauses = (limits.clauses + parameters.clause_limit_step).min(limits.last);
            self.clauses.retire_half(&self.domains);
            self.clauses.collect(&mut self.domains);
            limits.kept = (self.clauses.movable.len(), self.clauses.movable_atoms());
            self.count("reduction");
        } else if self.clauses.learnt_binary_watches > binary_limit {
            limits.clauses = (limits.clauses + parameters.clause_limit_step).min(limits.last);
            self.clauses.reduce_binaries(&self.domains, binary_limit / 2);
            self.count("reduction of binary clauses");
        }
        if self.statistics.conflicts.is_multiple_of(self.parameters().rebalancing_conflicts) {
            self.clauses.watches.rebalance(self.domains.parameters());
        }
    }
}
