//! Violation-guided local search on integers, after Luteberget and Sartor's feasibility jump.
//!
//! A step draws a violated row, and makes the best jump of one of its variables that lowers the weighted violation. If
//! there is none, the row gains weight.

use std::ops::Range;

use fastrand::Rng;

use crate::parameters::Parameters;

/// What a term reads of its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    Value,
    /// 1 if the variable has this value, and else 0.
    Is(i64),
    AtLeast(i64),
}

impl Reading {
    fn of(self, value: i64) -> i64 {
        match self {
            Reading::Value => value,
            Reading::Is(own) => (value == own).into(),
            Reading::AtLeast(least) => (value >= least).into(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub var: usize,
    pub reading: Reading,
    pub weight: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    AtMostZero,
    Zero,
    NotZero,
}

/// Terms and a constant. No partial sum overflows.
pub type Sum = (Vec<Term>, i64);

/// The values that a variable may take.
#[derive(Clone)]
pub enum Domain {
    Range(i64, i64),
    /// Ascending, and not empty.
    List(Vec<i64>),
}

impl Domain {
    fn size(&self) -> u64 {
        match self {
            Domain::Range(min, max) => max.abs_diff(*min) + 1,
            Domain::List(values) => values.len() as u64,
        }
    }

    fn nth(&self, k: u64) -> i64 {
        match self {
            Domain::Range(min, _) => min + k as i64,
            Domain::List(values) => values[k as usize],
        }
    }

    /// The first value from `target` on, upwards or downwards, or else the last there is.
    fn toward(&self, target: i64, is_upwards: bool) -> i64 {
        match self {
            Domain::Range(min, max) => target.clamp(*min, *max),
            Domain::List(values) if is_upwards => values[values.partition_point(|&v| v < target).min(values.len() - 1)],
            Domain::List(values) => values[values.partition_point(|&v| v <= target).saturating_sub(1)],
        }
    }
}

/// The first sum must have its sense, unless the second, which counts excuses, is positive.
#[derive(Clone, Copy)]
struct State {
    sums: [i64; 2],
    sense: Sense,
    /// What one unit of violation counts for, before and after weighting.
    unit: f32,
    price: f32,
    /// Its place among the violated rows.
    place: u32,
}

const SATISFIED: u32 = u32::MAX;

impl State {
    #[inline]
    fn violation(&self) -> i64 {
        match self.sense {
            _ if self.sums[1] > 0 => 0,
            Sense::AtMostZero => self.sums[0].max(0),
            Sense::Zero => self.sums[0].abs(),
            Sense::NotZero => (self.sums[0] == 0).into(),
        }
    }
}

#[derive(Clone, Copy)]
struct Occurrence {
    /// The value that the reading names.
    key: i64,
    weight: i64,
    row: u32,
    sum: u8,
}

#[derive(Default)]
pub struct Search {
    domains: Vec<Domain>,
    values: Vec<i64>,
    /// By variable and kind of reading, ordered by key.
    occurrences: Vec<[Vec<Occurrence>; 3]>,
    is_sorted: bool,
    states: Vec<State>,
    terms: Vec<Term>,
    /// By row: where the terms of its two sums lie.
    spans: Vec<[Range<u32>; 2]>,
    violated: Vec<u32>,
    bumps: usize,
    jumps: Vec<(usize, i64)>,
    pub work: usize,
}

impl Search {
    /// All variables start fixed to zero.
    pub fn new(variables: usize) -> Search {
        let (domains, occurrences) = (vec![Domain::Range(0, 0); variables], vec![Default::default(); variables]);
        Search { domains, values: vec![0; variables], occurrences, ..Search::default() }
    }

    /// Adds `sum sense`, which holds in any case when `excuses` is positive. All rows come before any `place`.
    pub fn add_row(&mut self, sum: &Sum, sense: Sense, excuses: &Sum) {
        let (row, mut sums) = (self.states.len() as u32, [sum.1, excuses.1]);
        let spans = [0, 1].map(|k| {
            let (terms, first) = (&[sum, excuses][k].0, self.terms.len() as u32);
            for &Term { var, reading, weight } in terms {
                let (kind, key) = match reading {
                    Reading::Value => (0, 0),
                    Reading::Is(key) => (1, key),
                    Reading::AtLeast(key) => (2, key),
                };
                self.occurrences[var][kind].push(Occurrence { key, weight, row, sum: k as u8 });
                sums[k] += weight * reading.of(self.values[var]);
            }
            self.terms.extend(terms);
            first..self.terms.len() as u32
        });
        let total: f32 = sum.0.iter().map(|term| term.weight.abs() as f32).sum();
        let unit = if sense == Sense::NotZero || total == 0.0 { 1.0 } else { sum.0.len() as f32 / total };
        self.spans.push(spans);
        self.states.push(State { sums, sense, unit, price: unit, place: SATISFIED });
        Self::file(&mut self.states, &mut self.violated, row);
        self.work += 10 + 10 * (sum.0.len() + excuses.0.len());
    }

    pub fn is_used(&self, var: usize) -> bool {
        self.occurrences[var].iter().any(|list| !list.is_empty())
    }

    pub fn value(&self, var: usize) -> i64 {
        self.values[var]
    }

    /// Gives a variable a new domain, and a value in it that is close to `value`.
    pub fn place(&mut self, var: usize, domain: Domain, value: i64) {
        if !std::mem::replace(&mut self.is_sorted, true) {
            self.occurrences.iter_mut().flatten().for_each(|list| list.sort_by_key(|occurrence| occurrence.key));
        }
        self.jump::<true>(var, domain.toward(value, true));
        self.domains[var] = domain;
    }

    /// Keeps the list of violated rows right for `row`.
    #[inline]
    fn file(states: &mut [State], violated: &mut Vec<u32>, row: u32) {
        let (place, is_violated) = (states[row as usize].place, states[row as usize].violation() > 0);
        if is_violated && place == SATISFIED {
            states[row as usize].place = violated.len() as u32;
            violated.push(row);
        } else if !is_violated && place != SATISFIED {
            states[violated[violated.len() - 1] as usize].place = place;
            violated.swap_remove(place as usize);
            states[row as usize].place = SATISFIED;
        }
    }

    /// Returns the rise of the weighted violation. A jump that is not `FOR_GOOD` must be taken back.
    fn jump<const FOR_GOOD: bool>(&mut self, var: usize, new: i64) -> f64 {
        let old = std::mem::replace(&mut self.values[var], new);
        let [linear, equal, threshold] = &self.occurrences[var];
        let keyed = |list: &'_ [Occurrence], above: i64, up_to: i64| {
            let first = list.partition_point(|occurrence| occurrence.key <= above);
            first..first + list[first..].iter().take_while(|occurrence| occurrence.key <= up_to).count()
        };
        let changes = [
            (&linear[..], new - old),
            (&equal[keyed(equal, old - 1, old)], -1),
            (&equal[keyed(equal, new - 1, new)], 1),
            (&threshold[keyed(threshold, old.min(new), old.max(new))], (new - old).signum()),
        ];
        let mut rise = 0.0;
        for (occurrences, change) in changes {
            for occurrence in occurrences {
                let state = &mut self.states[occurrence.row as usize];
                let before = state.violation();
                state.sums[usize::from(occurrence.sum)] += occurrence.weight * change;
                rise += f64::from(state.price) * (state.violation() - before) as f64;
                if FOR_GOOD {
                    Self::file(&mut self.states, &mut self.violated, occurrence.row);
                }
            }
            self.work += 2 + occurrences.len();
        }
        rise
    }

    /// Lists the jumps that take a term in the direction of `wanted`, by that much if they can.
    fn list_jumps(&mut self, term: Term, wanted: i64, parameters: &Parameters, rng: &mut Rng) {
        let (domain, value) = (&self.domains[term.var], self.values[term.var]);
        let (is_upwards, reads) = ((wanted > 0) == (term.weight > 0), term.reading.of(value));
        let target = match term.reading {
            Reading::Value => {
                value + wanted.signum() * term.weight.signum() * (1 + (wanted.abs() - 1) / term.weight.abs())
            }
            _ if is_upwards == (reads == 1) => return,
            Reading::AtLeast(least) => least - i64::from(!is_upwards),
            Reading::Is(own) => own,
        };
        let (size, landing) = (domain.size(), domain.toward(target, is_upwards));
        let is_categorical = !self.occurrences[term.var][1].is_empty() || size <= parameters.jump_few_values;
        let helps = |other: &i64| (term.reading.of(*other) - reads).signum() == if is_upwards { 1 } else { -1 };
        let others = match term.reading {
            Reading::Is(_) if is_upwards => 0,
            _ if is_categorical => size.min(parameters.jump_values),
            _ => 0,
        };
        let first = rng.u64(..size);
        let values = (0..others).map(|k| domain.nth((first + k) % size)).filter(|&other| other != landing);
        self.jumps.extend(values.chain([landing]).filter(helps).map(|other| (term.var, other)));
    }

    fn step(&mut self, parameters: &Parameters, rng: &mut Rng) {
        let row = self.violated[rng.usize(..self.violated.len())] as usize;
        let (state, [main, excuses]) = (self.states[row], self.spans[row].clone());
        let wanted = if state.sense == Sense::NotZero { 2 * i64::from(rng.bool()) - 1 } else { -state.sums[0] };
        let (count, mut tried) = (excuses.end - main.start, 0);
        let first = rng.u32(..count.max(1));
        self.jumps.clear();
        for k in (first..count).chain(0..first).map(|k| main.start + k) {
            let listed = self.jumps.len();
            self.list_jumps(self.terms[k as usize], if k < main.end { wanted } else { 1 }, parameters, rng);
            self.work += 2;
            tried += usize::from(self.jumps.len() > listed);
            if tried == parameters.jump_variables {
                break;
            }
        }
        let (jumps, mut best) = (std::mem::take(&mut self.jumps), (f64::INFINITY, 0, 0));
        for own in jumps.chunk_by(|a, b| a.0 == b.0) {
            let (var, mut rise) = (own[0].0, 0.0);
            let old = self.values[var];
            for &(_, value) in own {
                rise += self.jump::<false>(var, value);
                if rise < best.0 {
                    best = (rise, var, value);
                }
            }
            self.jump::<false>(var, old);
        }
        self.jumps = jumps;
        self.work += 10;
        const NEGLIGIBLE: f64 = 1e-6;
        if best.0 < -NEGLIGIBLE || (best.0 < NEGLIGIBLE && rng.f64() < parameters.jump_sideways) {
            self.jump::<true>(best.1, best.2);
            return;
        }
        self.states[row].price += state.unit;
        self.bumps += 1;
        if self.bumps as f64 > parameters.jump_memory * self.states.len() as f64 {
            self.states.iter_mut().for_each(|state| state.price -= (state.price - state.unit) / 4.0);
            (self.bumps, self.work) = (0, self.work + self.states.len() / 2);
        }
    }

    /// Searches until `work` reaches `budget`, and says whether every row holds.
    pub fn run(&mut self, budget: usize, parameters: &Parameters, rng: &mut Rng) -> bool {
        while !self.violated.is_empty() && self.work < budget {
            self.step(parameters, rng);
        }
        self.violated.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn total((terms, constant): &Sum, values: &[i64]) -> i64 {
        constant + terms.iter().map(|term| term.weight * term.reading.of(values[term.var])).sum::<i64>()
    }

    fn holds((sum, sense, excuses): &(Sum, Sense, Sum), values: &[i64]) -> bool {
        let total = [sum, excuses].map(|sum| total(sum, values));
        total[1] > 0 || [total[0] <= 0, total[0] == 0, total[0] != 0][*sense as usize]
    }

    #[test]
    fn it_solves_planted_rows_of_every_kind() {
        for seed in 0..50 {
            let mut rng = Rng::with_seed(seed);
            let planted: Vec<i64> = (0..12).map(|_| 2 * rng.i64(-2..=2)).collect();
            let (mut search, mut rows) = (Search::new(12), Vec::new());
            while rows.len() < 20 {
                let mut term = |weight| {
                    let key = rng.i64(-4..=4);
                    let reading = [Reading::Is(key), Reading::AtLeast(key), Reading::Value]
                        [rng.usize(..2 + usize::from(weight != 1))];
                    Term { var: rng.usize(..12), reading, weight }
                };
                let (terms, excuses) = (vec![term(2), term(-1), term(-3)], (vec![term(1)], 0));
                let row = (
                    (terms, rng.i64(-9..=9)),
                    [Sense::AtMostZero, Sense::Zero, Sense::NotZero][rows.len() % 3],
                    excuses,
                );
                if holds(&row, &planted) {
                    search.add_row(&row.0, row.1, &row.2);
                    rows.push(row);
                }
            }
            let domains = [Domain::Range(-4, 4), Domain::List(vec![-4, -2, 0, 2, 4])];
            (0..12).for_each(|var| search.place(var, domains[var % 2].clone(), 9));
            assert!(search.run(3_000_000, &Parameters::default(), &mut rng), "seed {seed}");
            assert!(rows.iter().all(|row| holds(row, &search.values)));
            assert!((0..12).all(|var| search.value(var).abs() <= 4 && search.value(var) % (1 + var as i64 % 2) == 0));
        }
    }
}
