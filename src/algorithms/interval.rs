//! Closed intervals of reals, with arithmetic that rounds outward.

use std::ops::Neg;

/// How far any number is trusted, relative to its size. It covers the rounding of one operation or library
/// function, and a constant that was written with 15 digits.
pub const NOISE: f64 = 48.0 * f64::EPSILON;

/// A bound on the error of a sum of `count` terms whose magnitudes add up to `size`.
pub fn sum_error(count: usize, size: f64) -> f64 {
    (NOISE + count as f64 * f64::EPSILON) * size
}

/// A product in which zero outweighs infinity.
pub fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

/// Either end may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Neg for Interval {
    type Output = Interval;

    fn neg(self) -> Interval {
        Interval::new(-self.high, -self.low)
    }
}

impl Interval {
    pub const ALL: Interval = Interval::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const EMPTY: Interval = Interval::new(f64::INFINITY, f64::NEG_INFINITY);
    pub const NON_NEGATIVE: Interval = Interval::new(0.0, f64::INFINITY);

    pub const fn new(low: f64, high: f64) -> Interval {
        Interval { low, high }
    }

    pub const fn point(value: f64) -> Interval {
        Interval::new(value, value)
    }

    pub const fn at_most(high: f64) -> Interval {
        Interval::new(f64::NEG_INFINITY, high)
    }

    /// The least interval that holds `values`. It passes over any NaN.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Interval {
        values.into_iter().fold(Interval::EMPTY, |hull, value| Interval::new(hull.low.min(value), hull.high.max(value)))
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn nearest(self, value: f64) -> f64 {
        value.max(self.low).min(self.high)
    }

    /// The midpoint. Towards an infinite end it moves away from zero ever faster.
    pub fn middle(self) -> f64 {
        match (self.low.is_finite(), self.high.is_finite()) {
            (true, true) => self.low.midpoint(self.high),
            (true, false) if self.low >= 0.0 => 1.0 + 4.0 * self.low,
            (false, true) if self.high <= 0.0 => 4.0 * self.high - 1.0,
            _ => 0.0,
        }
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn intersection(self, other: Interval) -> Interval {
        let common = Interval::new(self.low.max(other.low), self.high.min(other.high));
        if common.is_empty() { Interval::EMPTY } else { common }
    }

    pub fn shifted(self, shift: f64) -> Interval {
        Interval::new(self.low + shift, self.high + shift)
    }

    /// Each end moved outward by `share` of its magnitude.
    pub fn widened(self, share: f64) -> Interval {
        let lowered = |end: f64| end * (1.0 - share.copysign(end));
        Interval::new(lowered(self.low), -lowered(-self.high))
    }

    pub fn product(self, other: Interval) -> Interval {
        let corners = [self.low, self.high].into_iter().flat_map(|x| [times(x, other.low), times(x, other.high)]);
        Interval::around(corners).widened(NOISE)
    }

    /// The hull of the `x` in `within` for which `x * factor` can lie in `self`.
    pub fn quotient(self, factor: Interval, within: Interval) -> Interval {
        if self.contains(0.0) && factor.contains(0.0) {
            return within;
        }
        let by_positive = |dividend: Interval, factor: Interval| {
            if factor.high <= 0.0 {
                return Interval::EMPTY;
            }
            let greatest = if factor.low > 0.0 { factor.low.recip() } else { f64::INFINITY };
            dividend.product(Interval::new(factor.high.recip(), greatest)).intersection(within)
        };
        by_positive(self, factor).hull(by_positive(-self, -factor))
    }
}
