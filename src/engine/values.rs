//! The channel between an integer's bounds and its `[x = v]` Booleans. It uses no clauses.
//!
//! The least and greatest values of a domain need no Boolean: they are bound atoms.

use super::atom::{Atom, Bounds, Int, Var};
use super::domains::{Domains, Event, Outcome, Reason, TrailedInt};

#[derive(Clone, Copy)]
struct Entry {
    value: i64,
    /// The 0/1 variable `[x = value]`.
    flag: Var,
}

/// The inner values of one signed variable, ascending. List `2k + 1` mirrors list `2k`.
struct ValueList {
    var: Var,
    min: i64,
    max: i64,
    entries: Box<[Entry]>,
    /// Every value of the domain strictly between `min` and `max` has an entry.
    complete: bool,
    /// How many flags are false, for the variables whose size is asked for often.
    removed: Option<TrailedInt>,
}

impl ValueList {
    /// The first entry whose value is at least `value`.
    #[inline]
    fn seek(&self, value: i64) -> usize {
        let len = self.entries.len();
        if self.max - self.min - 1 == len as i64 {
            (value - self.min - 1).clamp(0, len as i64) as usize
        } else {
            self.entries.partition_point(|entry| entry.value < value)
        }
    }
}

#[derive(Clone, Copy)]
enum Link {
    None,
    Integer { list: u32 },
    Flag { list: u32, entry: u32 },
}

#[derive(Default)]
pub struct Values {
    lists: Vec<ValueList>,
    links: Vec<Link>,
}

impl Values {
    pub(super) fn add_var(&mut self) {
        self.links.push(Link::None);
    }

    pub(super) fn add(&mut self, var: Var, (min, max): (i64, i64), flags: &[(i64, Var)], complete: bool) {
        let list = self.lists.len() as u32;
        self.links[var.number()] = Link::Integer { list };
        for (entry, &(_, flag)) in flags.iter().enumerate() {
            self.links[flag.number()] = Link::Flag { list, entry: entry as u32 };
        }
        let entries = flags.iter().map(|&(value, flag)| Entry { value, flag }).collect();
        self.lists.push(ValueList { var, min, max, entries, complete, removed: None });
        let entries = flags.iter().rev().map(|&(value, flag)| Entry { value: -value, flag }).collect();
        self.lists.push(ValueList { var: -var, min: -max, max: -min, entries, complete, removed: None });
    }

    fn list_of(&self, var: Var) -> Option<&ValueList> {
        match self.links[var.number()] {
            Link::Integer { list } => Some(&self.lists[list as usize + usize::from(var.is_negated())]),
            _ => None,
        }
    }

    /// The variable and value that a `[x = v]` Boolean stands for.
    #[inline]
    pub fn meaning(&self, flag: Var) -> Option<(Var, i64)> {
        match self.links[flag.number()] {
            Link::Flag { list, entry } => {
                let list = &self.lists[list as usize];
                Some((list.var, list.entries[entry as usize].value))
            }
            _ => None,
        }
    }

    /// `[x = value]`, if it has a Boolean.
    pub fn flag(&self, x: Int, value: i64) -> Option<Atom> {
        let list = self.list_of(x.var)?;
        let entry = list.entries.get(list.seek(value - x.offset))?;
        (entry.value == value - x.offset).then(|| entry.flag.at_least(1))
    }

    /// Appends atoms that give `x` the value `value`.
    pub fn push_value(&self, x: Int, value: i64, out: &mut Vec<Atom>) {
        match self.flag(x, value) {
            Some(flag) => out.push(flag),
            None => out.extend([x.at_least(value), x.at_most(value)]),
        }
    }

    /// The values left to `x`, ascending. Gaps are seen only if every value has a Boolean.
    pub fn remaining<'a>(&'a self, domains: &'a Domains, x: Int) -> impl Iterator<Item = i64> + 'a {
        let ub = domains.ub(x) - x.offset;
        let list = self.list_of(x.var);
        std::iter::successors(Some(domains.bound(x.var)), move |&value| {
            (value < ub).then(|| list.map_or(value + 1, |list| Self::first_kept(list, domains, value + 1).1.min(ub)))
        })
        .map(move |value| value + x.offset)
    }

    /// The values between the bounds of `x` whose Booleans are false, ascending.
    pub fn removed<'a>(&'a self, domains: &'a Domains, x: Int) -> impl Iterator<Item = i64> + 'a {
        let (lb, ub) = (domains.bound(x.var), -domains.bound(-x.var));
        let inside = self.list_of(x.var).map_or(&[][..], |list| &list.entries[list.seek(lb)..list.seek(ub + 1)]);
        inside.iter().filter(|entry| domains.is_true(entry.flag.at_most(0))).map(move |entry| entry.value + x.offset)
    }

