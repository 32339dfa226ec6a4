//! A float, an integer or a constant, seen as a real with bounds that are atoms.

use std::ops::Neg;

use crate::algorithms::interval::Interval;
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Subscriptions};
use crate::model::{LIMIT, ordinal};

/// At the root a bound is worth this many times less of a gain, as the linear program is built on those.
const ROOT_EAGERNESS: f64 = 50.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Real {
    /// The integer is its ordinal.
    Float(Int),
    Integer(Int),
    Constant(f64),
}

impl Neg for Real {
    type Output = Real;

    fn neg(self) -> Real {
        match self {
            Real::Float(x) => Real::Float(-x),
            Real::Integer(x) => Real::Integer(-x),
            Real::Constant(value) => Real::Constant(-value),
        }
    }
}

impl Real {
    pub fn int(self) -> Int {
        match self {
            Real::Float(x) | Real::Integer(x) => x,
            Real::Constant(_) => Int::constant(0),
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Real::Float(_))
    }

    #[inline]
    pub fn low(self, bounds: &impl Bounds) -> f64 {
        match self {
            Real::Float(x) => ordinal::lower_end(bounds.lb(x)),
            Real::Integer(x) => bounds.lb(x) as f64,
            Real::Constant(value) => value,
        }
    }

    #[inline]
    pub fn range(self, bounds: &impl Bounds) -> Interval {
        Interval::new(self.low(bounds), -(-self).low(bounds))
    }

    pub fn low_atom(self, bounds: &impl Bounds) -> Atom {
        bounds.lb_atom(self.int())
    }

    pub fn atoms(self, bounds: &impl Bounds) -> [Atom; 2] {
        [self.low_atom(bounds), (-self).low_atom(bounds)]
    }

    pub fn subscribe(self, subscriptions: &mut Subscriptions) {
        subscriptions.bounds(self.int());
    }

    /// An atom that holds wherever it is at least `value` or, with `is_strict`, above it.
    pub fn beyond(self, value: f64, is_strict: bool) -> Atom {
        match self {
            _ if value.is_nan() => Atom::TRUE,
            // The first and last ordinals stand for many reals, on both sides of `value`.
            Real::Float(x) => {
                let at = ordinal::of(value);
                x.at_least(at + i64::from(is_strict && !matches!(at.abs(), 1 | ordinal::TOP)))
            }
            Real::Integer(x) => {
                let least = if is_strict { value.floor() + 1.0 } else { value.ceil() };
                x.at_least((least as i64).clamp(-2 * LIMIT, 2 * LIMIT))
            }
            Real::Constant(own) => Atom::constant(own > value || (own == value && !is_strict)),
        }
    }

    /// The atom of `beyond`, if it is news that is worth an event. Small gains on a float would never end.
    #[inline]
    pub fn worthwhile(self, context: &Context, value: f64, is_strict: bool) -> Option<Atom> {
        let range = self.range(context);
        if value < range.low {
            return None;
        }
        let eagerness = if context.domains().level() == 0 { ROOT_EAGERNESS } else { 1.0 };
        let share = context.parameters().float_least_narrowing / eagerness;
        let least_gain = if range.is_bounded() { share * range.width() } else { range.low.abs() / 2.0 };
        let is_worthwhile =
            !self.is_float() || range.low.is_infinite() || value - range.low > least_gain || value >= range.high;
        Some(self.beyond(value, is_strict)).filter(|&atom| is_worthwhile && !context.is_true(atom))
    }

    /// Keeps it in `range` because of `reason`.
    pub fn narrow(self, context: &mut Context, range: Interval, reason: &[Atom]) -> Outcome {
        if range.is_empty() {
            return context.fail(reason);
        }
        for (side, least) in [(self, range.low), (-self, -range.high)] {
            if let Some(atom) = side.worthwhile(context, least, false) {
                context.infer(atom, reason)?;
            }
        }
        Ok(())
    }
}
