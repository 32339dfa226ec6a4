//! Takes the violations that are sure, but not yet placed, out of the slack of their row.
//!
//! What is left bounds the row's other terms, enforces the constraints that weigh more, and removes the values that
//! would violate more. The reason is the row's bounds and the domains of the constraints that the bound rests on.

use std::sync::Arc;

use crate::algorithms::graph::Marks;
use crate::algorithms::violations::{Condition, Domain, HARD, ViolationBound};
use crate::engine::{
    Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions, Throttle, TrailedVec, Var,
};
use crate::lowering::{Builder, Sum};
use crate::model::IntSet;

#[derive(Default)]
pub struct Network {
    /// It is at most 0.
    pub sum: Sum,
    pub variables: Vec<Int>,
    /// The soft ones come first.
    pub conditions: Vec<Condition>,
    /// By soft condition: its term of the sum, and the atom that enforces it.
    pub soft: Vec<(usize, Atom)>,
}

/// Why the row has no more slack than it has.
struct Proof {
    of_row: Vec<Atom>,
    of_bound: Vec<Atom>,
}

struct Inference {
    proof: Arc<Proof>,
    /// The term that is bounded, whose own bound is no part of the reason.
    term: Option<Var>,
    more: Vec<Atom>,
}

struct Violations {
    network: Network,
    /// By variable: the gaps of its declared domain, which may have no atoms.
    gaps: Vec<IntSet>,
    bound: ViolationBound,
    /// By term: the weight that the bound has not counted.
    weights: Vec<i64>,
    /// It applies at the root too, where a run is as costly and wake-ups are as many.
    throttle: Throttle,
    has_run: bool,
    explained: Marks,
    inferences: TrailedVec<Inference>,
}

pub fn post(builder: &mut Builder, mut network: Network) {
    let propagator = Violations {
        gaps: network.variables.iter().map(|&x| builder.domain(x).complement()).collect(),
        bound: ViolationBound::new(std::mem::take(&mut network.conditions), network.variables.len()),
        weights: Vec::new(),
        throttle: Throttle::new(builder.parameters()).with_allowance(builder.parameters().violation_allowance),
        has_run: false,
        explained: Marks::new(network.variables.len()),
        inferences: builder.new_trailed_vec(),
        network,
    };
    builder.add(propagator);
}

/// The removed values of `x` that a `Domain` has room for.
fn holes<'a>(context: &'a Context, x: Int) -> impl Iterator<Item = i64> + 'a {
    let end = context.lb(x) + Domain::WIDTH as i64;
    context.values().removed(context.domains(), x).take_while(move |&value| value < end)
}

impl Violations {
    fn load(&mut self, context: &Context) {
        let Violations { network, bound, gaps, .. } = self;
        for ((domain, &x), gaps) in bound.domains.iter_mut().zip(&network.variables).zip(gaps.iter()) {
            let (lb, ub) = (context.lb(x), context.ub(x));
            *domain = Domain::new(lb, ub);
            holes(context, x).for_each(|value| domain.remove(value));
            if gaps.ranges().nth(2).is_some() {
                let inner = IntSet::range(lb + 1, (ub - 1).min(lb + Domain::WIDTH as i64));
                gaps.intersection(&inner).iter().for_each(|value| domain.remove(value));
            }
        }
        bound.weights.fill(HARD);
        for (weight, &(term, atom)) in bound.weights.iter_mut().zip(&network.soft) {
            if !context.is_true(atom) {
                *weight = if context.is_false(atom) { 0 } else { network.sum.terms[term].0 };
            }
        }
    }

    /// Why these conditions are as the bound saw them.
    fn explain_conditions(&mut self, context: &Context, conditions: &[usize]) -> Vec<Atom> {
        let mut reason = Vec::new();
        self.explained.clear();
        for &k in conditions {
            reason.extend(self.network.soft.get(k).filter(|_| self.bound.weights[k] == HARD).map(|soft| soft.1));
            for x in self.bound.condition(k).scope().filter(|&x| self.explained.insert(x)) {
                let x = self.network.variables[x];
                reason.extend([context.lb_atom(x), context.ub_atom(x)]);
                reason.extend(holes(context, x).filter_map(|value| context.values().flag(x, value)).map(|flag| !flag));
            }
        }
        reason.retain(|&atom| !context.domains().root().is_true(atom));
        reason
    }

