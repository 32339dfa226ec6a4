//! Relocation, swap and 2-opt* between two routes, each priced and checked in constant time.

use super::instance::Instance;
use super::layout::Layout;
use super::plan::Plan;

/// Two routes trade the stops at `from..to`. Either range may be empty.
#[derive(Clone, Copy, Debug)]
pub struct Trade {
    pub routes: [usize; 2],
    pub from: [usize; 2],
    pub to: [usize; 2],
}

impl Trade {
    /// The moves that put the visit at the place `a` next to that at `b`, which is on another route.
    pub fn joining(plan: &Plan, (r, i): (usize, usize), (s, j): (usize, usize)) -> [Trade; 6] {
        let tails = [r, s].map(|route| plan.routes[route].stops.len() - 1);
        let trade = |from, to| Trade { routes: [r, s], from, to };
        [
            trade([i, j], [i + 1, j]),
            trade([i, j + 1], [i + 1, j + 1]),
            trade([i, j - 1], [i + 1, if j > 1 { j } else { j - 1 }]),
            trade([i, j + 1], [i + 1, (j + 2).min(tails[1])]),
            trade([i + 1, j], tails),
            trade([i, j + 1], tails),
        ]
    }

    fn given<'p>(&self, plan: &'p Plan, side: usize) -> &'p [usize] {
        &plan.routes[self.routes[side]].stops[self.from[side]..self.to[side]]
    }

    /// What it adds to the cost. No move may start at a depot.
    pub fn delta(&self, plan: &Plan, instance: &Instance) -> i64 {
        let side = |side: usize| {
            let (route, from, to) = (&plan.routes[self.routes[side]], self.from[side], self.to[side]);
            let (before, after) = (route.stops[from - 1], route.stops[to]);
            let cut = route.legs[from - 1] + if to > from { route.legs[to - 1] } else { 0 };
            match self.given(plan, 1 - side) {
                [] => instance.costs[(before, after)] - cut,
                taken => instance.costs[(before, taken[0])] + instance.costs[(taken[taken.len() - 1], after)] - cut,
            }
        };
        side(0) + side(1)
    }

    /// Whether both routes then meet their windows, and no visit leaves its group or joins a route that it may not.
    pub fn is_allowed(&self, plan: &Plan, instance: &Instance, layout: &Layout) -> bool {
        let [a, b] = self.routes.map(|route| &plan.routes[route]);
        let swaps_tails = self.to == [a.stops.len() - 1, b.stops.len() - 1]
            && layout.kind[self.routes[0]] == layout.kind[self.routes[1]];
        let fits = |side: usize| {
            let (own, other) = if side == 0 { (a, b) } else { (b, a) };
            if swaps_tails {
                own.joins(instance, self.from[side] - 1, &[], other, self.from[1 - side])
            } else {
                own.joins(instance, self.from[side] - 1, self.given(plan, 1 - side), own, self.to[side])
            }
        };
        let may_move = |side: usize| {
            let is_moved =
                |member: &usize| plan.places[*member].is_none_or(|p| (self.from[side]..self.to[side]).contains(&p.1));
            let is_there = |visit: usize| {
                let is_traded = |side: usize| self.given(plan, side).contains(&visit);
                is_traded(side)
                    || (plan.places[visit].is_some_and(|p| p.0 == self.routes[1 - side]) && !is_traded(1 - side))
            };
            self.given(plan, side).iter().all(|&visit| {
                !instance.is_barred(visit, self.routes[1 - side])
                    && instance.tolerates(visit, is_there)
                    && layout.group_of[visit].is_none_or(|group| instance.groups[group].iter().all(is_moved))
            })
        };
        (0..2).all(fits) && (0..2).all(may_move)
    }

    pub fn apply(&self, plan: &mut Plan, instance: &Instance) {
        let (mut first, mut second) = (Vec::new(), Vec::new());
        plan.edit(instance, self.routes[0], |stops| first.extend(stops.drain(self.from[0]..self.to[0])));
        plan.edit(instance, self.routes[1], |stops| second.extend(stops.splice(self.from[1]..self.to[1], first)));
        plan.edit(instance, self.routes[0], |stops| _ = stops.splice(self.from[0]..self.from[0], second));
    }
}

/// Makes the first move that lowers the cost, for each of `visits` and each of its nearest `neighbours`.
pub fn improve_between_routes(
    plan: &mut Plan,
    instance: &Instance,
    layout: &Layout,
    visits: &[usize],
    neighbours: usize,
) {
    for &visit in visits {
        for &near in layout.nearest[visit].iter().take(neighbours) {
            plan.work += 1;
            let Some((a, b)) = plan.places[visit].zip(plan.places[near]).filter(|(a, b)| a.0 != b.0) else { continue };
            plan.work += 12;
            let is_good =
                |t: &Trade| t.from[1] > 0 && t.delta(plan, instance) < 0 && t.is_allowed(plan, instance, layout);
            if let Some(trade) = Trade::joining(plan, a, b).into_iter().find(is_good) {
                trade.apply(plan, instance);
            }
        }
    }
}
