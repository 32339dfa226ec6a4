//! One iteration of the dual simplex: steepest-edge pricing (Forrest and Goldfarb's update), and a
//! bound-flipping ratio test with Harris's tolerance.

use super::state::{Breakpoint, DUAL_TOLERANCE, NONBASIC, Scratch, Simplex};
use super::vector::TINY;

const SMALLEST_PIVOT: f64 = 1e-7;
/// How far the pivot, computed by row and by column, may differ relative to its size.
const PIVOT_AGREEMENT: f64 = 1e-6;
const LEAST_EDGE_WEIGHT: f64 = 1e-4;

pub(super) enum Step {
    Pivoted,
    Optimal,
    /// The dual is unbounded, along `direction * inverse_row`.
    Unbounded,
    Inaccurate,
}

impl Simplex {
    pub(super) fn step(&mut self) -> Step {
        let Some((position, excess)) = self.choose_leaving() else { return Step::Optimal };
        self.scratch.direction = excess.signum();
        self.compute_pivot_row(position);
        let Some((entering, flips)) = self.choose_entering(excess.abs()) else { return Step::Unbounded };
        let column = &mut self.scratch.column;
        self.work += column.drain(|_, _| {});
        self.factor.add_column(column, 1.0, self.matrix.column(entering.var as usize));
        self.factor.solve(column);
        let is_accurate = (column.values()[position].abs() - entering.rate).abs() <= PIVOT_AGREEMENT * entering.rate;
        if !is_accurate {
            return Step::Inaccurate;
        }
        let dual_step = entering.ratio.max(0.0) * self.scratch.direction;
        for k in 0..flips {
            let var = self.scratch.breakpoints[k].var as usize;
            let variable = &self.variables[var];
            self.shift(var, if variable.value == variable.lower { variable.upper } else { variable.lower });
        }
        self.apply_shifts();
        for &(var, entry) in &self.scratch.pivot_row {
            self.variables[var as usize].reduced_cost -= dual_step * entry;
        }
        self.exchange(position, entering.var as usize, dual_step);
        Step::Pivoted
    }

    /// The position of the basic variable with the steepest edge, and its signed infeasibility.
    fn choose_leaving(&mut self) -> Option<(usize, f64)> {
        let (mut best, mut best_score) = (None, 0.0);
        self.scratch.suspects.retain(|position| {
            let variable = &self.variables[self.basis[position] as usize];
            let (above, below) = (variable.value - variable.upper, variable.lower - variable.value);
            let excess = if above > below { above } else { below };
            if excess > self.primal_tolerance && excess * excess > best_score * variable.edge_weight {
                best_score = excess * excess / variable.edge_weight;
                best = Some((position, if above > below { above } else { -below }));
            }
            self.work += 3;
            excess > self.primal_tolerance
        });
        best
    }

    fn compute_pivot_row(&mut self, position: usize) {
        let Scratch { inverse_row, sums, touched, pivot_row, .. } = &mut self.scratch;
        self.work += inverse_row.drain(|_, _| {});
        inverse_row.set(position, 1.0);
        self.factor.solve_transposed(inverse_row);
        pivot_row.clear();
        let (width, mut count, mut norm) = (self.columns.len(), 0, 0.0);
        let work = inverse_row.visit(|rank, factor| {
            let row = self.factor.rows[rank] as usize;
            norm += factor * factor;
            if self.variables[width + row].position == NONBASIC {
                pivot_row.push(((width + row) as u32, factor));
            }
            let entries = self.matrix.priced_row(row);
            self.work += 4 + 2 * entries.len();
            for &(column, value) in entries {
                // A sum that cancels is kept off zero, so that no column is listed twice.
                let sum = &mut sums[column as usize];
                touched[count] = column;
                count += usize::from(*sum == 0.0);
                let total = *sum + factor * value;
                *sum = if total == 0.0 { f64::MIN_POSITIVE } else { total };
            }
        });
        let taken = touched[..count].iter().map(|&column| (column, std::mem::take(&mut sums[column as usize])));
        pivot_row.extend(taken.filter(|entry| entry.1.abs() > TINY));
        self.variables[self.basis[position] as usize].edge_weight = norm;
        self.work += work + 6 * pivot_row.len();
    }

