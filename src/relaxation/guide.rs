//! Hints from the relaxation's point: a dive that rounds one fractional column at a time, and
//! then gives the other columns their values.

use super::column::{LpColumn, WHOLE};
use crate::algorithms::lp::Lp;
use crate::engine::{Atom, Bounds, Domains};

#[derive(Default)]
pub struct Guide {
    /// The decisions that lead to the point, by ascending rank.
    plan: Vec<(f64, Atom)>,
    /// The steps before this one were not open at `level`.
    next: usize,
    level: usize,
    /// Whether `plan` was made from the present point.
    pub is_current: bool,
}

impl Guide {
    /// Fractional columns come first: those with two values before wider ones, and each kind by how
    /// little it takes to round it up. Raising the others follows, as that settles most of the rest.
    pub fn plan(&mut self, columns: &[LpColumn], lp: &Lp) {
        self.plan.clear();
        let read = |&j: &u32| (columns[j as usize], lp.bounds()[j as usize], lp.values()[j as usize]);
        let open = || lp.live().iter().map(read).filter(|(_, range, _)| range.0 < range.1);
        for (column, (lower, upper), value) in open() {
            let above = ((value - WHOLE).ceil() as i64).clamp(lower, upper);
            let distance = above as f64 - value;
            let rank = if distance > WHOLE { distance } else { 2.0 } + f64::from(upper - lower > 1);
            if above > lower {
                self.plan.push((rank, column.at_least(false, above)));
            }
        }
        self.plan.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        for (column, (lower, upper), value) in open() {
            let above = ((value - WHOLE).ceil() as i64).clamp(lower, upper);
            self.plan.push((f64::MAX, column.at_least(true, -above)));
        }
        (self.next, self.is_current) = (0, true);
    }

    pub fn next(&mut self, domains: &Domains) -> Option<Atom> {
        if domains.level() <= std::mem::replace(&mut self.level, domains.level()) {
            self.next = 0;
        }
        self.next += self.plan[self.next..].iter().take_while(|step| !domains.is_open(step.1)).count();
        self.plan.get(self.next).map(|step| step.1)
    }
}
