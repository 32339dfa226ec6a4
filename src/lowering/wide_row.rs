//! `condition -> sum(weight * var) <= limit`, for the rare rows whose sums need 128 bits.

use crate::engine::{
    Atom, Bounds, Context, Domains, LinearReason, Outcome, Past, Priority, Propagator, Subscriptions, Var,
};

/// The payload of an inference on the condition; any other is the index of a term.
const CONDITION: u32 = u32::MAX;

pub struct WideRow {
    condition: Atom,
    terms: Vec<(i64, Var)>,
    limit: i128,
}

impl WideRow {
    /// Both ends of the sum's range must lie within ±2^125.
    pub fn new(condition: Atom, terms: Vec<(i64, Var)>, limit: i128) -> WideRow {
        WideRow { condition, terms, limit }
    }
}

impl Propagator for WideRow {
    fn name(&self) -> &'static str {
        "wide_linear"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.when_true(self.condition);
        self.terms.iter().for_each(|&(_, var)| subscriptions.lower_bound(var.into()));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(2 * self.terms.len());
        let slack = self.limit
            - self.terms.iter().map(|&(weight, var)| i128::from(weight) * i128::from(context.bound(var))).sum::<i128>();
        if slack < 0 {
            return context.infer_lazily(!self.condition, CONDITION);
        }
        if context.is_true(self.condition) {
            for (k, &(weight, var)) in self.terms.iter().enumerate() {
                let (lb, ub) = (context.lb(var.into()), context.ub(var.into()));
                if i128::from(weight) * i128::from(ub - lb) > slack {
                    context.infer_lazily(var.at_most(lb + (slack / i128::from(weight)) as i64), k as u32)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        past.charge(self.terms.len());
        out.extend((payload != CONDITION).then_some(self.condition));
        let others = self.terms.iter().enumerate().filter(|&(k, _)| k as u32 != payload);
        out.extend(others.map(|(_, &(_, var))| past.lb_atom(var.into())));
    }

    fn linear_reason(&self, _: Var, _: &Domains) -> Option<LinearReason> {
        Some(LinearReason { conditions: vec![self.condition], terms: self.terms.clone(), limit: self.limit })
    }
}
