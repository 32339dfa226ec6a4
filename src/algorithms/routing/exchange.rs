//! The or-3opt move on one route: two adjacent segments change places, and neither is reversed.
//!
//! The left segment grows one visit at a time, and marks what must follow it, so a precedence is checked in constant
//! time (Gambardella and Dorigo 2000). The search also runs backwards, with the roles of the two segments swapped.

use super::instance::Instance;
use super::layout::Layout;
use super::plan::{Plan, Route};

/// The segments `a..b` and `b..c` of a route's stops change places.
#[derive(Clone, Copy, Debug)]
pub struct Exchange {
    pub cuts: [usize; 3],
    pub delta: i64,
}

/// The best exchange whose first new arc leaves the stop at `pivot`, or with `is_backward` enters it.
pub fn best_exchange(
    route: &Route,
    instance: &Instance,
    layout: &Layout,
    pivot: usize,
    is_backward: bool,
    work: &mut u64,
) -> Option<Exchange> {
    let last = route.stops.len() - 1;
    let stop = |k: usize| route.stops[if is_backward { last - k } else { k }];
    let leg = |k: usize| route.legs[if is_backward { last - 1 - k } else { k }];
    let arc = |a: usize, b: usize| if is_backward { (stop(b), stop(a)) } else { (stop(a), stop(b)) };
    let h = if is_backward { last - pivot } else { pivot };
    let (mut best, mut is_blocked) = (None::<Exchange>, vec![false; last + 1]);
    // The visits from `h + 1` to `marked` have blocked those that must follow them.
    let mut marked = h;
    for i in h + 1..last.saturating_sub(1) {
        *work += 1;
        let gain = leg(h) - instance.costs[arc(h, i + 1)];
        if gain <= 0 {
            continue;
        }
        if let Some(precedes) = &layout.precedes {
            for k in marked + 1..=i {
                (i + 1..last).for_each(|j| is_blocked[j] |= precedes[arc(k, j)]);
            }
            *work += ((i - marked) * (last - i) / 4) as u64;
            marked = i;
        }
        for j in (i + 1..last).take_while(|&j| !is_blocked[j]) {
            *work += 1;
            let delta = instance.costs[arc(j, h + 1)] + instance.costs[arc(i, j + 1)] - leg(i) - leg(j) - gain;
            if delta < best.map_or(0, |best| best.delta) {
                let cuts = if is_backward { [last - j, last - i, last - h] } else { [h + 1, i + 1, j + 1] };
                best = Some(Exchange { cuts, delta });
            }
        }
    }
    best
}

impl Exchange {
    pub fn apply(&self, stops: &mut [usize]) {
        let [a, b, c] = self.cuts;
        stops[a..c].rotate_left(b - a);
    }
}

/// Descends from the arcs at `visits` and at the ends of each move, on the only route. A move that makes the route
/// late is taken back.
pub fn exchange_segments(plan: &mut Plan, instance: &Instance, layout: &Layout, visits: &[usize]) {
    let mut pending = visits.to_vec();
    while let Some(visit) = pending.pop() {
        let Some((_, position)) = plan.places.get(visit).copied().flatten() else { continue };
        let mut find =
            |is_backward| best_exchange(&plan.routes[0], instance, layout, position, is_backward, &mut plan.work);
        let Some(exchange) = find(false).or_else(|| find(true)) else { continue };
        let [a, b, c] = exchange.cuts;
        let ends = [a - 1, a, b - 1, b, c - 1, c].map(|position| plan.routes[0].stops[position]);
        plan.edit(instance, 0, |stops| exchange.apply(stops));
        if plan.routes[0].is_late {
            plan.edit(instance, 0, |stops| stops[a..c].rotate_right(b - a));
        } else {
            pending.extend(ends);
        }
    }
}
