//! Arithmetic on fractions whose numerators are integer variables, posted as integer constraints.
//!
//! Sums, products and look-ups are exact while denominators stay within `LARGEST_DENOMINATOR`. Any
//! other result is rounded to a multiple of `1 / GRID`, and carries a bound on its error.

use crate::model::{Comparison, Fraction, IntSet, LIMIT, Model, Reification, Value, gcd};

const GRID: i64 = 1_000_000;
const LARGEST_DENOMINATOR: i64 = 1_000_000_000;
/// A comparison whose rounding error may pass this share of 1, or of its constant, is refused.
const LARGEST_ERROR: f64 = 1e-3;
/// A function such as `sqrt` is tabulated, for at most this many values of its argument.
const LARGEST_TABLE: i64 = 1_000_000;

/// A fraction, with bounds on its value.
#[derive(Clone, Copy, Debug)]
pub struct Real {
    pub fraction: Fraction,
    pub low: f64,
    pub high: f64,
    /// No value but zero has a smaller magnitude.
    least: f64,
}

type Made<T> = Result<T, String>;

fn integer(value: f64) -> Made<i64> {
    if value.abs() <= LIMIT as f64 {
        Ok(value.round() as i64)
    } else {
        Err("a float is too large to be held to six decimals".into())
    }
}

fn lcm(a: i64, b: i64) -> Option<i64> {
    (a / gcd(a, b)).checked_mul(b).filter(|&multiple| multiple <= LIMIT / 1000)
}

/// The simplest fraction that prints as `value` to about 15 digits; failing that, `value` rounded
/// to nine decimals. Returns the numerator, the denominator and the error.
fn rational(value: f64) -> Made<(i64, i64, f64)> {
    let (mut denominators, mut rest) = ([0, 1], value.abs().fract());
    while denominators[1] <= GRID {
        let scaled = value * denominators[1] as f64;
        if (scaled - scaled.round()).abs() <= 4e-15 * scaled.abs() {
            return Ok((integer(scaled)?, denominators[1], 0.0));
        }
        denominators =
            [denominators[1], (1.0 / rest).min(2.0 * GRID as f64) as i64 * denominators[1] + denominators[0]];
        rest = (1.0 / rest).fract();
    }
    let denominator = if value.abs() < GRID as f64 { LARGEST_DENOMINATOR } else { GRID };
    let numerator = integer(value * denominator as f64)?;
    let error = (numerator as f64 / denominator as f64 - value).abs();
    Ok((numerator, denominator, if error <= 4e-15 * value.abs() { 0.0 } else { error }))
}

impl Real {
    pub fn constant(value: f64) -> Made<Real> {
        let (numerator, denominator, error) = rational(value)?;
        Ok(Real {
            fraction: Fraction { numerator: Value::int(numerator), denominator, error },
            low: value,
            high: value,
            least: if value == 0.0 { f64::INFINITY } else { value.abs() },
        })
    }

    pub fn integer(model: &Model, x: Value) -> Real {
        let (var, offset) = x.term();
        let domain = &model.domains[var.index()];
        Real {
            fraction: Fraction { numerator: x, denominator: 1, error: 0.0 },
            low: (domain.min() + offset) as f64,
            high: (domain.max() + offset) as f64,
            least: 1.0,
        }
    }

    fn is_precise(error: f64, scale: f64) -> Made<()> {
        if error <= LARGEST_ERROR * scale.max(1.0) {
            return Ok(());
        }
        Err(format!(
            "rounding errors could reach {error:.1e}; give its operands tighter bounds, and keep divisors away from zero"
        ))
    }

    fn magnitude(&self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// An error scaled by this value's magnitude.
    fn spread(&self, error: f64) -> f64 {
        if error == 0.0 { 0.0 } else { error * self.magnitude() }
    }
}

/// `sum(weights * numerators) / denominator`.
struct Combination {
    weights: Vec<Value>,
    numerators: Vec<Value>,
    denominator: i64,
    error: f64,
}

/// Posts the integer constraints behind the float called `name`.
pub struct Fractions<'a> {
    pub model: &'a mut Model,
    pub name: &'a str,
}

