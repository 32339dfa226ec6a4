//! An integer that is read off a float: the truth of a comparison, or a rounded objective.
//!
//! Once the integers behind the float are fixed, it is computed in `f64`, and their values are the
//! reason. A rounded objective also bounds its estimate, so that ties with the incumbent are cut off
//! without being computed. Each run takes O(inputs), and the last O(steps) more.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions, Var};
use crate::lowering::Builder;
use crate::model::{Args, Floats, LIMIT, Reading, Value, VarId, to_objective_bits};

pub fn post(builder: &mut Builder, args: &Args) {
    let inputs = args.array(1).iter().map(|input| input.term().0).zip(builder.ints(args, 1)).collect();
    let (result, estimate) = (builder.int(args, 2), builder.int(args, 3));
    let is_required = args.values[2] == Value::bool(true);
    let (floats, gauge) = (args.model.floats.clone(), args.int(0) as usize);
    builder.add(FloatReading { floats, gauge, inputs, result, estimate, is_required, open: 0 });
}

/// Keeps search off the estimates and the integers that lowering made for them. To fix one is to pose
/// an equation with huge coefficients.
pub fn defer_estimates(builder: &mut Builder) {
    let floats = &builder.problem.model.floats;
    if floats.gauges.is_empty() {
        return;
    }
    let declared: BTreeSet<usize> =
        (0..floats.first_added).filter_map(|var| Some(builder.existing_int(VarId(var))?.var.number())).collect();
    for var in (0..builder.engine.domains().var_count()).filter(|var| !declared.contains(var)).map(Var::from_number) {
        if builder.ub(var.into()) - builder.lb(var.into()) > 1 {
            builder.engine.order.mark_dependent(var);
        }
    }
}

struct FloatReading {
    floats: Arc<Floats>,
    gauge: usize,
    /// By ascending variable of the model.
    inputs: Vec<(VarId, Int)>,
    result: Int,
    estimate: Int,
    /// Whether it is a comparison that must hold.
    is_required: bool,
    /// The input that was last seen unfixed.
    open: usize,
}

/// The greatest number that rounds to at most `bound`.
fn greatest_rounding_to(bound: i64) -> i64 {
    let (mut low, mut high) = (-2 * LIMIT, 2 * LIMIT);
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if to_objective_bits(middle) <= bound { &mut low } else { &mut high }) = middle;
    }
    low
}

impl Propagator for FloatReading {
    fn name(&self) -> &'static str {
        "float"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.inputs.iter().map(|input| input.1).chain([self.result]).for_each(|x| subscriptions.bounds(x));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let gauge = &self.floats.gauges[self.gauge];
        if let Reading::Rounded { error, .. } = gauge.reading {
            for (result, estimate) in [(self.result, self.estimate), (-self.result, -self.estimate)] {
                let most = greatest_rounding_to(context.ub(result)).saturating_add(error.ceil() as i64);
                if most < context.ub(estimate) {
                    context.infer(estimate.at_most(most.max(-LIMIT - 1)), &[result.at_most(context.ub(result))])?;
                }
            }
        }
        let mut places = (self.open..self.inputs.len()).chain(0..self.open);
        if let Some(open) = places.find(|&k| context.lb(self.inputs[k].1) < context.ub(self.inputs[k].1)) {
            self.open = open;
            return Ok(());
        }
        context.charge(self.inputs.len() + gauge.steps.len());
        let fixing = |&(_, x): &(VarId, Int)| [x.at_least(context.lb(x)), x.at_most(context.lb(x))];
        let reason: Vec<Atom> = self.inputs.iter().flat_map(fixing).collect();
        let value = |var: Value| context.lb(self.inputs[self.inputs.partition_point(|input| input.0 < var.term().0)].1);
        let Some([read, plain]) = self.floats.read(self.gauge, value) else { return context.fail(&reason) };
        if read != plain && matches!(gauge.reading, Reading::Sign(_)) && !(self.is_required && read == 1) {
            self.floats.is_in_doubt.store(true, Ordering::Relaxed);
        }
        if read.abs() > LIMIT {
            return context.fail(&reason);
        }
        context.infer(self.result.at_least(read), &reason)?;
        context.infer(self.result.at_most(read), &reason)
    }
}
