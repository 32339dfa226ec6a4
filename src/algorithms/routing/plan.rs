//! Routes under search, with the levels that let a change be checked in constant time (Savelsbergh 1992).
//!
//! Whoever changes a plan keeps its precedences, groups, rivals and barred routes. All else may be violated, and is counted.

use super::instance::{FORBIDDEN, Instance, Resource};
use super::layout::Layout;

/// The range of one resource's level at one stop.
#[derive(Clone, Copy, Default)]
pub struct Span {
    /// The least that the stops before allow.
    pub earliest: i64,
    /// The greatest that the stops after allow.
    pub latest: i64,
}

#[derive(Clone, Default)]
pub struct Route {
    /// From the start to the end.
    pub stops: Vec<usize>,
    /// The cost of the arc out of each stop but the last.
    pub legs: Vec<i64>,
    /// By resource, and then by position.
    spans: Vec<Span>,
    /// By resource: the most that any one step could grow.
    pub room: Vec<i64>,
    cost: i64,
    /// By budget.
    spent: Vec<i64>,
    /// Whether it misses a window.
    pub is_late: bool,
    /// Whether it misses a quota.
    is_short: bool,
}

impl Route {
    #[inline]
    pub fn span(&self, resource: usize, position: usize) -> Span {
        self.spans[resource * self.stops.len() + position]
    }

    pub fn visits(&self) -> &[usize] {
        &self.stops[1..self.stops.len() - 1]
    }

    fn refresh(&mut self, instance: &Instance) {
        let Route { stops, legs, spans, .. } = self;
        legs.clear();
        legs.extend(stops.windows(2).map(|arc| instance.costs[(arc[0], arc[1])]));
        self.cost = legs.iter().sum();
        self.spent.clear();
        self.spent
            .extend(instance.budgets.iter().map(|b| stops.windows(2).map(|a| b.weights[(a[0], a[1])]).sum::<i64>()));
        spans.resize(instance.resources.len() * stops.len(), Span::default());
        let misses = |quota: &Resource| {
            let step = |level, arc: &[usize]| {
                Some(quota.reach(level, arc[0], arc[1])).filter(|&level| level <= quota.windows[arc[1]].1)
            };
            stops.windows(2).try_fold(quota.windows[stops[0]].0, step).is_none()
        };
        self.is_short = instance.quotas.iter().any(misses);
        self.room.clear();
        self.is_late = false;
        for (resource, spans) in instance.resources.iter().zip(spans.chunks_mut(stops.len())) {
            let last = stops.len() - 1;
            spans[0].earliest = resource.windows[stops[0]].0;
            for k in 1..=last {
                let (level, high) =
                    (resource.reach(spans[k - 1].earliest, stops[k - 1], stops[k]), resource.windows[stops[k]].1);
                self.is_late |= level > high;
                spans[k].earliest = level.min(high);
            }
            spans[last].latest = resource.windows[stops[last]].1;
            let mut room = i64::MIN;
            for k in (0..last).rev() {
                let (level, (low, high)) =
                    (spans[k + 1].latest - resource.steps[(stops[k], stops[k + 1])], resource.windows[stops[k]]);
                spans[k].latest = level.min(high).max(low);
                room = room.max(level.saturating_sub(spans[k].earliest));
            }
            self.room.push(room);
        }
    }

    /// Whether the stops up to `before`, then `middle`, and then the stops of `rest` from `after` meet their windows.
    #[inline]
    pub fn joins(&self, instance: &Instance, before: usize, middle: &[usize], rest: &Route, after: usize) -> bool {
        instance.resources.iter().enumerate().all(|(k, resource)| {
            let (mut level, mut from) = (self.span(k, before).earliest, self.stops[before]);
            for &to in middle {
                (level, from) = (resource.reach(level, from, to), to);
                if level > resource.windows[to].1 {
                    return false;
                }
            }
            level + resource.steps[(from, rest.stops[after])] <= rest.span(k, after).latest
        })
    }
}

#[derive(Clone, Default)]
pub struct Plan {
    pub routes: Vec<Route>,
    /// The route and the position of each visit that is served.
    pub places: Vec<Option<(usize, usize)>>,
    /// That of the arcs, and of skipping the optional visits that are not served.
    pub cost: i64,
    /// By budget.
    pub spent: Vec<i64>,
    /// How many visits are neither served nor optional, and how many routes miss a quota.
    pub missing: usize,
    pub late_routes: usize,
    /// The stops as they were at the last `commit`, for the routes that have changed since.
    saved: Vec<Vec<usize>>,
    changed: Vec<usize>,
    pub work: u64,
}

