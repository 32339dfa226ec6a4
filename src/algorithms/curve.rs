//! Functions of one real: their images and preimages of intervals, and lines that enclose them.

use std::f64::consts::{FRAC_PI_2, LN_2, LN_10, PI};

use super::interval::{Interval, NOISE};

/// The relative room that enclosing lines leave for the rounding of values and slopes.
const LINE_NOISE: f64 = 1e-12;
/// Beyond this, the multiples of π are not told apart.
const LARGEST_ANGLE: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    Sqrt,
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    /// The square, times this factor.
    Parabola(f64),
    /// To this exponent.
    Power(f64),
    /// Of this positive base.
    Exponential(f64),
}

/// `y - slope * x` lies in `offsets`.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub slope: f64,
    pub offsets: Interval,
}

/// The first few points `phase + k π` in `x`, or nearly in it.
fn half_turns(phase: f64, x: Interval) -> impl Iterator<Item = f64> {
    let turns = x.widened(NOISE).shifted(-phase);
    let first = (turns.low / PI - NOISE).ceil();
    (0..2)
        .map(move |k| first + f64::from(k))
        .filter(move |&k| k <= turns.high / PI + NOISE)
        .map(move |k| phase + k * PI)
}

impl Curve {
    pub fn at(self, x: f64) -> f64 {
        match self {
            Curve::Sqrt => x.sqrt(),
            Curve::Exp => x.exp(),
            Curve::Ln => x.ln(),
            Curve::Log2 => x.log2(),
            Curve::Log10 => x.log10(),
            Curve::Sin => x.sin(),
            Curve::Cos => x.cos(),
            Curve::Tan => x.tan(),
            Curve::Asin => x.asin(),
            Curve::Acos => x.acos(),
            Curve::Atan => x.atan(),
            Curve::Sinh => x.sinh(),
            Curve::Cosh => x.cosh(),
            Curve::Tanh => x.tanh(),
            Curve::Asinh => x.asinh(),
            Curve::Acosh => x.acosh(),
            Curve::Atanh => x.atanh(),
            Curve::Parabola(factor) => factor * x * x,
            Curve::Power(exponent) => x.powf(exponent),
            Curve::Exponential(base) => base.powf(x),
        }
    }

    pub fn slope(self, x: f64) -> f64 {
        match self {
            Curve::Sqrt => 0.5 / x.abs().sqrt(),
            Curve::Exp => x.exp(),
            Curve::Ln => 1.0 / x.abs(),
            Curve::Log2 => 1.0 / (x.abs() * LN_2),
            Curve::Log10 => 1.0 / (x.abs() * LN_10),
            Curve::Sin => x.cos(),
            Curve::Cos => -x.sin(),
            Curve::Tan => x.cos().powi(-2),
            Curve::Asin => 1.0 / ((1.0 - x) * (1.0 + x)).sqrt(),
            Curve::Acos => -Curve::Asin.slope(x),
            Curve::Atan => 1.0 / (1.0 + x * x),
            Curve::Sinh => x.cosh(),
            Curve::Cosh => x.sinh(),
            Curve::Tanh => x.cosh().powi(-2),
            Curve::Asinh => 1.0 / x.hypot(1.0),
            Curve::Acosh => 1.0 / ((x - 1.0) * (x + 1.0)).sqrt(),
            Curve::Atanh => 1.0 / ((1.0 - x) * (1.0 + x)),
            Curve::Parabola(factor) => 2.0 * factor * x,
            Curve::Power(0.0) => 0.0,
            Curve::Power(exponent) => exponent * x.powf(exponent - 1.0),
            Curve::Exponential(base) => base.ln() * base.powf(x),
        }
    }

    /// The closure of where it is defined.
    pub fn domain(self) -> Interval {
        match self {
            Curve::Sqrt | Curve::Ln | Curve::Log2 | Curve::Log10 => Interval::NON_NEGATIVE,
            Curve::Power(exponent) if exponent.fract() != 0.0 => Interval::NON_NEGATIVE,
            Curve::Asin | Curve::Acos | Curve::Atanh => Interval::new(-1.0, 1.0),
            Curve::Acosh => Interval::new(1.0, f64::INFINITY),
            _ => Interval::ALL,
        }
    }

