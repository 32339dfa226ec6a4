//! What to do at a node where only floats are open: spatial branch and bound.
//!
//! The node's own linear program may refute it. If not, its optimum may be a solution, or lead to one by Newton's
//! method. Otherwise an operand of the function that is furthest from holding is split. A node with nothing left to
//! split is abandoned, and the model's caveats record how good a solution it may have held.

use fastrand::Rng;

use super::program::{Bound, Program, REACHES, WORK_PER_CHARGE};
use super::real::Real;
use super::witness::Leaf;
use crate::algorithms::interval::Interval;
use crate::algorithms::lp::Status;
use crate::engine::{Atom, Bounds, Completion};
use crate::model::ordinal;

/// An interval narrower than this share of its magnitude is not split.
const NARROWEST: f64 = 1e-12;
/// After this many failures in a row, Newton's method also starts from random points.
const LOCAL_FAILURES: u32 = 8;
/// The most times that a solution is asked to improve before it is reported.
const MOST_DESCENTS: usize = 40;

pub enum Verdict {
    Proceed(Completion),
    Nogood(Vec<Atom>),
}

pub struct Completer {
    rng: Rng,
    /// The optimum at the previous node, where the next one's tangents are drawn.
    near: Option<Vec<f64>>,
    /// How often Newton's method has failed in a row, and how many nodes it still sits out for that.
    failures: u32,
    pause: u32,
}

fn is_splittable(range: Interval) -> bool {
    range.width() > (NARROWEST * range.magnitude()).max(1e-30)
        || (!range.is_bounded() && range.nearest(0.0).abs() < 1e30)
}

