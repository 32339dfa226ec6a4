//! A simplex that holds only the rows it needs. Inequalities wait in a pool until the point violates
//! them, and go back when they have long been slack. Cuts are added in rounds at the root.

use super::program::Range;
use crate::algorithms::lp::{Column, Constraint, Simplex, Status};

/// No row leaves the pool once the simplex has this many.
const MOST_ROWS: usize = 6000;
/// A round adds at least this many violated rows, if there are so many.
const BATCH: usize = 100;
const LEAST_DEPTH: f64 = 1e-4;
/// A row that has not been binding for this many solves is idle.
const IDLE_SOLVES: u64 = 200;
/// The pivots between looks at the work done.
const STRIDE: usize = 10;
/// Below the root, pivoting gets this many times the work of looking for violated rows.
const PIVOTING_SHARE: usize = 3;
/// What it took to make each term of the rows.
const SETTLING_WORK: usize = 30;
const CUT_ROUNDS: u32 = 15;
const CUTS_PER_ROUND: usize = 40;

#[derive(Clone, Copy)]
struct Usage {
    last_binding: u64,
    /// It is dropped when idle, and does not go to the pool.
    is_disposable: bool,
}

pub struct RowPool {
    pub simplex: Simplex,
    /// The value of each column after the last solve.
    pub point: Vec<f64>,
    pool: Vec<Constraint>,
    /// By row of the simplex.
    usages: Vec<Usage>,
    solves: u64,
    /// The work of separation that pivoting has yet to make up for.
    separation_debt: usize,
    cut_rounds: u32,
    /// The bound before the first round of cuts, and before the last.
    uncut_bound: f64,
    previous_bound: f64,
    violated: Vec<(f64, usize)>,
    pub work: usize,
}

impl RowPool {
    pub fn new(columns: Vec<Column>, rows: Vec<Constraint>) -> RowPool {
        let (mut room, work) = (MOST_ROWS / 2, rows.iter().map(|row| SETTLING_WORK * row.terms.len()).sum());
        let (first, pool): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| {
            let is_first = row.lower.is_some() && room > 0;
            room -= usize::from(is_first);
            is_first
        });
        RowPool {
            point: vec![0.0; columns.len()],
            usages: vec![Usage { last_binding: 0, is_disposable: false }; first.len()],
            simplex: Simplex::new(columns, first),
            pool,
            solves: 0,
            separation_debt: 0,
            cut_rounds: 0,
            uncut_bound: 0.0,
            previous_bound: 0.0,
            violated: Vec::new(),
            work,
        }
    }

    /// Solves until `work` reaches `budget`. If `thorough`, an optimum satisfies the whole pool.
    pub fn solve(&mut self, cutoff: f64, budget: usize, thorough: bool) -> Status {
        self.solves += 1;
        loop {
            let status = self.simplex.solve(STRIDE, cutoff);
            let pivoting = self.simplex.take_work();
            self.work += pivoting;
            self.separation_debt = self.separation_debt.saturating_sub(pivoting / PIVOTING_SHARE + self.point.len());
            if status == Status::Unfinished && self.work < budget {
                continue;
            }
            self.work += self.point.len() + self.usages.len();
            self.point.iter_mut().enumerate().for_each(|(column, value)| *value = self.simplex.value(column));
            for (_, usage) in self.usages.iter_mut().enumerate().filter(|(row, _)| self.simplex.is_binding(*row)) {
                usage.last_binding = self.solves;
            }
            if status != Status::Optimal || (!thorough && self.separation_debt > 0) || !self.exchange_rows() {
                return status;
            }
        }
    }

    /// Brings in the rows that the point violates most, or sends idle ones away. Says if it did.
    fn exchange_rows(&mut self) -> bool {
        let before = self.work;
        self.violated.clear();
        for (k, row) in self.pool.iter().enumerate() {
            self.work += 6 + row.terms.len();
            self.violated.extend(Some((row.depth(&self.point), k)).filter(|entry| entry.0 > LEAST_DEPTH));
        }
        self.violated.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        self.violated.truncate(BATCH.max(self.usages.len() / 2).min(MOST_ROWS.saturating_sub(self.usages.len())));
        self.violated.sort_unstable_by_key(|entry| std::cmp::Reverse(entry.1));
        let mut changed = self.remove_idle_rows(IDLE_SOLVES, self.usages.len() / 8);
        if !self.violated.is_empty() {
            self.simplex.add_rows(self.violated.iter().map(|entry| self.pool.swap_remove(entry.1)));
            self.usages.resize(self.simplex.rows().len(), Usage { last_binding: self.solves, is_disposable: false });
            changed = true;
        }
        self.work += self.simplex.take_work() + self.usages.len();
        self.separation_debt = self.work - before;
        changed
    }

    /// Removes the inequalities that have been slack for `solves`, if there are more than `few`.
    fn remove_idle_rows(&mut self, solves: u64, few: usize) -> bool {
        let is_idle =
            |(usage, row): (&Usage, &Constraint)| row.lower.is_none() && usage.last_binding + solves <= self.solves;
        let idle = self.usages.iter().zip(self.simplex.rows()).map(is_idle);
        if idle.clone().filter(|&is_idle| is_idle).count() <= few {
            return false;
        }
        let idle: Vec<bool> = idle.enumerate().map(|(row, is_idle)| is_idle && !self.simplex.is_binding(row)).collect();
        let mut removed = self.simplex.remove_rows(&idle).into_iter();
        let mut idle = idle.into_iter();
        self.usages.retain(|usage| {
            let row = idle.next().filter(|&is_idle| is_idle).and_then(|_| removed.next());
            row.map(|row| self.pool.extend((!usage.is_disposable).then_some(row))).is_none()
        });
        true
    }

    /// Adds a round of cuts at an optimum within `ranges`, which must hold for good. Once rounds have
    /// stopped raising the bound it returns false, and the cuts that bind are there to stay.
    pub fn cut(&mut self, ranges: &[Range]) -> bool {
        let bound = self.simplex.objective();
        if self.cut_rounds == 0 {
            self.uncut_bound = bound;
        }
        let gain = bound - self.previous_bound;
        let is_stalled = self.cut_rounds > 1 && gain < 0.02 * (bound - self.uncut_bound) + 1e-5 * (1.0 + bound.abs());
        let is_done = is_stalled || self.cut_rounds == CUT_ROUNDS;
        let cuts = if is_done { Vec::new() } else { self.simplex.cuts(ranges) };
        if cuts.is_empty() {
            for (row, usage) in self.usages.iter_mut().enumerate() {
                usage.is_disposable &= !self.simplex.is_binding(row);
            }
            return false;
        }
        (self.previous_bound, self.cut_rounds) = (bound, self.cut_rounds + 1);
        self.remove_idle_rows(2, 0);
        self.simplex.add_rows(cuts.into_iter().take(CUTS_PER_ROUND));
        self.usages.resize(self.simplex.rows().len(), Usage { last_binding: self.solves, is_disposable: true });
        true
    }
}