    /// The entering variable, and how many of the first `breakpoints` flip to their other bound.
    fn choose_entering(&mut self, mut infeasibility: f64) -> Option<(Breakpoint, usize)> {
        let Scratch { pivot_row, breakpoints, direction, .. } = &mut self.scratch;
        breakpoints.clear();
        for &(var, entry) in pivot_row.iter() {
            let variable = &self.variables[var as usize];
            let side = if variable.value == variable.lower { 1.0 } else { -1.0 };
            let (rate, range) = (entry * *direction * side, variable.upper - variable.lower);
            if rate > SMALLEST_PIVOT && range > 0.0 {
                let ratio = variable.reduced_cost * side / rate;
                breakpoints.push(Breakpoint { var, rate, ratio, relief: rate * range });
            }
        }
        // Each round passes the next group of breakpoints that are tied within the tolerance.
        let reach = |point: &Breakpoint| point.ratio.max(0.0) + DUAL_TOLERANCE / point.rate;
        let stoppers = breakpoints.iter().filter(|point| point.relief >= infeasibility);
        let furthest = stoppers.map(reach).fold(f64::INFINITY, f64::min);
        breakpoints.retain(|point| point.ratio <= furthest);
        breakpoints.sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
        self.work += 8 * breakpoints.len();
        let mut passed = 0;
        while let Some(&first) = breakpoints.get(passed) {
            let (mut best, mut limit, mut end) = (first, f64::INFINITY, passed);
            while let Some(point) = breakpoints.get(end).filter(|point| point.ratio <= limit) {
                limit = limit.min(reach(point));
                infeasibility -= point.relief;
                best = if point.rate > best.rate { *point } else { best };
                end += 1;
            }
            if infeasibility <= self.primal_tolerance {
                return Some((best, passed));
            }
            passed = end;
        }
        None
    }

    /// Moves a nonbasic variable. The basic ones follow in `apply_shifts`.
    pub(super) fn shift(&mut self, var: usize, value: f64) {
        let variable = &mut self.variables[var];
        let change = value - std::mem::replace(&mut variable.value, value);
        if change != 0.0 {
            self.objective += change * variable.reduced_cost;
            self.factor.add_column(&mut self.scratch.shifts, change, self.matrix.column(var));
            self.scratch.has_shifts = true;
        }
    }

    pub(super) fn apply_shifts(&mut self) {
        if std::mem::take(&mut self.scratch.has_shifts) {
            self.factor.solve(&mut self.scratch.shifts);
            self.work += 2 * self.scratch.shifts.drain(|position, shift| {
                self.variables[self.basis[position] as usize].value -= shift;
                self.scratch.suspects.insert(position);
            });
        }
    }

    /// Swaps `entering` into the basis at `position`, and updates the values and the edge weights.
    fn exchange(&mut self, position: usize, entering: usize, dual_step: f64) {
        let Scratch { inverse_row: products, column, direction, suspects, .. } = &mut self.scratch;
        let (leaving, pivot) = (self.basis[position] as usize, column.values()[position]);
        let old = self.variables[leaving];
        let bound = if *direction > 0.0 { old.upper } else { old.lower };
        let primal_step = (old.value - bound) / pivot;
        self.objective += dual_step * (old.value - bound);
        self.factor.solve(products);
        self.work += 2 * column.visit(|other, entry| {
            let (variable, ratio) = (&mut self.variables[self.basis[other] as usize], entry / pivot);
            variable.value -= primal_step * entry;
            let weight = variable.edge_weight + ratio * (ratio * old.edge_weight - 2.0 * products.values()[other]);
            variable.edge_weight = weight.max(LEAST_EDGE_WEIGHT);
            suspects.insert(other);
        });
        let variable = &mut self.variables[leaving];
        (variable.value, variable.reduced_cost, variable.position) = (bound, -dual_step, NONBASIC);
        self.matrix.set_priced(leaving, variable.is_movable());
        let variable = &mut self.variables[entering];
        (variable.reduced_cost, variable.position) = (0.0, position as u32);
        variable.value += primal_step;
        variable.edge_weight = (old.edge_weight / (pivot * pivot)).max(LEAST_EDGE_WEIGHT);
        self.matrix.set_priced(entering, false);
        self.basis[position] = entering as u32;
        self.factor.update(position, column);
    }
}
