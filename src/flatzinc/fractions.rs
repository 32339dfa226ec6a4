//! Arithmetic on floats, posted as integer constraints on their numerators.
//!
//! Sums, products and look-ups of fractions are exact while they fit. Any other result is a step, to
//! be computed in `f64`, with an estimate on a grid that suits its magnitude. Constraints on estimates
//! only relax the model; a `float_reading` decides each comparison once its integers are fixed.

use super::real::{CONSTANT_NOISE, LARGEST_DENOMINATOR, Real, convergent, grid, rational};
use crate::algorithms::interval::times;
use crate::model::{
    Comparison, Floats, Function, Gauge, IntSet, Kind, LIMIT, Model, OBJECTIVE_BITS, Reading, Reification, Source,
    Step, TIE, Value, gcd,
};

/// How finely estimates divide their range. The linear relaxation takes no wider integer.
const STEPS: f64 = 1e12;
/// The same for what is multiplied, and for products and quotients, which only need to fit 10^18.
const FACTOR_STEPS: f64 = 1e8;
const PRODUCT_STEPS: f64 = 1e17;
/// The declared bounds of wider integers than this are often loose, and would make estimates useless.
const WIDE: f64 = 1e6;
/// Given those, a fraction with at most this denominator stays exact at any magnitude. If its numerator
/// can pass the limit of integers, it counts as an integer without bounds.
const PLAIN_DENOMINATOR: f64 = 1e6;
/// A function such as `sqrt` is tabulated, for at most this many values of its argument.
const LARGEST_TABLE: f64 = 1e6;
const MOST: f64 = LIMIT as f64;

type Made<T> = Result<T, String>;

fn integer(value: f64) -> Made<Value> {
    if value.abs() <= MOST { Ok(Value::int(value.round() as i64)) } else { Err("a float is too large".into()) }
}

fn lcm(a: f64, b: f64) -> Option<f64> {
    (b <= LARGEST_DENOMINATOR).then(|| a / gcd(a as i64, b as i64) as f64 * b).filter(|&lcm| lcm <= LARGEST_DENOMINATOR)
}

/// What covers the rounding of `f64` itself, and the tolerance for ties.
fn noise(magnitude: f64) -> f64 {
    (2.0 * TIE * if magnitude.is_finite() { magnitude } else { 1.0 }).max(f64::MIN_POSITIVE)
}

fn hull(ends: impl IntoIterator<Item = f64>) -> (f64, f64) {
    ends.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), end| (low.min(end), high.max(end)))
}

/// `sum(weights * numerators) / denominator`.
struct Combination {
    weights: Value,
    numerators: Value,
    denominator: f64,
    error: f64,
}