    /// An interval that holds every value on `x`.
    pub fn image(self, x: Interval) -> Interval {
        let x = x.widened(NOISE).intersection(self.domain());
        if x.is_empty() {
            return Interval::EMPTY;
        }
        let ends = Interval::around([self.at(x.low), self.at(x.high)]);
        let image = match self {
            Curve::Sin | Curve::Cos if x.magnitude() > LARGEST_ANGLE => Interval::new(-1.0, 1.0),
            Curve::Sin | Curve::Cos => {
                let peaks = half_turns(if self == Curve::Sin { FRAC_PI_2 } else { 0.0 }, x);
                ends.hull(Interval::around(peaks.map(|x| self.at(x).signum())))
            }
            Curve::Tan if x.magnitude() > LARGEST_ANGLE || half_turns(FRAC_PI_2, x).next().is_some() => Interval::ALL,
            Curve::Cosh | Curve::Parabola(_) | Curve::Power(_) if x.contains(0.0) => {
                // The signed zeros give the two sides of a pole.
                let sides = [(x.low < 0.0, -0.0, x.low), (x.high > 0.0, 0.0, x.high)];
                let reached = sides.into_iter().filter(|side| side.0).flat_map(|side| [side.1, side.2]);
                if x.is_point() { ends } else { Interval::around(reached.map(|x| self.at(x))) }
            }
            _ => ends,
        };
        image.widened(NOISE)
    }

    /// `x` without parts at its ends that have no value in `y`. It leaves an end that would move by less than `share`.
    pub fn preimage(self, y: Interval, x: Interval, share: f64) -> Interval {
        let x = x.intersection(self.domain());
        let misses = |a: f64, b: f64| self.image(Interval::around([a, b])).intersection(y).is_empty();
        if x.is_empty() || misses(x.low, x.high) {
            return Interval::EMPTY;
        }
        let shaved = |end: f64, other: f64| {
            let first_step = if x.is_bounded() { end + share * (other - end) } else { end };
            if !misses(end, first_step) {
                return end;
            }
            // Bisection on the bits takes at most 64 steps at any magnitude.
            let rank = |value: f64| (value.abs().to_bits() as i64) * if value < 0.0 { -1 } else { 1 };
            let value = |rank: i64| f64::from_bits(rank.unsigned_abs()).copysign(rank as f64);
            let (mut out, mut inside) = (rank(first_step), rank(other));
            while out.abs_diff(inside) > 1 {
                let middle = out.midpoint(inside);
                *(if misses(end, value(middle)) { &mut out } else { &mut inside }) = middle;
            }
            value(out)
        };
        Interval::new(shaved(x.low, x.high), shaved(x.high, x.low))
    }

    /// The points strictly inside the bounded `x` where it turns between convex and concave.
    fn inflections(self, x: Interval) -> Vec<f64> {
        let candidates: Vec<f64> = match self {
            Curve::Sin | Curve::Tan => half_turns(0.0, x).collect(),
            Curve::Cos => half_turns(FRAC_PI_2, x).collect(),
            Curve::Power(exponent) if exponent % 2.0 == 0.0 => Vec::new(),
            Curve::Exp | Curve::Cosh | Curve::Parabola(_) | Curve::Exponential(_) => Vec::new(),
            _ => vec![0.0],
        };
        candidates.into_iter().filter(|&point| x.low < point && point < x.high).collect()
    }

