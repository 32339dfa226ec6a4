//! The clause arena and unit propagation: two watches, blockers, inline binary clauses and a saved
//! scan position (Gent, JAIR 2013).

use std::collections::VecDeque;

use thin_vec::ThinVec;

use super::atom::{Atom, Packed, Var};
use super::domains::{Domains, Event, Outcome, Reason};
use super::implications::Implications;
use super::watches::{BINARY, LEARNT_BINARY, USED_BINARY, Watch, Watches, clamp};

/// Each clause starts with two cells: (length, scan position) and (glue, activity).
pub(super) const HEADER: usize = 2;
/// The glue of a clause that is never dropped.
pub(super) const PERMANENT: u32 = 0;

/// Invariants: a clause holds each signed variable once; its first two atoms are watched; while it
/// is a reason, its first atom is the one it implied.
#[derive(Default)]
pub(super) struct Clauses {
    pub arena: Vec<Packed>,
    /// The bounds of wide atoms.
    pub wide: Vec<i64>,
    pub watches: Watches,
    pub implications: Implications,
    /// Every clause from the first learnt one on, in arena order. Earlier clauses never move.
    pub movable: Vec<u32>,
    /// The length of `wide` before the first movable clause.
    pub fixed_wide: usize,
    /// The latest learnt clauses of low glue, in arena order.
    pub vivify_candidates: VecDeque<u32>,
    pub learnt_binary_watches: usize,
    pub bump: f32,
    pub visits: u64,
}

#[inline]
fn unpack(wide: &[i64], atom: Packed) -> Atom {
    if atom.is_wide() { atom.var().at_least(wide[atom.bound as usize]) } else { atom.atom() }
}

#[inline]
fn is_true(lower: &[i64], wide: &[i64], atom: Packed) -> bool {
    match lower.get(atom.var as usize) {
        Some(&bound) => bound >= i64::from(atom.bound),
        None => wide_is_true(lower, unpack(wide, atom)),
    }
}

#[inline]
fn is_false(lower: &[i64], wide: &[i64], atom: Packed) -> bool {
    match lower.get((atom.var ^ 1) as usize) {
        Some(&bound) => bound + i64::from(atom.bound) > 0,
        None => wide_is_true(lower, !unpack(wide, atom)),
    }
}

#[cold]
fn wide_is_true(lower: &[i64], atom: Atom) -> bool {
    lower[atom.var.index()] >= atom.bound
}

impl Clauses {
    #[inline]
    pub fn len_of(&self, clause: u32) -> usize {
        self.arena[clause as usize].var as usize
    }

    #[inline]
    pub fn glue(&self, clause: u32) -> u32 {
        self.arena[clause as usize + 1].var
    }

    pub fn set_glue(&mut self, clause: u32, glue: u32) {
        self.arena[clause as usize + 1].var = glue;
    }

    pub fn activity(&self, clause: u32) -> f32 {
        f32::from_bits(self.arena[clause as usize + 1].bound as u32)
    }

    pub fn set_activity(&mut self, clause: u32, activity: f32) {
        self.arena[clause as usize + 1].bound = activity.to_bits() as i32;
    }

    #[inline]
    pub fn atoms(&self, clause: u32) -> impl Iterator<Item = Atom> {
        let start = clause as usize + HEADER;
        self.arena[start..start + self.len_of(clause)].iter().map(|&atom| unpack(&self.wide, atom))
    }

    pub fn pack(&mut self, atom: Atom) -> Packed {
        Packed::narrow(atom).unwrap_or_else(|| {
            self.wide.push(atom.bound);
            Packed { var: atom.var.0 | Packed::WIDE, bound: self.wide.len() as i32 - 1 }
        })
    }

