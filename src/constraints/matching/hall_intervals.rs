//! No two variables lie in the same slot, bounds consistent. With slots of one value, this is
//! `all_different`.
//!
//! When k variables lie within k neighbouring slots (a Hall interval), any other variable that starts
//! there must end up beyond them. Taken by rising upper bound, each variable gets the first free slot
//! from its lower bound on; a run of used slots that ends at that upper bound is a Hall interval.
//! Union-find makes a pass O(n log n), as in the algorithm of López-Ortiz, Quimper, Tromp and van Beek.

use std::cmp::Reverse;

use super::frequency::Frequency;
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions, TrailedVec};
use crate::lowering::Builder;

/// Slot `s` holds the `width` values from `origin + s * width` on.
#[derive(Clone, Copy)]
pub struct Slots {
    pub origin: i64,
    pub width: i64,
}

impl Slots {
    pub const VALUES: Slots = Slots { origin: 0, width: 1 };

    #[inline]
    pub fn of(self, value: i64) -> i64 {
        if self.width == 1 { value - self.origin } else { (value - self.origin).div_euclid(self.width) }
    }

    pub fn start(self, slot: i64) -> i64 {
        self.origin + slot * self.width
    }
}

pub fn hall_intervals(builder: &mut Builder, xs: &[Int], slots: Slots, frequency: Frequency) {
    let n = xs.len();
    let side = |xs: Vec<Int>, slots| Side {
        xs,
        slots,
        by_first: (0..n).map(|k| (0, k)).collect(),
        by_last: (0..n).map(|k| (0, k)).collect(),
    };
    let mirrored = Slots { origin: 1 - slots.origin, ..slots };
    let filter = HallIntervals {
        sides: [side(xs.to_vec(), slots), side(xs.iter().map(|&x| -x).collect(), mirrored)],
        runs: Vec::with_capacity(n),
        first_runs: vec![(0, 0); n],
        intervals: Vec::with_capacity(n),
        members: Vec::with_capacity(n),
        pushes: builder.new_trailed_vec(),
    };
    frequency.add(builder, filter);
}

/// The variables or their negations: a pass only raises lower bounds.
struct Side {
    xs: Vec<Int>,
    slots: Slots,
    /// Each variable's first slot and its last, with its position. They stay nearly sorted.
    by_first: Vec<(i64, usize)>,
    by_last: Vec<(i64, usize)>,
}

/// The used slots `start..end`. A run that has met the next one points to it by `parent`.
#[derive(Clone, Copy)]
struct Run {
    start: i64,
    end: i64,
    /// Where the next run started.
    limit: i64,
    parent: usize,
}

/// Variable `position` was pushed past a Hall interval that ends with slot `last`.
#[derive(Clone, Copy)]
struct Push {
    side: usize,
    position: usize,
    last: i64,
}

struct HallIntervals {
    sides: [Side; 2],
    runs: Vec<Run>,
    /// Each variable's first slot, and the run that starts there.
    first_runs: Vec<(i64, usize)>,
    /// Disjoint and ascending, each as its first and last slot.
    intervals: Vec<(i64, i64)>,
    members: Vec<(Reverse<i64>, usize)>,
    pushes: TrailedVec<Push>,
}

fn find(runs: &mut [Run], mut run: usize) -> usize {
    while runs[run].parent != run {
        runs[run].parent = runs[runs[run].parent].parent;
        run = runs[run].parent;
    }
    run
}

impl HallIntervals {
    fn pass(&mut self, context: &mut Context, side: usize) -> Outcome {
        let Side { xs, slots, by_first, by_last } = &mut self.sides[side];
        by_first.iter_mut().for_each(|(slot, k)| *slot = slots.of(context.lb(xs[*k])));
        by_last.iter_mut().for_each(|(slot, k)| *slot = slots.of(context.ub(xs[*k])));
        by_first.sort_unstable_by_key(|entry| entry.0);
        by_last.sort_unstable_by_key(|entry| entry.0);
        let runs = &mut self.runs;
        runs.clear();
        for &(start, k) in by_first.iter() {
            if runs.last().is_none_or(|run| run.start < start) {
                if let Some(run) = runs.last_mut() {
                    run.limit = start;
                }
                runs.push(Run { start, end: start, limit: i64::MAX, parent: runs.len() });
            }
            self.first_runs[k] = (start, runs.len() - 1);
        }
        self.intervals.clear();
        for &(last, position) in by_last.iter() {
            let (first, run) = self.first_runs[position];
            let around = self.intervals.get(self.intervals.partition_point(|interval| interval.1 < first));
            if let Some(&(_, last)) = around.filter(|interval| interval.0 <= first) {
                self.pushes.infer(
                    context,
                    xs[position].at_least(slots.start(last + 1)),
                    Push { side, position, last },
                )?;
            }
            let mut run = find(runs, run);
            runs[run].end += 1;
            if runs[run].end == runs[run].limit {
                let next = find(runs, run + 1);
                (runs[run].parent, runs[next].start) = (next, runs[run].start);
                run = next;
            }
            if runs[run].end == last + 1 {
                let start = runs[run].start;
                self.intervals.truncate(self.intervals.partition_point(|interval| interval.0 < start));
                self.intervals.push((start, last));
            }
        }
        Ok(())
    }
}

impl Propagator for HallIntervals {
    fn name(&self) -> &'static str {
        "hall_intervals"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.sides[0].xs.iter().for_each(|&x| subscriptions.bounds(x));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(16 * self.first_runs.len());
        self.pass(context, 0)?;
        self.pass(context, 1)
    }

    /// Uses the shortest Hall interval that has the same end and holds the variable's lower bound.
    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Push { side, position, last } = self.pushes[payload];
        let Side { xs, slots, .. } = &self.sides[side];
        past.charge(4 * xs.len());
        let ceiling = slots.start(last + 1) - 1;
        let inside = (0..xs.len()).filter(|&k| k != position && past.ub(xs[k]) <= ceiling);
        self.members.clear();
        self.members.extend(inside.map(|k| (Reverse(slots.of(past.lb(xs[k]))), k)));
        self.members.sort_unstable();
        let own = slots.of(past.lb(xs[position]));
        let extra = (0..self.members.len())
            .find(|&extra| last - extra as i64 <= own.min(self.members[extra].0.0))
            .expect("the Hall interval is still there");
        let floor = slots.start(last - extra as i64);
        out.push(xs[position].at_least(floor));
        out.extend(self.members[..=extra].iter().flat_map(|&(_, k)| [xs[k].at_least(floor), xs[k].at_most(ceiling)]));
    }
}
