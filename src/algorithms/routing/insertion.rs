//! Cheapest insertion that overlooks a few places at random: the "blinks" of Christiaens and Vanden Berghe (2020).

use std::ops::Range;

use fastrand::Rng;

use super::instance::{FORBIDDEN, Instance};
use super::layout::Layout;
use super::plan::{Plan, Route};
use super::prices::Prices;

/// A way to insert one visit, or a pickup and its delivery.
#[derive(Clone, Copy, Debug)]
pub struct Insertion {
    pub route: usize,
    /// The positions that the first and the second visit follow, in the route as it is.
    pub after: [usize; 2],
    /// What it adds to the arcs' costs and to the prices paid for budgets.
    pub delta: f64,
}

pub struct Inserter<'a> {
    pub instance: &'a Instance,
    pub layout: &'a Layout,
    pub prices: &'a Prices,
    pub blink_rate: f64,
}

impl Inserter<'_> {
    /// Serves `visit`, and its partner if that is not served either, unless it is better left out. An optional visit
    /// is also served at a loss if `is_forced`.
    pub fn insert(&self, plan: &mut Plan, visit: usize, is_forced: bool, rng: &mut Rng) {
        let instance = self.instance;
        if let Some(partner) = self.layout.partner[visit].filter(|&partner| plan.places[partner].is_none()) {
            let pair = if self.layout.must_precede(visit, partner) { [visit, partner] } else { [partner, visit] };
            if let Some(Insertion { route, after, .. }) = self.best_for_pair(plan, pair, rng) {
                plan.edit(instance, route, |stops| (0..2).rev().for_each(|k| stops.insert(after[k] + 1, pair[k])));
            }
        } else if let Some(Insertion { route, after, delta }) = self.best_for_one(plan, visit, rng)
            && (is_forced || delta <= instance.costs[(visit, visit)] as f64)
        {
            plan.edit(instance, route, |stops| stops.insert(after[0] + 1, visit));
        }
    }

    /// The routes that may serve `visit`. Of several empty twins in a row, only the first is given.
    fn routes_for<'p>(&'p self, plan: &'p Plan, visit: usize) -> impl Iterator<Item = (usize, &'p Route)> {
        let members = self.layout.group_of[visit].map_or(&[][..], |group| &self.instance.groups[group]);
        let home = members.iter().find_map(|&member| plan.places[member]).map(|place| place.0);
        let mut empty_kind = None;
        plan.routes.iter().enumerate().filter(move |&(number, route)| {
            let kind = Some(self.layout.kind[number]);
            home.is_none_or(|home| home == number)
                && !self.instance.is_barred(visit, number)
                && members.iter().all(|&member| !self.instance.is_barred(member, number))
                && [visit].iter().chain(members).all(|&member| {
                    self.instance.tolerates(member, |v| {
                        members.contains(&v) || plan.places[v].is_some_and(|place| place.0 == number)
                    })
                })
                && (route.stops.len() > 2 || std::mem::replace(&mut empty_kind, kind) != kind)
        })
    }

    /// The positions that `visit` may follow without breaking an order.
    fn gaps(&self, route: &Route, visit: usize) -> Range<usize> {
        let Some(precedes) = &self.layout.precedes else { return 0..route.stops.len() - 1 };
        let end = route.stops.iter().position(|&stop| precedes[(visit, stop)]).unwrap_or(route.stops.len() - 1);
        route.stops[..end].iter().rposition(|&stop| precedes[(stop, visit)]).unwrap_or(0)..end
    }

    pub fn best_for_one(&self, plan: &mut Plan, visit: usize, rng: &mut Rng) -> Option<Insertion> {
        let Inserter { instance, layout, prices, .. } = *self;
        let (onward, paid) = (instance.costs.row(visit), prices.of_spending(instance, plan, |_| 0));
        let (mut best, mut least, mut work) = (None, (FORBIDDEN / 2) as f64, 0);
        let mut least_spent = i64::MAX;
        for (number, route) in self.routes_for(plan, visit) {
            work += 1;
            let has_room = route.room.iter().zip(&layout.least_detour).all(|(&room, detours)| room >= detours[visit]);
            if !has_room && route.stops.len() > 2 {
                continue;
            }
            for after in self.gaps(route, visit) {
                work += 1;
                let (a, b) = (route.stops[after], route.stops[after + 1]);
                let mut delta = (instance.costs[(a, visit)] + onward[b] - route.legs[after]) as f64;
                let mut spent = i64::MAX;
                if !instance.budgets.is_empty() {
                    let extra = |k: usize| {
                        let weights = &instance.budgets[k].weights;
                        let skipping = if instance.is_optional(visit) { weights[(visit, visit)] } else { 0 };
                        weights[(a, visit)] + weights[(visit, b)] - weights[(a, b)] - skipping
                    };
                    (delta, spent) = (delta + prices.of_spending(instance, plan, extra) - paid, extra(0));
                    work += instance.budgets.len() as u64;
                }
                if (delta < least || (delta == least && spent < least_spent))
                    && route.joins(instance, after, &[visit], route, after + 1)
                    && rng.f64() >= self.blink_rate
                {
                    (best, least, least_spent) =
                        (Some(Insertion { route: number, after: [after; 2], delta }), delta, spent);
                }
            }
        }
        plan.work += work;
        best
    }

    /// Budgets are left to the plan's value.
    pub fn best_for_pair(&self, plan: &mut Plan, [first, second]: [usize; 2], rng: &mut Rng) -> Option<Insertion> {
        let (instance, costs) = (self.instance, &self.instance.costs);
        let (mut best, mut least, mut work) = (None, FORBIDDEN / 2, 0);
        let mut levels = Vec::new();
        for (number, route) in self.routes_for(plan, first) {
            let (stops, resources) = (&route.stops, &instance.resources);
            for i in 0..stops.len() - 1 {
                levels.clear();
                levels.extend((0..resources.len()).map(|k| route.span(k, i).earliest));
                // The levels at `from`, with `first` inserted, and what that has added to the cost up to there.
                let (mut from, mut added) = (stops[i], 0);
                for j in i..stops.len() - 1 {
                    work += 1 + resources.len() as u64;
                    let to = if j == i { first } else { stops[j] };
                    levels.iter_mut().zip(resources).for_each(|(level, r)| *level = r.reach(*level, from, to));
                    (from, added) = (to, added + costs[(from, to)] - if j == i { 0 } else { route.legs[j - 1] });
                    if levels.iter().zip(resources).any(|(&level, r)| level > r.windows[to].1) {
                        break;
                    }
                    let delta = added + costs[(from, second)] + costs[(second, stops[j + 1])] - route.legs[j];
                    let fits = |k: usize| {
                        let (resource, level) = (&resources[k], resources[k].reach(levels[k], from, second));
                        level <= resource.windows[second].1
                            && level + resource.steps[(second, stops[j + 1])] <= route.span(k, j + 1).latest
                    };
                    if delta < least && (0..resources.len()).all(fits) && rng.f64() >= self.blink_rate {
                        (best, least) = (Some(Insertion { route: number, after: [i, j], delta: delta as f64 }), delta);
                    }
                }
            }
        }
        plan.work += work;
        best
    }
}
