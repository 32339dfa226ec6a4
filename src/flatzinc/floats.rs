//! Finds the definition of each float variable in terms of integers, once all constraints are read.

use super::fractions::Fractions;
use super::real::Real;
use crate::algorithms::interval::Interval;
use crate::model::{
    Comparison, DeclaredFloats, FloatConstraint, Floats, Function, IntSet, Kind, LIMIT, Model, Objective, Reading,
    Reification, Scale, Value,
};

struct Declared {
    name: String,
    low: f64,
    high: f64,
    real: Option<Real>,
    /// The bounds that follow from its definition.
    implied: (f64, f64),
}

impl Declared {
    /// MiniZinc computes bounds in floating point, so they may be a hair too tight.
    fn post_bounds(&self, fractions: &mut Fractions, real: Real) -> Result<(), String> {
        for (sign, bound, implied) in [(1.0, self.high, self.implied.1), (-1.0, self.low, self.implied.0)] {
            let eased = sign * bound + 1e-14 * bound.abs();
            // A bound that really cuts is eased by less than a step, so that it admits no further value.
            let most = if sign * implied <= eased { f64::INFINITY } else { 0.25 };
            let hair = (1e-14 * bound.abs() * real.denominator).min(most) + (1e-12 * real.denominator).min(0.01);
            let steps = sign * bound * real.denominator + hair;
            if !bound.is_finite() || (!real.is_exact() && sign * implied <= eased) {
                continue;
            } else if !real.is_exact() {
                let terms = [(sign, real), (-sign, Real::constant(bound)?)];
                fractions.compare(&terms, Comparison::Le, Reification::None, Value::bool(true))?;
            } else if steps <= -LIMIT as f64 {
                return Err("a float is too large".into());
            } else if steps < LIMIT as f64 {
                let bound = Value::int(sign as i64 * steps.floor() as i64);
                let ordered = if sign > 0.0 { [real.numerator, bound] } else { [bound, real.numerator] };
                fractions.model.post("int_le", &ordered, None)?;
            }
        }
        Ok(())
    }
}

struct Definitions {
    vars: Vec<Declared>,
}

/// Posts every float constraint as integer constraints. It fails, leaving `model` unusable, unless each float is a
/// function of integers that fractions can estimate.
pub fn translate(model: &mut Model, declared: &DeclaredFloats) -> Result<(), String> {
    let var = |&(ref name, Interval { low, high }): &(String, Interval)| {
        let real = Real::constant(low).ok().filter(|_| low == high);
        Declared { name: name.clone(), low, high, real, implied: (low, high) }
    };
    Definitions { vars: declared.vars.iter().map(var).collect() }.translate(model, declared.constraints.clone())
}

fn var_index(number: Value) -> Option<usize> {
    if let Kind::FloatVar(index) = number.kind() { Some(index as usize) } else { None }
}

impl Definitions {
    fn real(&self, model: &Model, number: Value) -> Result<Option<Real>, String> {
        match number.kind() {
            Kind::FloatVar(index) => Ok(self.vars[index as usize].real),
            Kind::Float(index) => Real::constant(model.float_constants[index as usize]).map(Some),
            _ => Ok(Some(Real::integer(model, number))),
        }
    }

    fn translate(mut self, model: &mut Model, constraints: Vec<FloatConstraint>) -> Result<(), String> {
        let integers = constraints
            .iter()
            .flat_map(FloatConstraint::numbers)
            .filter(|number| matches!(number.kind(), Kind::Var(_)));
        let widest = integers.map(|x| Real::integer(model, x).magnitude()).fold(0.0, f64::max);
        let floats = &mut Floats { first_added: model.domains.len() as u32, ..Floats::default() };
        let mut users = vec![Vec::new(); self.vars.len()];
        let mut undefined = vec![0; constraints.len()];
        for (k, constraint) in constraints.iter().enumerate() {
            for index in
                constraint.numbers().into_iter().filter_map(var_index).filter(|&index| self.vars[index].real.is_none())
            {
                users[index].push(k);
                undefined[k] += 1;
            }
        }
        let mut is_posted = vec![false; constraints.len()];
        let mut ready: Vec<usize> = (0..constraints.len()).rev().filter(|&k| undefined[k] <= 1).collect();
        while let Some(k) = ready.pop() {
            let vars = || constraints[k].numbers().into_iter().filter_map(var_index);
            let missing = vars().find(|&index| self.vars[index].real.is_none());
            let name = missing.or(vars().next()).map_or("a float".into(), |index| self.vars[index].name.clone());
            if is_posted[k]
                || !self
                    .post(&mut Fractions { model, floats, name: &name, widest }, &constraints[k], missing)
                    .map_err(|cause| format!("for `{name}`, {cause}"))?
            {
                continue;
            }
            is_posted[k] = true;
            for &user in missing.iter().flat_map(|&index| &users[index]) {
                undefined[user] -= 1;
                ready.extend((undefined[user] <= 1).then_some(user));
            }
        }
        floats.constraints = constraints;
        self.finish(Fractions { model, floats, name: "the objective", widest })?;
        model.floats = std::mem::take(floats).into();
        Ok(())
    }

