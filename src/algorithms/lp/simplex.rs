//! The dual simplex, and how it follows changes of bounds, rows and columns.
//!
//! Row `i` is `A[i] x + s[i] = 0`. Every variable is boxed, a slack by what its row can reach, so
//! any basis becomes dual feasible by moving nonbasic variables to their other bound. That is the
//! whole of the warm start, and of the recovery from a singular or inaccurate basis.

use super::matrix::Matrix;
use super::pivot::Step;
use super::problem::{Column, Constraint};
use super::state::{NONBASIC, Scratch, Simplex, Variable};
use super::vector::Vector;

/// The relative size of the random costs that break ties between pivots.
const PERTURBATION: f64 = 5e-7;
/// The primal tolerances for integer data, whose points only guide, and for doubles, whose points are solutions.
const PRIMAL_TOLERANCES: [f64; 2] = [1e-7, 1e-9];
/// Values are recomputed after this many solves without a factorisation, to bound their drift.
const MOST_WARM_SOLVES: u32 = 200;

/// How a solve ended. In every case its multipliers make a valid certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    Infeasible,
    /// The bound passed the cutoff.
    Cutoff,
    /// Out of iterations, or in numerical trouble. The next solve carries on from here.
    Unfinished,
}

/// The power of two nearest below the geometric mean of the extreme nonzero magnitudes.
fn middle_magnitude(values: impl Iterator<Item = f64>) -> f64 {
    let magnitudes = values.map(f64::abs).filter(|&magnitude| magnitude > 0.0);
    let (least, most) = magnitudes.fold((f64::MAX, 0.0), |(least, most), next| (next.min(least), next.max(most)));
    let mantissa = (1u64 << (f64::MANTISSA_DIGITS - 1)) - 1;
    if most == 0.0 { 1.0 } else { f64::from_bits((least * most).sqrt().to_bits() & !mantissa) }
}

fn unit_of(column: &Column) -> f64 {
    middle_magnitude([1.0, column.upper as f64 - column.lower as f64].into_iter())
}

impl Simplex {
    pub fn new(columns: Vec<Column>, rows: Vec<Constraint>) -> Simplex {
        Simplex::seeded(columns, rows, 0)
    }

    /// The seed decides between equally good points.
    pub fn seeded(columns: Vec<Column>, rows: Vec<Constraint>, seed: u64) -> Simplex {
        let cost_unit = middle_magnitude(columns.iter().map(|column| column.cost as f64 * unit_of(column)));
        let mut simplex = Simplex { cost_unit, seed, primal_tolerance: PRIMAL_TOLERANCES[0], ..Simplex::default() };
        simplex.push_columns(columns);
        simplex.add_rows(rows);
        simplex
    }

    /// A program with no rows yet, whose columns are scaled already. It starts perturbed.
    pub(super) fn scaled(columns: Vec<Column<f64>>) -> Simplex {
        let mut simplex = Simplex {
            cost_unit: middle_magnitude(
                columns.iter().filter(|column| column.lower < column.upper).map(|column| column.cost),
            ),
            primal_tolerance: PRIMAL_TOLERANCES[1],
            variables: columns.iter().map(|column| Variable::new(column.lower, column.upper)).collect(),
            units: vec![1.0; columns.len()],
            has_moved: vec![false; columns.len()],
            columns,
            ..Simplex::default()
        };
        simplex.load_costs(PERTURBATION);
        simplex
    }

    /// The noise draws each column towards its bound that is nearer to zero, as the other may be far away.
    fn load_costs(&mut self, perturbation: f64) {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let perturbed = |column: &Column<f64>| {
            let cost = column.cost / self.cost_unit;
            cost + (perturbation * (0.5 + random.f64()) * (cost.abs() + 0.5)).copysign(column.lower + column.upper)
        };
        self.costs = self.columns.iter().map(perturbed).collect();
        self.seed = random.get_seed();
    }

    /// Perturbs the costs of a `scaled` program anew, or makes them the true ones.
    pub(super) fn perturb(&mut self, is_on: bool) {
        self.load_costs(if is_on { PERTURBATION } else { 0.0 });
        self.refresh();
    }

    pub(super) fn has_costs(&self) -> bool {
        self.columns.iter().any(|column| column.cost != 0.0)
    }

