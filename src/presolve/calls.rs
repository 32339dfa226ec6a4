//! What follows at the root from functions and global constraints. One that comes down to a linear equation becomes it.

use hashbrown::HashMap;

use super::Problem;
use super::translate::Control;
use super::variables::View;
use crate::model::definitions::{Arithmetic, Matching, Relation};
use crate::model::{Args, IntSet, Predicate, Value, VarId};

impl Problem<'_> {
    /// It narrows domains, so it must come before there are switches.
    pub(super) fn simplify_calls(&mut self) {
        let (model, mut calls) = (self.model, std::mem::take(&mut self.calls));
        let mut results = HashMap::new();
        calls.retain(|call| match (call.predicate, model.args(call)) {
            _ if self.vars.infeasible => true,
            (Predicate::Arithmetic(function), args) => {
                self.simplify_function(function, &args).is_none()
                    && self.merge_function(function, &args, &mut results).is_none()
            }
            (Predicate::Matching(Matching::AllDifferent), args) => {
                self.remove_taken_values(args.array(0));
                true
            }
            _ => true,
        });
        self.calls = calls;
        self.audit("the simplification of calls");
    }

    fn fixed(&self, value: Value) -> Option<i64> {
        Some(self.vars.view_of(value)).filter(|view| view.var == VarId::ZERO).map(|view| view.offset)
    }

    fn finite_range(&self, value: Value) -> Option<(i128, i128)> {
        let (low, high) = self.vars.bounds(self.vars.view_of(value));
        low.zip(high)
    }

    /// `result = factor * x`.
    fn add_multiple(&mut self, result: Value, factor: i64, x: Value) {
        self.add_linear(Control::ALWAYS, [(-1, result), (factor, x)], Relation::Eq, 0);
    }

    /// `Some` if the call is no longer needed.
    fn simplify_function(&mut self, function: Arithmetic, args: &Args) -> Option<()> {
        let values = args.values;
        match function {
            Arithmetic::IntTimes => {
                let (factor, x) = (0..2).find_map(|k| Some((self.fixed(values[k])?, values[1 - k])))?;
                self.finite_range(x)?;
                self.add_multiple(values[2], factor, x);
            }
            Arithmetic::IntAbs => {
                let (low, high) = self.finite_range(values[0]).filter(|&(low, high)| low >= 0 || high <= 0)?;
                self.add_multiple(values[1], (low + high).signum() as i64, values[0]);
            }
            Arithmetic::IntMax => self.simplify_extreme(values[2], &values[..2], true)?,
            Arithmetic::IntMin => self.simplify_extreme(values[2], &values[..2], false)?,
            Arithmetic::ArrayIntMaximum => self.simplify_extreme(values[0], args.array(1), true)?,
            Arithmetic::ArrayIntMinimum => self.simplify_extreme(values[0], args.array(1), false)?,
            _ if function.is_element() => {
                let cell = args.array(1).get(usize::try_from(self.fixed(values[0])? - 1).ok()?)?;
                self.add_multiple(values[2], 1, *cell);
            }
            _ => return None,
        }
        Some(())
    }

    /// An operand that no other can pass is the result.
    fn simplify_extreme(&mut self, result: Value, xs: &[Value], is_maximum: bool) -> Option<()> {
        let oriented =
            |&x: &Value| self.finite_range(x).map(|(low, high)| if is_maximum { (low, high) } else { (-high, -low) });
        let ranges: Vec<(i128, i128)> = xs.iter().map(oriented).collect::<Option<_>>()?;
        let best = (0..xs.len()).max_by_key(|&k| ranges[k])?;
        (0..xs.len())
            .all(|k| k == best || ranges[k].1 <= ranges[best].0)
            .then(|| self.add_multiple(result, 1, xs[best]))
    }

    /// Two calls of one function, whose operands have become the same, have one result.
    fn merge_function(
        &mut self,
        function: Arithmetic,
        args: &Args,
        results: &mut HashMap<(Arithmetic, View, Result<View, Value>), Value>,
    ) -> Option<()> {
        use Arithmetic::{IntDiv, IntMax, IntMin, IntMod, IntTimes};
        let second = match function {
            IntTimes | IntMax | IntMin | IntDiv | IntMod => Ok(self.vars.view_of(args.values[1])),
            _ if function.is_element() => Err(args.values[1]),
            _ => return None,
        };
        let (key, result) = ((function, self.vars.view_of(args.values[0]), second), args.values[2]);
        let known = *results.try_insert(key, result).err()?.entry.get();
        self.add_multiple(result, 1, known);
        Some(())
    }

    /// Only at the bounds, as lowering removes inner values without making gaps.
    fn remove_taken_values(&mut self, xs: &[Value]) {
        let taken: IntSet = xs.iter().filter_map(|&x| self.fixed(x)).collect();
        let runs: Vec<(i128, i128)> = taken.ranges().map(|(low, high)| (low.into(), high.into())).collect();
        let run_at = |value: i128| runs.get(runs.partition_point(|run| run.1 < value)).filter(|run| run.0 <= value);
        let open: Vec<View> = xs.iter().map(|&x| self.vars.view_of(x)).filter(|view| view.var != VarId::ZERO).collect();
        for view in open {
            let (low, high) = self.vars.bounds(view);
            let (low, high) = (low.and_then(run_at).map(|run| run.1 + 1), high.and_then(run_at).map(|run| run.0 - 1));
            if low.is_some() || high.is_some() {
                self.vars.restrict_bounds(view, low, high);
            }
        }
    }
}
