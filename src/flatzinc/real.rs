//! A float as the integer constraints see it, and the fractions that stand for constants.

use crate::model::{LIMIT, Model, Source, Value};

/// Denominators stay below this, so that `f64` holds them exactly.
pub const LARGEST_DENOMINATOR: f64 = 1e15;
/// A constant is a fraction if it is this close to one, relatively, ...
pub const CONSTANT_NOISE: f64 = 4e-15;
/// ... whose digits are too few for that to be chance.
const MOST_SIGNIFICANT: f64 = 1e11;
/// The magnitude for which a float without bounds is scaled.
const USUAL_MAGNITUDE: f64 = 1e6;

/// In every solution the float lies in `low..=high`, and within `error` of `numerator / denominator`.
#[derive(Clone, Copy, Debug)]
pub struct Real {
    pub source: Source,
    pub numerator: Value,
    pub denominator: f64,
    /// Zero only if the fraction is the float.
    pub error: f64,
    pub low: f64,
    pub high: f64,
    /// No value but zero has a smaller magnitude.
    pub least: f64,
}

/// The power of ten that divides `magnitude` into at most `steps`.
pub fn grid(magnitude: f64, steps: f64) -> f64 {
    let magnitude = if magnitude.is_normal() { magnitude } else { USUAL_MAGNITUDE };
    10f64.powi((steps / magnitude).log10().floor().clamp(-300.0, 300.0) as i32)
}

/// The first convergent of `ratio` that matches it, or else the last whose numerator is at most `most`.
pub fn convergent(ratio: f64, most: f64) -> (f64, f64) {
    if (ratio.round() - ratio).abs() <= CONSTANT_NOISE * ratio {
        return (ratio.round(), 1.0);
    }
    let (mut before, mut best, mut rest) = ((1.0, 0.0), (ratio.floor(), 1.0), ratio.fract());
    while (best.0 / best.1 - ratio).abs() > CONSTANT_NOISE * ratio {
        let term = rest.recip().floor();
        let next = (term * best.0 + before.0, term * best.1 + before.1);
        if !(next.0 <= most && next.1 <= LARGEST_DENOMINATOR) {
            break;
        }
        (before, best, rest) = (best, next, rest.recip().fract());
    }
    best
}

/// The short decimal or simple fraction that `value` stands for, if there is one.
pub fn rational(value: f64) -> Option<(f64, f64)> {
    if value.fract() == 0.0 {
        return (value.abs() <= LIMIT as f64).then_some((value, 1.0));
    }
    // Only a constant of 15 digits may have been cut short. A longer one must match to its last bits.
    let noise = if format!("{value:.14e}").parse() == Ok(value) { CONSTANT_NOISE } else { 3.0 * f64::EPSILON };
    let matches = |&(over, under): &(f64, f64)| (over / under - value).abs() <= noise * value.abs();
    let (over, under) = convergent(value.abs(), MOST_SIGNIFICANT);
    let simple = (over * under <= MOST_SIGNIFICANT / 10.0).then_some((over.copysign(value), under));
    let decimals = (0..=15).map(|digits| 10f64.powi(digits)).map(|under| ((value * under).round(), under));
    simple.into_iter().chain(decimals.filter(|decimal| decimal.0.abs() <= MOST_SIGNIFICANT)).find(matches)
}

impl Real {
    pub fn constant(value: f64) -> Result<Real, String> {
        if !value.is_finite() {
            return Err("a float constant must be finite".into());
        }
        let fine = grid(value.abs(), LARGEST_DENOMINATOR);
        let ((numerator, denominator), error) =
            rational(value).map_or((((value * fine).round(), fine), 2.0 / fine), |fraction| (fraction, 0.0));
        Ok(Real {
            source: Source::Constant(value),
            numerator: Value::int(numerator as i64),
            denominator,
            error,
            low: value,
            high: value,
            least: if value == 0.0 { f64::INFINITY } else { value.abs() },
        })
    }

    pub fn integer(model: &Model, x: Value) -> Real {
        let (var, offset) = x.term();
        let domain = &model.domains[var.index()];
        let [low, high] = [domain.min(), domain.max()]
            .map(|end| if end.abs() > LIMIT { end as f64 * f64::INFINITY } else { (end + offset) as f64 });
        Real { source: Source::Fraction(x, 1.0), numerator: x, denominator: 1.0, error: 0.0, low, high, least: 1.0 }
    }

    pub fn is_exact(&self) -> bool {
        self.error == 0.0
    }

    pub fn magnitude(&self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// The greatest magnitude of the fraction.
    pub fn reach(&self) -> f64 {
        self.magnitude() + self.error
    }

    /// The greatest magnitude of the numerator.
    pub fn steps(&self) -> f64 {
        self.reach() * self.denominator
    }
}