    /// Stores a clause of two or more atoms, and returns it as the reason for its first atom.
    pub fn add(&mut self, atoms: &[Atom], glue: u32) -> Reason {
        if let &[first, second] = atoms
            && let [Some(a), Some(b), Some(not_a), Some(reason)] = [first, second, !first, !second].map(Packed::narrow)
        {
            if glue == PERMANENT && !self.implications.is_laid_out() {
                self.implications.post(not_a, b);
                self.implications.post(reason, a);
                return Reason::Atom(reason);
            }
            let kind = if glue == PERMANENT { BINARY } else { USED_BINARY };
            self.learnt_binary_watches += 2 * usize::from(glue != PERMANENT);
            self.watches.watch(first, kind, b);
            self.watches.watch(second, kind, a);
            return Reason::Atom(reason);
        }
        let clause = u32::try_from(self.arena.len()).expect("the clause arena holds 2^32 atoms");
        if self.movable.is_empty() {
            self.fixed_wide = self.wide.len();
        }
        if glue != PERMANENT || !self.movable.is_empty() {
            self.movable.push(clause);
        }
        self.arena.push(Packed { var: atoms.len() as u32, bound: 2 });
        self.arena.push(Packed { var: glue, bound: self.bump.to_bits() as i32 });
        for &atom in atoms {
            let packed = self.pack(atom);
            self.arena.push(packed);
        }
        self.attach(clause);
        Reason::Clause(clause)
    }

    pub fn attach(&mut self, clause: u32) {
        let [first, second] = [0, 1].map(|k| self.arena[clause as usize + HEADER + k]);
        self.watches.watch(unpack(&self.wide, first), clause, second);
        self.watches.watch(unpack(&self.wide, second), clause, first);
    }

    /// Visits the clauses that watch an atom which `event` made false.
    #[inline]
    pub fn propagate(&mut self, domains: &mut Domains, event: &Event) -> Outcome {
        let (low, high) = (clamp(event.old + 1), clamp(event.new));
        for bucket in self.watches.span(event.var, low, high) {
            let slot = self.watches.list(event.var, bucket);
            if slot.is_empty() {
                continue;
            }
            let mut list = std::mem::take(slot);
            let outcome = self.scan(domains, &mut list, event.var, low, high);
            *self.watches.list(event.var, bucket) = list;
            outcome?;
        }
        Ok(())
    }

    #[inline]
    fn scan(&mut self, domains: &mut Domains, list: &mut ThinVec<Watch>, var: Var, low: i32, high: i32) -> Outcome {
        let watches = list.as_mut_slice();
        let wide = self.wide.as_slice();
        let count = watches.len();
        let (mut next, mut kept) = (0, 0);
        let mut outcome = Ok(());
        self.visits += count as u64;
        while next < count {
            let watch = watches[next];
            next += 1;
            watches[kept] = watch;
            kept += 1;
            let lower = domains.lower.as_slice();
            if watch.threshold < low || watch.threshold > high || is_true(lower, wide, watch.blocker) {
                continue;
            }
            let (implied, reason) = if watch.clause >= LEARNT_BINARY {
                watches[kept - 1].clause = watch.clause.max(USED_BINARY);
                (watch.blocker.atom(), Reason::Atom(Packed { var: var.0, bound: watch.threshold }))
            } else {
                self.visits += 3;
                let (header, rest) = self.arena[watch.clause as usize..].split_at_mut(HEADER);
                let atoms = &mut rest[..header[0].var as usize];
                let own = usize::from(atoms[0].var() != -var);
                let (falsified, other) = (atoms[own], atoms[own ^ 1]);
                watches[kept - 1].blocker = other;
                if is_true(lower, wide, other) || (falsified.is_wide() && !is_false(lower, wide, falsified)) {
                    continue;
                }
                atoms[0] = other;
                let resume = header[0].bound as usize;
                let is_candidate = |&atom: &Packed| !is_false(lower, wide, atom);
                let found = match atoms[resume..].iter().position(is_candidate) {
                    Some(offset) => Some(resume + offset),
                    None => atoms[2..resume].iter().position(is_candidate).map(|offset| 2 + offset),
                };
                if let Some(found) = found {
                    header[0].bound = found as i32;
                    atoms[1] = std::mem::replace(&mut atoms[found], falsified);
                    self.watches.watch(unpack(wide, atoms[1]), watch.clause, other);
                    kept -= 1;
                    continue;
                }
                atoms[1] = falsified;
                (unpack(wide, other), Reason::Clause(watch.clause))
            };
            outcome = domains.set(implied, reason);
            if outcome.is_err() {
                watches.copy_within(next.., kept);
                kept += count - next;
                break;
            }
        }
        list.truncate(kept);
        outcome
    }
}