    /// Every reason is gathered before the first inference, while the domains are those that the bound saw.
    fn filter(&mut self, context: &mut Context) -> Outcome {
        let slack = -self.network.sum.lb(context);
        if slack < 0 {
            return Ok(());
        }
        self.load(context);
        let is_first = !std::mem::replace(&mut self.has_run, true);
        let factor = if is_first { context.parameters().violation_first_factor } else { 1 };
        let most_work = factor * context.parameters().violation_passes * self.bound.weights.len();
        let slack = slack - i128::from(self.bound.run(slack.min((HARD - 1).into()) as i64, most_work));
        let mut found: Vec<(Atom, Option<Var>, Vec<Atom>)> = Vec::new();
        if slack < 0 {
            found.push((Atom::FALSE, None, Vec::new()));
        } else {
            self.bound_terms(context, slack, &mut found);
            self.remove_values(context, slack.min(HARD.into()) as i64, &mut found);
        }
        if found.is_empty() {
            return Ok(());
        }
        let of_row = self.network.sum.terms.iter().map(|term| context.lb_atom(term.1.into()));
        let of_row = of_row.filter(|&atom| !context.domains().root().is_true(atom)).collect();
        let used = std::mem::take(&mut self.bound.used);
        let proof = Arc::new(Proof { of_row, of_bound: self.explain_conditions(context, &used) });
        found.into_iter().try_for_each(|(atom, term, more)| {
            self.inferences.infer(context, atom, Inference { proof: proof.clone(), term, more })
        })
    }

    fn bound_terms(&mut self, context: &Context, slack: i128, found: &mut Vec<(Atom, Option<Var>, Vec<Atom>)>) {
        let Network { sum, soft, .. } = &self.network;
        self.weights.clear();
        self.weights.extend(sum.terms.iter().map(|term| term.0));
        soft.iter().zip(&self.bound.weights).for_each(|(soft, &weight)| self.weights[soft.0] = weight);
        for (&weight, &(_, var)) in self.weights.iter().zip(&sum.terms) {
            let (lb, ub) = (context.lb(var.into()), context.ub(var.into()));
            if i128::from(weight) * i128::from(ub - lb) > slack {
                found.push((var.at_most(lb + (slack / i128::from(weight)) as i64), Some(var), Vec::new()));
            }
        }
    }

    fn remove_values(&mut self, context: &Context, slack: i64, found: &mut Vec<(Atom, Option<Var>, Vec<Atom>)>) {
        for k in 0..self.network.variables.len() {
            let (values, conditions) = self.bound.costly_values(k, slack);
            if values.is_empty() {
                continue;
            }
            let (x, mut left) = (self.network.variables[k], self.bound.domains[k]);
            values.iter().for_each(|&value| left.remove(value));
            let flags = values.iter().filter_map(|&value| context.values().flag(x, value)).map(|flag| !flag);
            let bounds = if left.is_empty() { [Atom::FALSE; 2] } else { [x.at_least(left.min), x.at_most(left.max)] };
            let more = self.explain_conditions(context, &conditions);
            let atoms = bounds.into_iter().chain(flags).filter(|&atom| !context.is_true(atom));
            found.extend(atoms.map(|atom| (atom, None, more.clone())));
        }
    }
}

impl Propagator for Violations {
    fn name(&self) -> &'static str {
        "violations"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.network.variables.iter().for_each(|&x| subscriptions.bounds(x));
        self.network.sum.terms.iter().for_each(|term| subscriptions.lower_bound(term.1.into()));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        if !self.throttle.is_due() {
            return Ok(());
        }
        let events = context.domains().trail().len();
        let outcome = self.filter(context);
        let work = self.bound.take_work() + 4 * (self.network.sum.terms.len() + self.network.variables.len());
        context.charge(work);
        // Search finds most of this soon by itself, so it is worth a fixed amount of work, however costly the run.
        let (parameters, has_pruned) = (context.parameters(), context.domains().trail().len() > events);
        let worth = if outcome.is_err() {
            parameters.violation_conflict_worth
        } else {
            parameters.violation_pruning_worth * usize::from(has_pruned)
        };
        self.throttle.record(work, worth as f64 / work as f64);
        outcome
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Inference { proof, term, more } = &self.inferences[payload];
        past.charge(proof.of_row.len() + proof.of_bound.len());
        out.extend(proof.of_row.iter().filter(|atom| Some(atom.var) != *term));
        out.extend(proof.of_bound.iter().chain(more));
    }
}
