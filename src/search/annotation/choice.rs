//! The value choices.
//!
//! An inner value of a wide domain has no Boolean, so it is taken in two decisions: `x <= v`, then `x >= v`.

use fastrand::Rng;

use super::tournament::Tournament;
use crate::engine::{Atom, Bounds, Engine, Int, TrailedInt};
use crate::lowering::Builder;
use crate::model::{Choice, IntSet};

pub fn looks_inside(choice: Choice) -> bool {
    use Choice::*;
    matches!(choice, Middle | Median | Random | Interval | ExcludeMedian | ExcludeRandom)
}

/// The decision on one of a set's `members`, of which `open` knows the unfixed.
pub fn choose_member(engine: &Engine, members: &[Int], open: &Tournament, choice: Choice, rng: &mut Rng) -> Atom {
    let member = members[open.nth_open(match choice {
        Choice::Max | Choice::ExcludeMax | Choice::ReverseSplit => open.open_count() - 1,
        Choice::Middle | Choice::Median | Choice::ExcludeMedian => (open.open_count() - 1) / 2,
        Choice::Random | Choice::SplitRandom | Choice::ExcludeRandom => rng.usize(..open.open_count()),
        Choice::Min | Choice::ExcludeMin | Choice::Split | Choice::Interval => 0,
    })];
    let excludes =
        matches!(choice, Choice::ExcludeMin | Choice::ExcludeMax | Choice::ExcludeMedian | Choice::ExcludeRandom);
    if excludes { member.at_most(engine.lb(member)) } else { member.at_least(engine.ub(member)) }
}

/// What is left of `declared`, the domain that `x` was built with.
fn values_left(engine: &Engine, x: Int, declared: &IntSet) -> IntSet {
    let removed: IntSet = engine.values().removed(engine.domains(), x).collect();
    declared.intersection(&IntSet::range(engine.lb(x), engine.ub(x))).intersection(&removed.complement())
}

fn nth(values: &IntSet, mut n: i64) -> i64 {
    let found = values.ranges().find_map(|(min, max)| {
        n -= max - min + 1;
        (n < 0).then(|| max + 1 + n)
    });
    found.unwrap_or(values.max())
}

pub struct Chooser {
    /// The level and the bound of the latest decision that was the first of two.
    level: TrailedInt,
    bound: TrailedInt,
}

impl Chooser {
    pub fn new(builder: &mut Builder) -> Chooser {
        Chooser { level: builder.new_trailed_int(0), bound: builder.new_trailed_int(0) }
    }

    /// The decision that completes a value, if one is half taken and still possible.
    pub fn second_half(&self, engine: &mut Engine) -> Option<Atom> {
        let domains = engine.domains();
        let level = Some(domains.get(self.level) as usize).filter(|&level| level > 0)?;
        // Another brancher may have opened that level since.
        let first = (level <= domains.level()).then(|| domains.decision(level));
        let first = first.filter(|first| first.bound == domains.get(self.bound));
        let second = first.map(|first| first.var.at_most(first.bound)).filter(|&second| engine.is_open(second));
        if second.is_none() {
            engine.put(self.level, 0);
        }
        second
    }

    /// An open atom that makes, or moves towards, the choice on an unfixed variable.
    pub fn choose(&self, engine: &mut Engine, x: Int, declared: &IntSet, choice: Choice, rng: &mut Rng) -> Atom {
        let (lb, ub) = (engine.lb(x), engine.ub(x));
        let middle = lb + (ub - lb) / 2;
        let left = if looks_inside(choice) { values_left(engine, x, declared) } else { IntSet::EMPTY };
        let value = match choice {
            Choice::Min => return x.at_most(lb),
            Choice::Max => return x.at_least(ub),
            Choice::ExcludeMin => return x.at_least(lb + 1),
            Choice::ExcludeMax => return x.at_most(ub - 1),
            Choice::Split => return x.at_most(middle),
            Choice::ReverseSplit => return x.at_least(middle + 1),
            Choice::SplitRandom => return if rng.bool() { x.at_most(middle) } else { x.at_least(middle + 1) },
            Choice::Interval => {
                return x.at_most(left.ranges().map(|(_, max)| max).next().filter(|&max| max < ub).unwrap_or(middle));
            }
            Choice::Median | Choice::ExcludeMedian => nth(&left, (left.len() as i64 - 1) / 2),
            Choice::Random | Choice::ExcludeRandom => nth(&left, rng.i64(0..left.len() as i64)),
            Choice::Middle => {
                let nearest = left.ranges().map(|(min, max)| middle.clamp(min, max));
                nearest.min_by_key(|&value| (2 * value - lb - ub).abs()).unwrap_or(lb)
            }
        };
        let at_end = (value == lb).then(|| x.at_most(lb)).or((value == ub).then(|| x.at_least(ub)));
        match (engine.values().flag(x, value).filter(|&flag| engine.is_open(flag)).or(at_end), choice) {
            (Some(taken), Choice::ExcludeMedian | Choice::ExcludeRandom) => !taken,
            (Some(taken), _) => taken,
            // Removing medians one by one leaves the greatest value, and removing random values a random one.
            (None, Choice::ExcludeMedian) => x.at_least(value + 1),
            (None, _) => {
                engine.put(self.level, engine.level() as i64 + 1);
                engine.put(self.bound, x.at_most(value).bound);
                x.at_most(value)
            }
        }
    }
}