impl Leaf<'_> {
    /// The solution as values of the engine, if it is as good as the node asks. `derived` is what the integers determine.
    fn accepted(&self, point: &[f64], derived: &[f64], is_unbounded: bool) -> Option<Verdict> {
        let (system, continuous) = (self.system, self.system.continuous());
        let floats = system.columns.iter().zip(point).filter(|entry| entry.0.is_float());
        let mut values: Vec<_> = floats.map(|(x, &value)| (x.int(), ordinal::of(value))).collect();
        let mut caveats = continuous.caveats();
        if let Some((cost, grades)) = system.cost.zip(continuous.grades) {
            let value = cost.sign * point[cost.column];
            let grade =
                if is_unbounded { self.domains.root().lb(cost.objective) } else { grades.of(value).round() as i64 };
            if grade > self.domains.ub(cost.objective) {
                return None;
            }
            caveats.best = caveats.best.filter(|best| best.0 <= grade).or(Some((grade, value)));
            caveats.is_unbounded |= is_unbounded;
            values.push((cost.objective, grade));
        }
        let is_wide = |range: Interval| {
            !range.is_bounded() || range.width() > continuous.tolerance.feasibility() * range.magnitude()
        };
        let is_left = |j: usize| !self.ranges[j].widened(continuous.tolerance.feasibility()).contains(point[j]);
        caveats.is_sampled |= system
            .outputs
            .iter()
            .map(|&j| j as usize)
            .any(|j| derived[j].is_nan() && (is_wide(self.ranges[j]) || is_left(j)));
        Some(Verdict::Proceed(Completion::Values(values)))
    }

    /// Gives the node up. No solution in it costs less than `bound`.
    fn abandoned(&self, bound: f64) -> Verdict {
        let (system, domains) = (self.system, self.domains);
        let bound = system.cost.map_or(f64::NEG_INFINITY, |cost| match system.continuous().grades {
            Some(_) => bound.max(cost.real.low(domains)),
            None => domains.lb(cost.objective) as f64,
        });
        let mut caveats = system.continuous().caveats();
        caveats.abandoned = Some(caveats.abandoned.map_or(bound, |known| known.min(bound)));
        self.ruled_out()
    }

    /// The nogood of all that makes this node.
    fn ruled_out(&self) -> Verdict {
        let (system, domains) = (self.system, self.domains);
        let conditions =
            system.rows.iter().map(|row| if domains.is_true(row.condition) { row.condition } else { !row.condition });
        Verdict::Nogood(system.columns.iter().flat_map(|x| x.atoms(domains)).chain(conditions).collect())
    }

    /// The bounds for Newton's method. With `may_leave`, they are those of the root, but for the limit on the cost.
    fn free_ranges(&self, may_leave: bool) -> Vec<Interval> {
        let (mut ranges, root) = (self.ranges.clone(), self.domains.root());
        for (j, x) in self.system.columns.iter().enumerate().filter(|entry| entry.1.is_float()) {
            if may_leave && self.system.cost.is_none_or(|cost| cost.column != j) {
                ranges[j] = x.range(&root);
            } else if let Some((cost, grades)) =
                self.system.cost.zip(self.system.continuous().grades).filter(|_| may_leave)
            {
                let costs = Interval::new(cost.real.low(&root), grades.value(self.domains.ub(cost.objective) as f64));
                ranges[j] = x.range(&root).intersection(if cost.sign > 0.0 { costs } else { -costs }).hull(ranges[j]);
            }
        }
        ranges
    }

    /// Asks Newton's method for ever cheaper solutions, in strides that grow while it finds them.
    fn descended(&self, mut point: Vec<f64>, units: &[f64]) -> Vec<f64> {
        let Some((cost, grades)) = self.system.cost.zip(self.system.continuous().grades) else { return point };
        // The node's own units may be far too small for steps that leave it.
        let units: Vec<f64> = units.iter().zip(&point).map(|(unit, value)| unit.max(value.abs())).collect();
        let (mut ranges, least) = (self.free_ranges(true), cost.real.low(&self.domains.root()));
        let mut stride =
            (cost.sign * point[cost.column] - least).min(point[cost.column].abs() + units[cost.column]) / 2.0;
        for _ in 0..MOST_DESCENTS {
            let value = cost.sign * point[cost.column];
            let target = (value - stride).max(least);
            if !self.system.functions.is_empty() && grades.of(value) - grades.of(target) > 0.1 {
                let allowed = Interval::new(least, target);
                ranges[cost.column] = if cost.sign > 0.0 { allowed } else { -allowed };
                let better =
                    self.projected(&point, &ranges, &units).filter(|better| cost.sign * better[cost.column] < value);
                stride = (value - target) * if better.is_some() { 1.5 } else { 0.25 };
                point = better.unwrap_or(point);
            }
        }
        point
    }

    /// A split of the widest operand of the function that `point` misses by the most, towards `point`.
    fn split(&self, point: &[f64], units: &[f64]) -> Option<Atom> {
        let share_left = |j: usize| {
            let (range, whole) = (self.ranges[j], self.system.columns[j].range(&self.domains.root()));
            range.width() / if whole.is_bounded() { whole.width() } else { units[j] }
        };
        let candidates = self.system.functions.iter().filter_map(|function| {
            let operands = function.operands.into_iter().map(|j| j as usize).filter(|&j| is_splittable(self.ranges[j]));
            let j = operands.max_by(|&a, &b| share_left(a).total_cmp(&share_left(b)))?;
            let result = function.result as usize;
            let miss = (function.shape.at(function.arguments(point)) - point[result]).abs() / units[result];
            // Wide operands get their turn even where the point happens to fit.
            Some(((miss.min(1e30) + 1e-9) * share_left(j).min(1e30), j))
        });
        let (_, j) = candidates.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let (x, range) = (self.system.columns[j], self.ranges[j]);
        let middle = match range.is_bounded() {
            true => Interval::new(range.low + range.width() / 4.0, range.high - range.width() / 4.0)
                .nearest(point[j].midpoint(range.middle())),
            false => range.middle(),
        };
        let above = Real::beyond(x, middle, false);
        let above = if self.domains.is_open(above) { above } else { x.beyond(middle, true) };
        Some(if point[j] > middle { above } else { !above }).filter(|&atom| self.domains.is_open(atom))
    }

    /// The bound, raised by what the tolerance cannot tell from it, if the node could then gain nothing.
    fn spent_bound(&self, bound: &Bound) -> Option<f64> {
        let (cost, grades) = self.system.cost.zip(self.system.continuous().grades).filter(|_| bound.proof.with_cost)?;
        let raised = bound.value + self.system.continuous().tolerance.feasibility() * bound.size;
        (raised >= grades.value(self.domains.ub(cost.objective) as f64)).then_some(raised)
    }
}

