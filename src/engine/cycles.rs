//! Adds up linear rows that push one another's bounds round a cycle, as in `x < y /\ y < x`.
//!
//! The trail shows which rows took part. Their sum, scaled so that the variables of the cycle
//! cancel, is a valid row; if the current bounds violate it, the creeping would end in that
//! conflict. If the condition of one row is still open, that condition is refuted instead.
//! A cycle that converges leaves its first variable in the sum, which then bounds it at once.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::Engine;
use super::atom::{Atom, Bounds, Var};
use super::domains::{Event, Outcome, Reason};
use super::fixpoint::Subscriber;
use super::propagator::LinearReason;

impl Engine {
    /// A valid row that may have caused `event`. It has a term on the negation of the event's variable.
    pub(super) fn row_behind(&self, event: &Event) -> Option<LinearReason> {
        let ask = |id: u32| self.queue.entries[id as usize].propagator.linear_reason(event.var, &self.domains);
        let row = match event.reason {
            Reason::Row { row, term } if (term as usize) < self.rows.terms(row).len() => LinearReason {
                conditions: vec![self.rows.rows[row as usize].condition],
                terms: self.rows.terms(row).iter().map(|term| (term.weight, term.var)).collect(),
                limit: self.rows.rows[row as usize].limit.into(),
            },
            Reason::Lazy { propagator, .. } => ask(propagator)?,
            // A stored reason does not say who gave it, so the variable's propagators are asked in turn.
            Reason::Stored { .. } => self.subscribers[(-event.var).index()].iter().find_map(|subscriber| {
                let &Subscriber::Wake(id) = subscriber else { return None };
                let bound = |var: Var| if var == -event.var { 1 - event.new } else { self.bound(var) };
                let term = |&(weight, var): &(i64, Var)| i128::from(weight) * i128::from(bound(var));
                ask(id).filter(|row| row.terms.iter().map(term).sum::<i128>() > row.limit)
            })?,
            _ => return None,
        };
        row.weight_of(-event.var).is_some().then_some(row)
    }

    /// Draws the consequences of the latest cycle. It moves a bound only if `may_push`.
    pub(super) fn sum_cycle(&mut self, may_push: bool) -> Outcome {
        let Some(cycle) = self.find_cycle() else { return Ok(()) };
        let Some((terms, slack)) = self.sum_and_slack(&cycle) else { return Ok(()) };
        let conditions = cycle.iter().flat_map(|(_, row)| row.conditions.iter().copied());
        let (mut reason, open): (Vec<Atom>, Vec<Atom>) = conditions.partition(|&atom| self.is_true(atom));
        let pushed = terms.iter().find(|term| slack >= 0 && term.1 == -cycle[0].0);
        let atom = match (pushed, open.first()) {
            (_, None) if slack < 0 => Atom::FALSE,
            (_, Some(&first)) if slack < 0 && open.iter().all(|&atom| atom == first) => !first,
            (Some(&(weight, var)), None)
                if may_push && slack / weight < (self.ub(var.into()) - self.bound(var)).into() =>
            {
                var.at_most(self.bound(var) + (slack / weight) as i64)
            }
            _ => return Ok(()),
        };
        reason.extend(terms.iter().filter(|&term| Some(term) != pushed).map(|term| self.lb_atom(term.1.into())));
        self.jump("summed cycles", atom, &reason)
    }

    /// Makes `atom` true by one of the rules against creeping.
    pub(super) fn jump(&mut self, rule: &'static str, atom: Atom, reason: &[Atom]) -> Outcome {
        if self.is_true(atom) {
            return Ok(());
        }
        self.count(rule);
        let reason = self.domains.store_reason(reason);
        self.domains.set(atom, reason)
    }

    /// Follows each push back to the latest bound that fed it, until a variable comes round again.
    /// Returns each row with the variable that it pushed.
    fn find_cycle(&self) -> Option<Vec<(Var, LinearReason)>> {
        let trail = self.domains.trail();
        let start = self.domains.level_start(self.level());
        let is_repeated_push =
            |&at: &usize| (start..at).contains(&(trail[at].previous as usize)) && self.row_behind(&trail[at]).is_some();
        let mut position = (start..trail.len()).rev().take(self.parameters().cycle_window).find(is_repeated_push)?;
        let mut steps = Vec::new();
        let mut visited = HashMap::new();
        loop {
            let pushed = trail[position].var;
            if let Some(first) = visited.insert(pushed, steps.len()) {
                return Some(steps.split_off(first));
            }
            let row = self.row_behind(&trail[position])?;
            let past = self.domains.before(position);
            let feeders = row.terms.iter().filter(|term| term.1 != -pushed);
            position = feeders.filter_map(|term| past.last_event(term.1)).max().filter(|&at| at >= start)?;
            steps.push((pushed, row));
        }
    }

    /// The terms of the sum of the cycle's rows, and its slack under the current bounds. Gives up on overflow.
    fn sum_and_slack(&self, cycle: &[(Var, LinearReason)]) -> Option<(Vec<(i128, Var)>, i128)> {
        let sign = |var: Var| if var.is_negated() { -1 } else { 1 };
        let mut sum: BTreeMap<Var, i128> = BTreeMap::new();
        let mut slack: i128 = 0;
        for &(pushed, ref row) in cycle {
            let own = i128::from(row.weight_of(-pushed)?);
            let held = sum.get(&pushed.positive()).map_or(Some(own), |weight| weight.checked_mul(sign(pushed)))?;
            if held <= 0 {
                continue;
            }
            let scale = if held % own == 0 { 1 } else { own };
            if scale > 1 {
                for weight in sum.values_mut() {
                    *weight = weight.checked_mul(scale)?;
                }
            }
            let factor = held.checked_mul(scale)? / own;
            for &(weight, var) in &row.terms {
                let total = sum.entry(var.positive()).or_default();
                *total = total.checked_add(factor.checked_mul(i128::from(weight) * sign(var))?)?;
            }
            slack = slack.checked_mul(scale)?.checked_add(factor.checked_mul(row.limit)?)?;
        }
        let mut terms = Vec::new();
        for (var, weight) in sum.into_iter().filter(|&(_, weight)| weight != 0) {
            let (weight, var) = (weight.checked_abs()?, if weight > 0 { var } else { -var });
            slack = slack.checked_sub(weight.checked_mul(self.bound(var).into())?)?;
            terms.push((weight, var));
        }
        Some((terms, slack))
    }
}
