//! Probes each Boolean both ways, by unit propagation on the clauses. A value that fails is excluded. A literal that both
//! values imply is fixed, and one that they give opposite values is aliased.

use super::Problem;
use super::clauses::{Clauses, Occurrences};
use super::variables::Lit;

struct Prober<'a> {
    clauses: &'a Clauses,
    occurrences: Occurrences,
    /// By literal.
    is_true: Vec<bool>,
    trail: Vec<Lit>,
    work: usize,
    budget: usize,
}

impl Prober<'_> {
    /// Leaves in `trail` what `decision` implies, as far as the budget goes, and says whether that is consistent.
    fn propagate(&mut self, decision: Lit) -> bool {
        self.trail.drain(..).for_each(|lit| self.is_true[lit.index()] = false);
        self.trail.push(decision);
        self.is_true[decision.index()] = true;
        let mut head = 0;
        while let Some(&lit) = self.trail.get(head).filter(|_| self.work < self.budget) {
            head += 1;
            for &clause in self.occurrences.of(!lit) {
                let lits = self.clauses.get(clause as usize).iter().inspect(|_| self.work += 1);
                let mut left = lits.filter(|&&other| !self.is_true[(!other).index()]);
                match (left.next(), left.next()) {
                    (None, _) => return false,
                    (Some(&unit), None) if !self.is_true[unit.index()] => {
                        self.is_true[unit.index()] = true;
                        self.trail.push(unit);
                    }
                    _ => {}
                }
            }
        }
        true
    }
}

impl Problem<'_> {
    pub(super) fn probe(&mut self) {
        let (clauses, count) = (&self.clauses, self.vars.count());
        let (occurrences, is_true) = (clauses.occurrences(count), vec![false; 2 * count]);
        let (budget, mut implied) = (self.parameters.presolve_probing_work * clauses.len(), Vec::new());
        let mut prober = Prober { clauses, occurrences, is_true, trail: Vec::new(), work: 0, budget };
        for lit in self.vars.ids().skip(1).map(Lit::positive) {
            if prober.work >= budget {
                break;
            } else if !self.vars.is_bool(lit.var()) || self.vars.resolve(lit) != lit {
                continue;
            } else if !prober.propagate(lit) {
                self.vars.assert(!lit);
                continue;
            }
            implied.clone_from(&prober.trail);
            if !prober.propagate(!lit) {
                self.vars.assert(lit);
                continue;
            }
            for &other in &implied[1..] {
                if prober.is_true[other.index()] {
                    self.vars.assert(other);
                } else if prober.is_true[(!other).index()] {
                    self.vars.equate(lit, other);
                }
            }
        }
        self.audit("probing");
    }
}