impl Completer {
    pub fn new(rng: Rng) -> Completer {
        Completer { rng, near: None, failures: 0, pause: 0 }
    }

    /// `relaxed` is the solved relaxation of the search, if its point may be a solution.
    pub fn complete(&mut self, leaf: &Leaf, relaxed: Option<&Program>) -> Verdict {
        let (system, domains, derived) = (leaf.system, leaf.domains, leaf.derived());
        if leaf.has_tie(&derived) {
            return leaf.ruled_out();
        }
        let accept = |point: Option<Vec<f64>>| leaf.accepted(&point?, &derived, false);
        let at_optimum = |Program { lp, .. }: &Program| {
            Some(leaf.refined(leaf.solution_at(&lp.values, Some(&lp.units))?, &lp.units))
        };
        let is_determined = derived.iter().all(|value| !value.is_nan());
        if let Some(verdict) = accept(is_determined.then(|| leaf.solution_at(&derived, None)).flatten())
            .or_else(|| accept(relaxed.filter(|program| !program.lp.is_out_of_reach()).and_then(at_optimum)))
        {
            return verdict;
        }
        let mut reaches =
            REACHES.into_iter().take(if system.functions.is_empty() { REACHES.len() } else { 1 }).peekable();
        let (program, bound) = loop {
            let reach = reaches.next().expect("the last reach ends the loop");
            let mut program = Program::local(system, domains, self.near.as_deref(), reach);
            let status = match program.solve(f64::INFINITY) {
                Status::Optimal => program.lp.polish(program.pivot_limit()),
                status => status,
            };
            let bound = program.bound(system, domains);
            domains.charge(program.lp.take_work() / WORK_PER_CHARGE);
            if let Some(nogood) = program.nogood(system, domains, &bound) {
                return Verdict::Nogood(nogood);
            }
            let is_far = status == Status::Optimal && program.lp.is_out_of_reach() && bound.value == f64::NEG_INFINITY;
            if is_far
                && leaf.has_improving_ray(&program.lp.units)
                && let Some(point) = leaf.projected(&vec![0.0; derived.len()], &leaf.ranges, &program.lp.units)
                && let Some(verdict) = leaf.accepted(&point, &derived, true)
            {
                return verdict;
            } else if reaches.peek().is_none() || (status == Status::Optimal && !is_far) {
                break (program, bound);
            }
        };
        let (point, units) = (self.near.insert(program.lp.values.clone()), &program.lp.units);
        if let Some(verdict) = accept(at_optimum(&program).map(|point| leaf.descended(point, units))) {
            return verdict;
        } else if let Some(raised) = leaf.spent_bound(&bound) {
            return leaf.abandoned(raised);
        }
        let split = leaf.split(point, units);
        self.pause = self.pause.saturating_sub(1);
        if self.pause == 0 || split.is_none() {
            let ranges = leaf.free_ranges(system.cost.is_some());
            let mut found = leaf.projected(point, &ranges, units);
            // Splitting can sink into a corner, such as a pole, where there is nothing to find or to refute.
            if found.is_none() && self.failures >= LOCAL_FAILURES {
                let ranges = leaf.free_ranges(true);
                let start = leaf.drawn(&ranges, &mut self.rng);
                let units: Vec<f64> =
                    start.iter().map(|value| if value.is_normal() { value.abs() } else { 1.0 }).collect();
                found = leaf.projected(&start, &ranges, &units);
            }
            if let Some(verdict) = accept(found.map(|point| leaf.descended(point, units))) {
                self.failures = 0;
                return verdict;
            }
            self.failures += 1;
            self.pause = (self.failures / 4).min(domains.parameters().float_newton_pause);
        }
        match split {
            Some(atom) => Verdict::Proceed(Completion::Split(atom)),
            None => {
                leaf.abandoned(if bound.proof.with_cost { bound.value + bound.proof.margin } else { f64::NEG_INFINITY })
            }
        }
    }
}
