//! Conflict analysis: the first unique implication point, over the weakest bounds that suffice.
//!
//! An analysis that runs long, as after bounds have crept, or is told to stop, learns the decisions instead.

use std::collections::BinaryHeap;
use std::sync::atomic::Ordering;

use super::Engine;
use super::atom::{Atom, Bounds};
use super::clauses::PERMANENT;
use super::domains::Reason;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Mark {
    #[default]
    Unseen,
    /// The event's `needed` bound is in the nogood, or follows from earlier atoms that are.
    Covered,
    /// Minimisation failed to derive the event from the nogood.
    Poisoned,
}

/// Scratch space, indexed by trail position unless said otherwise.
#[derive(Default)]
pub(super) struct Analysis {
    pub marks: Vec<Mark>,
    pub needed: Vec<i64>,
    pub touched: Vec<u32>,
    /// The nogood's events below the conflict level.
    pub earlier: Vec<u32>,
    pub atoms: Vec<Atom>,
    /// The events, each with a bound, that shrinking has yet to resolve.
    pub frontier: BinaryHeap<(u32, i64)>,
    /// The learnt clause: the asserted atom, then the one from the deepest level, then the rest.
    pub clause: Vec<Atom>,
    /// By signed variable: the bound that the nogood holds, or `i64::MIN`.
    pub strongest: Vec<i64>,
    /// By level: equal to `stamp` for the levels seen since it was last advanced.
    pub level_stamps: Vec<u64>,
    pub stamp: u64,
    pub work: u64,
}

impl Analysis {
    fn clear_marks(&mut self) {
        for position in self.touched.drain(..) {
            self.marks[position as usize] = Mark::Unseen;
        }
    }

    /// Whether `level` is new since `stamp` was advanced.
    pub fn stamp_level(&mut self, level: u32) -> bool {
        std::mem::replace(&mut self.level_stamps[level as usize], self.stamp) != self.stamp
    }
}

impl Engine {
    /// Appends the atoms that implied `needed`, for a reason given just before trail `position`.
    #[inline]
    pub(super) fn expand(&mut self, reason: Reason, needed: Atom, position: usize, out: &mut Vec<Atom>) {
        let first = out.len();
        let past = self.domains.before(position);
        match reason {
            Reason::None => {}
            Reason::Atom(atom) => out.push(atom.atom()),
            Reason::Clause(clause) => out.extend(self.clauses.atoms(clause).skip(1).map(|atom| !atom)),
            Reason::Stored { start, len } => {
                out.extend_from_slice(&self.domains.stored_reasons[start as usize..][..len as usize])
            }
            Reason::Row { row, term } => {
                self.analysis.work += self.rows.terms(row).len() as u64;
                self.rows.explain(row, term, needed, &past, out);
            }
            Reason::Holes { list, from } => self.values.explain_holes(list, from, needed.bound, out),
            Reason::Fixed => {
                let (var, value) = self.values.meaning(needed.var).expect("only a value's Boolean is fixed by bounds");
                out.extend([var.at_least(value), var.at_most(value)]);
            }
            Reason::Lazy { propagator, payload } => {
                self.queue.explain(propagator, payload, needed, &past, out);
            }
        }
        self.analysis.work += 2 * (out.len() - first) as u64;
        debug_assert!(
            out[first..].iter().all(|&atom| past.is_true(atom)),
            "{reason:?} for {needed:?} was not true at the time"
        );
    }

    /// Appends the atoms from which the event at `position` made `var >= bound` true.
    #[cfg(test)]
    pub fn explain_event(&mut self, position: usize, bound: i64, out: &mut Vec<Atom>) {
        let event = self.domains.trail[position];
        self.expand(event.reason, event.var.at_least(bound), position, out);
    }

    /// Appends true atoms that cannot all hold, after a conflict.
    pub fn explain_conflict(&mut self, out: &mut Vec<Atom>) {
        let (needed, reason) = self.domains.failure;
        self.expand(reason, needed, self.domains.trail.len(), out);
        out.push(!needed);
    }

    fn prepare_analysis(&mut self) {
        let analysis = &mut self.analysis;
        let len = self.domains.trail.len().max(analysis.marks.len());
        analysis.marks.resize(len, Mark::Unseen);
        analysis.needed.resize(len, 0);
        analysis.strongest.resize(self.domains.lower.len(), i64::MIN);
        analysis.level_stamps.resize(analysis.level_stamps.len().max(self.domains.level() + 1), 0);
    }