impl Plan {
    /// The plan in which each route serves these visits. Those that may not be there are left out.
    pub fn new(instance: &Instance, layout: &Layout, visits: &[Vec<usize>]) -> Plan {
        let mut plan = Plan {
            routes: vec![Route::default(); instance.route_count()],
            saved: vec![Vec::new(); instance.route_count()],
            places: vec![None; instance.visit_count],
            spent: vec![0; instance.budgets.len()],
            ..Plan::default()
        };
        (0..instance.visit_count).for_each(|visit| plan.book_skip(instance, visit, 1));
        let mut homes = vec![None; instance.groups.len()];
        for route in 0..instance.route_count() {
            let [start, end] = instance.depots(route);
            let mut stops = vec![start];
            for &visit in visits.get(route).into_iter().flatten() {
                let is_in_order = layout.precedes.is_none() || !stops.iter().any(|&v| layout.must_precede(visit, v));
                let is_at_home = layout.group_of[visit].is_none_or(|group| *homes[group].get_or_insert(route) == route);
                let is_welcome = !instance.is_barred(visit, route) && instance.tolerates(visit, |v| stops.contains(&v));
                stops.extend((is_in_order && is_at_home && is_welcome).then_some(visit));
            }
            stops.push(end);
            plan.routes[route].stops = stops;
            plan.routes[route].refresh(instance);
            plan.book(instance, route, 1);
        }
        plan
    }

    pub fn visits(&self) -> Vec<Vec<usize>> {
        self.routes.iter().map(|route| route.visits().to_vec()).collect()
    }

    pub fn is_feasible(&self, instance: &Instance) -> bool {
        let is_within_budgets = instance.budgets.iter().zip(&self.spent).all(|(budget, &spent)| spent <= budget.limit);
        self.missing == 0 && self.late_routes == 0 && self.cost < FORBIDDEN / 2 && is_within_budgets
    }

    #[inline]
    fn book_skip(&mut self, instance: &Instance, visit: usize, sign: i64) {
        if instance.is_optional(visit) {
            self.cost += sign * instance.costs[(visit, visit)];
            self.spent
                .iter_mut()
                .zip(&instance.budgets)
                .for_each(|(spent, b)| *spent += sign * b.weights[(visit, visit)]);
        } else {
            self.missing = self.missing.wrapping_add_signed(sign as isize);
        }
    }

    /// Adds a route to the totals and the places, or with the sign -1 takes it out.
    fn book(&mut self, instance: &Instance, number: usize, sign: i64) {
        let route = &self.routes[number];
        self.cost += sign * route.cost;
        self.spent.iter_mut().zip(&route.spent).for_each(|(total, spent)| *total += sign * spent);
        self.late_routes = self.late_routes.wrapping_add_signed(sign as isize * isize::from(route.is_late));
        self.missing = self.missing.wrapping_add_signed(sign as isize * isize::from(route.is_short));
        for position in 1..route.stops.len() - 1 {
            let visit = self.routes[number].stops[position];
            self.places[visit] = (sign > 0).then_some((number, position));
            self.book_skip(instance, visit, -sign);
        }
    }

    /// Changes the stops of one route. A visit that moves must leave its old route first.
    pub fn edit(&mut self, instance: &Instance, route: usize, change: impl FnOnce(&mut Vec<usize>)) {
        if !self.changed.contains(&route) {
            self.changed.push(route);
            self.saved[route].clone_from(&self.routes[route].stops);
        }
        self.book(instance, route, -1);
        change(&mut self.routes[route].stops);
        self.enter(instance, route);
    }

    fn enter(&mut self, instance: &Instance, route: usize) {
        self.routes[route].refresh(instance);
        self.book(instance, route, 1);
        self.work += (self.routes[route].stops.len() * (1 + instance.resources.len())) as u64;
    }

    pub fn commit(&mut self) {
        self.changed.clear();
    }

    /// Goes back to the last `commit`.
    pub fn revert(&mut self, instance: &Instance) {
        let mut changed = std::mem::take(&mut self.changed);
        changed.iter().for_each(|&route| self.book(instance, route, -1));
        for route in changed.drain(..) {
            std::mem::swap(&mut self.routes[route].stops, &mut self.saved[route]);
            self.enter(instance, route);
        }
        self.changed = changed;
    }
}
