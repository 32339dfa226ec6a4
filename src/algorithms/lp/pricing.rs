//! A linear program of which the simplex holds only a core of columns.
//!
//! The other columns wait at zero. The certificate always covers all of them, so it is valid whatever the core,
//! and its reduced costs say which columns must join.

use std::sync::Arc;

use super::certificate::{Certificate, Combiner, Signed};
use super::problem::{Column, Constraint, Range};
use super::simplex::Status;
use super::state::Simplex;

const WAITING: u32 = u32::MAX;

#[derive(Clone)]
pub struct Lp {
    columns: Vec<Column>,
    /// The columns that have a cost or may be in a row. The rest are only numbers.
    live: Vec<u32>,
    bounds: Vec<Range>,
    rows: Vec<Constraint>,
    /// The column behind each of the simplex's, and the reverse.
    core: Vec<u32>,
    places: Vec<u32>,
    /// Waiting columns whose bounds no longer admit zero.
    forced: Vec<u32>,
    simplex: Simplex,
    values: Vec<f64>,
    /// Of the last solve, once it has been asked for.
    certificate: Option<Arc<Certificate>>,
    combiner: Combiner,
}

/// An optimum, as a separator sees it.
pub struct Point<'a> {
    /// By column.
    pub values: &'a [f64],
    /// The rows that the simplex holds.
    pub rows: &'a [Constraint],
    /// All other columns are at their lower bounds.
    pub core: &'a [u32],
    places: &'a [u32],
    simplex: &'a mut Simplex,
}

impl Point<'_> {
    /// The multipliers that sum the rows to the tableau's row of a column, if that is basic.
    pub fn tableau_row(&mut self, column: u32) -> Option<Vec<f64>> {
        let place = Some(self.places[column as usize]).filter(|&place| place != WAITING)?;
        self.simplex.tableau_row(place as usize)
    }
}

/// The columns that give each row its weight most cheaply, `per_row` for each, with repeats.
pub fn cheapest_columns(columns: &[Column], rows: &[Constraint], per_row: usize) -> Vec<u32> {
    let (mut chosen, mut offers) = (Vec::new(), Vec::new());
    for row in rows {
        let price = |&(j, weight): &(u32, i64)| (columns[j as usize].cost as f64 / (weight as f64).abs(), j);
        offers.clear();
        offers.extend(row.terms.iter().map(price));
        keep_least(&mut offers, per_row);
        chosen.extend(offers.iter().map(|offer| offer.1));
    }
    chosen
}

fn keep_least(offers: &mut Vec<(f64, u32)>, count: usize) {
    if offers.len() > count {
        offers.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        offers.truncate(count);
    }
}

impl Lp {
    /// The core starts with the live ones of `wanted`, and with those that have no positive cost or no lower bound
    /// of zero. If that is most of them, it takes all.
    pub fn new(columns: Vec<Column>, live: Vec<u32>, wanted: &[u32], seed: u64) -> Lp {
        let mut is_wanted: Vec<bool> = columns.iter().map(|column| column.cost <= 0 || column.lower != 0).collect();
        wanted.iter().for_each(|&column| is_wanted[column as usize] = true);
        let mut core: Vec<u32> = live.iter().copied().filter(|&column| is_wanted[column as usize]).collect();
        if 3 * core.len() > 2 * live.len() {
            core.clone_from(&live);
        }
        let mut places = vec![WAITING; columns.len()];
        core.iter().zip(0..).for_each(|(&column, place)| places[column as usize] = place);
        Lp {
            simplex: Simplex::seeded(core.iter().map(|&j| columns[j as usize]).collect(), Vec::new(), seed),
            bounds: columns.iter().map(|column| (column.lower, column.upper)).collect(),
            values: columns.iter().map(|column| column.lower as f64).collect(),
            rows: Vec::new(),
            forced: Vec::new(),
            certificate: None,
            combiner: Combiner::default(),
            columns,
            live,
            core,
            places,
        }
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn live(&self) -> &[u32] {
        &self.live
    }

    pub fn core(&self) -> &[u32] {
        &self.core
    }

    pub fn rows(&self) -> &[Constraint] {
        &self.rows
    }

    pub fn bounds(&self) -> &[Range] {
        &self.bounds
    }

    /// By column, as of the last `read_values`.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn point(&mut self) -> Point<'_> {
        let Lp { values, rows, core, places, simplex, .. } = self;
        Point { values, rows, core, places, simplex }
    }