    /// Posts the declared bounds, the outputs and the objective.
    fn finish(self, mut fractions: Fractions) -> Result<(), String> {
        let continuous = self.vars.iter().filter(|var| var.real.is_none());
        if let Some(Declared { name, .. }) = continuous.min_by_key(|var| var.name.starts_with("X_INTRODUCED")) {
            return Err(format!("`{name}` is no function of integers"));
        }
        let mut is_output = vec![false; self.vars.len()];
        for output in &fractions.model.outputs {
            let numbers = fractions.model.elements(output.value).iter().chain([&output.value]);
            numbers.copied().filter_map(var_index).for_each(|index| is_output[index] = true);
        }
        for (var, is_output) in self.vars.iter().zip(is_output) {
            let Some(real) = var.real else { continue };
            let fractions =
                &mut Fractions { model: fractions.model, floats: fractions.floats, name: &var.name, ..fractions };
            var.post_bounds(fractions, real).map_err(|cause| format!("for `{}`, {cause}", var.name))?;
            let mut identity = real.numerator;
            if is_output && !real.is_exact() {
                identity = fractions.model.new_int(IntSet::range(-LIMIT, LIMIT)).into();
                fractions.read(real.source, Reading::Identity, identity, Value::int(0))?;
            }
            fractions.floats.vars.push((real.source, identity));
        }
        let mut objective = fractions.model.goal.objective;
        if let Objective::Minimize(number) | Objective::Maximize(number) = &mut objective
            && matches!(number.kind(), Kind::Float(_) | Kind::FloatVar(_))
            && let Some(real) = self.real(fractions.model, *number)?
        {
            let (numerator, denominator) =
                fractions.objective(real).map_err(|cause| format!("for the objective, {cause}"))?;
            *number = numerator;
            fractions.model.goal.scale = Some(Scale { denominator, is_rounded: !real.is_exact() });
        }
        fractions.model.goal.objective = objective;
        Ok(())
    }

    /// Posts a constraint, defining its `missing` variable. Returns false if it cannot define that.
    fn post(
        &mut self,
        fractions: &mut Fractions,
        constraint: &FloatConstraint,
        missing: Option<usize>,
    ) -> Result<bool, String> {
        let mut defined = match constraint {
            FloatConstraint::Linear { terms, comparison, reification, control } => {
                let mut known = Vec::new();
                let mut own_weight = 0.0;
                for &(weight, number) in terms {
                    match self.real(fractions.model, number)? {
                        Some(real) => known
                            .extend((weight != 0.0 && (real.low, real.high) != (0.0, 0.0)).then_some((weight, real))),
                        None => own_weight = weight,
                    }
                }
                if missing.is_none() {
                    return fractions.compare(&known, *comparison, *reification, *control).map(|()| true);
                } else if *comparison != Comparison::Eq || *control != Value::bool(true) || own_weight == 0.0 {
                    return Ok(false);
                }
                known.iter_mut().for_each(|term| term.0 /= -own_weight);
                fractions.sum(&known)?
            }
            FloatConstraint::Function { function, operands, result } => {
                let reals: Option<Vec<Real>> =
                    operands.iter().map(|&operand| self.real(fractions.model, operand)).collect::<Result<_, _>>()?;
                let Some(reals) = reals else { return Ok(false) };
                let computed = apply(fractions, *function, &reals)?;
                if let Some(given) = self.real(fractions.model, *result)? {
                    return fractions
                        .compare(
                            &[(1.0, computed), (-1.0, given)],
                            Comparison::Eq,
                            Reification::None,
                            Value::bool(true),
                        )
                        .map(|()| true);
                }
                computed
            }
        };
        if let Some(var) = missing.map(|index| &mut self.vars[index]) {
            var.implied = (defined.low, defined.high);
            (defined.low, defined.high) = (defined.low.max(var.low), defined.high.min(var.high));
            var.real = Some(defined);
        }
        Ok(true)
    }
}

fn apply(fractions: &mut Fractions, function: Function, operands: &[Real]) -> Result<Real, String> {
    match (function, operands) {
        (Function::Times, &[a, b]) => fractions.product(a, b),
        (Function::Divide, &[a, b]) => fractions.quotient(a, b),
        (Function::Abs, &[a]) => fractions.absolute(a),
        (Function::Unary(curve), &[a]) => fractions.tabulated(a, |x| curve.at(x)),
        (Function::Power, &[a, b]) if b.low == b.high => fractions.tabulated(a, |base| base.powf(b.low)),
        (Function::Power, &[a, b]) if a.low == a.high => fractions.tabulated(b, |exponent| a.low.powf(exponent)),
        (Function::Minimum | Function::Maximum | Function::Element, _) => fractions.one_of(function, operands),
        _ => Err("a float power needs a constant base or exponent".into()),
    }
}