    /// Keeps a count of the removed values of `var`. Call it at a root fixpoint.
    pub(super) fn track_size(&mut self, domains: &mut Domains, var: Var) {
        if let Link::Integer { list } = self.links[var.number()] {
            let list = &mut self.lists[list as usize];
            let removed = list.entries.iter().filter(|entry| domains.is_true(entry.flag.at_most(0))).count();
            list.removed.get_or_insert_with(|| domains.new_trailed_int(removed as i64));
        }
    }

    /// How many values `x` has left, at a fixpoint.
    pub fn size(&self, domains: &Domains, x: Int) -> i64 {
        let var = x.var.positive();
        let (lb, ub) = (domains.bound(var), -domains.bound(-var));
        let Some(list) = self.list_of(var) else { return ub - lb + 1 };
        let ends = i64::from(lb == list.min) + i64::from(ub == list.max);
        if let (true, Some(removed)) = (list.complete, list.removed) {
            return list.entries.len() as i64 - domains.get(removed) + ends;
        }
        let inside = &list.entries[list.seek(lb)..list.seek(ub + 1)];
        let holes = inside.iter().filter(|entry| domains.is_true(entry.flag.at_most(0))).count() as i64;
        if list.complete { inside.len() as i64 - holes + ends } else { ub - lb + 1 - holes }
    }

    #[inline]
    pub(super) fn propagate(&self, domains: &mut Domains, event: &Event) -> Outcome {
        match self.links[event.var.number()] {
            Link::None => Ok(()),
            Link::Integer { list } => self.bound_rose(domains, list + u32::from(event.var.is_negated()), event),
            Link::Flag { list, entry } => self.flag_fixed(domains, list, entry, event.var),
        }
    }

    fn flag_fixed(&self, domains: &mut Domains, id: u32, entry: u32, flag: Var) -> Outcome {
        let list = &self.lists[id as usize];
        let value = list.entries[entry as usize].value;
        if !flag.is_negated() {
            let reason = domains.store_reason(&[flag.at_least(1)]);
            domains.set(list.var.at_least(value), reason)?;
            return domains.set(list.var.at_most(value), reason);
        }
        if let Some(removed) = list.removed {
            domains.put(removed, domains.get(removed) + 1);
        }
        if domains.bound(list.var) == value {
            self.skip_holes(domains, id)
        } else if domains.bound(-list.var) == -value {
            self.skip_holes(domains, id + 1)
        } else {
            Ok(())
        }
    }

    fn bound_rose(&self, domains: &mut Domains, id: u32, event: &Event) -> Outcome {
        let list = &self.lists[id as usize];
        let mut passed = list.seek(event.old);
        while let Some(entry) = list.entries.get(passed).filter(|entry| entry.value < event.new) {
            passed += 1;
            if !domains.is_true(entry.flag.at_most(0)) {
                let reason = domains.store_reason(&[list.var.at_least(entry.value + 1)]);
                domains.set(entry.flag.at_most(0), reason)?;
            }
        }
        if domains.bound(list.var) > event.new {
            return Ok(());
        }
        match list.entries.get(passed) {
            Some(entry) if entry.value == event.new && domains.bound(-list.var) == -event.new => {
                domains.set(entry.flag.at_least(1), Reason::Fixed)
            }
            _ => self.skip_holes(domains, id),
        }
    }

    /// The entry to start from, and the first value from `start` on that is not known to be removed.
    #[inline]
    fn first_kept(list: &ValueList, domains: &Domains, start: i64) -> (usize, i64) {
        let from = list.seek(start);
        let mut value = start;
        for entry in &list.entries[from..] {
            if !list.complete && entry.value != value {
                return (from, value);
            }
            if !domains.is_true(entry.flag.at_most(0)) {
                return (from, entry.value);
            }
            value = entry.value + 1;
        }
        (from, if list.complete { list.max } else { value })
    }

    fn skip_holes(&self, domains: &mut Domains, id: u32) -> Outcome {
        let list = &self.lists[id as usize];
        if domains.bound(list.var) == list.min {
            return Ok(());
        }
        let (from, value) = Self::first_kept(list, domains, domains.bound(list.var));
        domains.set(list.var.at_least(value), Reason::Holes { list: id, from: from as u32 })
    }

    pub(super) fn explain_holes(&self, id: u32, from: u32, needed: i64, out: &mut Vec<Atom>) {
        let list = &self.lists[id as usize];
        let (before, rest) = list.entries.split_at(from as usize);
        let start = if list.complete { before.last().map_or(list.min, |entry| entry.value) + 1 } else { rest[0].value };
        out.push(list.var.at_least(start));
        out.extend(rest.iter().take_while(|entry| entry.value < needed).map(|entry| entry.flag.at_most(0)));
    }
}
