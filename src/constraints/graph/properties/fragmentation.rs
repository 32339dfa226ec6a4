//! An upper bound on the components of an induced subgraph when the model limits the nodes that may be removed,
//! as in the search for a network's critical nodes.
//!
//! The bound is that of `Forests`. A node is kept, or removed, if the other choice would cost more of the bound than
//! the count can spare. A reason is the removed nodes, and the kept nodes that the bound would have liked to remove.
//! A step takes near-linear time, and the number of steps in a run is limited. Its hint is to branch on the
//! most profitable node.

use hashbrown::HashSet;

use super::budget::Budget;
use super::critical_nodes::CriticalNodes;
use super::forests::{Forests, ONE};
use super::goal::is_wanted_high;
use crate::algorithms::slack::{Premise, relax_reason};
use crate::engine::{
    Atom, Bounds, Context, Domains, Int, Outcome, Priority, Propagator, State, Subscriptions, Throttle, TrailedInt,
};
use crate::lowering::Builder;
use crate::lowering::structure::Count;

/// Adds the bound and the local search for each counted subgraph that has a budget, and arcs that are there whenever their ends are.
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
                forests: Forests::new(edges, budget.costs.clone(), builder.parameters().fragmentation_sharpness as f32),
                budget,
                latest: builder.new_trailed_int(-1),
                has_hints,
                reason: Vec::new(),
                kept: Vec::new(),
            };
            if has_hints {
                let heuristic =
                    CriticalNodes::new(builder.parameters(), nodes, count, &propagator.budget, &propagator.forests);
                builder.add_heuristic(heuristic);
            }
            builder.add_throttled(
                propagator,
                Throttle::new(builder.parameters()).with_allowance(builder.parameters().fragmentation_allowance),
            );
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
    kept: Vec<Premise<i64, Atom>>,
    has_hints: bool,
    reason: Vec<Atom>,
}

impl Fragmentation {
    fn load(&mut self, domains: &Domains) {
        domains.charge(3 * (self.nodes.len() + self.forests.edges.len()));
        self.forests.load(self.nodes.iter().map(|&atom| State::of(atom, domains)), self.budget.limit(domains));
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
            work += self.forests.round_work(parameters.fragmentation_steps);
        }
        context.charge(work);
        bound
    }

    /// Finds the facts behind the latest bound, leaving out kept nodes whose profits add up to at most `spare`.
    fn find_reason(&mut self, context: &Context, spare: i64) {
        self.reason.clear();
        self.reason.extend(self.budget.rest.terms.iter().map(|&(_, var)| context.lb_atom(var.into())));
        for (node, (&atom, &state)) in self.nodes.iter().zip(&self.forests.states).enumerate() {
            match state {
                State::Open => {}
                State::Removed => self.reason.push(!atom),
                State::Chosen => self.kept.push(Premise::whole(self.forests.profit(node).max(0), atom)),
            }
        }
        relax_reason(&mut self.kept, spare, |atom, _| self.reason.push(atom));
        self.kept.clear();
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
        self.load(context.domains());
        if self.forests.open.is_empty() { Ok(()) } else { self.filter(context) }
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.load(domains);
        self.forests.bound(&self.mixtures[domains.get(self.latest).max(0) as usize]);
        let node = self.forests.open.iter().copied().max_by_key(|&node| self.forests.profit(node))?;
        Some(if self.forests.profit(node) >= 0 { !self.nodes[node] } else { self.nodes[node] })
    }
}
