//! Variable activities (VSIDS), saved phases and the last bound of each variable seen in a conflict.

use fastrand::Rng;

use super::atom::{Atom, Bounds, Var};
use super::domains::Domains;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Slot {
    activity: f64,
    heap_position: u32,
    /// The conflict in which it was last bumped, modulo 2^32.
    bumped_in: u32,
}

#[derive(Default)]
struct Parked {
    /// Each with the level at which it left the heap.
    vars: Vec<(Var, usize)>,
    /// This many, from the first, are known to be fixed.
    fixed: usize,
}

impl Parked {
    fn first_open(&mut self, domains: &Domains) -> Option<Var> {
        self.fixed += self.vars[self.fixed..].iter().take_while(|&&(var, _)| domains.is_fixed(var.into())).count();
        self.vars.get(self.fixed).map(|&(var, _)| var)
    }
}

/// Invariant: every unfixed variable is in the heap, parked or continuous.
pub struct Order {
    slots: Vec<Slot>,
    heap: Vec<u32>,
    /// By number: its share of the activity that a conflict gives.
    shares: Vec<f32>,
    phases: Vec<i64>,
    /// `x >= split` was the last atom on `x` in a conflict, up to negation.
    splits: Vec<i64>,
    /// By number: the signed form that is a cost, if either is.
    costs: Vec<Option<Var>>,
    /// By number: whether other variables determine it.
    is_dependent: Vec<bool>,
    /// By number: whether it is left to the completion of a solution.
    is_continuous: Vec<bool>,
    /// Other integers, then costs, then dependent variables.
    parked: [Parked; 3],
    conflict: u32,
    bump: f64,
    pub(super) saves_phases: bool,
}

impl Order {
    pub(super) fn new() -> Order {
        Order {
            slots: Vec::new(),
            heap: Vec::new(),
            shares: Vec::new(),
            phases: Vec::new(),
            splits: Vec::new(),
            costs: Vec::new(),
            is_dependent: Vec::new(),
            is_continuous: Vec::new(),
            parked: Default::default(),
            conflict: 1,
            bump: 1.0,
            saves_phases: true,
        }
    }

    pub(super) fn add_var(&mut self, var: Var, phase: i64) {
        self.slots.push(Slot { activity: 0.0, heap_position: ABSENT, bumped_in: 0 });
        self.shares.push(1.0);
        self.phases.push(phase);
        self.splits.push(i64::MIN);
        self.costs.push(None);
        self.is_dependent.push(false);
        self.is_continuous.push(false);
        self.insert(var.number());
    }

    pub fn activity(&self, var: Var) -> f64 {
        self.slots[var.number()].activity
    }

    /// The value that the positive form of `var` last had.
    #[inline]
    pub fn phase(&self, var: Var) -> i64 {
        self.phases[var.number()]
    }

    #[inline]
    pub fn set_phase(&mut self, var: Var, value: i64) {
        self.phases[var.number()] = if var.is_negated() { -value } else { value };
    }

    #[inline]
    pub(super) fn release(&mut self, var: Var, value: i64) {
        if self.saves_phases {
            self.set_phase(var, value);
        }
        self.insert(var.number());
    }

    #[inline]
    pub(super) fn bump_atom(&mut self, atom: Atom) {
        self.splits[atom.var.number()] = if atom.var.is_negated() { 1 - atom.bound } else { atom.bound };
        if std::mem::replace(&mut self.slots[atom.var.number()].bumped_in, self.conflict) != self.conflict {
            self.raise(atom.var, self.shares[atom.var.number()].into());
        }
    }

    /// Adds `share` of one conflict's worth of activity.
    #[inline]
    pub fn raise(&mut self, var: Var, share: f64) {
        let slot = &mut self.slots[var.number()];
        slot.activity += share * self.bump;
        if slot.heap_position != ABSENT {
            let position = slot.heap_position as usize;
            self.sift_up(position, var.number() as u32);
        }
    }

    /// Puts variables of equal activity in a random order.
    pub fn shuffle_ties(&mut self, rng: &mut Rng) {
        let mut numbers = std::mem::take(&mut self.heap);
        rng.shuffle(&mut numbers);
        for number in numbers {
            self.slots[number as usize].heap_position = ABSENT;
            self.insert(number as usize);
        }
    }

    pub(super) fn decay_activities(&mut self, decay: f64) {
        self.conflict = self.conflict.wrapping_add(1);
        self.bump /= decay;
        if self.bump > 1e100 {
            self.slots.iter_mut().for_each(|slot| slot.activity *= 1e-100);
            self.bump *= 1e-100;
        }
    }