    /// Lines that enclose it on `x`. Where it is convex or concave they are the secant, and tangents at the ends, in
    /// the middle and at `near`.
    pub fn envelope(self, x: Interval, near: Option<f64>) -> Vec<Line> {
        let x = x.intersection(self.domain());
        let is_periodic = matches!(self, Curve::Sin | Curve::Cos | Curve::Tan);
        let has_pole = match self {
            Curve::Tan => !self.image(x).is_bounded(),
            Curve::Power(exponent) => exponent < 0.0 && x.contains(0.0),
            _ => false,
        };
        if x.low >= x.high || has_pole || (is_periodic && (x.width() > PI || x.magnitude() > LARGEST_ANGLE)) {
            return Vec::new();
        }
        // The line through the curve at `through`, with `y` this far above it.
        let line = |slope: f64, through: f64, above: Interval, reach: f64| {
            let room = LINE_NOISE * (self.at(through).abs() + slope.abs() * through.abs() + reach);
            let offsets = above.shifted(self.at(through) - slope * through);
            Line { slope, offsets: Interval::new(offsets.low - room, offsets.high + room) }
        };
        let secant = (self.at(x.high) - self.at(x.low)) / x.width();
        let secant_reach = self.at(x.high).abs() + secant.abs() * x.magnitude();
        let (inflections, ends) = (self.inflections(x), [self.slope(x.low), self.slope(x.high)]);
        let mut lines = Vec::new();
        // Slopes that are nearly equal do not tell convex from concave.
        if inflections.is_empty() && (ends[0] - ends[1]).abs() > LINE_NOISE * ends[0].abs().min(ends[1].abs()) {
            let inner = if ends[0] < ends[1] { Interval::NON_NEGATIVE } else { -Interval::NON_NEGATIVE };
            let touched = [x.low, x.middle(), x.high].into_iter().chain(near.map(|near| x.nearest(near)));
            lines.extend(touched.map(|at| line(self.slope(at), at, inner, 0.0)));
            lines.push(line(secant, x.low, -inner, secant_reach));
        } else {
            let slopes = Interval::around(inflections.iter().map(|&at| self.slope(at)).chain(ends));
            let sag = slopes.width() * x.width() / 4.0;
            lines.push(line(secant, x.low, Interval::new(-sag, sag), secant_reach + sag));
        }
        lines.retain(|Line { slope, offsets }| {
            slope.is_finite() && offsets.low <= offsets.high && (offsets.low.is_finite() || offsets.high.is_finite())
        });
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::Curve::*;
    use super::*;

    #[test]
    fn images_preimages_and_envelopes_hold_every_point_of_the_curve() {
        let powers = [2.0, 3.0, 4.0, 0.5, 1.7, -1.0, -2.0, -0.5].map(Power);
        let named =
            [Sqrt, Exp, Ln, Log2, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh];
        let mut rng = fastrand::Rng::with_seed(1);
        for curve in named.into_iter().chain(powers).chain([Exponential(0.3), Exponential(2.0), Parabola(-3.0)]) {
            let (mut lines, mut shavings) = (0, 0);
            for _ in 0..400 {
                let low = [0.0, 1.0, -1.0, 8.0 * rng.f64() - 4.0, rng.f64()][rng.usize(..5)];
                let x = Interval::new(low, low + [1e-9, 0.3, 1.0, 7.0][rng.usize(..4)]);
                let at = x.nearest(x.low + x.width() * (1.2 * rng.f64() - 0.1));
                let (x, value) = (if rng.u8(..8) == 0 { x.hull(Interval::NON_NEGATIVE) } else { x }, curve.at(at));
                if value.is_finite() {
                    assert!(curve.image(x).contains(value), "{curve:?} on {x:?} at {at}");
                    let preimage = curve.preimage(Interval::point(value), x, 0.05);
                    assert!(preimage.contains(at), "{curve:?} on {x:?} at {at}");
                    shavings += usize::from(preimage.width() < 1e-3 * x.width());
                    for line in curve.envelope(x, Some(at)) {
                        assert!(line.offsets.contains(value - line.slope * at), "{curve:?} on {x:?} at {at}: {line:?}");
                        lines += 1;
                    }
                }
            }
            assert!(lines > 50 && shavings > 20, "{curve:?}: {lines} lines, {shavings} shavings");
        }
    }
}
