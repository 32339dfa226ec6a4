//! The loop of solving, adding rows and pricing columns, at any node.
//!
//! The simplex holds only the rows that it needs. They come from the pool or from the separators when the point
//! violates them, and go to the pool when they have long been slack.

use super::cut_pool::{CutPool, Origin};
use super::separator::Separator;
use crate::algorithms::lp::{Column, Constraint, Lp, Range, Status, cheapest_columns};
use crate::parameters::Parameters;

/// The pivots between looks at the work done.
const STRIDE: usize = 10;
/// What it took to make each term of the rows.
const SETTLING_WORK: usize = 30;

#[derive(Clone, Copy)]
struct Usage {
    last_binding: u64,
    origin: Origin,
}

/// What one program hands on to the next: its structural cuts that bind, and the columns of its point.
#[derive(Default)]
pub struct Legacy {
    cuts: Vec<Constraint>,
    columns: Vec<u32>,
}

/// The rounds of separation at one node.
#[derive(Default)]
pub struct Rounds {
    /// The bound before each.
    bounds: Vec<f64>,
    /// How many more may call the separators that are not structural.
    general: usize,
    pub is_root: bool,
}

impl Rounds {
    pub fn new(general: usize, is_root: bool) -> Rounds {
        Rounds { bounds: Vec::new(), general, is_root }
    }
}

pub struct CuttingPlanes {
    pub lp: Lp,
    pool: CutPool,
    /// The bounds that hold for good, within which cuts must be valid.
    pub root_bounds: Vec<Range>,
    /// By row of the simplex.
    usages: Vec<Usage>,
    solves: u64,
    /// The work of scanning the pool that pivoting has yet to make up for.
    scanning_debt: usize,
    parameters: Parameters,
    pub work: usize,
}

impl CuttingPlanes {
    pub fn new(
        columns: Vec<Column>,
        live: Vec<u32>,
        rows: Vec<Constraint>,
        mut legacy: Legacy,
        parameters: &Parameters,
        seed: u64,
    ) -> CuttingPlanes {
        let work = 8 * columns.len() + rows.iter().map(|row| SETTLING_WORK * row.terms.len()).sum::<usize>();
        legacy.columns.extend(cheapest_columns(&columns, &rows, parameters.lp_core_per_row));
        let lp = Lp::new(columns, live, &legacy.columns, seed);
        let (mut pool, root_bounds) = (CutPool::new(&lp, parameters), lp.bounds().to_vec());
        let mut first = Vec::new();
        for row in rows {
            if row.lower.is_some() && 2 * first.len() < parameters.lp_most_rows {
                first.push((row, Origin::Permanent));
            } else {
                pool.store(row, Origin::Permanent);
            }
        }
        for cut in legacy.cuts {
            let cut = pool.normalise(cut, &root_bounds).filter(|cut| pool.is_new(cut));
            first.extend(cut.map(|cut| (cut, Origin::StructuralCut)));
        }
        let (usages, parameters) = (Vec::new(), parameters.clone());
        let mut planes = CuttingPlanes { lp, pool, root_bounds, usages, solves: 0, scanning_debt: 0, parameters, work };
        planes.add_rows(first);
        planes
    }

    pub fn into_legacy(self) -> Legacy {
        let cuts = self
            .lp
            .rows()
            .iter()
            .enumerate()
            .filter(|&(k, _)| self.usages[k].origin == Origin::StructuralCut && self.lp.is_binding(k));
        let columns = self.lp.core().iter().copied().filter(|&column| self.lp.values()[column as usize] > 0.0);
        Legacy { cuts: cuts.map(|entry| entry.1.clone()).collect(), columns: columns.collect() }
    }

    fn add_rows(&mut self, rows: Vec<(Constraint, Origin)>) {
        let usage = |&(_, origin): &(_, _)| Usage { last_binding: self.solves, origin };
        self.usages.extend(rows.iter().map(usage));
        self.lp.add_rows(rows.into_iter().map(|entry| entry.0));
    }

    fn room(&self) -> usize {
        self.parameters.lp_most_rows.saturating_sub(self.usages.len())
    }

    /// Solves until `work` reaches `budget`. If `thorough`, an optimum satisfies the whole pool.
    pub fn solve(&mut self, cutoff: f64, budget: usize, thorough: bool) -> Status {
        self.solves += 1;
        loop {
            let status = self.lp.solve(STRIDE, cutoff);
            let pivoting = self.lp.take_work();
            self.work += pivoting;
            let repaid = pivoting / self.parameters.lp_pivoting_share + self.lp.core().len();
            self.scanning_debt = self.scanning_debt.saturating_sub(repaid);
            if status == Status::Unfinished && self.work < budget {
                continue;
            }
            self.work += self.usages.len();
            self.lp.read_values();
            for (_, usage) in self.usages.iter_mut().enumerate().filter(|(row, _)| self.lp.is_binding(*row)) {
                usage.last_binding = self.solves;
            }
            let batch = self.parameters.lp_batch.max(self.usages.len() / 2);
            let scans = status == Status::Optimal && (thorough || self.scanning_debt == 0);
            if status == Status::Unfinished
                || !((scans && self.exchange_rows(batch)) || self.lp.price(cutoff, batch) > 0)
            {
                return status;
            }
        }
    }

