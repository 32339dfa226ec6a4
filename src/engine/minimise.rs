//! Shortens a learnt nogood: first recursively (Sörensson and Biere, SAT 2009), then by level, then by meaning.

use super::Engine;
use super::analysis::Mark;
use super::atom::Atom;
use super::domains::Reason;

impl Engine {
    /// Builds the clause from the implication point at `uip` and the earlier events. Returns its glue.
    pub(super) fn minimise(&mut self, uip: usize) -> u32 {
        let mut earlier = std::mem::take(&mut self.analysis.earlier);
        let mut stack = std::mem::take(&mut self.analysis.atoms);
        self.analysis.stamp += 1;
        for &position in &earlier {
            self.analysis.stamp_level(self.domains.trail[position as usize].level);
        }
        earlier.retain(|&position| {
            !self.follows_from_nogood(position as usize, self.analysis.needed[position as usize], 0, &mut stack)
        });
        self.shrink(&mut earlier, &mut stack);
        self.analysis.atoms = stack;

        // Only now may an atom lean on a later one: doing both at once could argue in a circle.
        earlier.push(uip as u32);
        for &position in &earlier {
            let atom = self.needed_atom(position as usize);
            let strongest = &mut self.analysis.strongest[atom.var.index()];
            *strongest = atom.bound.max(*strongest);
        }
        self.analysis.stamp += 1;
        let mut glue = 0;
        let mut deepest = 0;
        for &position in earlier.iter().rev() {
            let atom = self.needed_atom(position as usize);
            if position as usize != uip && self.is_subsumed(atom) {
                continue;
            }
            glue += u32::from(self.analysis.stamp_level(self.domains.trail[position as usize].level));
            let clause = &mut self.analysis.clause;
            clause.push(!atom);
            if position as usize != uip && position >= deepest {
                deepest = position;
                let last = clause.len() - 1;
                clause.swap(1, last);
            }
        }
        for &position in &earlier {
            self.analysis.strongest[self.domains.trail[position as usize].var.index()] = i64::MIN;
        }
        self.analysis.earlier = earlier;
        glue
    }

    /// Whether the nogood holds a stronger bound, or a bound that excludes the value `atom` removes.
    fn is_subsumed(&self, atom: Atom) -> bool {
        let strongest = &self.analysis.strongest;
        strongest[atom.var.index()] > atom.bound
            || (atom.var.is_negated()
                && self
                    .values
                    .meaning(atom.var)
                    .is_some_and(|(var, value)| strongest[var.index()] > value || strongest[(-var).index()] > -value))
    }

    #[inline]
    pub(super) fn is_worth_expanding(&self, reason: Reason, depth: usize) -> bool {
        let parameters = self.parameters();
        depth <= parameters.minimisation_depth
            && match reason {
                Reason::None => false,
                Reason::Lazy { propagator, .. } => {
                    depth < parameters.lazy_minimisation_depth
                        && self.queue.entries[propagator as usize].propagator.is_cheap_to_explain()
                }
                Reason::Row { row, .. } => self.rows.terms(row).len() <= parameters.longest_minimised_row,
                _ => true,
            }
    }

    /// Whether the reason for the event at `position` to reach `bound` follows from the nogood.
    fn follows_from_nogood(&mut self, position: usize, bound: i64, depth: usize, stack: &mut Vec<Atom>) -> bool {
        let event = self.domains.trail[position];
        if !self.is_worth_expanding(event.reason, depth) {
            return false;
        }
        let first = stack.len();
        self.expand(event.reason, event.var.at_least(bound), position, stack);
        let follows = (first..stack.len()).all(|k| self.is_covered(stack[k], depth, stack));
        stack.truncate(first);
        follows
    }

    #[inline]
    pub(super) fn is_covered(&mut self, atom: Atom, depth: usize, stack: &mut Vec<Atom>) -> bool {
        let Some(position) = self.domains.position(atom) else { return true };
        match self.analysis.marks[position] {
            Mark::Covered => self.analysis.needed[position] >= atom.bound,
            Mark::Poisoned => false,
            Mark::Unseen => {
                let level = self.domains.trail[position].level as usize;
                let covered = self.analysis.level_stamps[level] == self.analysis.stamp
                    && self.follows_from_nogood(position, atom.bound, depth + 1, stack);
                self.analysis.marks[position] = if covered { Mark::Covered } else { Mark::Poisoned };
                self.analysis.needed[position] = atom.bound;
                self.analysis.touched.push(position as u32);
                covered
            }
        }
    }
}
