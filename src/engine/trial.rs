//! Tries many atoms on one level, so that a proposed solution costs one propagation and not one for each atom.

use super::atom::{Atom, Bounds};
use super::domains::Reason;
use super::{Engine, Halt};

pub enum Trial {
    /// The atoms hold at a fixpoint, as the consequences of this one decision on a new Boolean. Clauses that are
    /// learnt under it mention it, so they go once it is made false.
    Holds(Atom),
    /// These atoms, which the tried ones imply, cannot hold together. The engine is back at the root.
    Fails(Vec<Atom>),
}

impl Engine {
    /// The engine must be at a root fixpoint. `None` means that it was stopped.
    pub fn try_all(&mut self, atoms: &[Atom]) -> Option<Trial> {
        if let Some(&atom) = atoms.iter().find(|&&atom| self.is_false(atom)) {
            return Some(Trial::Fails(vec![atom]));
        }
        let selector = self.define_var(0, 1, |_| 0).at_least(1);
        self.decide(selector);
        // An atom that contradicts an earlier one is passed over.
        atoms.iter().for_each(|&atom| _ = self.domains.set(atom, Reason::None));
        let tried = self.domains.trail.len();
        match self.propagate() {
            Ok(()) => {
                let reason = self.domains.store_reason(&[selector]);
                self.domains.trail[1..tried].iter_mut().for_each(|event| event.reason = reason);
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