    /// Brings in the rows that the point violates most, or sends idle ones away. Says if it did.
    fn exchange_rows(&mut self, batch: usize) -> bool {
        let before = self.take_work();
        let violated = self.pool.take_violated(self.lp.values(), batch.min(self.room()));
        let changed =
            self.remove_idle_rows(self.parameters.lp_idle_solves, self.usages.len() / 8) | !violated.is_empty();
        if !violated.is_empty() {
            self.add_rows(violated);
        }
        self.scanning_debt = self.take_work() + self.usages.len();
        self.work = before + self.scanning_debt;
        changed
    }

    /// Removes the inequalities that have been slack for `solves`, if there are more than `few`.
    fn remove_idle_rows(&mut self, solves: u64, few: usize) -> bool {
        let is_idle = |(k, row): (usize, &Constraint)| {
            let is_structural = self.usages[k].origin == Origin::StructuralCut;
            let solves = if is_structural { solves.min(self.parameters.cut_idle_solves) } else { solves };
            row.lower.is_none() && self.usages[k].last_binding + solves <= self.solves && !self.lp.is_binding(k)
        };
        let idle: Vec<bool> = self.lp.rows().iter().enumerate().map(is_idle).collect();
        if idle.iter().filter(|&&is_idle| is_idle).count() <= few {
            return false;
        }
        let mut flags = idle.iter();
        let usages = self.usages.extract_if(.., |_| flags.next() == Some(&true));
        usages.zip(self.lp.remove_rows(&idle)).for_each(|(usage, row)| self.pool.store(row, usage.origin));
        true
    }

    /// Adds a round of cuts at an optimum. Returns false if there are none, or if rounds no longer raise the bound.
    pub fn cut(
        &mut self,
        separators: &mut [Box<dyn Separator>],
        rounds: &mut Rounds,
        cutoff: f64,
        observe: &mut impl FnMut(&'static str, &Constraint),
    ) -> bool {
        let (bound, parameters, done) = (self.lp.objective(), &self.parameters, rounds.bounds.len());
        let gain = |span: usize| done.checked_sub(span).map_or(f64::INFINITY, |round| bound - rounds.bounds[round]);
        if done > 1 && gain(1) < parameters.cut_stall * gain(done) + 1e-5 * (1.0 + bound.abs()) {
            rounds.general = 0;
        }
        let (span, share) = match rounds.is_root {
            true => (parameters.cut_root_patience, parameters.cut_root_tail),
            false => (parameters.cut_tree_patience, parameters.cut_tree_tail),
        };
        // Without a good solution the gap says little, and a hundredth of the bound stands in for it.
        let is_tailing = gain(span) <= share * (cutoff - bound).min(1.0 + 0.01 * bound.abs());
        let is_structure_due = !is_tailing && done < parameters.cut_structural_rounds;
        let mut cuts = Vec::new();
        for separator in separators {
            let is_structural = separator.is_structural();
            let room = self.room().saturating_sub(cuts.len());
            if room > 0 && if is_structural { is_structure_due } else { rounds.general > 0 } {
                separator.separate(&mut self.lp.point(), &self.root_bounds, &mut self.pool);
                let most = if is_structural { room } else { room.min(parameters.cuts_per_round) };
                for cut in self.pool.select(self.lp.values(), &self.root_bounds, most) {
                    observe(separator.name(), &cut);
                    cuts.push((cut, if is_structural { Origin::StructuralCut } else { Origin::Cut }));
                }
            }
        }
        rounds.bounds.push(bound);
        rounds.general = rounds.general.saturating_sub(1);
        if cuts.is_empty() {
            return false;
        } else if rounds.is_root {
            self.remove_idle_rows(2, 0);
        }
        self.add_rows(cuts);
        true
    }

    /// The general cuts that bind now will never be forgotten.
    pub fn keep_binding_cuts(&mut self) {
        let binding = self
            .usages
            .iter_mut()
            .enumerate()
            .filter(|(row, usage)| usage.origin == Origin::Cut && self.lp.is_binding(*row));
        binding.for_each(|(_, usage)| usage.origin = Origin::Permanent);
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.pool.work) + self.lp.take_work()
    }
}
