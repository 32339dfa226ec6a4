//! Local search on routes as a primal heuristic.
//!
//! It proposes each plan that costs less than the incumbent's. If the engine neither takes nor matches the plan,
//! some constraint is unknown here: search goes on from the plan or from the incumbent, under one more restriction.

use std::sync::Arc;

use hashbrown::HashSet;

use super::translation::Translation;
use crate::algorithms::routing::{MOST_NODES, Restrictions, Search, Visits};
use crate::engine::{Atom, Var};
use crate::lowering::structure::Routes;
use crate::lowering::{Builder, HeuristicCall, PrimalHeuristic};

pub struct RouteSearch {
    routes: Arc<Routes>,
    translation: Translation,
    /// Built in the first run, so that fixed search does not pay for it.
    search: Option<Search>,
    restrictions: Restrictions,
    /// The objective of the latest incumbent, its plan, and what that costs here.
    objective: Option<i64>,
    anchor: Visits,
    target: i64,
    /// The plan that waits for the engine's verdict, with its cost, and the variables of the nogood against it.
    proposal: Option<(i64, Visits)>,
    nogood: HashSet<Var>,
    /// How many plans were rejected, and the number of the next rejection that the engine is to repair.
    rejections: u64,
    next_repair: u64,
    /// The work between two looks at the best plan. A rejection halves it, and all else lets it grow.
    slice: u64,
    /// The work since a plan was last accepted, with which the weight falls.
    idle: u64,
    weight: f64,
}

/// Without `has_literals`, arcs are read from the successors.
pub fn register(builder: &mut Builder, routes: &Arc<Routes>, has_literals: bool) {
    let (translation, parameters) = (Translation::new(routes, builder, has_literals), builder.parameters());
    let n = translation.node_count();
    if translation.has_visits() && n <= parameters.route_most_nodes.min(MOST_NODES) {
        builder.add_heuristic(RouteSearch {
            routes: routes.clone(),
            translation,
            search: None,
            restrictions: Restrictions::default(),
            objective: None,
            anchor: Vec::new(),
            target: i64::MAX,
            proposal: None,
            nogood: HashSet::new(),
            rejections: 0,
            next_repair: parameters.route_repair_interval,
            slice: parameters.route_slice * n as u64,
            idle: 0,
            weight: parameters.route_weight,
        });
    }
}

impl RouteSearch {
    /// Takes in a new incumbent, and the verdict on the latest proposal.
    fn catch_up(&mut self, search: &mut Search, call: &mut HeuristicCall) {
        let incumbent = call.incumbent.filter(|incumbent| Some(incumbent.cost) != self.objective);
        if let Some(incumbent) = incumbent {
            let (anchor, work) = self.translation.visits(&self.routes, incumbent);
            call.domains.charge(work);
            self.restrictions.follow(&mut search.instance, &anchor);
            self.target =
                search.instance.arcs_and_loops(&anchor).into_iter().map(|arc| search.instance.costs[arc]).sum();
            (self.objective, self.anchor) = (Some(incumbent.cost), anchor);
        }
        match self.proposal.take() {
            Some((cost, _)) if incumbent.is_some() && self.target <= cost => {
                self.idle = 0;
                if !self.nogood.is_empty() {
                    // A repair matched the plan, as when the model only breaks symmetry, so the next may as well.
                    (self.rejections, self.next_repair) = (0, 1);
                }
            }
            Some((_, visits)) => return self.learn(search, &visits, call),
            None => {}
        }
        if incumbent.is_some() && search.best.as_ref().is_none_or(|best| self.target < best.0) {
            search.restart(&self.anchor, call.rng);
        }
    }

