//! Ruin and recreate: slack induction by string removals (Christiaens and Vanden Berghe 2020).
//!
//! A step removes strings of consecutive visits around a random visit, inserts them again, and descends from them.

use fastrand::Rng;

use super::exchange::exchange_segments;
use super::insertion::Inserter;
use super::instance::Instance;
use super::layout::Layout;
use super::moves::improve_between_routes;
use super::plan::Plan;
use super::prices::Prices;
use crate::parameters::Parameters;

pub struct RuinAndRecreate {
    pub plan: Plan,
    prices: Prices,

    removed: Vec<usize>,
}

impl RuinAndRecreate {
    pub fn new(instance: &Instance, layout: &Layout) -> RuinAndRecreate {
        RuinAndRecreate {
            plan: Plan::new(instance, layout, &[]),
            prices: Prices::new(instance, layout.scale),

            removed: Vec::new(),
        }
    }

    /// Inserts every visit that is not served, if it can.
    pub fn complete(&mut self, instance: &Instance, layout: &Layout, rng: &mut Rng) {
        self.removed = (0..instance.visit_count).collect();
        self.recreate(instance, layout, 0.0, rng);
        self.plan.commit();
    }

    /// One step, which the caller must commit or revert. Returns what it adds to the plan's value.
    pub fn step(&mut self, instance: &Instance, layout: &Layout, parameters: &Parameters, rng: &mut Rng) -> f64 {
        self.prices.adapt(instance, &self.plan, parameters.route_price_rate);
        let before = self.prices.value(instance, &self.plan);
        self.ruin(instance, layout, parameters, rng);
        self.recreate(instance, layout, parameters.route_blink_rate, rng);
        match instance.route_count() {
            1 => exchange_segments(&mut self.plan, instance, layout, &self.removed),
            _ => improve_between_routes(&mut self.plan, instance, layout, &self.removed, parameters.route_neighbours),
        }
        self.prices.value(instance, &self.plan) - before
    }

    /// Fills `removed` with the visits of some strings, and with nearby visits that were not served.
    fn ruin(&mut self, instance: &Instance, layout: &Layout, parameters: &Parameters, rng: &mut Rng) {
        let RuinAndRecreate { plan, removed, .. } = self;
        removed.clear();
        let is_missing = |&visit: &usize| plan.places[visit].is_none() && !instance.is_optional(visit);
        if plan.missing > 0 {
            removed.extend((0..instance.visit_count).filter(is_missing));
        }
        let seed = if removed.is_empty() || rng.bool() {
            rng.usize(..instance.visit_count)
        } else {
            removed[rng.usize(..removed.len())]
        };
        let used = plan.routes.iter().filter(|route| !route.visits().is_empty()).count().max(1);
        let served: usize = plan.routes.iter().map(|route| route.visits().len()).sum();
        let longest = parameters.route_longest_string.min(served.div_ceil(used)).max(1);
        let most_strings = (4 * parameters.route_removals) as f64 / (1 + longest) as f64 - 1.0;
        let strings = 1 + (rng.f64() * most_strings) as usize;
        plan.work += (plan.routes.len() + layout.nearest[seed].len() / 4) as u64;
        let (mut ruined, mut skipped) = (Vec::new(), 0);
        for &visit in [seed].iter().chain(&layout.nearest[seed]) {
            let Some((route, position)) = plan.places[visit] else {
                if instance.is_optional(visit) && skipped < parameters.route_removals && !removed.contains(&visit) {
                    skipped += 1;
                    removed.push(visit);
                }
                continue;
            };
            // A route gives one string, or its share of them if there are few routes.
            if ruined.len() == strings || ruined.iter().filter(|&&other| other == route).count() * used >= strings {
                continue;
            }
            ruined.push(route);
            let size = plan.routes[route].visits().len();
            let length = rng.usize(1..=size.min(longest));
            let kept = if length > 1 && length < size && rng.bool() { rng.usize(1..=size - length) } else { 0 };
            let first =
                rng.usize(position.saturating_sub(length + kept - 1).max(1)..=position.min(size + 1 - length - kept));
            let split = first + if kept > 0 { rng.usize(1..length) } else { length };
            plan.edit(instance, route, |stops| {
                removed.extend(stops.drain(split + kept..first + length + kept));
                removed.extend(stops.drain(first..split));
            });
        }
        // A group can change its route only as a whole.
        for k in 0..removed.len() {
            let group = layout.group_of[removed[k]].map_or(&[][..], |group| &instance.groups[group]);
            let group = if group.len() > 2 && rng.usize(..group.len()) > 0 { &[] } else { group };
            for &visit in group.iter().chain(&layout.partner[removed[k]]) {
                if let Some((route, position)) = plan.places[visit] {
                    plan.edit(instance, route, |stops| removed.push(stops.remove(position)));
                }
            }
        }
    }

    /// Inserts `removed`: at random, the most demanding first, the farthest first or the nearest first.
    fn recreate(&mut self, instance: &Instance, layout: &Layout, blink_rate: f64, rng: &mut Rng) {
        let RuinAndRecreate { plan, removed, prices, .. } = self;
        let from_depot = instance.costs.row(instance.depots(0)[0]);
        rng.shuffle(removed);
        match rng.u32(..11) {
            0..4 if !instance.resources.is_empty() => {
                let k = rng.usize(..instance.resources.len());
                let width =
                    |visit: usize| instance.resources[k].windows[visit].1 - instance.resources[k].windows[visit].0;
                removed.sort_by_key(|&visit| (width(visit), !layout.least_detour[k][visit]));
            }
            4..6 => removed.sort_by_key(|&visit| -from_depot[visit]),
            6 => removed.sort_by_key(|&visit| from_depot[visit]),
            _ => {}
        }
        // A far cluster of optional visits pays only once one of them is served at a loss.
        let mut is_forced = rng.u32(..4) == 0;
        let inserter = Inserter { instance, layout, prices, blink_rate };
        for &visit in removed.iter() {
            if plan.places[visit].is_none() {
                inserter.insert(plan, visit, is_forced, rng);
                is_forced &= !instance.is_optional(visit);
            }
        }
    }
}