    fn push_columns(&mut self, columns: Vec<Column>) {
        let mut random = fastrand::Rng::with_seed(self.seed);
        for column in columns {
            let unit = unit_of(&column);
            let cost = column.cost as f64 * unit / self.cost_unit;
            let noise = PERTURBATION * (0.5 + random.f64()) * (cost.abs() + 0.5 / unit);
            self.costs.push(cost + noise.copysign(cost));
            self.variables.push(Variable::new(column.lower as f64 / unit, column.upper as f64 / unit));
            self.units.push(unit);
            self.columns.push(column.into());
        }
        self.has_moved.resize(self.columns.len(), false);
        self.seed = random.get_seed();
    }

    /// Adds columns with their `(row, column, weight)` entries, and keeps the basis. It costs a factorisation.
    pub(super) fn add_columns(&mut self, columns: Vec<Column>, entries: impl IntoIterator<Item = (usize, u32, i64)>) {
        let (width, added) = (self.columns.len() as u32, columns.len() as u32);
        let slacks = self.variables.split_off(width as usize);
        self.push_columns(columns);
        self.basis.iter_mut().filter(|var| **var >= width).for_each(|var| *var += added);
        entries.into_iter().for_each(|(row, column, weight)| self.rows[row].terms.push((column, weight as f64)));
        for (row, slack) in slacks.into_iter().enumerate() {
            let (lower, upper) = self.slack_range(&self.rows[row], self.row_scales[row]);
            let value = if slack.value >= slack.upper { upper } else { lower };
            self.variables.push(Variable { lower, upper, value, ..slack });
        }
        self.load_matrix();
    }