    /// Restricts the search so that it does not propose `visits` again.
    fn learn(&mut self, search: &mut Search, visits: &Visits, call: &mut HeuristicCall) {
        let RouteSearch { translation, routes, nogood, restrictions, .. } = self;
        let is_named = |atom: Atom| nogood.contains(&atom.var.positive());
        let (mut arcs, mut named) = (search.instance.arcs_and_loops(visits), served(visits).collect::<Vec<_>>());
        arcs.retain(|&(from, to)| from != to && translation.atoms(routes, from, to).any(is_named));
        named.retain(|&(route, visit)| translation.assignment(routes, call.domains, route, visit).any(is_named));
        log::debug!("a plan was rejected for the arcs {arcs:?} and the vehicles {named:?}");
        let is_learnt = arcs.is_empty() && restrictions.reject_visits(&mut search.instance, &named);
        if !is_learnt {
            if arcs.is_empty() {
                arcs = search.instance.arcs(visits).map(|arc| (arc.1, arc.2)).collect();
            }
            restrictions.reject_arcs(&mut search.instance, arcs, call.rng);
        }
        (self.slice, self.rejections) = (self.slice.div_ceil(2), self.rejections + 1);
        if self.rejections == self.next_repair {
            self.next_repair = self.next_repair.saturating_mul(call.domains.parameters().route_repair_interval);
        }
        search.stop_tours();
        search.restart(
            if is_learnt || self.anchor.is_empty() || call.rng.bool() { visits } else { &self.anchor },
            call.rng,
        );
    }

    /// A plan that beats the incumbent's, if the budget allows.
    fn improve(&mut self, search: &mut Search, call: &mut HeuristicCall) -> Option<(i64, Visits)> {
        let parameters = call.domains.parameters();
        let longest = parameters.route_slice * self.translation.node_count() as u64;
        let mut spent = 0;
        loop {
            let rounds = search.schedule.rounds;
            let work = search.run(self.slice, parameters, call.rng);
            call.domains.charge(work as usize);
            (spent, self.idle) = (spent + work, self.idle + work);
            self.slice = (self.slice + self.slice.div_ceil(2)).min(longest);
            if search.schedule.rounds > rounds {
                self.restrictions.relax(&mut search.instance, parameters.route_release_share, call.rng);
            }
            match &search.best {
                Some((cost, visits)) if *cost < self.target => return Some((*cost, search.packed(visits))),
                _ if spent >= call.budget => return None,
                _ => {}
            }
        }
    }
}

impl PrimalHeuristic for RouteSearch {
    fn name(&self) -> &'static str {
        "routes"
    }

    fn weight(&self) -> f64 {
        self.weight
    }

    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        let mut search = self.search.take().unwrap_or_else(|| {
            Search::new(
                self.translation.instance(&self.routes, call.domains, call.incumbent.is_some()),
                call.domains.parameters(),
                call.rng,
            )
        });
        self.catch_up(&mut search, call);
        self.proposal = self.improve(&mut search, call);
        self.nogood.clear();
        let parameters = call.domains.parameters();
        let patience = if search.has_tours() { parameters.tour_patience } else { parameters.route_patience };
        let visits = search.instance.visit_count.max(1) as f64;
        let staleness = self.idle as f64 / (patience as f64 * visits);
        let hope = 1.0 - staleness.min(1.0);
        // With few visits it has soon seen all there is.
        let novelty = 1.0 / (1.0 + staleness * (parameters.route_few_visits / visits).powi(4));
        self.weight = parameters.route_idle_weight * novelty + parameters.route_weight * hope * hope;
        let instance = &self.search.insert(search).instance;
        let visits = &self.proposal.as_ref()?.1;
        // The arcs at depots and the vehicles come last, so that a repair may give whole routes to other vehicles.
        let mut arcs = instance.arcs_and_loops(visits);
        arcs.sort_by_key(|&(from, to)| from.max(to) >= instance.visit_count);
        let arcs = arcs.into_iter().flat_map(|(from, to)| self.translation.atoms(&self.routes, from, to));
        let vehicles = served(visits)
            .flat_map(|(route, visit)| self.translation.assignment(&self.routes, call.domains, route, visit));
        Some(arcs.chain(vehicles).collect())
    }

    fn rejected(&mut self, nogood: &[Atom]) {
        self.nogood = nogood.iter().map(|atom| atom.var.positive()).collect();
    }

    /// A repair costs as much as many rejections, so those that fail become ever rarer.
    fn wants_repair(&self) -> bool {
        self.rejections + 1 == self.next_repair
    }
}

/// Each visit with its route, as `(route, visit)`.
fn served(visits: &Visits) -> impl Iterator<Item = (usize, usize)> {
    visits.iter().enumerate().flat_map(|(route, visits)| visits.iter().map(move |&visit| (route, visit)))
}
