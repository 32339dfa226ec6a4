//! `condition -> sum(weight * real) <= limit`, on intervals, rounded outward. Each run takes O(terms).

use super::real::Real;
use crate::algorithms::interval::sum_error;
use crate::engine::{Atom, Bounds, Context, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::model::TIE;

pub struct AtMost {
    /// Weights are positive.
    pub terms: Vec<(f64, Real)>,
    pub limit: f64,
    /// The magnitudes of the constants that went into the limit.
    pub size: f64,
    /// Whether the sum stays below the limit, by more than a tie.
    pub is_strict: bool,
    pub condition: Atom,
}

/// The payload of an inference on no term.
const WHOLE: u32 = u32::MAX;

impl AtMost {
    /// A bound on one real is a clause.
    pub fn post(self, builder: &mut Builder) {
        match self.terms[..] {
            [(weight, x)] => {
                builder.implies(self.condition, (-x).beyond(-self.room(0.0, 0.0) / weight, self.is_strict))
            }
            _ => builder.add(self),
        }
    }

    /// What is left for further terms, beside some that add up to at least `sum` and have this size.
    fn room(&self, sum: f64, size: f64) -> f64 {
        let size = size + self.size;
        self.limit - sum + sum_error(self.terms.len(), size) - if self.is_strict { TIE * size } else { 0.0 }
    }
}

impl Propagator for AtMost {
    fn name(&self) -> &'static str {
        "float linear"
    }

    fn priority(&self) -> Priority {
        if self.terms.len() <= 3 { Priority::Cheap } else { Priority::Global }
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.when_true(self.condition);
        self.terms.iter().for_each(|term| subscriptions.lower_bound(term.1.int()));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        if context.is_false(self.condition) {
            return Ok(());
        }
        context.charge(3 * self.terms.len());
        // The term of the greatest magnitude is kept apart, so that its own bound does not suffer from its size.
        let (mut rest, mut size, mut greatest, mut place) = (0.0, 0.0, 0.0f64, usize::MAX);
        for (k, &(weight, x)) in self.terms.iter().enumerate() {
            let mut least = weight * x.low(context);
            if least.abs() > greatest.abs() {
                (least, greatest, place) = (greatest, least, k);
            }
            (rest, size) = (rest + least, size + least.abs());
        }
        let whole =
            if greatest.is_finite() { self.room(rest + greatest, size + greatest.abs()) } else { f64::INFINITY };
        if !rest.is_finite() {
            return Ok(());
        } else if whole < 0.0 || (self.is_strict && whole == 0.0) {
            return context.infer_lazily(!self.condition, WHOLE);
        } else if !context.is_true(self.condition) {
            return Ok(());
        }
        for (k, &(weight, x)) in self.terms.iter().enumerate() {
            let most = if k == place { self.room(rest, size) / weight } else { whole / weight + x.low(context) };
            if let Some(atom) = (-x).worthwhile(context, -most, self.is_strict) {
                context.infer_lazily(atom, k as u32)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        past.charge(self.terms.len());
        let others = self.terms.iter().enumerate().filter(|&(k, _)| k as u32 != payload);
        out.extend(others.map(|(_, term)| term.1.low_atom(past)).filter(|&atom| !past.root().is_true(atom)));
        out.extend((payload != WHOLE).then_some(self.condition));
    }
}
