//! How far the global constraints are from holding. Each adds a node that must be zero.

use std::cmp::Ordering;

use super::draft::{Draft, Signal};

impl Draft {
    fn forbid(&mut self, inputs: Vec<Signal>, violation: impl Fn(&[Signal], &[i64], &mut usize) -> i64 + 'static) {
        let own = inputs.clone();
        let node = self.formula(inputs, Box::new(move |values, work| violation(&own, values, work)));
        self.confine(node, 0, 0);
    }

    /// How deep `x` lies in one of these ascending ranges.
    pub fn avoid(&mut self, x: Signal, gaps: Vec<(i64, i64)>) {
        self.forbid(vec![x], move |x, values, _| {
            let value = x[0].read(values);
            let gap = gaps.get(gaps.partition_point(|gap| gap.1 < value)).filter(|gap| gap.0 <= value);
            gap.map_or(0, |gap| 1 + (value - gap.0).min(gap.1 - value))
        });
    }

    /// The fewest cells in which `xs` differs from a row.
    pub fn table(&mut self, xs: Vec<Signal>, cells: Vec<i64>) {
        self.forbid(xs, move |xs, values, work| {
            *work += cells.len();
            let distance = |row: &[i64]| xs.iter().zip(row).filter(|&(x, &cell)| x.read(values) != cell).count();
            cells.chunks(xs.len()).map(distance).min().unwrap_or(1) as i64
        });
    }

    /// The symbols that have no transition, and are passed over, plus one if the run does not end in acceptance.
    pub fn automaton(
        &mut self,
        word: Vec<Signal>,
        first: i64,
        next: impl Fn(i64, i64) -> Option<i64> + 'static,
        accepts: impl Fn(i64) -> bool + 'static,
    ) {
        self.forbid(word, move |word, values, work| {
            *work += 2 * word.len();
            let (last, faults) = word.iter().fold((first, 0), |(state, faults), symbol| {
                next(state, symbol.read(values)).map_or((state, faults + 1), |state| (state, faults))
            });
            faults + i64::from(!accepts(last))
        });
    }

    pub fn lexicographic(&mut self, xs: Vec<Signal>, ys: Vec<Signal>, is_strict: bool) {
        let split = xs.len();
        self.forbid([xs, ys].concat(), move |all, values, work| {
            let xs = all[..split].iter().inspect(|_| *work += 2).map(|x| x.read(values));
            let order = xs.cmp(all[split..].iter().map(|y| y.read(values)));
            (order == Ordering::Greater || (is_strict && order == Ordering::Equal)).into()
        });
    }

    /// The values of `chain`, which are distinct, that come before their predecessor has.
    pub fn precedence(&mut self, chain: Vec<i64>, xs: Vec<Signal>) {
        self.forbid(xs, move |xs, values, work| {
            let (mut seen, mut faults) = (0, 0);
            for x in xs {
                let Some(unseen) = chain.get(seen..).filter(|unseen| unseen.len() > 1) else { break };
                *work += unseen.len();
                let place = unseen.iter().position(|&value| value == x.read(values));
                (seen, faults) = (seen + usize::from(place == Some(0)), faults + i64::from(place > Some(0)));
            }
            faults
        });
    }

    /// The area above the capacity. A task is its start, duration, presence and demand.
    pub fn cumulative(&mut self, tasks: Vec<[Signal; 4]>, capacity: Signal) {
        self.forbid([&[capacity], tasks.as_flattened()].concat(), |inputs, values, work| {
            *work += 4 * inputs.len();
            let mut changes = Vec::with_capacity(inputs.len() / 2);
            for task in inputs[1..].chunks(4) {
                let [start, duration, present, demand] = [0, 1, 2, 3].map(|k| task[k].read(values));
                if duration > 0 && present > 0 && demand > 0 {
                    changes.extend([(start, demand), (start.saturating_add(duration), -demand)]);
                }
            }
            changes.sort_unstable_by_key(|change| change.0);
            let (mut excess, mut area) = (inputs[0].read(values).saturating_neg(), 0i64);
            for pair in changes.windows(2) {
                excess = excess.saturating_add(pair[0].1);
                area = area.saturating_add(excess.max(0).saturating_mul(pair[1].0.saturating_sub(pair[0].0)));
            }
            area
        });
    }

    /// The shortest shift that parts two rectangles. Each is its two coordinates, its width and its height.
    pub fn apart(&mut self, a: [Signal; 4], b: [Signal; 4]) {
        let ends_before = |first: [Signal; 4], second: [Signal; 4], axis: usize| {
            Some(
                first[axis].as_constant()?.saturating_add(first[axis + 2].as_constant()?)
                    <= second[axis].as_constant()?,
            )
        };
        if [(a, b, 0), (b, a, 0), (a, b, 1), (b, a, 1)]
            .into_iter()
            .any(|(a, b, axis)| ends_before(a, b, axis) == Some(true))
        {
            return;
        }
        self.forbid([a, b].concat(), |sides, values, work| {
            *work += 8;
            let read = |k: usize| sides[k].read(values);
            let overlap = |(own, other)| read(own).saturating_add(read(own + 2)).saturating_sub(read(other));
            [(0, 4), (4, 0), (1, 5), (5, 1)].map(overlap).into_iter().fold(i64::MAX, i64::min).max(0)
        });
    }
}
