//! Half-reification: drops the direction of a definition that nothing depends on.
//!
//! If making an unobserved Boolean true can violate only its own definition, then it need not be
//! forced true, and `b <-> c` becomes `b -> c`. For clauses this is blocked clause elimination
//! (Järvisalo, Biere and Heule, TACAS 2010). A solution is repaired afterwards, last step first.

use super::clauses::Clauses;
use super::linear::Linear;
use super::variables::{Lit, Variables};
use super::{Problem, locks};
use crate::model::definitions::Relation;

enum Repair {
    /// Makes `witness` true if that clause of `Repairs::clauses` is violated.
    Clause { clause: usize, witness: Lit },
    /// Gives `witness` the truth of that linear constraint.
    Linear { linear: usize, witness: Lit },
}

#[derive(Default)]
pub struct Repairs {
    steps: Vec<Repair>,
    clauses: Clauses,
}

struct Halver<'a> {
    vars: &'a Variables,
    clauses: &'a Clauses,
    linears: &'a mut [Linear],
    /// By literal: its locks other than clauses.
    locks: Vec<u32>,
    /// By literal: the clauses that hold it and are not blocked.
    holders: Vec<Vec<u32>>,
    /// By variable: a linear constraint that defines it.
    definitions: Vec<Option<u32>>,
    is_blocked: Vec<bool>,
    is_marked: Vec<bool>,
    /// Literals that have lost a lock.
    pending: Vec<Lit>,
    repairs: Repairs,
    most_resolutions: usize,
}

impl Halver<'_> {
    fn halve_linear(&mut self, witness: Lit) {
        let Some(k) = self.definitions[witness.var().index()] else { return };
        let linear = &mut self.linears[k as usize];
        if linear.equivalent && self.locks[witness.index()] == 1 && self.holders[(!witness).index()].is_empty() {
            locks::of_linear(self.vars, linear, |lit| self.locks[lit.index()] -= 1);
            if self.vars.resolve(linear.condition) != witness {
                linear.negate();
            }
            linear.equivalent = false;
            locks::of_linear(self.vars, linear, |lit| {
                self.locks[lit.index()] += 1;
                self.pending.push(!lit);
            });
            self.repairs.steps.push(Repair::Linear { linear: k as usize, witness });
        }
    }

    /// Whether every resolvent of the clause on `witness` is a tautology.
    fn blocks(&mut self, witness: Lit, clause: u32) -> bool {
        let lits = self.clauses.get(clause as usize);
        lits.iter().for_each(|&lit| self.is_marked[(!lit).index()] = lit != witness);
        let blocks = self.holders[(!witness).index()]
            .iter()
            .all(|&other| self.clauses.get(other as usize).iter().any(|lit| self.is_marked[lit.index()]));
        lits.iter().for_each(|&lit| self.is_marked[(!lit).index()] = false);
        blocks
    }

    fn block_clauses(&mut self, witness: Lit) {
        let [own, opposed] = [witness, !witness].map(|lit| self.holders[lit.index()].len());
        if self.locks[witness.index()] > 0 || own * opposed > self.most_resolutions {
            return;
        }
        for clause in self.holders[witness.index()].clone() {
            if self.blocks(witness, clause) {
                let lits = self.clauses.get(clause as usize);
                for &lit in lits {
                    self.holders[lit.index()].retain(|&other| other != clause);
                    self.pending.push(!lit);
                }
                self.is_blocked[clause as usize] = true;
                self.repairs.steps.push(Repair::Clause { clause: self.repairs.clauses.len(), witness });
                self.repairs.clauses.add(lits.iter().copied());
            }
        }
    }
}

impl Problem<'_> {
    /// Must come last, as the repairs name roots and linear constraints.
    pub(super) fn halve(&mut self) {
        let mut locks = self.locks_beside_clauses();
        // Presolve's own Booleans are already no stronger than they need be, and a switch stands for an integer.
        let own = self.vars.ids().skip(self.model.domains.len()).map(Lit::positive);
        own.flat_map(|lit| [lit, !lit]).for_each(|lit| locks[self.vars.resolve(lit).index()] += locks::MANY);
        let vars = &self.vars;
        self.clauses.rewrite(|clause| {
            clause.iter_mut().for_each(|lit| *lit = vars.resolve(*lit));
            clause.sort_unstable();
            clause.dedup();
            clause.windows(2).all(|pair| pair[0] != !pair[1])
        });
        let mut holders = vec![Vec::new(); locks.len()];
        for (k, clause) in self.clauses.iter().enumerate() {
            clause.iter().for_each(|lit| holders[lit.index()].push(k as u32));
        }
        let mut definitions = vec![None; vars.count()];
        // A condition on one variable costs nothing: it is an atom of that variable.
        for (k, linear) in self.linears.iter().enumerate().filter(|(_, linear)| linear.terms.len() > 1) {
            if linear.equivalent {
                definitions[vars.resolve(linear.condition).var().index()] = Some(k as u32);
            }
        }
        let roots = vars.ids().filter(|&var| vars.is_bool(var) && vars.view(var).var == var);
        let mut halver = Halver {
            vars,
            is_blocked: vec![false; self.clauses.len()],
            is_marked: vec![false; locks.len()],
            pending: roots.flat_map(|var| [Lit::positive(var), !Lit::positive(var)]).collect(),
            clauses: &self.clauses,
            linears: &mut self.linears,
            locks,
            holders,
            most_resolutions: self.parameters.blocking_resolutions,
            definitions,
            repairs: Repairs::default(),
        };
        while let Some(lit) = halver.pending.pop() {
            halver.halve_linear(lit);
            halver.block_clauses(lit);
        }
        let (mut is_blocked, repairs) = (halver.is_blocked.into_iter(), halver.repairs);
        self.clauses.rewrite(|_| is_blocked.next() == Some(false));
        self.repairs = repairs;
    }

    /// Makes a solution of the problem one of the model. `roots` holds the value of each root.
    pub fn repair(&self, roots: &mut [i64]) {
        for step in self.repairs.steps.iter().rev() {
            let (witness, truth) = match *step {
                Repair::Clause { clause, witness } => {
                    let is_true = |lit: &Lit| (roots[lit.var().index()] == 0) == lit.is_negated();
                    if self.repairs.clauses.get(clause).iter().any(is_true) {
                        continue;
                    }
                    (witness, true)
                }
                Repair::Linear { linear, witness } => {
                    let Linear { terms, right, relation, .. } = &self.linears[linear];
                    let sum: i128 = terms
                        .iter()
                        .map(|&(weight, var)| i128::from(weight) * i128::from(self.vars.view(var).value(roots)))
                        .sum();
                    let truth = match relation {
                        Relation::Le => sum <= *right,
                        Relation::Eq => sum == *right,
                        Relation::Ne => sum != *right,
                    };
                    (witness, truth)
                }
            };
            roots[witness.var().index()] = i64::from(truth != witness.is_negated());
        }
    }
}
