//! Tries many atoms on one level, so that a proposed solution costs one propagation and not one for each atom.
//! Also tries precedences that have no atoms.

use super::atom::{Atom, Bounds, Int, Var};
use super::domains::Reason;
use super::rows::row_fits;
use super::{Engine, Halt};

pub enum Trial {
    /// The atoms hold at a fixpoint. This decision on a new Boolean is the reason for them and for all that followed.
    /// Clauses that are learnt under it mention it, so they go once it is made false.
    Holds(Atom),
    /// These atoms, which the tried ones imply, cannot hold together. The engine is back at the root.
    Fails(Vec<Atom>),
}

/// Precedences that hold only while `selector` is assumed.
pub struct Scaffold {
    pub selector: Atom,
    first_row: usize,
}

/// The Booleans of trials and scaffolds are used again, so that a long run does not gather them.
#[derive(Default)]
pub(super) struct Selectors {
    used: Vec<Var>,
    /// They are false, and in no clause.
    spare: Vec<Var>,
}

impl Engine {
    /// An open Boolean that no constraint mentions. The engine must be at a root fixpoint.
    fn new_selector(&mut self) -> Atom {
        if self.selectors.spare.is_empty() && self.selectors.used.len() >= self.parameters().most_selectors {
            self.clauses.collect(&mut self.domains);
            self.clauses.reduce_binaries(&self.domains, usize::MAX);
            let root = self.domains.root();
            self.selectors.spare.extend(self.selectors.used.extract_if(.., |var| root.is_true(var.at_most(0))));
            self.count("recycling of selectors");
        }
        let spare = self.selectors.spare.pop().inspect(|&var| {
            self.domains.reopen(var);
            self.order.release(var, 0);
        });
        let var = spare.unwrap_or_else(|| self.define_var(0, 1, |_| 0));
        self.selectors.used.push(var);
        var.at_least(1)
    }

    /// Adds `before <= after` for each pair, at the root. Nothing else may be posted until they are `dismantle`d.
    pub fn erect(&mut self, precedences: &[(Int, Int)]) -> Scaffold {
        let (selector, first_row) = (self.new_selector(), self.rows.rows.len());
        for &(before, after) in precedences {
            let (terms, limit) = ([(1, before.var), (1, -after.var)], after.offset - before.offset);
            if before.var.number() != after.var.number() && row_fits(&self.domains.root(), &terms, limit.into()) {
                self.add_row(selector, &terms, limit);
            }
        }
        Scaffold { selector, first_row }
    }

    /// Returns to the root, and removes the precedences. What was learnt from them mentions the selector, and goes too.
    pub fn dismantle(&mut self, Scaffold { selector, first_row }: Scaffold) {
        self.backjump(0);
        for row in first_row..self.rows.rows.len() {
            // Each term had the last subscriber of its variable.
            self.rows.terms(row as u32).iter().for_each(|term| _ = self.subscribers[term.var.index()].pop());
        }
        self.subscribers[selector.var.index()] = Default::default();
        self.rows.truncate(first_row);
        self.add_clause(&[!selector]);
    }

    /// The engine must be at a root fixpoint. `None` means that it was stopped.
    pub fn try_all(&mut self, atoms: &[Atom]) -> Option<Trial> {
        if let Some(&atom) = atoms.iter().find(|&&atom| self.is_false(atom)) {
            return Some(Trial::Fails(vec![atom]));
        }
        let selector = self.new_selector();
        self.decide(selector);
        // An atom that contradicts an earlier one is passed over.
        atoms.iter().for_each(|&atom| _ = self.domains.set(atom, Reason::None));
        match self.propagate() {
            Ok(()) => {
                let reason = self.domains.store_reason(&[selector]);
                self.domains.trail[1..].iter_mut().for_each(|event| event.reason = reason);
                Some(Trial::Holds(selector))
            }
            Err(Halt::Stopped) => None,
            Err(Halt::Conflict) => {
                let mut conflict = Vec::new();
                self.explain_conflict(&mut conflict);
                let nogood = self.decisions_behind(&conflict);
                self.undo_probe();
                self.add_clause(&[!selector]);
                Some(Trial::Fails(nogood))
            }
        }
    }
}
