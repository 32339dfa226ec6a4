//! Clause activity, and the reduction that keeps the learnt clauses in check.

use super::atom::{Atom, Bounds, Var};
use super::clauses::{Clauses, HEADER, PERMANENT};
use super::domains::{Domains, Reason};
use super::watches::{BINARY, LEARNT_BINARY, USED_BINARY, Watch};

/// The activity of a shielded clause, in bumps. It decays to one bump in some 20,000 conflicts.
const SHIELD: f32 = 1e9;
/// The glue of a clause that goes at the next reduction.
pub(super) const RETIRED: u32 = u32::MAX;

impl Clauses {
    pub fn bump_activity(&mut self, clause: u32) {
        if self.glue(clause) != PERMANENT {
            self.set_activity(clause, self.activity(clause) + self.bump);
        }
    }

    pub fn decay_activities(&mut self, decay: f32) {
        self.bump /= decay;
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
    pub fn retire_half(&mut self, domains: &Domains) {
        let (parameters, root) = (domains.parameters(), domains.root());
        let mut learnt: Vec<u32> = self.movable.iter().copied().filter(|&c| self.glue(c) != PERMANENT).collect();
        let total = learnt.len();
        // Those that the root satisfies go anyway, and leave their places to others.
        learnt.retain(|&clause| !self.atoms(clause).any(|atom| root.is_true(atom)));
        learnt.sort_unstable_by(|&a, &b| self.activity(b).total_cmp(&self.activity(a)));
        let share = |percent: usize| (total * percent / 100).min(learnt.len());
        let mut core_quota = share(parameters.core_glue_percent);
        let mut middle_quota = share(parameters.middle_glue_percent);
        for &clause in &learnt[share(parameters.active_percent)..] {
            match self.glue(clause) {
                glue if glue <= parameters.core_glue && core_quota > 0 => core_quota -= 1,
                glue if glue <= parameters.middle_glue && middle_quota > 0 => middle_quota -= 1,
                _ => self.set_glue(clause, RETIRED),
            }
        }
    }

    /// Takes a learnt clause that is no reason out of the watches. The next reduction frees its room.
    pub fn remove(&mut self, clause: u32) {
        let watched: Vec<Atom> = self.atoms(clause).take(2).collect();
        watched.into_iter().for_each(|atom| self.watches.retain(-atom.var, |watch| watch.clause != clause));
        self.set_glue(clause, RETIRED);
        self.set_activity(clause, 0.0);
    }

    /// Drops the watches of learnt binary clauses that are satisfied, subsumed or unused, and then others until
    /// `most` are left. Each watch is an implication of its own, and reasons hold copies, so any may go.
    pub fn reduce_binaries(&mut self, domains: &Domains, most: usize) {
        let root = domains.root();
        let surplus_share = 1.0 - most as f64 / self.learnt_binary_watches as f64;
        let mut used = 0;
        self.edit_binaries(domains, |var, binaries| {
            // Among implications onto one variable, by rising threshold, only one that gives more is of use.
            binaries.sort_unstable_by_key(|watch| {
                (watch.blocker.var, watch.threshold, -watch.blocker.bound, !watch.clause)
            });
            binaries.dedup_by(|next, kept| {
                next.clause != BINARY
                    && next.blocker.var == kept.blocker.var
                    && next.blocker.bound <= kept.blocker.bound
            });
            let is_open = |watch: &Watch| {
                !root.is_true(watch.blocker.atom()) && !root.is_false(var.at_least(watch.threshold.into()))
            };
            binaries.retain(|watch| watch.clause != LEARNT_BINARY && is_open(watch));
            used += binaries.iter().filter(|watch| watch.clause == USED_BINARY).count();
        });
        let mut debt = 0.0;
        let dropped_share = if used > most { surplus_share } else { 0.0 };
        let mut left = 0;
        self.edit_binaries(domains, |_, binaries| {
            binaries.retain_mut(|watch| {
                if watch.clause == BINARY {
                    return true;
                }
                watch.clause = LEARNT_BINARY;
                debt += dropped_share;
                let is_kept = debt < 1.0;
                debt -= f64::from(!is_kept);
                left += usize::from(is_kept);
                is_kept
            })
        });
        self.learnt_binary_watches = left;
    }

    /// Lets `edit` change the binary watches of each list that has a learnt one.
    fn edit_binaries(&mut self, domains: &Domains, mut edit: impl FnMut(Var, &mut Vec<Watch>)) {
        let mut binaries = Vec::new();
        for var in (0..domains.var_count()).map(Var::from_number).flat_map(|var| [var, -var]) {
            for bucket in self.watches.span(var, i32::MIN, i32::MAX) {
                let list = self.watches.list(var, bucket);
                self.visits += 1 + list.len() as u64;
                if list.iter().any(|watch| matches!(watch.clause, LEARNT_BINARY | USED_BINARY)) {
                    binaries.extend(list.iter().filter(|watch| watch.clause >= LEARNT_BINARY));
                    edit(var, &mut binaries);
                    list.retain(|watch| watch.clause < LEARNT_BINARY);
                    list.splice(..0, binaries.drain(..));
                }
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
            self.watches.retain(var, |watch| watch.clause < first || watch.clause >= LEARNT_BINARY);
        }
        let old_wide = self.wide.clone();
        let mut next_wide = self.fixed_wide;
        let mut end = first as usize;
        let mut atoms: Vec<Atom> = Vec::new();
        let mut relocated = Vec::new();
        let mut candidates = std::mem::take(&mut self.vivify_candidates).into_iter().peekable();
        for clause in std::mem::take(&mut self.movable) {
            let is_candidate = candidates.next_if_eq(&clause).is_some();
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
            self.vivify_candidates.extend(is_candidate.then_some(end as u32));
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
        watched.into_iter().for_each(|var| self.watches.release_slack(var, domains.parameters().spare_watches));
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::{Bounds, Engine};

    #[test]
    fn learnt_binaries_go_when_satisfied_subsumed_or_unused_and_the_models_stay() {
        let mut engine = Engine::new(Default::default());
        let [a, b, c, d, x] = [1, 1, 1, 1, 9].map(|max| engine.new_var(0, max));
        engine.add_clause(&[a.at_most(0), b.at_least(1)]);
        for clause in [[a.at_most(0), x.at_least(5)], [a.at_most(0), x.at_least(3)], [c.at_least(1), d.at_least(1)]] {
            engine.add_learnt_clause(&clause, 1);
        }
        engine.add_fact(c.at_least(1)).unwrap();
        engine.propagate().unwrap();
        let reduce_and_try = |engine: &mut Engine, tries: bool| {
            engine.clauses.reduce_binaries(&engine.domains, 100);
            let left = engine.clauses.learnt_binary_watches;
            if tries {
                engine.decide(a.at_least(1));
                engine.propagate().unwrap();
            }
            let bounds = (engine.bound(b), engine.bound(x));
            engine.backjump(0);
            (left, bounds)
        };
        assert_eq!(reduce_and_try(&mut engine, true), (2, (1, 5)));
        assert_eq!(reduce_and_try(&mut engine, false), (1, (0, 0)));
        assert_eq!(reduce_and_try(&mut engine, true), (0, (1, 0)));
    }

    #[test]
    fn a_vivified_clause_takes_the_place_and_the_glue_of_its_original() {
        let mut engine = Engine::new(Default::default());
        engine.exports = Some(Vec::new());
        let atoms = [(); 5].map(|()| engine.new_var(0, 1).at_least(1));
        engine.add_learnt_clause(&atoms, 2);
        engine.replace_clause(engine.clauses.movable[0], &atoms[..4]);
        engine.clauses.collect(&mut engine.domains);
        let kept =
            engine.clauses.movable.iter().map(|&clause| (engine.clauses.len_of(clause), engine.clauses.glue(clause)));
        assert_eq!(Vec::from_iter(kept), [(4, 2)]);
        assert_eq!(engine.exports.unwrap()[0].atoms, atoms[..4]);
    }
}