impl Fractions<'_> {
    /// Presolve derives its bounds, and reports it by name if there are none.
    fn new_numerator(&mut self) -> Value {
        let var = self.model.new_int(IntSet::ALL);
        self.model.unbounded_names.push((var, self.name.into()));
        var.into()
    }

    fn apply(&mut self, predicate: &str, operands: &[Value]) -> Made<Value> {
        let result = self.new_numerator();
        self.model.post(predicate, &[operands, &[result]].concat(), None).map(|()| result)
    }

    fn scaled(&mut self, x: Value, factor: i64) -> Made<Value> {
        let (var, constant) = x.term();
        match factor {
            1 => Ok(x),
            _ if var.index() == 0 => constant
                .checked_mul(factor)
                .filter(|product| product.abs() <= LIMIT)
                .map_or_else(|| integer(f64::INFINITY), Ok)
                .map(Value::int),
            _ => self.apply("int_times", &[x, Value::int(factor)]),
        }
    }

    fn on_grid(&mut self, mut real: Real) -> Made<Real> {
        let Fraction { numerator, denominator, error } = real.fraction;
        let common = gcd(denominator, GRID);
        let (numerator, error) = match numerator.term() {
            (var, constant) if var.index() == 0 => {
                (Value::int(integer(constant as f64 / denominator as f64 * GRID as f64)?), error + 1.0 / GRID as f64)
            }
            _ => {
                let scaled = self.scaled(numerator, GRID / common)?;
                (self.apply("int_div", &[scaled, Value::int(denominator / common)])?, error + 1.0 / GRID as f64)
            }
        };
        real.fraction = Fraction { numerator, denominator: GRID, error };
        Ok(real)
    }

    fn tamed(&mut self, real: Real, largest_denominator: i64) -> Made<Real> {
        if real.fraction.denominator > largest_denominator { self.on_grid(real) } else { Ok(real) }
    }

    fn combine(&mut self, terms: &[(f64, Real)]) -> Made<Combination> {
        let rationals: Vec<(i64, i64, f64)> = terms.iter().map(|&(weight, _)| rational(weight)).collect::<Made<_>>()?;
        let denominators =
            || rationals.iter().zip(terms).map(|(weight, term)| weight.1.checked_mul(term.1.fraction.denominator));
        let exact = denominators().try_fold(1, |multiple, denominator| lcm(multiple, denominator?));
        let magnitude: f64 = terms.iter().map(|(weight, real)| weight.abs() * real.magnitude().clamp(1.0, 1e9)).sum();
        let exact = exact.filter(|&denominator| denominator <= GRID || denominator as f64 * magnitude < LIMIT as f64);
        let denominator = exact.unwrap_or(if magnitude < 1e5 { GRID * GRID } else { LARGEST_DENOMINATOR });
        let mut sum = Combination { weights: Vec::new(), numerators: Vec::new(), denominator, error: 0.0 };
        for (&(weight, real), &(over, under, weight_error)) in terms.iter().zip(&rationals) {
            let real = if exact.is_some() { real } else { self.tamed(real, GRID)? };
            let unit = real.fraction.denominator;
            let (scaled, weight_error) = if exact.is_some() {
                (
                    over.checked_mul(denominator / (under * unit))
                        .filter(|scaled| scaled.abs() <= LIMIT)
                        .map_or_else(|| integer(f64::INFINITY), Ok)?,
                    weight_error,
                )
            } else {
                let ideal = weight * denominator as f64 / unit as f64;
                (integer(ideal)?, (ideal - ideal.round()).abs() * unit as f64 / denominator as f64)
            };
            sum.weights.push(Value::int(scaled));
            sum.numerators.push(real.fraction.numerator);
            sum.error += real.spread(weight_error) + weight.abs() * real.fraction.error;
        }
        Ok(sum)
    }

    pub fn sum(&mut self, terms: &[(f64, Real)]) -> Made<Real> {
        if let &[(1.0, only)] = terms {
            return Ok(only);
        }
        let Combination { weights, numerators, denominator, error } = self.combine(terms)?;
        let operands = [self.model.add_array(&weights)?, self.model.add_array(&numerators)?];
        let numerator = self.apply("int_lin_eq", &operands)?;
        let end = |pick: fn(f64, f64) -> f64| {
            terms.iter().map(|(weight, real)| pick(weight * real.low, weight * real.high)).sum()
        };
        self.tamed(
            Real {
                fraction: Fraction { numerator, denominator, error },
                low: end(f64::min),
                high: end(f64::max),
                least: if let [(weight, only)] = terms { weight.abs() * only.least } else { 1.0 / denominator as f64 },
            },
            LARGEST_DENOMINATOR,
        )
    }

    /// Compares a sum with zero. Within its error, it counts as zero.
    pub fn compare(
        &mut self,
        terms: &[(f64, Real)],
        comparison: Comparison,
        reification: Reification,
        control: Value,
    ) -> Made<()> {
        let sum = self.combine(terms)?;
        let constants = terms.iter().filter(|term| term.1.low == term.1.high).map(|term| (term.0 * term.1.low).abs());
        Real::is_precise(sum.error, constants.sum())?;
        let margin = integer((sum.error * sum.denominator as f64).ceil())?;
        let [weights, numerators] = [self.model.add_array(&sum.weights)?, self.model.add_array(&sum.numerators)?];
        let (name, mut arguments) = match comparison {
            Comparison::Le => ("int_lin_le", vec![weights, numerators, Value::int(margin)]),
            Comparison::Lt => ("int_lin_le", vec![weights, numerators, Value::int(-margin - 1)]),
            _ => {
                let near_zero = IntSet::range(-margin, margin);
                let allowed =
                    self.model.add_set(if comparison == Comparison::Eq { near_zero } else { near_zero.complement() });
                ("set_in", vec![self.apply("int_lin_eq", &[weights, numerators])?, allowed])
            }
        };
        arguments.push(control);
        self.model.post(
            &format!("{name}{}", if reification == Reification::Full { "_reif" } else { "_imp" }),
            &arguments,
            None,
        )
    }

    pub fn product(&mut self, a: Real, b: Real) -> Made<Real> {
        let is_exact = a.fraction.denominator.saturating_mul(b.fraction.denominator) <= LARGEST_DENOMINATOR;
        let (a, b) = if is_exact { (a, b) } else { (self.tamed(a, GRID)?, self.tamed(b, GRID)?) };
        let numerator = self.apply("int_times", &[a.fraction.numerator, b.fraction.numerator])?;
        let error = a.spread(b.fraction.error) + b.spread(a.fraction.error);
        let most = a.magnitude() * b.magnitude();
        let fraction = Fraction { numerator, denominator: a.fraction.denominator * b.fraction.denominator, error };
        self.tamed(
            Real {
                fraction,
                low: if a.low.min(b.low) >= 0.0 { a.low * b.low } else { -most },
                high: most,
                least: a.least * b.least,
            },
            LARGEST_DENOMINATOR,
        )
    }

    pub fn quotient(&mut self, a: Real, b: Real) -> Made<Real> {
        let (a, b) = (self.tamed(a, GRID)?, self.tamed(b, GRID)?);
        let (over, under) = (GRID * b.fraction.denominator, a.fraction.denominator);
        let common = gcd(over, under);
        let operands =
            [self.scaled(a.fraction.numerator, over / common)?, self.scaled(b.fraction.numerator, under / common)?];
        let numerator = self.apply("int_div", &operands)?;
        let least_divisor = b.low.max(-b.high).max(b.least.min(b.magnitude())).max(1.0 / b.fraction.denominator as f64);
        let error = (a.fraction.error + a.spread(b.fraction.error) / least_divisor) / least_divisor + 1.0 / GRID as f64;
        let most = a.magnitude() / least_divisor;
        Ok(Real {
            fraction: Fraction { numerator, denominator: GRID, error },
            low: if a.low.min(b.low) >= 0.0 { a.low / b.high.max(least_divisor) } else { -most },
            high: most,
            least: a.least / b.magnitude().max(least_divisor),
        })
    }

    pub fn absolute(&mut self, a: Real) -> Made<Real> {
        let numerator = self.apply("int_abs", &[a.fraction.numerator])?;
        Ok(Real { fraction: Fraction { numerator, ..a.fraction }, low: 0.0, high: a.magnitude(), least: a.least })
    }

    /// One of `options`, as `post` picks it given an array of their numerators and the result.
    pub fn one_of(&mut self, options: &[Real], post: impl FnOnce(&mut Model, Value, Value) -> Made<()>) -> Made<Real> {
        let exact = options
            .iter()
            .try_fold(1, |multiple, option| lcm(multiple, option.fraction.denominator))
            .filter(|&multiple| multiple <= LARGEST_DENOMINATOR);
        let fraction = Fraction { numerator: self.new_numerator(), denominator: exact.unwrap_or(GRID), error: 0.0 };
        let mut result = Real { fraction, low: f64::INFINITY, high: f64::NEG_INFINITY, least: f64::INFINITY };
        let mut numerators = Vec::new();
        for &option in options {
            let option =
                if fraction.denominator % option.fraction.denominator == 0 { option } else { self.on_grid(option)? };
            numerators
                .push(self.scaled(option.fraction.numerator, fraction.denominator / option.fraction.denominator)?);
            result.fraction.error = result.fraction.error.max(option.fraction.error);
            result.least = result.least.min(option.least);
            (result.low, result.high) = (result.low.min(option.low), result.high.max(option.high));
        }
        let array = self.model.add_array(&numerators)?;
        post(self.model, array, fraction.numerator).map(|()| result)
    }

    /// `function(a)`, from a table. Arguments for which it is undefined are ruled out.
    pub fn tabulated(&mut self, a: Real, function: impl Fn(f64) -> f64) -> Made<Real> {
        let Fraction { numerator, denominator, error } = a.fraction;
        let (first, last) =
            (((a.low - error) * denominator as f64).floor(), ((a.high + error) * denominator as f64).ceil());
        if last - first > LARGEST_TABLE as f64 || error > 0.0 {
            return Err(format!("a float function needs an exact argument with at most {LARGEST_TABLE} values"));
        }
        let values: Vec<(i64, f64)> =
            (integer(first)?..=integer(last)?).map(|k| (k, function(k as f64 / denominator as f64))).collect();
        let defined =
            self.model.add_set(values.iter().filter(|entry| entry.1.is_finite()).map(|entry| entry.0).collect());
        self.model.post("set_in", &[numerator, defined], None)?;
        let options: Vec<Real> = values
            .iter()
            .map(|entry| Real::constant(if entry.1.is_finite() { entry.1 } else { 0.0 }))
            .collect::<Made<_>>()?;
        let index = self.apply("int_plus", &[numerator, Value::int(integer(1.0 - first)?)])?;
        self.one_of(&options, |model, array, result| model.post("array_var_int_element", &[index, array, result], None))
    }
}
