//! What the dual simplex keeps from one pivot to the next.

use super::factor::Factor;
use super::matrix::Matrix;
use super::problem::{Column, Constraint};
use super::vector::{Bits, Vector};

pub(super) const NONBASIC: u32 = u32::MAX;
pub(super) const DUAL_TOLERANCE: f64 = 1e-9;

/// A column or a slack, in scaled units.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub lower: f64,
    pub upper: f64,
    pub value: f64,
    /// Outdated for a fixed column.
    pub reduced_cost: f64,
    /// The squared norm of its row of the inverse, while it is basic.
    pub edge_weight: f64,
    pub position: u32,
}

impl Variable {
    pub fn new(lower: f64, upper: f64) -> Variable {
        Variable { lower, upper, value: lower, reduced_cost: 0.0, edge_weight: 1.0, position: NONBASIC }
    }

    pub fn is_movable(&self) -> bool {
        self.position == NONBASIC && self.lower < self.upper
    }

    /// The bound at which a nonbasic variable is dual feasible.
    pub fn resting_value(&self) -> f64 {
        let is_tied = self.reduced_cost.abs() <= 10.0 * DUAL_TOLERANCE;
        let at_upper = if is_tied { self.value >= self.upper } else { self.reduced_cost < 0.0 };
        if at_upper { self.upper } else { self.lower }
    }
}

/// A nonbasic variable whose reduced cost the dual step drives towards zero.
#[derive(Clone, Copy)]
pub(super) struct Breakpoint {
    pub var: u32,
    /// The magnitude of its entry in the pivot row.
    pub rate: f64,
    /// The step at which its reduced cost changes sign.
    pub ratio: f64,
    /// What flipping it takes from the leaving variable's infeasibility.
    pub relief: f64,
}

#[derive(Clone, Default)]
pub(super) struct Scratch {
    /// The leaving variable's row of the inverse.
    pub inverse_row: Vector,
    /// 1 if the leaving variable is above its upper bound, -1 if below its lower.
    pub direction: f64,
    pub column: Vector,
    /// The positions whose variables may be out of bounds.
    pub suspects: Bits,
    /// The weighted columns of the nonbasic variables that moved. Zero between uses.
    pub shifts: Vector,
    pub has_shifts: bool,
    /// The pivot row by column, zero between uses, and the columns that it touches.
    pub sums: Vec<f64>,
    pub touched: Vec<u32>,
    pub pivot_row: Vec<(u32, f64)>,
    pub breakpoints: Vec<Breakpoint>,
}

impl Scratch {
    pub fn resize(&mut self, height: usize, width: usize) {
        for vector in [&mut self.inverse_row, &mut self.column, &mut self.shifts] {
            vector.reset(height);
        }
        self.suspects.reset(height);
        self.sums.resize(width, 0.0);
        self.touched.resize(width + 1, 0);
    }
}

/// Minimises `sum(cost * column)` over the rows, again and again as the bounds move.
#[derive(Clone, Default)]
pub struct Simplex {
    pub(super) columns: Vec<Column<f64>>,
    pub(super) rows: Vec<Constraint<f64>>,
    /// A column's true value is its scaled value times its unit. So is the objective's.
    pub(super) units: Vec<f64>,
    pub(super) cost_unit: f64,
    /// How far a scaled value may be out of its bounds.
    pub(super) primal_tolerance: f64,
    /// What each row was multiplied by.
    pub(super) row_scales: Vec<f64>,
    /// Scaled and perturbed.
    pub(super) costs: Vec<f64>,
    pub(super) matrix: Matrix,
    /// The columns, then the slacks.
    pub(super) variables: Vec<Variable>,
    pub(super) basis: Vec<u32>,
    pub(super) factor: Factor,
    /// The scaled cost of the basic solution.
    pub(super) objective: f64,
    /// The columns whose bounds moved since the last solve.
    pub(super) moved: Vec<u32>,
    pub(super) has_moved: Vec<bool>,
    pub(super) warm_solves: u32,
    pub(super) is_infeasible: bool,
    pub(super) scratch: Scratch,
    /// The perturbation of each new column is drawn from this seed, which then moves on.
    pub(super) seed: u64,
    pub(super) work: usize,
    pub(super) iterations: u64,
}
