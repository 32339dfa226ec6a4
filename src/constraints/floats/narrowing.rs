//! Interval propagation for functions, for a choice among reals, and for the grade of the objective.

use super::function::Shape;
use super::real::Real;
use crate::algorithms::interval::Interval;
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::model::Grades;

/// `result = shape(operands)`. The result is narrowed to the image, and each operand to the hull of its preimage.
pub struct Image {
    pub shape: Shape,
    pub operands: [Real; 2],
    pub result: Real,
}

impl Propagator for Image {
    fn name(&self) -> &'static str {
        "float function"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.operands.iter().chain([&self.result]).for_each(|x| x.subscribe(subscriptions));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(30);
        let ranges = self.operands.map(|x| x.range(context));
        let atoms = self.operands.map(|x| x.atoms(context));
        self.result.narrow(context, self.shape.image(ranges), atoms.as_flattened())?;
        let (result, reason) = (self.result.range(context), [atoms[0], atoms[1], self.result.atoms(context)]);
        if let Some((curve, k)) = self.shape.as_curve(ranges) {
            let share = if self.operands[k].is_float() { context.parameters().float_least_narrowing } else { 0.0 };
            let preimage = curve.preimage(result, ranges[k], share);
            context.charge(if preimage == ranges[k] { 50 } else { 1000 });
            self.operands[k].narrow(context, preimage, reason.as_flattened())?;
        } else if self.shape == Shape::Product {
            for k in 0..2 {
                self.operands[k].narrow(context, result.quotient(ranges[1 - k], ranges[k]), reason.as_flattened())?;
            }
        }
        Ok(())
    }
}

/// `result` is no less than the least of the options whose atoms may hold. One of them does, and makes it the result.
pub struct LeastOption {
    pub options: Vec<(Atom, Real)>,
    pub result: Real,
}

impl Propagator for LeastOption {
    fn name(&self) -> &'static str {
        "float choice"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for &(atom, option) in &self.options {
            subscriptions.when_true(!atom);
            subscriptions.lower_bound(option.int());
        }
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(self.options.len());
        let open = self.options.iter().filter(|option| !context.is_false(option.0));
        let least = open.map(|option| option.1.low(context)).fold(f64::INFINITY, f64::min);
        let Some(atom) = self.result.worthwhile(context, least, false) else { return Ok(()) };
        let cause =
            |&(atom, option): &(Atom, Real)| if option.low(context) < least { !atom } else { option.low_atom(context) };
        let reason: Vec<Atom> = self.options.iter().map(cause).collect();
        context.infer(atom, &reason)
    }
}

/// The cost is at most what its grade stands for.
pub struct Grading {
    pub cost: Real,
    pub grade: Int,
    pub grades: Grades,
}

impl Propagator for Grading {
    fn name(&self) -> &'static str {
        "float objective"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.upper_bound(self.grade);
        subscriptions.lower_bound(self.cost.int());
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let most = self.grades.value(context.ub(self.grade) as f64);
        context.infer((-self.cost).beyond(-most, false), &[context.ub_atom(self.grade)])?;
        // A hundredth of a grade is far more than its rounding.
        let least = Interval::new(context.lb(self.grade) as f64, f64::INFINITY)
            .nearest(self.grades.of(self.cost.low(context)) - 0.01);
        context.infer(Real::Integer(self.grade).beyond(least, false), &[self.cost.low_atom(context)])
    }
}
