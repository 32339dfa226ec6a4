//! The ranges assumed for integers that presolve cannot bound, and whether they can change the answer.
//!
//! Call a constraint *unit* if it is a Boolean combination of `±x ± y <= c` on unbounded variables, with `|c|` below
//! a *reach*. Sort the magnitudes of the `n` unbounded variables in a solution: a gap of at least the reach can be given
//! any such width, and every unit constraint keeps its truth. So if `n` reaches fit in half the range, a solution beyond
//! the range gives one within it, and more with its greatest magnitude anywhere in the outer half.

use super::Problem;
use super::linear::{Linear, root_view};
use super::translate::Control;
use super::unbounded::magnitude;
use super::variables::Lit;
use crate::model::definitions::Relation;
use crate::model::definitions::{Arithmetic, Matching, Ordering, Scheduling, SetBuiltin};
use crate::model::{Constraint, IntSet, Kind, LIMIT, Objective, Predicate, Value};

/// What a problem assumes of the integers that have no bounds. By default there are none.
#[derive(Default)]
pub struct Assumed<'a> {
    /// The names of the variables that were confined to ±10^18.
    pub names: Vec<&'a str>,
    /// Two of them are multiplied, or one is a divisor or in a power. Bounds say little of those over a wide range.
    pub has_factors: bool,
    /// Nothing but the range stops the objective from improving.
    pub limits_objective: bool,
    /// A bound on the objective holds beyond the ranges if its magnitude is less than this.
    pub trusted_bound: i64,
}

/// Whether a finite end of `set` has a magnitude of `reach` or more.
fn reaches(set: &IntSet, reach: i128) -> bool {
    let ends = set.ranges().flat_map(|(min, max)| [(min, -IntSet::INFINITY), (max, IntSet::INFINITY)]);
    ends.filter(|(end, infinity)| end != infinity).any(|(end, _)| i128::from(end.abs()) + 1 >= reach)
}