    /// Marks the event behind a true atom, and returns its position if it was not marked before.
    #[inline]
    fn mark(&mut self, atom: Atom) -> Option<usize> {
        let position = self.domains.position(atom)?;
        let analysis = &mut self.analysis;
        if analysis.marks[position] == Mark::Covered {
            analysis.needed[position] = analysis.needed[position].max(atom.bound);
            return None;
        }
        analysis.marks[position] = Mark::Covered;
        analysis.needed[position] = atom.bound;
        analysis.touched.push(position as u32);
        Some(position)
    }

    pub(super) fn needed_atom(&self, position: usize) -> Atom {
        self.domains.trail[position].var.at_least(self.analysis.needed[position])
    }

    /// Leaves the learnt clause in `analysis.clause`, empty if the conflict holds at the root.
    /// Returns its glue.
    pub(super) fn analyse(&mut self) -> u32 {
        self.prepare_analysis();
        let mut atoms = std::mem::take(&mut self.analysis.atoms);
        atoms.clear();
        self.explain_conflict(&mut atoms);
        self.note_use(self.domains.failure.1);
        self.analysis.clause.clear();
        self.analysis.earlier.clear();
        // A lifted reason may put the whole conflict below the current level.
        let Some(latest) = atoms.iter().filter_map(|&atom| self.domains.position(atom)).max() else {
            self.analysis.atoms = atoms;
            return 0;
        };
        let level_start = self.domains.level_start(self.domains.trail[latest].level as usize);
        let mut position = latest + 1;
        let mut open = 0;
        let mut steps_left = self.parameters().analysis_steps + self.ordinary_events();
        loop {
            for atom in atoms.drain(..) {
                if let Some(marked) = self.mark(atom) {
                    self.order.bump_atom(atom);
                    if marked >= level_start {
                        open += 1;
                    } else {
                        self.analysis.earlier.push(marked as u32);
                    }
                }
            }
            position -= 1;
            while self.analysis.marks[position] == Mark::Unseen {
                position -= 1;
            }
            open -= 1;
            if open == 0 {
                break;
            }
            if steps_left == 0 || self.stop.load(Ordering::Relaxed) {
                position = self.mark_decisions(self.domains.trail[latest].level as usize);
                break;
            }
            steps_left -= 1;
            let reason = self.domains.trail[position].reason;
            self.note_use(reason);
            self.expand(reason, self.needed_atom(position), position, &mut atoms);
        }
        self.analysis.atoms = atoms;
        let glue = self.minimise(position);
        self.analysis.clear_marks();
        glue
    }

    /// Makes the decisions up to `level` the nogood, and returns the position of the last.
    #[cold]
    fn mark_decisions(&mut self, level: usize) -> usize {
        self.count("learnt decisions");
        self.analysis.clear_marks();
        self.analysis.earlier.clear();
        for level in 1..=level {
            let marked = self.mark(self.domains.decision(level));
            self.analysis.earlier.extend(marked.map(|position| position as u32));
        }
        self.analysis.earlier.pop().expect("a conflict above the root follows a decision") as usize
    }

    /// Bumps a learnt clause that took part in a conflict, and lowers its glue if it now spans fewer levels.
    fn note_use(&mut self, reason: Reason) {
        if let Reason::Clause(clause) = reason
            && self.clauses.glue(clause) != PERMANENT
        {
            self.clauses.bump_activity(clause);
            let glue = self.clauses.glue(clause);
            if glue > self.parameters().core_glue {
                self.analysis.stamp += 1;
                let levels = self.clauses.atoms(clause).skip(1).map(|atom| self.domains.level_of(!atom) as u32);
                let now =
                    levels.filter(|&level| level > 0 && self.analysis.stamp_level(level)).take(glue as usize).count()
                        as u32;
                self.clauses.set_glue(clause, now.max(1));
            }
        }
    }

    /// The decisions that together made all of `atoms` true, each weakened to the bound needed.
    pub fn decisions_behind(&mut self, atoms: &[Atom]) -> Vec<Atom> {
        self.prepare_analysis();
        let mut decisions = Vec::new();
        let mut pending = atoms.to_vec();
        for position in (0..self.domains.trail.len()).rev() {
            for atom in pending.drain(..) {
                self.mark(atom);
            }
            if self.analysis.marks[position] == Mark::Covered {
                match self.domains.trail[position].reason {
                    Reason::None => decisions.push(self.needed_atom(position)),
                    reason => self.expand(reason, self.needed_atom(position), position, &mut pending),
                }
            }
        }
        self.analysis.clear_marks();
        decisions
    }
}