    /// Marks `var` as a cost: it is never raised by a decision, and gets its least value after all
    /// other variables, so that solutions carry no needless cost.
    pub fn mark_cost(&mut self, var: Var) {
        self.costs[var.number()] = Some(var);
    }

    /// Gives `var` only `share` of the activity of its conflicts, where other variables make better decisions.
    pub fn discount(&mut self, var: Var, share: f64) {
        self.shares[var.number()] = share as f32;
    }

    /// Keeps decisions off `var` while any other variable is open.
    pub fn mark_dependent(&mut self, var: Var) {
        self.is_dependent[var.number()] = true;
    }

    /// Keeps all decisions off `var`.
    pub fn mark_continuous(&mut self, var: Var) {
        self.is_continuous[var.number()] = true;
    }

    pub fn is_continuous(&self, var: Var) -> bool {
        self.is_continuous[var.number()]
    }

    /// A decision on the most active unfixed variable, as `decide` makes it.
    ///
    /// An integer owes its activity to its last bound in a conflict, so once that is decided it is
    /// parked, and gets a value only when nothing else is left.
    pub(super) fn decision(&mut self, domains: &Domains, decide: impl Fn(&Order, Var) -> Atom) -> Option<Atom> {
        while let Some(&number) = self.heap.first() {
            let var = Var::from_number(number as usize);
            let (lb, ub, split) = (domains.lb(var.into()), domains.ub(var.into()), self.splits[var.number()]);
            if lb < ub && !self.is_continuous(var) {
                let is_split = lb < split && split <= ub;
                match self.costs[var.number()] {
                    _ if self.is_dependent[var.number()] => self.parked[2].vars.push((var, domains.level())),
                    None if is_split || split == i64::MIN || ub - lb == 1 => return Some(decide(self, var)),
                    Some(cost) if is_split && decide(self, var).var == -cost => return Some(decide(self, var)),
                    cost => self.parked[usize::from(cost.is_some())].vars.push((var, domains.level())),
                }
            }
            self.pop();
        }
        let var = self.parked.iter_mut().find_map(|parked| parked.first_open(domains))?;
        Some(self.costs[var.number()].map_or_else(|| decide(self, var), |cost| cost.at_most(domains.bound(cost))))
    }

    /// Returns to the heap what was parked at `level` or above.
    pub(super) fn unpark(&mut self, level: usize) {
        for k in 0..self.parked.len() {
            self.parked[k].fixed = 0;
            while let Some((var, _)) = self.parked[k].vars.pop_if(|&mut (_, parked_at)| parked_at >= level) {
                self.insert(var.number());
            }
        }
    }

    /// An open atom that moves the unfixed, positive `var` towards `target`.
    pub(super) fn towards(&self, domains: &Domains, var: Var, target: i64) -> Atom {
        let (lb, ub) = (domains.lb(var.into()), domains.ub(var.into()));
        let split = self.splits[var.number()];
        if lb < split && split <= ub {
            if target >= split { var.at_least(split) } else { var.at_most(split - 1) }
        } else if target <= lb {
            var.at_most(lb)
        } else if target >= ub {
            var.at_least(ub)
        } else {
            var.at_most(target)
        }
    }

    #[inline]
    fn insert(&mut self, number: usize) {
        if self.slots[number].heap_position == ABSENT {
            self.heap.push(number as u32);
            self.sift_up(self.heap.len() - 1, number as u32);
        }
    }

    #[inline]
    fn place(&mut self, position: usize, number: u32) {
        self.heap[position] = number;
        self.slots[number as usize].heap_position = position as u32;
    }

    #[inline]
    fn activity_at(&self, position: usize) -> f64 {
        self.slots[self.heap[position] as usize].activity
    }

    #[inline]
    fn sift_up(&mut self, mut position: usize, number: u32) {
        let activity = self.slots[number as usize].activity;
        while position > 0 && self.activity_at((position - 1) / 2) < activity {
            self.place(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, number);
    }

    fn pop(&mut self) {
        let top = self.heap.swap_remove(0);
        self.slots[top as usize].heap_position = ABSENT;
        let Some(&number) = self.heap.first() else { return };
        let activity = self.slots[number as usize].activity;
        let mut position = 0;
        while 2 * position + 1 < self.heap.len() {
            let left = 2 * position + 1;
            let child =
                left + usize::from(left + 1 < self.heap.len() && self.activity_at(left + 1) > self.activity_at(left));
            if self.activity_at(child) <= activity {
                break;
            }
            self.place(position, self.heap[child]);
            position = child;
        }
        self.place(position, number);
    }
}
