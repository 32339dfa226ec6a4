//! An upper bound on the components of an induced subgraph when the model limits the nodes that may be removed,
//! as in the search for a network's critical nodes.
//!
//! The bound is that of `Forests`. A node is kept, or removed, if the other choice would cost more of the bound than
//! the count can spare. A reason is the removed nodes, and the kept nodes that the bound would have liked to remove.
//! A step takes near-linear time, and the number of steps in a run is limited. Free search is led to the removal that
//! `CriticalNodeLocalSearch` finds, if that is good enough, and otherwise branches on the most profitable node.

use hashbrown::HashSet;

use super::budget::Budget;
use super::critical_nodes::CriticalNodeLocalSearch;
use super::forests::{Forests, ONE};
use super::goal::is_wanted_high;
use super::pace::Pace;
use crate::engine::{
    Atom, Bounds, Context, Domains, Int, Outcome, Priority, Propagator, State, Subscriptions, TrailedInt,
};
use crate::lowering::Builder;
use crate::lowering::structure::Count;

/// A local search has this many steps for each node that the budget allows, and at most `MOST_WORK`.
const STEPS_PER_REMOVAL: usize = 20;
/// It runs again once the bound has done this many times its work.
const BOUND_TO_SEARCH: usize = 3;

/// Adds the bound for each counted subgraph that has a budget, and arcs that are there whenever their ends are.
pub fn detect(builder: &mut Builder) {
    let mut short_clauses = None;
    for counted in builder.structure.counted_graphs.list.clone() {
        let (nodes, Some(count)) = (&counted.graph.nodes, counted.count(Count::Components)) else { continue };
        let Some(budget) = Budget::find(builder, nodes) else { continue };
        let short_clauses: &HashSet<_> = short_clauses.get_or_insert_with(|| {
            builder.model_clauses().filter(|clause| clause.len() <= 3).map(|clause| normal(builder, clause)).collect()
        });
        let is_induced = |&(a, b, atom): &(usize, usize, Atom)| {
            let clause = normal(builder, vec![atom, !nodes[a], !nodes[b]]);
            a != b && (builder.is_true(atom) || clause.contains(&!atom) || short_clauses.contains(&clause))
        };
        let edges: Vec<(usize, usize)> = counted.graph.triples().filter(is_induced).map(|(a, b, _)| (a, b)).collect();
        if !edges.is_empty() {
            let is_demanded = builder.objective.is_some() || builder.lb(count) > 1;
            let has_hints = is_demanded && is_wanted_high(builder, count);
            let propagator = Fragmentation {
                nodes: nodes.clone(),
                count,
                mixtures: vec![vec![0; edges.len()]; builder.parameters().fragmentation_levels],
                attack: CriticalNodeLocalSearch::new(nodes.len(), &edges),
                forests: Forests::new(edges, budget.costs.clone(), builder.parameters().fragmentation_sharpness as f32),
                budget,
                latest: builder.new_trailed_int(-1),
                pace: Pace::default(),
                has_hints,
                reason: Vec::new(),
                search_debt: 0,
                uncharged: 0,
            };
            builder.add(propagator);
        }
    }
}

fn normal(builder: &Builder, mut clause: Vec<Atom>) -> Vec<Atom> {
    clause.retain(|&atom| !builder.is_false(atom));
    clause.sort_unstable();
    clause.dedup();
    clause
}

struct Fragmentation {
    nodes: Vec<Atom>,
    count: Int,
    budget: Budget,
    forests: Forests,
    /// The weight of each edge, by level.
    mixtures: Vec<Vec<i64>>,
    /// The mixture that the latest run on this branch used, or -1.
    latest: TrailedInt,
    attack: CriticalNodeLocalSearch,
    /// The work that the bound must do before the next local search, and that of the last if it is not yet charged.
    search_debt: usize,
    uncharged: usize,
    pace: Pace,
    has_hints: bool,
    reason: Vec<Atom>,
}

impl Fragmentation {
    fn load(&mut self, bounds: &impl Bounds) {
        self.forests.states.iter_mut().zip(&self.nodes).for_each(|(state, &atom)| *state = State::of(atom, bounds));
        self.forests.prepare(self.budget.limit(bounds));
    }

    /// Whether the best removal found fits the state that was loaded, and leaves enough components.
    fn is_witnessed(&self, bounds: &impl Bounds) -> bool {
        let Forests { states, costs, open, room, .. } = &self.forests;
        let best = &self.attack.best;
        self.attack.pieces >= bounds.lb(self.count)
            && states
                .iter()
                .zip(best)
                .all(|(&state, &removed)| state != if removed { State::Chosen } else { State::Removed })
            && open.iter().filter(|&&node| best[node]).map(|&node| costs[node]).sum::<i64>() <= *room
    }

