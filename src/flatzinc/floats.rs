//! Finds the definition of each float variable in terms of integers, once all constraints are read.

use super::fractions::{Fractions, Real};
use crate::model::{Comparison, FloatConstraint, Function, Kind, Model, Objective, Reification, Value};

struct Declared {
    name: String,
    low: f64,
    high: f64,
    real: Option<Real>,
}

#[derive(Default)]
pub struct Floats {
    vars: Vec<Declared>,
}

fn numbers(constraint: &FloatConstraint) -> Vec<Value> {
    match constraint {
        FloatConstraint::Linear { terms, .. } => terms.iter().map(|term| term.1).collect(),
        FloatConstraint::Function { operands, result, .. } => [&operands[..], &[*result]].concat(),
    }
}

fn var_index(number: Value) -> Option<usize> {
    if let Kind::FloatVar(index) = number.kind() { Some(index as usize) } else { None }
}

impl Floats {
    pub fn declare(&mut self, name: &str, low: f64, high: f64) -> Value {
        let real = Real::constant(low).ok().filter(|_| low == high);
        self.vars.push(Declared { name: name.into(), low, high, real });
        Kind::FloatVar(self.vars.len() as u32 - 1).into()
    }

    /// Narrows the declared bounds of a float variable.
    pub fn confine(&mut self, number: Value, low: f64, high: f64) {
        if let Some(var) = var_index(number).map(|index| &mut self.vars[index]) {
            (var.low, var.high) = (var.low.max(low), var.high.min(high));
        }
    }

    fn real(&self, model: &Model, number: Value) -> Result<Option<Real>, String> {
        match number.kind() {
            Kind::FloatVar(index) => Ok(self.vars[index as usize].real),
            Kind::Float(index) => Real::constant(model.floats[index as usize]).map(Some),
            _ => Ok(Some(Real::integer(model, number))),
        }
    }

    /// Posts every float constraint of `model` as integer constraints.
    pub fn translate(mut self, model: &mut Model) -> Result<(), String> {
        let constraints = std::mem::take(&mut model.float_constraints);
        let mut users = vec![Vec::new(); self.vars.len()];
        let mut undefined = vec![0; constraints.len()];
        for (k, constraint) in constraints.iter().enumerate() {
            for index in
                numbers(constraint).into_iter().filter_map(var_index).filter(|&index| self.vars[index].real.is_none())
            {
                users[index].push(k);
                undefined[k] += 1;
            }
        }
        let mut is_posted = vec![false; constraints.len()];
        let mut ready: Vec<usize> = (0..constraints.len()).rev().filter(|&k| undefined[k] <= 1).collect();
        while let Some(k) = ready.pop() {
            let vars = || numbers(&constraints[k]).into_iter().filter_map(var_index);
            let missing = vars().find(|&index| self.vars[index].real.is_none());
            let name = missing.or(vars().next()).map_or("a float".into(), |index| self.vars[index].name.clone());
            if is_posted[k]
                || !self
                    .post(&mut Fractions { model, name: &name }, &constraints[k], missing)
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
        model.float_constraints = constraints;
        self.finish(model)
    }

    fn finish(self, model: &mut Model) -> Result<(), String> {
        let continuous = self.vars.iter().filter(|var| var.real.is_none());
        if let Some(Declared { name, .. }) = continuous.min_by_key(|var| var.name.starts_with("X_INTRODUCED")) {
            return Err(format!(
                "the float variable `{name}` is continuous; Bosquet solves only floats that are functions of integer variables"
            ));
        }
        for (var, real) in self.vars.iter().filter_map(|var| Some((var, var.real?))) {
            model.float_vars.push(real.fraction);
            for (sign, bound) in [(1.0, var.high), (-1.0, var.low)].into_iter().filter(|&(_, bound)| bound.is_finite())
            {
                // MiniZinc computes bounds in floating point, so they may be a hair too tight.
                let steps = (sign * bound + 1e-14 * bound.abs().max(100.0) + real.fraction.error)
                    * real.fraction.denominator as f64;
                if steps <= -1e18 {
                    return Err(format!("`{}` is too large to be held to six decimals", var.name));
                } else if steps < 1e18 {
                    let arguments = [
                        model.add_array(&[Value::int(sign as i64)])?,
                        model.add_array(&[real.fraction.numerator])?,
                        Value::int(steps.floor() as i64),
                    ];
                    model.post("int_lin_le", &arguments, None)?;
                }
            }
        }
        let mut objective = model.goal.objective;
        if let Objective::Minimize(number) | Objective::Maximize(number) = &mut objective
            && matches!(number.kind(), Kind::Float(_) | Kind::FloatVar(_))
            && let Some(real) = self.real(model, *number)?
        {
            *number = real.fraction.numerator;
            model.goal.denominator = Some(real.fraction.denominator);
        }
        model.goal.objective = objective;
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
                    let error = computed.fraction.error;
                    var_index(*result)
                        .and_then(|index| self.vars[index].real.as_mut())
                        .into_iter()
                        .for_each(|real| real.fraction.error += error);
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
        (Function::Unary(function), &[a]) => fractions.tabulated(a, function),
        (Function::Power, &[a, b]) if b.low == b.high => fractions.tabulated(a, |base| base.powf(b.low)),
        (Function::Power, &[a, b]) if a.low == a.high => fractions.tabulated(b, |exponent| a.low.powf(exponent)),
        (Function::Minimum, _) => {
            fractions.one_of(operands, |model, array, result| model.post("array_int_minimum", &[result, array], None))
        }
        (Function::Maximum, _) => {
            fractions.one_of(operands, |model, array, result| model.post("array_int_maximum", &[result, array], None))
        }
        (Function::Element, [index, options @ ..]) => fractions.one_of(options, |model, array, result| {
            model.post("array_var_int_element", &[index.fraction.numerator, array, result], None)
        }),
        _ => Err("a float power needs a constant base or exponent".into()),
    }
}