    /// Adds rows and keeps the basis. It costs a factorisation, so add many at once.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = impl Into<Constraint<f64>>>) {
        for row in rows.into_iter().map(Into::into) {
            let scaled = row.terms.iter().map(|&(column, weight)| weight * self.units[column as usize]);
            let scale = 1.0 / middle_magnitude(scaled);
            let (lower, upper) = self.slack_range(&row, scale);
            self.basis.push(self.variables.len() as u32);
            let position = self.rows.len() as u32;
            self.variables.push(Variable { position, ..Variable::new(lower, upper) });
            self.row_scales.push(scale);
            self.rows.push(row);
        }
        self.load_matrix();
    }

    /// A missing side lies just beyond the row's reach, so that no optimum rests on it.
    fn slack_range(&self, row: &Constraint<f64>, scale: f64) -> (f64, f64) {
        let (least, most) = row.terms.iter().fold((-1.0, 1.0), |(least, most), &(column, weight)| {
            let Column { lower, upper, .. } = self.columns[column as usize];
            let (a, b) = (weight * lower, weight * upper);
            (least + a.min(b), most + a.max(b))
        });
        let (lower, upper) = (row.lower, row.upper);
        let lower = lower.unwrap_or(upper.map_or(least, |upper| least.min(upper - 1.0)));
        (-upper.unwrap_or(most.max(lower + 1.0)) * scale, -lower * scale)
    }

    /// Whether a row's slack is nonbasic, so that the row holds the point in place.
    pub fn is_binding(&self, row: usize) -> bool {
        self.variables[self.columns.len() + row].position == NONBASIC
    }

    /// Removes the rows with `is_unwanted` set, none of which may be binding. The others
    /// keep their order, and the basis is kept.
    pub fn remove_rows(&mut self, is_unwanted: &[bool]) {
        let width = self.columns.len();
        let rows = std::mem::take(&mut self.rows).into_iter().zip(std::mem::take(&mut self.row_scales));
        for (((row, scale), slack), &is_unwanted) in rows.zip(self.variables.split_off(width)).zip(is_unwanted) {
            if is_unwanted {
                assert_ne!(slack.position, NONBASIC, "a binding row cannot be removed");
            } else {
                self.rows.push(row);
                self.row_scales.push(scale);
                self.variables.push(slack);
            }
        }
        self.basis.clear();
        self.basis
            .extend((0..self.variables.len() as u32).filter(|&k| self.variables[k as usize].position != NONBASIC));
        self.load_matrix();
    }

    fn load_matrix(&mut self) {
        let mut entries = Vec::with_capacity(self.rows.iter().map(|row| row.terms.len()).sum());
        for (i, (row, scale)) in self.rows.iter().zip(&self.row_scales).enumerate() {
            let scaled = |&(j, weight): &(u32, f64)| (i as u32, j, weight * scale * self.units[j as usize]);
            entries.extend(row.terms.iter().map(scaled));
        }
        self.matrix = Matrix::new(self.rows.len(), self.columns.len(), &entries);
        self.scratch.resize(self.rows.len(), self.columns.len());
        self.work += 16 * entries.len() + 4 * self.variables.len();
        self.is_infeasible = false;
        self.refresh();
    }

    /// Any nonempty range within the column's widest. Setting the same bounds again is cheap.
    #[inline]
    pub fn set_bounds(&mut self, column: usize, lower: i64, upper: i64) {
        self.set_range(column, lower as f64, upper as f64);
    }

    #[inline]
    pub(super) fn set_range(&mut self, column: usize, lower: f64, upper: f64) {
        let (unit, variable) = (self.units[column], &mut self.variables[column]);
        if (variable.lower * unit, variable.upper * unit) != (lower, upper) {
            (variable.lower, variable.upper) = (lower / unit, upper / unit);
            if !std::mem::replace(&mut self.has_moved[column], true) {
                self.moved.push(column as u32);
            }
        }
    }

    /// Iterates from the last basis, stopping early once the bound exceeds `cutoff`.
    pub fn solve(&mut self, iteration_limit: usize, cutoff: f64) -> Status {
        self.is_infeasible = false;
        self.warm_solves += 1;
        if self.warm_solves > MOST_WARM_SOLVES {
            self.refresh();
        } else {
            self.follow_moved_bounds();
        }
        for _ in 0..iteration_limit {
            if self.objective * self.cost_unit > cutoff && self.passes(cutoff) {
                return Status::Cutoff;
            }
            match self.step() {
                Step::Optimal => return Status::Optimal,
                Step::Unbounded => {
                    self.is_infeasible = true;
                    return Status::Infeasible;
                }
                Step::Inaccurate if self.factor.is_fresh() => {
                    self.restart_from_slacks();
                    break;
                }
                Step::Inaccurate => self.refresh(),
                Step::Pivoted => {
                    self.iterations += 1;
                    if self.factor.is_worn() {
                        self.refresh();
                    }
                }
            }
        }
        Status::Unfinished
    }

    /// Where a few pivots take the cost once `column` is within `range`. The last basis and bounds are put back.
    pub(super) fn probe(&mut self, column: usize, (lower, upper): (f64, f64), pivots: usize, cutoff: f64) -> f64 {
        let saved = (self.variables.clone(), self.basis.clone());
        self.set_range(column, lower, upper);
        let is_infeasible = self.solve(pivots, cutoff) == Status::Infeasible;
        let bound = if is_infeasible { f64::INFINITY } else { self.objective() };
        (self.variables, self.basis) = saved;
        self.is_infeasible = false;
        self.refresh();
        bound
    }

    fn follow_moved_bounds(&mut self) {
        let width = self.columns.len();
        while let Some(column) = self.moved.pop() {
            let column = column as usize;
            self.has_moved[column] = false;
            let is_movable = self.variables[column].is_movable();
            if self.variables[column].position != NONBASIC {
                self.scratch.suspects.insert(self.variables[column].position as usize);
                continue;
            }
            let entries = self.matrix.column(column);
            self.work += 4 + 4 * entries.len();
            if !self.matrix.is_priced(column) {
                let slacks = &self.variables[width..];
                let priced: f64 = entries.iter().map(|&(row, value)| value * slacks[row as usize].reduced_cost).sum();
                self.variables[column].reduced_cost = self.costs[column] + priced;
            }
            self.matrix.set_priced(column, is_movable);
            self.shift(column, self.variables[column].resting_value());
        }
        self.apply_shifts();
    }

    fn restart_from_slacks(&mut self) {
        for (var, slack) in self.basis.iter_mut().zip(self.columns.len()..) {
            *var = slack as u32;
            self.variables[slack].edge_weight = 1.0;
        }
        self.refresh();
    }

    /// Factorises the basis, and computes the duals and the values from scratch.
    pub(super) fn refresh(&mut self) {
        let width = self.columns.len();
        self.warm_solves = 0;
        self.moved.drain(..).for_each(|column| self.has_moved[column as usize] = false);
        self.factor.factorise(&self.matrix, width as u32, &mut self.basis);
        self.variables.iter_mut().for_each(|variable| variable.position = NONBASIC);
        let Scratch { inverse_row: duals, column: values, suspects, .. } = &mut self.scratch;
        for (position, &var) in self.basis.iter().enumerate() {
            self.variables[var as usize].position = position as u32;
            duals.set(position, self.costs.get(var as usize).copied().unwrap_or(0.0));
            suspects.insert(position);
        }
        self.factor.solve_transposed(duals);
        values.reset(self.basis.len());
        for (var, variable) in self.variables.iter_mut().enumerate() {
            self.matrix.set_priced(var, variable.is_movable());
            variable.reduced_cost = 0.0;
            if variable.position == NONBASIC {
                let entries = self.matrix.column(var);
                if var >= width || variable.is_movable() {
                    let price =
                        |&(row, value): &(u32, f64)| value * duals.values()[self.factor.ranks[row as usize] as usize];
                    variable.reduced_cost =
                        self.costs.get(var).unwrap_or(&0.0) - entries.iter().map(price).sum::<f64>();
                }
                variable.value = variable.resting_value();
                if variable.value != 0.0 {
                    self.factor.add_column(values, -variable.value, entries);
                }
            }
        }
        self.factor.solve(values);
        for (&var, &value) in self.basis.iter().zip(values.values()) {
            self.variables[var as usize].value = value;
        }
        self.objective = self.costs.iter().zip(&self.variables).map(|(cost, variable)| cost * variable.value).sum();
        self.work += self.matrix.entry_count() + 6 * self.variables.len();
    }

    fn passes(&mut self, cutoff: f64) -> bool {
        self.work += self.columns.len();
        self.objective() > cutoff
    }

    /// The cost of the last solve's point, which is nearly a lower bound, optimal or not.
    pub fn objective(&self) -> f64 {
        self.columns.iter().enumerate().map(|(j, column)| column.cost * self.value(j)).sum()
    }

    /// A column's value at the last solve's point.
    pub fn value(&self, column: usize) -> f64 {
        self.variables[column].value * self.units[column]
    }

    /// A row's dual for the perturbed costs, or its part in the Farkas ray after `Status::Infeasible`.
    /// It is positive where the lower side binds.
    pub fn multiplier(&self, row: usize) -> f64 {
        let scaled = match self.is_infeasible {
            true => self.scratch.inverse_row.values()[self.factor.ranks[row] as usize] * self.scratch.direction,
            false => -self.variables[self.columns.len() + row].reduced_cost * self.cost_unit,
        };
        scaled * self.row_scales[row]
    }

    /// By row, in true units: `factor` times a vector that is indexed by rank.
    fn by_row(&self, vector: &Vector, factor: f64) -> Vec<f64> {
        let scaled = self.factor.ranks.iter().zip(&self.row_scales);
        scaled.map(move |(&rank, scale)| factor * scale * vector.values()[rank as usize]).collect()
    }

    /// The multipliers that sum the rows to the tableau's row of a basic column.
    pub(super) fn tableau_row(&mut self, column: usize) -> Option<Vec<f64>> {
        let position = Some(self.variables[column].position).filter(|&position| position != NONBASIC)?;
        self.scratch.column.reset(self.basis.len());
        self.scratch.column.set(position as usize, 1.0);
        self.factor.solve_transposed(&mut self.scratch.column);
        Some(self.by_row(&self.scratch.column, self.units[column]))
    }

    /// The last solve's Farkas ray, or else its basis's duals for the unperturbed costs.
    pub(super) fn multipliers(&mut self) -> Vec<f64> {
        self.work += self.basis.len();
        if self.is_infeasible {
            return self.by_row(&self.scratch.inverse_row, self.scratch.direction);
        }
        for (position, &var) in self.basis.iter().enumerate() {
            let cost = self.columns.get(var as usize).map(|column| column.cost * self.units[var as usize]);
            self.scratch.column.set(position, cost.unwrap_or(0.0) / self.cost_unit);
        }
        self.factor.solve_transposed(&mut self.scratch.column);
        self.by_row(&self.scratch.column, self.cost_unit)
    }

    /// The pivots made so far.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The work done since the last call, in units of about one multiplication and addition.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.factor.work)
    }
}
