//! `x * y = z`, on bounds.
//!
//! Once the signs of both factors are known, negated views reduce every case to non-negative
//! factors. Until then only `z` is bounded, by the products of the factors' bounds.

use crate::engine::{
    Atom, Bounds, Context, Domains, Int, LinearReason, Outcome, Priority, Propagator, Subscriptions, Var,
};
use crate::lowering::Builder;
use crate::model::IntSet;

pub fn product(builder: &mut Builder, x: Int, y: Int, z: Int) {
    let (x, y) = if builder.size(x) <= builder.size(y) { (x, y) } else { (y, x) };
    let (lb, ub) = (builder.lb(x), builder.ub(x));
    if lb == ub {
        return builder.record_and_post_equation(&[(lb, y), (-1, z)]);
    }
    if (lb, ub) == (0, 1) && builder.lb(y) >= 0 {
        builder.fact(z.at_least(0));
        builder.at_most(Atom::TRUE, z, y);
        builder.at_most(x.at_least(1), y, z);
        return builder.implies(x.at_most(0), z.at_most(0));
    }
    if x == y {
        let size = if lb >= 0 { x } else { builder.new_int(0, super::operands::magnitude(builder, x)) };
        if size != x {
            super::maximum(builder, size, &[x, -x]);
        }
        return builder.add(Square { x: size, z });
    }
    builder.add(Product { x, y, z });
}

/// Products beyond every domain all have the same effect.
fn times(a: i64, b: i64) -> i64 {
    a.saturating_mul(b).clamp(-IntSet::INFINITY, IntSet::INFINITY)
}

struct Product {
    x: Int,
    y: Int,
    z: Int,
}

impl Product {
    fn bound_by_corners(&self, context: &mut Context) -> Outcome {
        let (x, y) = (self.x, self.y);
        let corners = [context.lb(x), context.ub(x)].map(|a| [context.lb(y), context.ub(y)].map(|b| times(a, b)));
        let (least, most) = corners
            .as_flattened()
            .iter()
            .fold((i64::MAX, i64::MIN), |(least, most), &corner| (least.min(corner), most.max(corner)));
        let reason = [context.lb_atom(x), context.ub_atom(x), context.lb_atom(y), context.ub_atom(y)];
        context.infer(self.z.at_least(least), &reason)?;
        context.infer(self.z.at_most(most), &reason)?;
        // A factor of known sign, and not zero, limits the other on both sides.
        for (factor, other, z) in [(x, y, self.z), (-x, y, -self.z), (y, x, self.z), (-y, x, -self.z)] {
            if let least @ 1.. = context.lb(factor) {
                for (other, z) in [(other, z), (-other, -z)] {
                    let most = context.ub(z);
                    context.infer(
                        other.at_most(most.div_euclid(least).max(-1)),
                        &[factor.at_least(least), z.at_most(most)],
                    )?;
                }
            }
        }
        Ok(())
    }
}

fn propagate_non_negative(context: &mut Context, x: Int, y: Int, z: Int) -> Outcome {
    let (x_sign, y_sign) = (x.at_least(0), y.at_least(0));
    context.infer(z.at_least(times(context.lb(x), context.lb(y))), &[context.lb_atom(x), context.lb_atom(y)])?;
    context.infer(
        z.at_most(times(context.ub(x), context.ub(y))),
        &[context.ub_atom(x), context.ub_atom(y), x_sign, y_sign],
    )?;
    for (x, y) in [(x, y), (y, x)] {
        if let least @ 1.. = context.lb(y) {
            let most = context.ub(z) / least;
            context.infer(x.at_most(most), &[y.at_least(least), z.at_most(times(most + 1, least) - 1)])?;
        }
        if let (most @ 1.., needed @ 1..) = (context.ub(y), context.lb(z)) {
            let least = (needed - 1) / most + 1;
            context.infer(x.at_least(least), &[y.at_most(most), y.at_least(0), z.at_least((least - 1) * most + 1)])?;
        }
    }
    Ok(())
}

impl Propagator for Product {
    fn name(&self) -> &'static str {
        "int_times"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        [self.x, self.y, self.z].into_iter().for_each(|x| subscriptions.bounds(x));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let non_negative = |x: Int| [x, -x].into_iter().find(|&view| context.lb(view) >= 0);
        match non_negative(self.x).zip(non_negative(self.y)) {
            Some((x, y)) => {
                propagate_non_negative(context, x, y, if (x == self.x) == (y == self.y) { self.z } else { -self.z })
            }
            None => self.bound_by_corners(context),
        }
    }

    /// `lb(x) * y <= z` or `z <= ub(x) * y`, for the narrower factor `x` and a `y` that is not negative.
    fn linear_reason(&self, pushed: Var, domains: &Domains) -> Option<LinearReason> {
        let width = |x: Int| domains.ub(x) - domains.lb(x);
        let (x, y) = if width(self.x) <= width(self.y) { (self.x, self.y) } else { (self.y, self.x) };
        let (y, z) = if domains.ub(y) <= 0 { (-y, -self.z) } else { (y, self.z) };
        let row = |(x, z): (Int, Int)| {
            let sign = if domains.is_fixed(x) { domains.ub_atom(x) } else { y.at_least(0) };
            LinearReason::new(vec![domains.lb_atom(x), sign], [(domains.lb(x), y), (-1, z)])
        };
        [(x, z), (-x, -z)].into_iter().map(row).find(|row| row.weight_of(-pushed).is_some())
    }
}

/// `x * x = z`, where `x` is never negative.
struct Square {
    x: Int,
    z: Int,
}

impl Propagator for Square {
    fn name(&self) -> &'static str {
        "int_times"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.bounds(self.x);
        subscriptions.bounds(self.z);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let Square { x, z } = *self;
        let square = |value: i64| times(value, value);
        context.infer(z.at_least(square(context.lb(x))), &[context.lb_atom(x)])?;
        context.infer(z.at_most(square(context.ub(x))), &[context.ub_atom(x)])?;
        let most = context.ub(z).isqrt();
        context.infer(x.at_most(most), &[z.at_most(square(most + 1) - 1)])?;
        if context.lb(z) > 0 {
            let below = (context.lb(z) - 1).isqrt();
            context.infer(x.at_least(below + 1), &[z.at_least(square(below) + 1)])?;
        }
        Ok(())
    }
}
