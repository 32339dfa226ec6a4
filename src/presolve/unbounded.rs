//! Derives bounds for the variables that were declared without any.

use super::Problem;
use crate::model::definitions::{Arithmetic, Covering, Scheduling};
use crate::model::{Constraint, Predicate, Type, Value, VarId};

type Range = (Option<i128>, Option<i128>);

pub(super) fn magnitude((low, high): Range) -> Option<i128> {
    Some(low?.abs().max(high?.abs()))
}

fn within(magnitude: Option<i128>) -> Range {
    (magnitude.map(|magnitude| -magnitude), magnitude)
}

fn hull(ranges: impl Iterator<Item = Range>) -> Range {
    ranges
        .reduce(|a, b| (a.0.zip(b.0).map(|(a, b)| a.min(b)), a.1.zip(b.1).map(|(a, b)| a.max(b))))
        .unwrap_or((Some(0), Some(0)))
}

impl Problem<'_> {
    /// One round of the rules. The dearer ones run only once the cheaper find nothing.
    pub(super) fn bound_unbounded(&mut self) {
        let changes = self.vars.changes;
        self.round();
        for call in self.calls.clone() {
            if self.has_unbounded_argument(call) {
                self.derive_bounds(call);
            }
        }
        for rule in [Self::bound_by_cases, Self::bound_by_elimination] {
            if self.vars.changes == changes && !self.vars.infeasible {
                rule(self);
            }
        }
        self.audit("the bounding of unbounded integers");
    }

    /// Books work of the dearer rules, and says whether they may do it.
    pub(super) fn spend(&mut self, work: usize) -> bool {
        self.bounding_work += work;
        self.bounding_work <= self.parameters.bounding_work
    }

    pub(super) fn is_unbounded(&self, var: VarId) -> bool {
        !self.vars.domain(self.vars.view(var).var).is_bounded()
    }

    pub(super) fn range(&self, value: Value) -> Range {
        self.vars.bounds(self.vars.view_of(value))
    }

    pub(super) fn confine(&mut self, value: Value, (low, high): Range) {
        self.vars.restrict_bounds(self.vars.view_of(value), low, high);
    }

    pub(super) fn unbounded_roots(&self) -> Vec<VarId> {
        let mut roots: Vec<VarId> =
            self.model.unbounded_names.iter().map(|&(var, _)| self.vars.view(var).var).collect();
        roots.retain(|&root| !self.vars.domain(root).is_bounded());
        roots.sort_unstable();
        roots.dedup();
        roots
    }

    pub(super) fn has_unbounded_argument(&self, call: &Constraint) -> bool {
        let mut found = false;
        for &argument in self.model.args(call).values {
            self.model.visit_vars(argument, &mut |var| found |= self.is_unbounded(var));
        }
        found
    }

    /// Bounds the arguments of an arithmetic call by one another.
    fn derive_bounds(&mut self, call: &Constraint) {
        let args = self.model.args(call);
        let values = args.values;
        match call.predicate {
            Predicate::Arithmetic(Arithmetic::IntAbs) => {
                self.confine(values[1], (Some(0), magnitude(self.range(values[0]))));
                self.confine(values[0], within(self.range(values[1]).1));
            }
            Predicate::Arithmetic(Arithmetic::IntTimes) => self.bound_product(values[0], values[1], values[2]),
            Predicate::Arithmetic(Arithmetic::IntDiv) => {
                self.confine(values[2], within(magnitude(self.range(values[0]))));
                let factors = magnitude(self.range(values[1])).zip(magnitude(self.range(values[2])));
                self.confine(values[0], within(factors.map(|(divisor, quotient)| divisor * (quotient + 1))));
            }
            Predicate::Arithmetic(Arithmetic::IntMod) => {
                [0, 1].into_iter().for_each(|k| self.confine(values[2], within(magnitude(self.range(values[k])))))
            }
            Predicate::Arithmetic(Arithmetic::IntPow | Arithmetic::IntPowFixed) => {
                let (exponent, result) = (self.range(values[1]), magnitude(self.range(values[2])));
                let operands = magnitude(self.range(values[0])).zip(exponent.1);
                self.confine(
                    values[2],
                    within(operands.map(|(base, exponent)| base.max(1).saturating_pow(exponent.clamp(0, 200) as u32))),
                );
                self.confine(values[0], within(result.filter(|_| exponent.0 > Some(0))));
            }
            Predicate::Arithmetic(Arithmetic::IntMax | Arithmetic::IntMin) => {
                self.bound_extremum(values[2], &values[..2], call.predicate == Arithmetic::IntMax)
            }
            Predicate::Arithmetic(Arithmetic::ArrayIntMaximum | Arithmetic::ArrayIntMinimum) => {
                self.bound_extremum(values[0], args.array(1), call.predicate == Arithmetic::ArrayIntMaximum)
            }
            Predicate::Arithmetic(Arithmetic::Element2d) => {
                let (first_row, first_column, width) =
                    (i128::from(args.int(4)), i128::from(args.int(5)), i128::from(args.int(6)));
                self.confine(values[0], (Some(first_row), Some(first_row + args.len(2) as i128 / width - 1)));
                self.confine(values[1], (Some(first_column), Some(first_column + width - 1)));
                self.confine(values[3], hull(args.array(2).iter().map(|&cell| self.range(cell))));
            }
            Predicate::Arithmetic(predicate) if predicate.is_element() => {
                self.confine(values[0], (Some(1), Some(args.len(1) as i128)));
                self.confine(values[2], hull(args.array(1).iter().map(|&cell| self.range(cell))));
            }
            Predicate::Covering(Covering::AtMostNvalue) => self.confine(values[0], (Some(0), None)),
            Predicate::Covering(Covering::AtLeastNvalue) => self.confine(values[0], (None, Some(args.len(1) as i128))),
            Predicate::Scheduling(Scheduling::Cumulative) if args.len(0) > 0 => {
                self.confine(values[4], (Some(0), None))
            }
            Predicate::Covering(Covering::Nvalue | Covering::SetCover) => self.bound_counts(call, false),
            Predicate::Properties(_) => self.bound_counts(call, false),
            Predicate::Successors(_) => self.bound_counts(call, true),
            _ => {}
        }
    }

    /// Bounds a global's counts, totals and, if `with_arrays`, node numbers. None can exceed the
    /// lengths of its arrays and the magnitudes of its constants together.
    fn bound_counts(&mut self, call: &Constraint, with_arrays: bool) {
        let args = self.model.args(call);
        let (mut most, mut bounded) = (0, Vec::new());
        for (k, of) in call.predicate.signature.iter().enumerate() {
            most += args.len(k) as i128;
            match of {
                Type::Int => most += i128::from(args.int(k).abs()),
                Type::Ints => most += args.ints(k).iter().map(|&constant| i128::from(constant.abs())).sum::<i128>(),
                Type::IntVar => bounded.push(args.values[k]),
                Type::IntVars if with_arrays => bounded.extend(args.array(k)),
                _ => {}
            }
        }
        bounded.into_iter().for_each(|value| self.confine(value, within(Some(most))));
    }

    fn bound_product(&mut self, x: Value, y: Value, product: Value) {
        let (a, b) = (self.range(x), self.range(y));
        let corners = [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)].map(|(a, b)| a.zip(b).map(|(a, b)| a * b));
        self.confine(product, hull(corners.into_iter().map(|corner| (corner, corner))));
        if x == y || (a.0 >= Some(0) && b.0 >= Some(0)) {
            self.confine(product, (if x == y { Some(0) } else { corners[0] }, None));
        }
        for (factor, other) in [(x, b), (y, a)] {
            if x == y || other.0 > Some(0) || other.1.is_some_and(|high| high < 0) {
                let most = magnitude(self.range(product));
                self.confine(factor, within(if x == y { most.map(i128::isqrt) } else { most }));
            }
        }
    }

    fn bound_extremum(&mut self, result: Value, operands: &[Value], is_maximum: bool) {
        self.confine(result, hull(operands.iter().map(|&operand| self.range(operand))));
        for &operand in operands {
            let (outer, inner) = (self.range(result), self.range(operand));
            self.confine(result, if is_maximum { (inner.0, None) } else { (None, inner.1) });
            self.confine(operand, if is_maximum { (None, outer.1) } else { (outer.0, None) });
        }
    }
}