/// Posts the integer constraints behind the float called `name`.
pub struct Fractions<'a> {
    pub model: &'a mut Model,
    pub floats: &'a mut Floats,
    pub name: &'a str,
    /// The greatest magnitude of any integer that is turned into a float.
    pub widest: f64,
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

    fn post_at_most(&mut self, weights: [f64; 2], terms: [Value; 2], limit: f64) -> Made<()> {
        let weights = self.model.add_array(&[integer(weights[0])?, integer(weights[1])?])?;
        let arguments = [weights, self.model.add_array(&terms)?, integer(limit)?];
        self.model.post("int_lin_le", &arguments, None)
    }

    /// Whether a fraction of this magnitude may stay exact.
    fn fits(&self, denominator: f64, magnitude: f64) -> bool {
        let magnitude = if magnitude.is_finite() { magnitude } else { 1e9 };
        (denominator <= PLAIN_DENOMINATOR && self.widest > WIDE)
            || (denominator <= LARGEST_DENOMINATOR && denominator * magnitude <= MOST)
    }

    /// Bounds a new numerator, more tightly than presolve could.
    fn bounded(&mut self, real: Real) -> Real {
        let slack = real.error + 1e-9 * real.magnitude() + 2.0 / real.denominator;
        let domain = &mut self.model.domains[real.numerator.term().0.index()];
        if !domain.is_bounded() && real.steps() <= MOST / 2.0 {
            let [low, high] = [real.low - slack, real.high + slack].map(|end| (end * real.denominator) as i64);
            *domain = domain.intersection(&IntSet::range(low.max(-LIMIT), high.min(LIMIT)));
        }
        real
    }

    fn step(&mut self, step: Step) -> Source {
        self.floats.steps.push(step);
        Source::Step(self.floats.steps.len() as u32 - 1)
    }

    /// `real`, as the result of `step`.
    fn computed(&mut self, real: Real, step: Step) -> Real {
        if real.is_exact() {
            return Real { source: Source::Fraction(real.numerator, real.denominator), ..real };
        }
        let source = self.step(step);
        self.bounded(Real { source, error: real.error + noise(real.magnitude()), ..real })
    }

    fn function(&mut self, real: Real, function: Function, operands: &[Real]) -> Real {
        self.computed(real, Step::Apply(function, operands.iter().map(|operand| operand.source).collect()))
    }

    /// The same float over another denominator.
    fn rescaled(&mut self, real: Real, denominator: f64) -> Made<Real> {
        let ratio = denominator / real.denominator;
        let (over, under) = convergent(ratio, LARGEST_DENOMINATOR);
        let drift = Some((over / under / ratio - 1.0).abs()).filter(|&drift| drift > CONSTANT_NOISE).unwrap_or(0.0);
        let mut error = real.error + if under == 1.0 { 0.0 } else { 1.0 / denominator };
        let mut numerator = real.numerator;
        if let Kind::Int(constant) = numerator.kind() {
            numerator = match constant.checked_mul(over as i64).filter(|product| product.abs() <= LIMIT) {
                Some(product) if under == 1.0 && drift == 0.0 => Value::int(product),
                _ => {
                    error = real.error + 1.0 / denominator;
                    integer(constant as f64 * ratio)?
                }
            };
        } else {
            error += times(drift, real.reach());
            if under != 1.0 {
                // Rounding down by two rows needs neither a product nor a remainder, which might not fit.
                let terms = [numerator, self.new_numerator()];
                for (sign, limit) in [(1.0, under - 1.0), (-1.0, 0.0)] {
                    self.post_at_most([sign * over, -sign * under], terms, limit)?;
                }
                numerator = terms[1];
            } else if over != 1.0 {
                numerator = self.apply("int_times", &[numerator, integer(over)?])?;
            }
        }
        Ok(self.bounded(Real { numerator, denominator, error, ..real }))
    }

    /// The same float, with a numerator of at most `steps`.
    fn coarsened(&mut self, real: Real, steps: f64) -> Made<Real> {
        let denominator = grid(real.reach(), steps);
        let is_fine = real.steps() > steps && denominator < real.denominator;
        if is_fine && (real.steps().is_finite() || real.denominator > PLAIN_DENOMINATOR) {
            return self
                .rescaled(real, denominator.max(if real.steps().is_finite() { 0.0 } else { PLAIN_DENOMINATOR }));
        }
        Ok(real)
    }

    /// The common denominator of a sum and its integer weights, if it is exact.
    fn exact_weights(&self, terms: &[(f64, Real)]) -> Option<(f64, Vec<Value>)> {
        let fraction = |(weight, real): &(f64, Real)| {
            rational(*weight).filter(|_| real.is_exact()).map(|(over, under)| (over as i64, under * real.denominator))
        };
        let fractions: Vec<(i64, f64)> = terms.iter().map(fraction).collect::<Option<_>>()?;
        let common = fractions.iter().try_fold(1.0, |common, fraction| lcm(common, fraction.1))?;
        let most = if self.widest > WIDE { 1e9 } else { f64::INFINITY };
        let magnitude = terms.iter().map(|(weight, real)| weight.abs() * real.magnitude().min(most)).sum();
        let weight = |&(over, under): &(i64, f64)| {
            over.checked_mul((common / under) as i64).filter(|weight| weight.abs() <= LIMIT).map(Value::int)
        };
        Some((common, fractions.iter().map(weight).collect::<Option<_>>()?)).filter(|_| self.fits(common, magnitude))
    }

    fn combine(&mut self, terms: &[(f64, Real)]) -> Made<Combination> {
        let mut numerators: Vec<Value> = terms.iter().map(|term| term.1.numerator).collect();
        let mut error = 0.0;
        let (denominator, weights) = if let Some(exact) = self.exact_weights(terms) {
            exact
        } else {
            let reach = |(weight, real): &(f64, Real)| {
                weight.abs() * if real.reach().is_finite() { real.reach() } else { real.magnitude() }
            };
            let magnitude: f64 = terms.iter().map(reach).sum();
            let bounded: f64 = terms.iter().map(reach).filter(|reach| reach.is_finite()).sum();
            let denominator = grid(magnitude, STEPS).min(grid(bounded.max(f64::MIN_POSITIVE), STEPS));
            error = noise(magnitude);
            let mut weights = Vec::new();
            for (&(weight, real), numerator) in terms.iter().zip(&mut numerators) {
                let ideal = weight * denominator / real.denominator;
                let miss = Some((ideal - ideal.round()).abs()).filter(|&miss| miss > CONSTANT_NOISE * ideal.abs());
                let drift = times(miss.unwrap_or(0.0), real.steps());
                // A rounded weight keeps the term linear, but on a long numerator it strays too far.
                let (integral, real, drift) = if drift <= STEPS / FACTOR_STEPS && ideal.abs() <= MOST {
                    (ideal, real, drift)
                } else {
                    (weight.signum(), self.rescaled(real, weight.abs() * denominator)?, 0.0)
                };
                *numerator = real.numerator;
                weights.push(integer(integral)?);
                error += weight.abs() * real.error + drift / denominator;
            }
            (denominator, weights)
        };
        let (weights, numerators) = (self.model.add_array(&weights)?, self.model.add_array(&numerators)?);
        Ok(Combination { weights, numerators, denominator, error })
    }

    pub fn sum(&mut self, terms: &[(f64, Real)]) -> Made<Real> {
        if let &[(1.0, only)] = terms {
            return Ok(only);
        }
        let Combination { weights, numerators, denominator, error } = self.combine(terms)?;
        let numerator = self.apply("int_lin_eq", &[weights, numerators])?;
        let [low, high] = [f64::min, f64::max]
            .map(|pick| terms.iter().map(|(weight, real)| pick(weight * real.low, weight * real.high)).sum());
        let least = match terms {
            [(weight, only)] => weight.abs() * only.least,
            _ if error == 0.0 => 1.0 / denominator,
            _ => 0.0,
        };
        let real = Real { source: Source::Constant(0.0), numerator, denominator, error, low, high, least };
        Ok(self.computed(real, Step::Sum(terms.iter().map(|&(weight, real)| (weight, real.source)).collect())))
    }

    /// Makes `result` what is read off `source`.
    pub fn read(&mut self, source: Source, reading: Reading, result: Value, estimate: Value) -> Made<()> {
        let (steps, inputs) = self.floats.support(source);
        self.floats.gauges.push(Gauge { source, reading, steps });
        self.model.post_reading(self.floats.gauges.len() - 1, &inputs, result, estimate)
    }

    /// Without an estimate the search tries every value of the integers, so they must have bounds.
    fn is_enumerable(&self) -> Made<()> {
        if self.widest.is_infinite() {
            return Err(
                "rounding errors have no bound; give its operands bounds, and keep divisors away from zero".into()
            );
        }
        Ok(())
    }

    fn post_comparison(&mut self, name: &str, sum: &Combination, right: f64, control: Value) -> Made<()> {
        self.model.post(name, &[sum.weights, sum.numerators, integer(right)?, control], None)
    }

    /// Compares a sum with zero.
    pub fn compare(
        &mut self,
        terms: &[(f64, Real)],
        comparison: Comparison,
        reification: Reification,
        control: Value,
    ) -> Made<()> {
        let sum = self.combine(terms)?;
        if sum.error == 0.0 {
            let (relation, right) = match comparison {
                Comparison::Le => ("le", 0.0),
                Comparison::Lt => ("le", -1.0),
                Comparison::Eq => ("eq", 0.0),
                Comparison::Ne => ("ne", 0.0),
            };
            let suffix = if reification == Reification::Full { "reif" } else { "imp" };
            return self.post_comparison(&format!("int_lin_{relation}_{suffix}"), &sum, right, control);
        }
        let holds = if reification == Reification::Half { self.model.new_bool().into() } else { control };
        if holds != control {
            self.model.post("bool_le", &[control, holds], None)?;
        }
        let source = self.step(Step::Sum(terms.iter().map(|&(weight, real)| (weight, real.source)).collect()));
        self.read(source, Reading::Sign(comparison), holds, Value::int(0))?;
        let margin = (sum.error * sum.denominator).ceil();
        if margin >= MOST {
            return self.is_enumerable();
        }
        let fails = if holds == Value::bool(true) { Value::bool(false) } else { self.model.new_bool().into() };
        self.model.post("bool_not", &[holds, fails], None)?;
        let negated: Vec<Value> = self.model.elements(sum.weights).iter().map(|w| Value::int(-w.term().1)).collect();
        let opposite = Combination { weights: self.model.add_array(&negated)?, ..sum };
        let [not_above, not_below] = match comparison {
            Comparison::Le | Comparison::Lt => [holds, fails],
            Comparison::Eq => [holds; 2],
            Comparison::Ne => [fails; 2],
        };
        self.post_comparison("int_lin_le_imp", &sum, margin, not_above)?;
        self.post_comparison("int_lin_le_imp", &opposite, margin, not_below)
    }

    /// An integer that orders solutions as `real` does, and its denominator.
    pub fn objective(&mut self, real: Real) -> Made<(Value, f64)> {
        if real.is_exact() {
            return Ok((real.numerator, real.denominator));
        } else if !real.error.is_finite() {
            self.is_enumerable()?;
        }
        let reach = if real.reach().is_finite() { real.reach() } else { real.magnitude() };
        let is_product = matches!(real.source, Source::Step(step)
            if matches!(self.floats.steps[step as usize], Step::Apply(Function::Times | Function::Divide, _)));
        let scale = grid(reach, if is_product { PRODUCT_STEPS } else { STEPS });
        let estimate = self.rescaled(real, scale)?;
        let error = estimate.error * scale + 2.0;
        let cell = |end: f64| end.abs() * scale / f64::from(1u32 << (OBJECTIVE_BITS - 1));
        let [low, high] = [(real.low, -1.0), (real.high, 1.0)].map(|(end, side)| {
            let slack = if end == 0.0 { 0.0 } else { cell(end) + 1.0 + noise(real.magnitude()) * scale };
            ((end * scale + side * slack) as i64).clamp(-IntSet::INFINITY, IntSet::INFINITY)
        });
        let objective = self.new_numerator();
        self.model.domains[objective.term().0.index()] = IntSet::range(low, high);
        self.read(real.source, Reading::Rounded { scale, error }, objective, estimate.numerator)?;
        let margin = error + cell(real.magnitude()) + 1.0;
        for sign in [1.0, -1.0].into_iter().filter(|_| margin < MOST) {
            self.post_at_most([sign, -sign], [objective, estimate.numerator], margin)?;
        }
        Ok((objective, scale))
    }

    pub fn product(&mut self, a: Real, b: Real) -> Made<Real> {
        let (low, high) = hull([a.low, a.high].into_iter().flat_map(|x| [times(x, b.low), times(x, b.high)]));
        let is_exact = a.is_exact()
            && b.is_exact()
            && self.fits(a.denominator * b.denominator, times(a.magnitude(), b.magnitude()));
        // A short factor leaves more room for the other.
        let room = |other: &Real| FACTOR_STEPS.max(FACTOR_STEPS * FACTOR_STEPS / other.steps().max(1.0));
        let (x, y) = if is_exact { (a, b) } else { (self.coarsened(a, room(&b))?, self.coarsened(b, room(&a))?) };
        let numerator = self.apply("int_times", &[x.numerator, y.numerator])?;
        let error = times(x.reach(), y.error) + times(y.magnitude(), x.error) + if is_exact { 0.0 } else { noise(0.0) };
        let denominator = x.denominator * y.denominator;
        let real = Real { numerator, denominator, error, low, high, least: times(a.least, b.least), ..a };
        Ok(self.function(real, Function::Times, &[a, b]))
    }

    pub fn quotient(&mut self, a: Real, b: Real) -> Made<Real> {
        let least_divisor = b.low.max(-b.high).max(b.least.min(b.magnitude()));
        let most = times(a.magnitude(), least_divisor.recip());
        let (low, high) =
            if a.low.min(b.low) >= 0.0 { (times(a.low, b.high.recip()).min(most), most) } else { (-most, most) };
        let least = times(a.least, b.magnitude().recip());
        let mut real =
            Real { numerator: Value::int(0), denominator: 1.0, error: most + noise(0.0), low, high, least, ..a };
        let divisor = if b.is_exact() { b } else { self.coarsened(b, FACTOR_STEPS)? };
        if divisor.error < least_divisor / 2.0 {
            let reach = if a.error.is_finite() { a.reach() } else { a.magnitude() };
            let [quotient_room, dividend_room] =
                if reach.is_finite() { [LARGEST_DENOMINATOR, PRODUCT_STEPS] } else { [STEPS; 2] };
            real.denominator =
                grid(reach / least_divisor, quotient_room).min(grid(reach * divisor.denominator, dividend_room));
            let dividend = self.rescaled(a, real.denominator * divisor.denominator)?;
            real.numerator = self.apply("int_div", &[dividend.numerator, divisor.numerator])?;
            real.error = (dividend.error + times(most, divisor.error)) / (least_divisor - divisor.error)
                + 1.0 / real.denominator;
        } else {
            self.compare(&[(1.0, b)], Comparison::Ne, Reification::None, Value::bool(true))?;
        }
        Ok(self.function(real, Function::Divide, &[a, b]))
    }

    pub fn absolute(&mut self, a: Real) -> Made<Real> {
        let numerator = self.apply("int_abs", &[a.numerator])?;
        Ok(self.function(Real { numerator, low: 0.0, high: a.magnitude(), ..a }, Function::Abs, &[a]))
    }

    /// The least or greatest of `operands`, or the one that the first of them picks.
    pub fn one_of(&mut self, function: Function, operands: &[Real]) -> Made<Real> {
        let is_look_up = matches!(function, Function::Element);
        let options = &operands[usize::from(is_look_up)..];
        let (low, high) =
            if options.is_empty() { (0.0, 0.0) } else { hull(options.iter().flat_map(|x| [x.low, x.high])) };
        let reach =
            options.iter().map(|x| if x.error.is_finite() { x.reach() } else { x.magnitude() }).fold(0.0, f64::max);
        let common = options.iter().try_fold(1.0, |common, x| lcm(common, x.denominator).filter(|_| x.is_exact()));
        let exact = common.filter(|&common| self.fits(common, reach));
        let denominator = exact.unwrap_or(grid(reach, STEPS));
        let (mut numerators, mut error) = (Vec::new(), if exact.is_some() { 0.0 } else { noise(0.0) });
        for &option in options {
            let option = self.rescaled(option, denominator)?;
            numerators.push(option.numerator);
            error = option.error.max(error);
        }
        let (array, numerator) = (self.model.add_array(&numerators)?, self.new_numerator());
        match function {
            Function::Minimum => self.model.post("array_int_minimum", &[numerator, array], None),
            Function::Maximum => self.model.post("array_int_maximum", &[numerator, array], None),
            _ => self.model.post("array_var_int_element", &[operands[0].numerator, array, numerator], None),
        }?;
        let least = options.iter().map(|option| option.least).fold(f64::INFINITY, f64::min);
        let real = Real { source: Source::Constant(0.0), numerator, denominator, error, low, high, least };
        Ok(self.function(real, function, operands))
    }

    /// `function(a)`, from a table. Arguments for which it is undefined are ruled out.
    pub fn tabulated(&mut self, a: Real, function: impl Fn(f64) -> f64) -> Made<Real> {
        let (first, last) = ((a.low * a.denominator).floor(), (a.high * a.denominator).ceil());
        if !(last - first <= LARGEST_TABLE && a.is_exact()) {
            return Err(format!("a float function needs an exact argument with at most {LARGEST_TABLE} values"));
        }
        let arguments = integer(first)?.term().1..=integer(last)?.term().1;
        let values: Vec<(i64, f64)> = arguments.map(|k| (k, function(k as f64 / a.denominator))).collect();
        // The functions' poles are at 0 and ±1.
        if let Some((k, _)) = values.iter().find(|&&(k, value)| value.is_infinite() && k.abs() as f64 > a.denominator) {
            return Err(format!("a float function overflows at {}", *k as f64 / a.denominator));
        }
        let defined =
            self.model.add_set(values.iter().filter(|entry| entry.1.is_finite()).map(|entry| entry.0).collect());
        self.model.post("set_in", &[a.numerator, defined], None)?;
        let index = self.apply("int_plus", &[a.numerator, integer(1.0 - first)?])?;
        self.model.domains[index.term().0.index()] = IntSet::range(1, values.len() as i64);
        let options = values.iter().map(|entry| Real::constant(if entry.1.is_finite() { entry.1 } else { 0.0 }));
        let operands: Made<Vec<Real>> = [Ok(Real::integer(self.model, index))].into_iter().chain(options).collect();
        self.one_of(Function::Element, &operands?)
    }
}
