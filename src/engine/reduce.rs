//! Clause activity, and the reduction that keeps the learnt clauses in check.

use super::atom::{Atom, Bounds, Var};
use super::clauses::{Clauses, HEADER, PERMANENT};
use super::domains::{Domains, Reason};

const DECAY: f32 = 0.999;
/// The activity of a shielded clause, in bumps. It decays to one bump in some 20,000 conflicts.
const SHIELD: f32 = 1e9;
/// Clauses of at most this glue are dropped last, then those of at most `MIDDLE_GLUE`.
const CORE_GLUE: u32 = 2;
const MIDDLE_GLUE: u32 = 6;
/// The glue of a clause that goes at the next reduction.
pub(super) const RETIRED: u32 = u32::MAX;

impl Clauses {
    pub fn bump_activity(&mut self, clause: u32) {
        if self.glue(clause) != PERMANENT {
            self.set_activity(clause, self.activity(clause) + self.bump);
        }
    }

    pub fn decay_activities(&mut self) {
        self.bump /= DECAY;
        if self.bump > 1e20 {
            for k in 0..self.movable.len() {
                let clause = self.movable[k];
                self.set_activity(clause, self.activity(clause) * 1e-20);
            }
            self.bump *= 1e-20;
        }
    }

    /// Makes the trail's reasons the most active clauses for a long while.
    pub fn shield_reasons(&mut self, domains: &Domains) {
        for event in domains.trail() {
            if let Reason::Clause(clause) = event.reason {
                self.set_activity(clause, self.bump * SHIELD);
            }
        }
    }

    pub fn movable_atoms(&self) -> usize {
        self.movable.first().map_or(0, |&first| self.arena.len() - first as usize)
    }

    /// The position of the event that `clause` is the reason for, if any.
    fn locking_event(&self, domains: &Domains, clause: u32) -> Option<usize> {
        let implied = self.atoms(clause).next().filter(|&atom| domains.is_true(atom))?;
        domains.position(implied).filter(|&at| matches!(domains.trail[at].reason, Reason::Clause(c) if c == clause))
    }

    /// Retires the less useful half of the learnt clauses. Low glue protects a clause, but only up
    /// to a quota, so that memory levels off.
    pub fn retire_half(&mut self) {
        let mut learnt: Vec<u32> = self.movable.iter().copied().filter(|&c| self.glue(c) != PERMANENT).collect();
        learnt.sort_unstable_by(|&a, &b| self.activity(b).total_cmp(&self.activity(a)));
        let mut core_quota = learnt.len() / 5;
        let mut middle_quota = learnt.len() / 10;
        for &clause in &learnt[learnt.len() * 2 / 5..] {
            match self.glue(clause) {
                ..=CORE_GLUE if core_quota > 0 => core_quota -= 1,
                ..=MIDDLE_GLUE if middle_quota > 0 => middle_quota -= 1,
                _ => self.set_glue(clause, RETIRED),
            }
        }
    }

    /// Drops retired and root-satisfied clauses that are no reason, and compacts the arena.
    pub fn collect(&mut self, domains: &mut Domains) {
        let Some(&first) = self.movable.first() else { return };
        let mut watched: Vec<Var> =
            self.movable.iter().flat_map(|&c| self.atoms(c).take(2)).map(|atom| -atom.var).collect();
        watched.sort_unstable();
        watched.dedup();
        for &var in &watched {
            self.watches.retain(var, |watch| watch.clause < first || watch.clause == super::watches::BINARY);
        }
        let old_wide = self.wide.clone();
        let mut next_wide = self.fixed_wide;
        let mut end = first as usize;
        let mut atoms: Vec<Atom> = Vec::new();
        let mut relocated = Vec::new();
        for clause in std::mem::take(&mut self.movable) {
            let lock = self.locking_event(domains, clause);
            atoms.clear();
            atoms.extend(self.atoms(clause));
            let root = domains.root();
            if lock.is_none() && (self.glue(clause) == RETIRED || atoms.iter().any(|&atom| root.is_true(atom))) {
                continue;
            }
            let start = clause as usize;
            self.arena.copy_within(start..start + HEADER, end);
            let mut len = 0;
            for (k, &atom) in atoms.iter().enumerate() {
                if k < 2 || !root.is_false(atom) {
                    self.arena[end + HEADER + len] = self.arena[start + HEADER + k];
                    len += 1;
                }
            }
            self.arena[end].var = len as u32;
            self.arena[end].bound = 2;
            relocated.extend(lock.map(|position| (position, end as u32)));
            self.movable.push(end as u32);
            end += HEADER + len;
        }
        self.arena.truncate(end);
        for (position, clause) in relocated {
            domains.trail[position].reason = Reason::Clause(clause);
        }
        for k in 0..self.movable.len() {
            let clause = self.movable[k];
            let start = clause as usize + HEADER;
            let len = self.len_of(clause);
            for atom in self.arena[start..start + len].iter_mut().filter(|atom| atom.is_wide()) {
                self.wide[next_wide] = old_wide[atom.bound as usize];
                atom.bound = next_wide as i32;
                next_wide += 1;
            }
            self.attach(clause);
        }
        self.wide.truncate(next_wide);
        watched.into_iter().for_each(|var| self.watches.release_slack(var));
    }
}
