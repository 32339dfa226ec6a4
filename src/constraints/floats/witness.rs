//! Values for the floats at a node where all else is fixed. They are only proposed, until the model's own check
//! accepts them.

use fastrand::Rng;

use super::function::Shape;
use super::program::{REACHES, WORK_PER_CHARGE};
use super::system::System;
use crate::algorithms::interval::Interval;
use crate::algorithms::lp::{Aim, RealColumn, RealLp, RealRow, Status};
use crate::engine::{Bounds, Domains};
use crate::model::{TIE, Value, ordinal};

/// A value below this many units may be a zero with a rounding error.
const NEARLY_ZERO: f64 = 1e-10;

/// A node where only floats are open.
pub struct Leaf<'a> {
    pub system: &'a System,
    pub domains: &'a Domains,
    pub ranges: Vec<Interval>,
    /// The rows whose conditions hold.
    rows: Vec<&'a RealRow>,
}

/// The short decimal that `value` misses only by rounding, or else `value`.
fn tidied(value: f64) -> f64 {
    let short = || format!("{value:.9e}").parse().ok().filter(|short: &f64| (short - value).abs() <= TIE * value.abs());
    if value.fract() == 0.0 { value } else { short().unwrap_or(value) }
}

impl<'a> Leaf<'a> {
    pub fn new(system: &'a System, domains: &'a Domains) -> Leaf<'a> {
        let in_force = system.rows.iter().filter(|row| !row.is_redundant && domains.is_true(row.condition));
        Leaf { system, domains, ranges: system.ranges(domains), rows: in_force.map(|row| &row.linear).collect() }
    }

    /// The floats that equations and functions give one after another, computed as plain doubles would. The others
    /// are NaN.
    pub fn derived(&self) -> Vec<f64> {
        let mut point: Vec<f64> =
            self.ranges.iter().map(|range| if range.is_point() { range.low } else { f64::NAN }).collect();
        let equations: Vec<&RealRow> = self.rows.iter().copied().filter(|row| row.sides.is_point()).collect();
        let functions = self
            .system
            .functions
            .iter()
            .map(|function| vec![function.operands[0], function.operands[1], function.result]);
        let scopes = equations.iter().map(|row| row.terms.iter().map(|term| term.0).collect()).chain(functions);
        let (mut users, mut unknown) = (vec![Vec::new(); point.len()], Vec::new());
        for (k, scope) in scopes.enumerate() {
            self.domains.charge(4 * scope.len());
            let open = scope.iter().filter(|&&j| point[j as usize].is_nan());
            unknown.push(open.inspect(|&&j| users[j as usize].push(k)).count());
        }
        let mut ready: Vec<usize> = (0..unknown.len()).rev().filter(|&k| unknown[k] == 1).collect();
        while let Some(k) = ready.pop() {
            let found = if let Some(row) = equations.get(k) {
                let (open, known): (Vec<_>, Vec<_>) =
                    row.terms.iter().partition(|term| point[term.0 as usize].is_nan());
                let products = || known.iter().map(|&&(j, weight): &&(u32, f64)| weight * point[j as usize]);
                let rest = row.sides.low - products().sum::<f64>();
                let size = products().map(f64::abs).sum::<f64>() + row.sides.low.abs();
                let rest = if rest.abs() <= TIE / 10.0 * size { 0.0 } else { rest };
                open.first().map(|&&(j, weight)| (j, rest / weight + 0.0))
            } else {
                let function = self.system.functions[k - equations.len()];
                let ([x, y], result) = (function.arguments(&point), point[function.result as usize]);
                match function.shape {
                    _ if result.is_nan() => Some((function.result, function.shape.at([x, y]))),
                    Shape::Product if x.is_nan() => Some((function.operands[0], result / y)),
                    Shape::Product if y.is_nan() => Some((function.operands[1], result / x)),
                    _ => None,
                }
            };
            if let Some((j, value)) = found.filter(|found| found.1.is_finite()) {
                point[j as usize] = value;
                for &user in &users[j as usize] {
                    unknown[user] -= 1;
                    ready.extend((unknown[user] == 1).then_some(user));
                }
            }
        }
        point
    }

    /// Whether the `derived` values make the sides of a strict row equal. Intervals miss that where a sum cancels, as they
    /// leave a sliver beside zero.
    pub fn has_tie(&self, derived: &[f64]) -> bool {
        self.rows.iter().filter(|row| row.is_strict).any(|row| {
            let size: f64 = row.terms.iter().map(|&(j, weight)| (weight * derived[j as usize]).abs()).sum();
            (row.activity(derived) - row.sides.high).abs() <= TIE * size
        })
    }

    /// The point as it would be printed, if it then satisfies every float constraint of the model.
    fn checked(&self, point: impl Iterator<Item = f64>) -> Option<Vec<f64>> {
        let System { columns, declared, ordinals, scope, floats, constants, .. } = self.system;
        let printed = |(j, value): (usize, f64)| match columns[j].is_float() {
            true => {
                let at = if value.abs() < ordinal::value(1) { 0 } else { ordinal::of(declared[j].nearest(value)) };
                ordinal::value(at.max(ordinals[j][0]).min(ordinals[j][1]))
            }
            false => self.ranges[j].low,
        };
        let point: Vec<f64> = point.enumerate().map(printed).collect();
        let integer = |var: Value| match scope[scope.partition_point(|entry| entry.0 < var.term().0)] {
            (_, _, Some(column)) => ordinal::of(point[column as usize]),
            (_, x, None) => self.domains.lb(x),
        };
        self.domains.charge(20 * floats.constraints.len() + 4 * point.len());
        floats.evaluate(0..0, constants, integer).first_violated().is_none().then_some(point)
    }

    /// A solution at `point`, tidied if that does no harm. `units` are the typical magnitudes, where they are known.
    pub fn solution_at(&self, point: &[f64], units: Option<&[f64]>) -> Option<Vec<f64>> {
        let is_noise = |j: usize| units.is_some_and(|units| point[j].abs() <= NEARLY_ZERO * units[j]);
        let raw = || self.checked(point.iter().copied());
        let zeroed = || (0..point.len()).map(|j| if is_noise(j) { 0.0 } else { point[j] });
        let found = self.checked(zeroed()).or_else(raw)?;
        Some(self.checked(found.iter().copied().map(tidied)).unwrap_or(found))
    }

    /// A random point within `ranges`, moved onto the functions' graphs as far as those allow.
    pub fn drawn(&self, ranges: &[Interval], rng: &mut Rng) -> Vec<f64> {
        let draw = |range: &Interval| {
            let near = Interval::new(-1.0, 1.0).shifted(range.middle());
            let range = if range.width() < 1e12 * range.nearest(1.0).abs().max(1.0) {
                *range
            } else {
                range.intersection(near)
            };
            if range.is_empty() { near.low } else { range.low + rng.f64() * range.width() }
        };
        let mut point: Vec<f64> = ranges.iter().map(draw).collect();
        for function in self.system.functions.iter().cycle().take(3 * self.system.functions.len()) {
            let (value, j) = (function.shape.at(function.arguments(&point)), function.result as usize);
            point[j] = if value.is_finite() { ranges[j].nearest(value) } else { point[j] };
        }
        point
    }

    /// The rows for a step away from `point`, with each function replaced by its tangent plane.
    fn step_rows(&self, point: &[f64], ranges: &[Interval]) -> Option<Vec<RealRow>> {
        let mut rows = Vec::new();
        for row in &self.rows {
            let size: f64 = row.terms.iter().map(|&(j, weight)| (weight * point[j as usize]).abs()).sum();
            // Rows that depend on one another agree only up to rounding.
            let (sides, room) = (row.sides.shifted(-row.activity(point)), 4.0 * f64::EPSILON * size);
            let sides =
                Interval::new(sides.low - room, sides.high + if row.is_strict { -20.0 * TIE * size } else { room });
            rows.push(RealRow { sides, ..(*row).clone() });
        }
        for function in &self.system.functions {
            let mut at = function.arguments(point);
            if !function.shape.gradient(at).iter().all(|slope| slope.is_finite()) {
                at[0] += 1e-9 * (ranges[function.operands[0] as usize].middle() - at[0]);
            }
            let gradient = function.shape.gradient(at);
            let moved = gradient[0] * (point[function.operands[0] as usize] - at[0]);
            let miss = function.shape.at(at) + moved - point[function.result as usize];
            if !(miss + gradient[1]).is_finite() {
                return None;
            }
            let terms =
                [(function.result, 1.0), (function.operands[0], -gradient[0]), (function.operands[1], -gradient[1])];
            rows.push(RealRow::new(terms, Interval::point(miss)));
        }
        rows.iter_mut().for_each(|row| row.terms.retain(|term| !ranges[term.0 as usize].is_point()));
        rows.retain(|row| !row.terms.is_empty());
        Some(rows)
    }

    /// Takes the shortest step within `ranges` that satisfies the rows and the tangent planes, and returns by how many
    /// units they were violated. It is solved at the scale of that violation, so it gains digits however small that is.
    fn step(&self, point: &mut [f64], ranges: &[Interval], units: &[f64]) -> Option<f64> {
        let rows = self.step_rows(point, ranges)?;
        let violation = rows.iter().map(|row| row.sides.nearest(0.0).abs() / row.unit(units)).fold(0.0, f64::max);
        if violation == 0.0 && !rows.iter().any(|row| row.is_strict && row.sides.high == 0.0) {
            return Some(0.0);
        }
        let scale = if violation > 0.0 { violation.log2().round().exp2() } else { 1.0 };
        let column = |(range, value): (&Interval, &f64)| RealColumn {
            cost: 0.0,
            range: range.shifted(-value),
            is_integer: false,
        };
        let (columns, pivots) = (ranges.iter().zip(&*point).map(column).collect(), 100 + 5 * rows.len());
        let mut lp =
            RealLp::new(columns, rows, units.iter().map(|unit| unit * scale).collect(), REACHES[0], Aim::Distance);
        let status = lp.solve(pivots, f64::INFINITY);
        self.domains.charge(lp.take_work() / WORK_PER_CHARGE);
        for ((value, step), range) in point.iter_mut().zip(&lp.values).zip(ranges) {
            *value = range.nearest(*value + step);
        }
        (status == Status::Optimal).then_some(violation)
    }

    /// A solution that is nearly this one, and that makes no use of the tolerance if one step can do without.
    pub fn refined(&self, solution: Vec<f64>, units: &[f64]) -> Vec<f64> {
        let range = |j: usize| {
            if self.system.columns[j].is_float() && solution[j] != 0.0 {
                self.system.declared[j]
            } else {
                Interval::point(solution[j])
            }
        };
        let (ranges, mut point): (Vec<Interval>, _) = ((0..solution.len()).map(range).collect(), solution.clone());
        let moved = self.step(&mut point, &ranges, units).filter(|&violation| violation > 0.0);
        moved.and_then(|_| self.solution_at(&point, Some(units))).unwrap_or(solution)
    }

    /// Newton's method towards a solution within `ranges`.
    pub fn projected(&self, start: &[f64], ranges: &[Interval], units: &[f64]) -> Option<Vec<f64>> {
        let mut point: Vec<f64> = start.iter().zip(ranges).map(|(&value, range)| range.nearest(value)).collect();
        let (mut least, mut setbacks) = (f64::INFINITY, 0);
        for _ in 0..self.domains.parameters().float_newton_steps {
            if let Some(solution) = self.solution_at(&point, Some(units)) {
                return Some(solution);
            } else if setbacks > 2 {
                break;
            }
            let violation = self.step(&mut point, ranges, units)?;
            setbacks += usize::from(violation >= 0.8 * least);
            least = least.min(violation);
        }
        None
    }

    /// Whether the rows have a ray that lowers the cost and that no declared bound stops.
    pub fn has_improving_ray(&self, units: &[f64]) -> bool {
        let Some(cost) = self.system.cost.filter(|_| self.system.functions.is_empty()) else { return false };
        let cone = |range: Interval, reach: f64| {
            Interval::new(
                if range.low.is_finite() { 0.0 } else { -reach },
                if range.high.is_finite() { 0.0 } else { reach },
            )
        };
        let column = |j: usize| RealColumn {
            cost: if j == cost.column { cost.sign } else { 0.0 },
            range: cone(self.system.declared[j], units[j]),
            is_integer: false,
        };
        let rows = self.rows.iter().map(|row| RealRow::new(row.terms.iter().copied(), cone(row.sides, f64::INFINITY)));
        let mut lp =
            RealLp::new((0..units.len()).map(column).collect(), rows.collect(), units.to_vec(), REACHES[0], Aim::Cost);
        let is_solved = lp.solve(200 + 5 * self.rows.len(), f64::INFINITY) == Status::Optimal;
        self.domains.charge(lp.take_work() / WORK_PER_CHARGE);
        let step = |j: usize| {
            if lp.values[j].abs() <= NEARLY_ZERO * units[j] { 0.0 } else { lp.bounds[j].nearest(lp.values[j]) }
        };
        let ray: Vec<f64> = (0..units.len()).map(step).collect();
        let holds = |row: &RealRow| {
            let size: f64 = row.terms.iter().map(|&(j, weight)| (weight * ray[j as usize]).abs()).sum();
            (row.sides.nearest(row.activity(&ray)) - row.activity(&ray)).abs() <= TIE * size
        };
        is_solved && cost.sign * ray[cost.column] < 0.0 && lp.rows.iter().all(holds)
    }
}