    /// Improves this level's mixture, and returns its bound.
    fn tighten(&mut self, context: &mut Context) -> i64 {
        let (latest, level) = (context.get(self.latest), context.domains().level().min(self.mixtures.len() - 1));
        if let Ok([weights, inherited]) = self.mixtures.get_disjoint_mut([level, latest.max(0) as usize]) {
            weights.copy_from_slice(inherited);
        }
        context.put(self.latest, level as i64);
        let (weights, parameters) = (&mut self.mixtures[level], context.parameters());
        let mut bound = self.forests.bound(weights);
        let (mut prior, mut work) = (if latest < 0 { 0 } else { parameters.fragmentation_memory }, 0);
        for _ in 0..if level == 0 { parameters.fragmentation_root_rounds } else { parameters.fragmentation_rounds } {
            if bound < ONE * context.lb(self.count) || work > parameters.fragmentation_work {
                break;
            }
            self.forests.improve(weights, prior, parameters.fragmentation_steps);
            bound = self.forests.bound(weights);
            prior += parameters.fragmentation_steps / 2;
            work += parameters.fragmentation_steps as usize * self.forests.step_work()
                + 4 * (weights.len() + self.nodes.len());
        }
        self.search_debt = self.search_debt.saturating_sub(work);
        context.charge(work);
        bound
    }

    /// Finds the facts behind the latest bound, leaving out kept nodes whose profits add up to at most `spare`.
    fn find_reason(&mut self, context: &Context, mut spare: i64) {
        self.reason.clear();
        self.reason.extend(self.budget.rest.terms.iter().map(|&(_, var)| context.lb_atom(var.into())));
        for (node, (&atom, &state)) in self.nodes.iter().zip(&self.forests.states).enumerate() {
            match (state, self.forests.profit(node).max(0)) {
                (State::Open, _) => {}
                (State::Removed, _) => self.reason.push(!atom),
                (State::Chosen, profit) if profit <= spare => spare -= profit,
                (State::Chosen, _) => self.reason.push(atom),
            }
        }
    }

    fn filter(&mut self, context: &mut Context) -> Outcome {
        let bound = self.tighten(context);
        let least = context.lb(self.count);
        let most = bound.div_euclid(ONE).max(least - 1);
        if most < context.ub(self.count) {
            self.find_reason(context, ONE * (most + 1) - 1 - bound);
            context.infer(self.count.at_most(most), &self.reason)?;
        }
        let slack = bound - ONE * least;
        let mut shared = None;
        for node in 0..self.nodes.len() {
            let profit = self.forests.profit(node);
            if self.forests.states[node] == State::Open && profit.abs() > slack {
                let reason = *shared.get_or_insert_with(|| {
                    self.find_reason(context, 0);
                    self.reason.push(self.count.at_least(least));
                    context.share_reason(&self.reason)
                });
                context.infer_shared(if profit < 0 { self.nodes[node] } else { !self.nodes[node] }, reason)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Fragmentation {
    fn name(&self) -> &'static str {
        "graph fragmentation"
    }

    fn priority(&self) -> Priority {
        Priority::Relaxation
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.nodes.iter().for_each(|&atom| subscriptions.when_decided(atom));
        self.budget.rest.terms.iter().for_each(|&(_, var)| subscriptions.lower_bound(var.into()));
        subscriptions.lower_bound(self.count);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.load(context);
        context.charge(3 * (self.nodes.len() + self.mixtures[0].len()) + std::mem::take(&mut self.uncharged));
        // Below the root, the bound is not worth improving while it cannot fail.
        let is_root = context.domains().level() == 0;
        if self.forests.open.is_empty() || !is_root && (self.is_witnessed(context) || !self.pace.is_due()) {
            return Ok(());
        }
        let events = context.domains().trail().len();
        let outcome = self.filter(context);
        self.pace.record(outcome.is_err() || context.domains().trail().len() > events);
        outcome
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.load(domains);
        let first_open = *self.forests.open.first()?;
        if !self.is_witnessed(domains) {
            self.forests.bound(&self.mixtures[domains.get(self.latest).max(0) as usize]);
            if self.search_debt == 0 {
                let removals = self.forests.open.iter().filter(|&&node| self.forests.profit(node) >= 0).count();
                let steps = (STEPS_PER_REMOVAL * removals)
                    .min(domains.parameters().fragmentation_work / self.attack.step_work());
                self.attack.search(&self.forests, steps, domains.ub(self.count));
                self.uncharged = (steps + 1) * self.attack.step_work();
                self.search_debt = BOUND_TO_SEARCH * self.uncharged;
            }
        }
        let open = self.forests.open.iter().copied();
        let (node, removes) = if self.is_witnessed(domains) {
            open.map(|node| (node, self.attack.best[node])).find(|choice| choice.1).unwrap_or((first_open, false))
        } else {
            open.max_by_key(|&node| self.forests.profit(node)).map(|node| (node, self.forests.profit(node) >= 0))?
        };
        Some(if removes { !self.nodes[node] } else { self.nodes[node] })
    }
}
