//! Keeps local search away from plans that constraints beyond the instance reject.
//!
//! A rejection names visits on their routes, or arcs, that cannot all stay. Visits that share one route are from then
//! on kept apart on every route. Visits on several routes are pinned to their routes in the *anchor*, the latest plan
//! that was accepted. Of arcs, one that the anchor lacks is forbidden. All are guesses, so the anchor overrules them,
//! and pins and forbidden arcs are lifted in time.

use fastrand::Rng;

use super::instance::{FORBIDDEN, Instance};

#[derive(Default)]
pub struct Restrictions {
    /// Each pinned visit, with the routes that were barred before.
    pinned: Vec<(usize, Vec<bool>)>,
    /// Each forbidden arc, with its cost.
    forbidden: Vec<((usize, usize), i64)>,
    /// By node, in the anchor: its route and its successor.
    anchor: Vec<Option<(usize, usize)>>,
}

impl Restrictions {
    /// Moves the pins to a new anchor, and lifts what it breaks.
    pub fn follow(&mut self, instance: &mut Instance, anchor: &[Vec<usize>]) {
        self.anchor = vec![None; instance.node_count()];
        instance.arcs(anchor).for_each(|(route, from, to)| self.anchor[from] = Some((route, to)));
        self.pinned.iter().for_each(|pin| self.pin(instance, pin.0));
        for (arc, cost) in self.forbidden.extract_if(.., |(arc, _)| self.anchor[arc.0].is_some_and(|at| at.1 == arc.1))
        {
            instance.costs[arc] = cost;
        }
        for (visit, sets) in instance.rivals.iter_mut().enumerate() {
            sets.retain(|others| {
                self.home(visit).is_none() || others.iter().any(|&v| self.home(v) != self.home(visit))
            });
        }
    }

    fn home(&self, visit: usize) -> Option<usize> {
        Some((*self.anchor.get(visit)?)?.0)
    }

    fn pin(&self, instance: &mut Instance, visit: usize) {
        if let Some(home) = self.home(visit) {
            instance.barred[visit] = (0..instance.route_count()).map(|route| route != home).collect();
        }
    }

    /// Learns from the rejection of `(route, visit)` pairs. Returns whether it could.
    pub fn reject_visits(&mut self, instance: &mut Instance, served: &[(usize, usize)]) -> bool {
        let visits = served.iter().map(|pair| pair.1);
        if served.len() > 1 && served.iter().all(|pair| pair.0 == served[0].0) {
            visits.clone().for_each(|v| instance.rivals[v].push(visits.clone().filter(|&other| other != v).collect()));
            return true;
        }
        let has_moved = |&(route, visit): &(usize, usize)| self.home(visit).is_some_and(|home| home != route);
        if !served.iter().any(has_moved) {
            return false;
        }
        for visit in visits {
            if self.pinned.iter().all(|pin| pin.0 != visit) {
                self.pinned.push((visit, instance.barred[visit].clone()));
                self.pin(instance, visit);
            }
        }
        true
    }

    pub fn reject_arcs(&mut self, instance: &mut Instance, mut arcs: Vec<(usize, usize)>, rng: &mut Rng) {
        let is_anchored =
            |arc: (usize, usize)| self.anchor.get(arc.0).copied().flatten().is_some_and(|at| at.1 == arc.1);
        arcs.retain(|&arc| !is_anchored(arc) && instance.costs[arc] < FORBIDDEN);
        if let Some(arc) = rng.choice(arcs) {
            self.forbidden.push((arc, std::mem::replace(&mut instance.costs[arc], FORBIDDEN)));
        }
    }

    /// Lifts each pin and allows each arc with the probability `share`.
    pub fn relax(&mut self, instance: &mut Instance, share: f64, rng: &mut Rng) {
        self.pinned.extract_if(.., |_| rng.f64() < share).for_each(|(visit, barred)| instance.barred[visit] = barred);
        self.forbidden.extract_if(.., |_| rng.f64() < share).for_each(|(arc, cost)| instance.costs[arc] = cost);
    }
}
