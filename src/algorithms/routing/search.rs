//! The local searches on one instance, under simulated annealing, and the best plan that they have found.
//!
//! One route that serves every visit goes to Lin-Kernighan first, which sees only costs. If its tours break another
//! constraint, ruin and recreate takes over from there.

use fastrand::Rng;

use super::instance::Instance;
use super::layout::Layout;
use super::lin_kernighan::LinKernighan;
use super::plan::Plan;
use super::ruin::RuinAndRecreate;
use super::schedule::Schedule;
use crate::parameters::Parameters;

/// The visits of each route, in order.
pub type Visits = Vec<Vec<usize>>;

/// A double bridge needs four arcs that it may cut.
const FEWEST_FOR_KICKS: usize = 4;

pub struct Search {
    /// `Restrictions` may be added to it, if `stop_tours` and `restart` follow.
    pub instance: Instance,
    layout: Layout,
    ruin: RuinAndRecreate,
    pub schedule: Schedule,
    tours: Option<(LinKernighan, Schedule)>,
    /// The cheapest feasible plan since the last restart, with its cost.
    pub best: Option<(i64, Visits)>,
}

impl Search {
    /// Builds a first plan by insertion. There must be a visit.
    pub fn new(instance: Instance, parameters: &Parameters, rng: &mut Rng) -> Search {
        let (layout, n) = (Layout::new(&instance, parameters.route_ruin_neighbours), instance.visit_count);
        let schedule = |temperature: f64, first_round: u64| {
            let (length, longest) = (first_round * n as u64, first_round * parameters.route_round_growth * n as u64);
            Schedule::new(layout.scale * temperature, parameters.route_cooling, length, longest)
        };
        let is_tour = instance.route_count() == 1
            && n >= FEWEST_FOR_KICKS
            && instance.precedences.is_empty()
            && (0..n).all(|visit| !instance.is_optional(visit));
        let tours = is_tour.then(|| LinKernighan::new(&instance, parameters));
        let mut search = Search {
            ruin: RuinAndRecreate::new(&instance, &layout),
            schedule: schedule(parameters.route_temperature, parameters.route_first_round),
            tours: tours.map(|tours| (tours, schedule(parameters.tour_temperature, parameters.tour_first_round))),
            best: None,
            instance,
            layout,
        };
        search.ruin.plan.work += (search.instance.node_count().pow(2) * (1 + search.instance.resources.len())) as u64;
        search.restart(&[], rng);
        search
    }

    /// Forgets the best plan, and searches on from `visits`.
    pub fn restart(&mut self, visits: &[Vec<usize>], rng: &mut Rng) {
        self.best = None;
        self.load(visits, rng);
        if let Some((tours, _)) = &mut self.tours {
            let plan = &self.ruin.plan;
            let missing = (0..self.instance.visit_count).filter(|&visit| plan.places[visit].is_none());
            tours.start(&plan.routes[0].visits().iter().copied().chain(missing).collect::<Vec<_>>());
        }
    }

    pub fn has_tours(&self) -> bool {
        self.tours.is_some()
    }

    /// From now on only ruin and recreate runs, which heeds every change to the instance.
    pub fn stop_tours(&mut self) {
        self.tours = None;
    }

    /// The same plan with the empty routes last among their twins, as models that break symmetry ask.
    pub fn packed(&self, visits: &[Vec<usize>]) -> Visits {
        let (mut packed, kind) = (visits.to_vec(), &self.layout.kind);
        for empty in 0..packed.len() {
            let may_move = |&route: &usize| {
                let is_welcome = packed[route].iter().all(|&visit| !self.instance.is_barred(visit, empty));
                kind[route] == kind[empty] && !packed[route].is_empty() && is_welcome
            };
            if packed[empty].is_empty()
                && let Some(route) = (empty + 1..packed.len()).rfind(may_move)
            {
                packed.swap(empty, route);
            }
        }
        packed
    }

    fn load(&mut self, visits: &[Vec<usize>], rng: &mut Rng) {
        let work = self.ruin.plan.work + self.instance.node_count() as u64;
        self.ruin.plan = Plan::new(&self.instance, &self.layout, visits);
        self.ruin.plan.work += work;
        self.ruin.complete(&self.instance, &self.layout, rng);
        keep_if_best(&mut self.best, &self.instance, &self.ruin.plan);
    }

    /// Searches until about `budget` work is done, and returns all the work since the last run.
    pub fn run(&mut self, budget: u64, parameters: &Parameters, rng: &mut Rng) -> u64 {
        let limit = self.ruin.plan.work.saturating_add(budget);
        self.kick(limit, parameters, rng);
        while self.tours.is_none() && self.ruin.plan.work < limit {
            let delta = self.ruin.step(&self.instance, &self.layout, parameters, rng);
            let plan = &mut self.ruin.plan;
            keep_if_best(&mut self.best, &self.instance, plan);
            if delta <= self.schedule.tolerance(rng) { plan.commit() } else { plan.revert(&self.instance) }
        }
        std::mem::take(&mut self.ruin.plan.work)
    }

    fn kick(&mut self, limit: u64, parameters: &Parameters, rng: &mut Rng) {
        let Some((tours, schedule)) = &mut self.tours else { return };
        let (mut least, mut improved) = (self.best.as_ref().map_or(i64::MAX, |best| best.0), None);
        let work = &mut self.ruin.plan.work;
        loop {
            if tours.cost < least {
                (least, improved) = (tours.cost, Some(tours.visits()));
                *work += self.instance.visit_count as u64;
            }
            *work += tours.take_work();
            if *work >= limit {
                break;
            }
            tours.kick(schedule.tolerance(rng) as i64, parameters, rng);
        }
        let Some(visits) = improved else { return };
        self.load(&[visits], rng);
        if !self.ruin.plan.is_feasible(&self.instance) || self.ruin.plan.cost != least {
            self.stop_tours();
        }
    }
}

fn keep_if_best(best: &mut Option<(i64, Visits)>, instance: &Instance, plan: &Plan) {
    if best.as_ref().is_none_or(|best| plan.cost < best.0) && plan.is_feasible(instance) {
        *best = Some((plan.cost, plan.visits()));
    }
}