impl Problem<'_> {
    /// `None` if even a domain is no unit constraint.
    fn reach(&self) -> Option<i128> {
        let roots = self.unbounded_roots();
        let reach = i128::from(LIMIT / 2) / roots.len().max(1) as i128;
        roots.iter().all(|&root| !reaches(self.vars.domain(root), reach)).then_some(reach)
    }

    fn is_unit_linear(&self, linear: &Linear, reach: i128) -> bool {
        let mut constant = linear.right.abs() + 1;
        let mut weights = Vec::new();
        for &(weight, var) in &linear.terms {
            match magnitude(self.range(var.into())) {
                Some(magnitude) => constant = constant.saturating_add(magnitude * i128::from(weight.abs())),
                None => weights.push(weight.abs()),
            }
        }
        weights.is_empty() || (matches!(weights[..], [_] | [1, 1]) && constant < reach)
    }

    fn is_unit_call(&self, call: &Constraint, reach: i128) -> bool {
        let values = self.model.args(call).values;
        // How many arguments, from the first, are only compared, with at most one bounded argument added.
        let compared = match call.predicate {
            Predicate::Arithmetic(
                Arithmetic::IntAbs
                | Arithmetic::IntMax
                | Arithmetic::IntMin
                | Arithmetic::ArrayIntMaximum
                | Arithmetic::ArrayIntMinimum,
            ) => values.len(),
            Predicate::Matching(Matching::AllDifferent)
            | Predicate::Ordering(Ordering::LexLess | Ordering::LexLesseq) => values.len(),
            Predicate::Arithmetic(Arithmetic::ArrayVarIntElement | Arithmetic::ArrayVarIntElementNonshifted) => {
                values.len()
            }
            Predicate::Scheduling(Scheduling::Diffn) => 2,
            Predicate::Scheduling(Scheduling::Disjunctive | Scheduling::Cumulative)
            | Predicate::SetBuiltin(SetBuiltin::SetIn) => 1,
            _ => 0,
        };
        let is_unit = |may_be_unbounded: bool, value: Value| match value.kind() {
            Kind::Set(_) => !reaches(self.model.constant_set(value), reach),
            _ => magnitude(self.range(value)).map_or(may_be_unbounded, |magnitude| 2 * magnitude + 1 < reach),
        };
        let is_unit_argument = |(k, &value): (usize, &Value)| match value.kind() {
            Kind::Array { .. } => self.model.elements(value).iter().all(|&element| is_unit(k < compared, element)),
            _ => is_unit(k < compared, value),
        };
        !self.has_unbounded_argument(call) || (compared > 0 && values.iter().enumerate().all(is_unit_argument))
    }

    fn is_all_unit(&self, reach: i128) -> bool {
        self.linears.iter().all(|linear| self.is_unit_linear(linear, reach))
            && self.calls.iter().all(|call| self.is_unit_call(call, reach))
    }

    /// Relaxes the problem so that, if it had a solution beyond the ranges, it has one within them.
    /// Returns false if there is no such relaxation.
    pub(super) fn relax_to_outer_half(&mut self) -> bool {
        let Some(reach) = self.reach() else { return false };
        let (linears, calls) = (std::mem::take(&mut self.linears), std::mem::take(&mut self.calls));
        self.linears = linears.into_iter().filter(|linear| self.is_unit_linear(linear, reach)).collect();
        self.calls = calls.into_iter().filter(|call| self.is_unit_call(call, reach)).collect();
        let mut is_far: Vec<Lit> = Vec::new();
        for (root, sign) in self.unbounded_roots().into_iter().flat_map(|root| [(root, 1), (root, -1)]) {
            let lit = self.vars.new_bool();
            self.add_linear(Control::defining(lit), [(sign, root.into())], Relation::Le, -LIMIT / 4 * 3);
            is_far.push(lit);
        }
        self.clauses.add(is_far);
        true
    }

    /// Whether a search that exhausts the ranges has seen all there is. An output beyond them would have
    /// given it 10^17 solutions to enumerate.
    pub(super) fn is_independent_of_ranges(&self) -> bool {
        self.reach().is_some_and(|reach| self.is_all_unit(reach))
    }

    /// The unbounded factors of products of two such, divisors, and operands of powers.
    fn factors(&self) -> Vec<Value> {
        let is_unbounded = |value: &Value| magnitude(self.range(*value)).is_none();
        let mut factors = Vec::new();
        for call in &self.calls {
            let values = self.model.args(call).values;
            match call.predicate {
                Predicate::Arithmetic(Arithmetic::IntTimes) if values[..2].iter().all(is_unbounded) => {
                    factors.extend(&values[..2])
                }
                Predicate::Arithmetic(Arithmetic::IntPow | Arithmetic::IntPowFixed) => factors.extend(&values[..2]),
                Predicate::Arithmetic(Arithmetic::IntDiv | Arithmetic::IntMod) => factors.push(values[1]),
                _ => {}
            }
        }
        factors.retain(is_unbounded);
        factors
    }

    /// Records what is about to be assumed. With a `width`, confines the factors to that far from their
    /// values of least magnitude.
    pub(super) fn note_assumptions(&mut self, width: Option<i64>) {
        let names = self.model.unbounded_names.iter().filter(|&&(var, _)| self.is_unbounded(var));
        let factors = self.factors();
        let reach = self.reach().filter(|&reach| self.is_all_unit(reach));
        self.assumed = Assumed {
            names: names.map(|(_, name)| name.as_str()).collect(),
            has_factors: !factors.is_empty(),
            limits_objective: match self.model.goal.objective {
                Objective::Minimize(x) => self.range(x).0.is_none(),
                Objective::Maximize(x) => self.range(x).1.is_none(),
                Objective::Satisfy => false,
            },
            trusted_bound: reach.map_or(0, |reach| reach as i64 - 1),
        };
        for (factor, width) in factors.into_iter().filter_map(|factor| Some((factor, i128::from(width?)))) {
            let (low, high) = self.range(factor);
            let centre = low.unwrap_or(0).max(0).min(high.unwrap_or(i128::MAX));
            self.confine(factor, (Some(centre - width), Some(centre + width)));
        }
    }

    /// Confines what is still unbounded to ±`LIMIT`.
    pub(super) fn assume_ranges(&mut self) {
        for root in self.unbounded_roots() {
            self.vars.restrict(root_view(root, 1), &IntSet::range(-LIMIT, LIMIT));
        }
    }
}