    /// Adds rows over live columns, and keeps the basis. It costs a factorisation, so add many at once.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = Constraint>) {
        let first = self.rows.len();
        self.rows.extend(rows);
        let placed = |&(column, weight): &(u32, i64)| (self.places[column as usize], weight);
        let in_core = |row: &Constraint| Constraint {
            terms: row.terms.iter().map(placed).filter(|term| term.0 != WAITING).collect(),
            ..*row
        };
        self.simplex.work += self.rows[first..].iter().map(|row| row.terms.len()).sum::<usize>();
        self.simplex.add_rows(self.rows[first..].iter().map(in_core));
    }

    /// Removes and returns the rows with `is_unwanted` set, none of which may be binding.
    pub fn remove_rows(&mut self, is_unwanted: &[bool]) -> Vec<Constraint> {
        self.simplex.remove_rows(is_unwanted);
        let mut is_unwanted = is_unwanted.iter();
        self.rows.extract_if(.., |_| is_unwanted.next() == Some(&true)).collect()
    }

    pub fn is_binding(&self, row: usize) -> bool {
        self.simplex.is_binding(row)
    }

    /// Any nonempty range within a live column's widest.
    #[inline]
    pub fn set_bounds(&mut self, column: u32, range: Range) {
        self.bounds[column as usize] = range;
        match self.places[column as usize] {
            WAITING if range.0 > 0 => self.forced.push(column),
            WAITING => {}
            place => self.simplex.set_bounds(place as usize, range.0, range.1),
        }
    }

    /// Iterates on the core from the last basis. The status holds for all columns once `price` adds none.
    pub fn solve(&mut self, iteration_limit: usize, cutoff: f64) -> Status {
        if !self.forced.is_empty() {
            let mut forced = std::mem::take(&mut self.forced);
            forced.sort_unstable();
            forced.dedup();
            self.enter(&forced);
        }
        self.certificate = None;
        self.simplex.solve(iteration_limit, cutoff)
    }

    pub fn read_values(&mut self) {
        self.simplex.work += self.core.len();
        self.core.iter().enumerate().for_each(|(place, &j)| self.values[j as usize] = self.simplex.value(place));
    }

    /// Brings in up to `most` of the columns that could improve on the last solve, unless its bound passes `cutoff`
    /// even with them. Returns how many.
    pub fn price(&mut self, cutoff: f64, most: usize) -> usize {
        if self.core.len() == self.live.len() {
            return 0;
        }
        let certificate = self.certify();
        self.simplex.work += certificate.term_count();
        let may_enter = |&(j, _): &(u32, f64)| self.places[j as usize] == WAITING && self.bounds[j as usize].1 > 0;
        // A ray knows nothing of costs, so it takes the columns that mend it most cheaply.
        let rank = |(j, gain): (u32, f64)| match certificate.involves_cost() {
            true => (-gain, j),
            false => (self.columns[j as usize].cost as f64 / gain, j),
        };
        let mut offers: Vec<(f64, u32)> = certificate.attractive().filter(may_enter).map(rank).collect();
        let lower = |Signed { column, is_negated }| {
            if is_negated { -self.bounds[column as usize].1 } else { self.bounds[column as usize].0 }
        };
        if offers.is_empty() || certificate.bound(lower) as f64 > cutoff.min(i64::MAX as f64) {
            return 0;
        }
        keep_least(&mut offers, most);
        self.enter(&offers.iter().map(|offer| offer.1).collect::<Vec<_>>());
        offers.len()
    }

    fn enter(&mut self, columns: &[u32]) {
        let first = self.core.len() as u32;
        self.core.extend(columns);
        columns.iter().zip(first..).for_each(|(&column, place)| self.places[column as usize] = place);
        let terms = self.rows.iter().enumerate().flat_map(|(k, row)| row.terms.iter().map(move |term| (k, term)));
        let entries = terms.map(|(row, &(column, weight))| (row, self.places[column as usize], weight));
        let entries = entries.filter(|entry| (first..WAITING).contains(&entry.1));
        self.simplex.add_columns(columns.iter().map(|&column| self.columns[column as usize]).collect(), entries);
        self.simplex.work += self.rows.iter().map(|row| row.terms.len()).sum::<usize>();
        columns.iter().for_each(|&column| self.set_bounds(column, self.bounds[column as usize]));
    }

    /// The exact form of the last solve's Farkas ray, or else of its duals. If that would overflow, it proves nothing.
    pub fn certify(&mut self) -> Arc<Certificate> {
        let Lp { columns, live, rows, simplex, certificate, combiner, .. } = self;
        let combine = || {
            let (multipliers, with_cost) = (simplex.multipliers(), !simplex.is_infeasible);
            Arc::new(combiner.combine(columns, live, rows, &multipliers, with_cost, &mut simplex.work))
        };
        certificate.get_or_insert_with(combine).clone()
    }

    /// An estimate of the optimum once a column of the core is within `range`, from a few pivots.
    pub fn probe(&mut self, column: u32, range: Range, pivots: usize, cutoff: f64) -> f64 {
        self.simplex.probe(self.places[column as usize] as usize, (range.0 as f64, range.1 as f64), pivots, cutoff)
    }

    /// The cost of the last solve's point.
    pub fn objective(&self) -> f64 {
        self.simplex.objective()
    }

    pub fn iterations(&self) -> u64 {
        self.simplex.iterations()
    }

    /// The work done since the last call, in units of about one multiplication and addition.
    pub fn take_work(&mut self) -> usize {
        self.simplex.take_work()
    }
}
