//! `total` is at least the cost of the edges that the variables choose, with each value's count within limits.
//!
//! A minimum-cost flow gives the lower bound of `total`. An edge whose reduced cost would carry that past
//! the upper bound is removed. Adding the detours, one shortest-path search for each used value, makes that
//! arc consistent (Régin, habilitation, 2004, 3.2.4). They run always under `domain`, and otherwise seldom.
//!
//! The flow's prices prove the bound whichever edges come back, except those with a negative reduced
//! cost. Only they are in an explanation, and the least negative are left out while the bound has slack.
//! Detours are explained alike, once they are added to the prices.
//!
//! Plans are kept on a stack that follows the search, so a run only repairs the edges lost since the
//! last: O(n) if there are none, and otherwise O(m + d^2) for each.

use std::sync::Arc;

use super::frequency::Frequency;
use crate::algorithms::flow::{CheapestFlow, Detours, Plan, Progress};
use crate::algorithms::slack::Slack;
use crate::engine::{
    Atom, Bounds, Context, Domains, Int, Outcome, Past, Priority, Propagator, Subscriptions, Throttle, TrailedInt,
};
use crate::lowering::Builder;
use crate::lowering::structure::{AssignmentCost, ValueGraph};

/// The payload of a bound on the total; any other is an edge.
const TOTAL: u32 = u32::MAX;

/// A bound that the objective pushes against runs at every node, and guides free search.
pub fn add_cost_bounds(builder: &mut Builder) {
    if builder.structure.assignment_costs.is_empty() {
        return;
    }
    let minimised = builder.objective_sum().unwrap_or_default().terms.into_iter().map(|term| term.1);
    let minimised: hashbrown::HashSet<_> = minimised.chain(builder.objective.map(|x| x.var)).collect();
    let degrees = builder.degrees();
    for k in 0..builder.structure.assignment_costs.len() {
        let AssignmentCost { choices, of_edges, of_pairs, limits, total, is_exact } =
            builder.structure.assignment_costs[k].clone();
        let (n, graph) = (choices.xs.len(), &choices.graph);
        let flow = CheapestFlow::new(graph.clone(), of_edges, &limits, of_pairs);
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by_key(|&left| std::cmp::Reverse(degrees[choices.xs[left].var.number()]));
        let is_minimised = minimised.contains(&total.var);
        let bound = CostBound {
            total,
            is_minimised,
            detours: Detours::default(),
            detour_throttle: (!is_exact).then(|| Throttle::new(builder.parameters()).with_payoff(0.0)),
            next_target: 0,
            repriced: Stage::default(),
            frequency: if is_minimised || is_exact { Frequency::Always } else { Frequency::Throttled },
            throttle: Throttle::new(builder.parameters()),
            stages: vec![Stage { plan: flow.empty_plan(), ..Stage::default() }],
            depth: 0,
            depth_cell: builder.new_trailed_int(0),
            filtered_for: builder.new_trailed_int(i64::MAX),
            allowances: vec![0; n],
            unpaid: Vec::new(),
            reason: Vec::new(),
            order,
            flow,
            choices,
        };
        builder.add(bound);
    }
}

#[derive(Default)]
struct Stage {
    plan: Plan,
    cost: i128,
    /// The length of the trail when the plan was made.
    position: usize,
    /// The edges with a negative reduced cost, each after its size, ascending. Listed on demand.
    savings: Vec<(i128, usize)>,
    has_savings: bool,
}

struct CostBound {
    choices: Arc<ValueGraph>,
    total: Int,
    flow: CheapestFlow,
    frequency: Frequency,
    is_minimised: bool,
    throttle: Throttle,
    detours: Detours,
    /// Absent if the filtering must be exact.
    detour_throttle: Option<Throttle>,
    /// The right node with which the next search for detours begins.
    next_target: usize,
    /// While explaining: a plan with the detours in its prices.
    repriced: Stage,
    /// The root's plan and each repair since. Those above `depth` are spare memory.
    stages: Vec<Stage>,
    depth: usize,
    depth_cell: TrailedInt,
    /// The upper bound of the total for which the top plan has removed edges.
    filtered_for: TrailedInt,
    /// While explaining: the greatest saving of each variable that the slack pays for.
    allowances: Vec<i128>,
    unpaid: Vec<usize>,
    reason: Vec<Atom>,
    /// The variables, the most constrained first.
    order: Vec<usize>,
}

impl CostBound {
    fn is_assigned(&self, context: &Context) -> bool {
        self.choices.xs.iter().all(|&x| context.is_fixed(x))
    }

    /// Puts a repaired copy of the top plan on the stack. The root has no past, and keeps only one.
    fn repair(&mut self, context: &mut Context) -> Progress {
        if context.domains().level() > 0 {
            self.depth += 1;
            if self.stages.len() == self.depth {
                self.stages.push(Stage::default());
            }
            let (below, above) = self.stages.split_at_mut(self.depth);
            above[0].plan.copy_from(&below[self.depth - 1].plan);
            above[0].position = context.domains().trail().len();
            context.put(self.depth_cell, self.depth as i64);
        }
        context.put(self.filtered_for, i64::MAX);
        let most_work = if self.is_assigned(context) { usize::MAX } else { context.parameters().cost_flow_work };
        let stage = &mut self.stages[self.depth];
        stage.has_savings = false;
        let progress = self.flow.optimise(&mut stage.plan, self.choices.alive(context), most_work);
        if progress == Progress::Cheapest {
            stage.cost = self.flow.cost(&stage.plan);
        }
        progress
    }

    fn fail_without_flow(&mut self, context: &mut Context) -> Outcome {
        let CostBound { choices, flow, reason, .. } = self;
        let now = context.domains().before(context.domains().trail().len());
        reason.clear();
        for &left in flow.blocked_lefts() {
            let leaving = choices.graph.edges_of_left(left).filter(|&edge| !flow.is_reached(choices.graph.right(edge)));
            choices.explain_dead(left, leaving, self.stages[self.depth].plan.mate(left), &now, reason);
        }
        context.fail(reason)
    }

    /// Adds to `work` the edges visited, and to `removed` those removed.
    fn filter(&mut self, context: &mut Context, work: &mut usize, removed: &mut usize) -> Outcome {
        if context.domains().level() == 0 {
            self.flow.forget(self.choices.alive(context));
        }
        if !self.stages[self.depth].plan.is_intact(self.choices.alive(context)) {
            match self.repair(context) {
                Progress::Cheapest => {}
                Progress::Impossible => return self.fail_without_flow(context),
                Progress::OutOfWork => return Ok(()),
            }
        }
        let (Stage { plan, cost, .. }, ub) = (&self.stages[self.depth], context.ub(self.total));
        let lb = (*cost).clamp(context.lb(self.total).into(), (ub + 1).into()) as i64;
        context.infer_lazily(self.total.at_least(lb), TOTAL)?;
        if context.get(self.filtered_for) == ub {
            return Ok(());
        }
        context.put(self.filtered_for, ub);
        let gap = i128::from(ub) - cost;
        for left in 0..self.choices.xs.len() {
            if context.is_fixed(self.choices.xs[left]) {
                continue;
            }
            let edges = self.flow.reduced_costs(plan, left);
            *work += edges.len();
            for (edge, _) in edges.filter(|&(_, reduced)| reduced > gap) {
                *removed += usize::from(!context.is_false(self.choices.atoms[edge]));
                context.infer_lazily(!self.choices.atoms[edge], edge as u32)?;
            }
        }
        Ok(())
    }

    /// Removes the edges that their detours rule out. The top plan must be a cheapest one.
    fn filter_by_detours(&mut self, context: &mut Context, most_work: usize, work: &mut usize) -> Outcome {
        let CostBound { choices, flow, detours, .. } = self;
        let (Stage { plan, cost, .. }, graph) = (&self.stages[self.depth], &choices.graph);
        let gap = i128::from(context.ub(self.total)) - cost;
        detours.load(flow, plan, choices.alive(context), gap + 1);
        for _ in 0..graph.rights() {
            let target = self.next_target;
            self.next_target = (target + 1) % graph.rights();
            let is_open_mate =
                |&edge: &usize| plan.mate(graph.left(edge)) == Some(edge) && !context.is_true(choices.atoms[edge]);
            let holders: Vec<usize> = graph.edges_of_right(target).filter(is_open_mate).collect();
            let mut spent = graph.edges_of_right(target).len();
            if !holders.is_empty() {
                let lengths = detours.towards(target);
                for (edge, reduced) in holders.iter().flat_map(|&mate| flow.reduced_costs(plan, graph.left(mate))) {
                    spent += 1;
                    if reduced + lengths[graph.right(edge)] > gap {
                        context.infer_lazily(!choices.atoms[edge], edge as u32)?;
                    }
                }
            }
            spent += detours.take_work();
            context.charge(spent);
            *work += spent;
            if *work > most_work {
                break;
            }
        }
        Ok(())
    }

    /// Makes `repriced` the plan at `depth`, with prices under which `edge` has a reduced cost above `gap`.
    fn reprice(&mut self, depth: usize, edge: usize, gap: i128, past: &Past) {
        let (Stage { plan, cost, .. }, graph) = (&self.stages[depth], &self.choices.graph);
        let mate = plan.mate(graph.left(edge)).expect("a plan that removes edges is complete");
        self.detours.load(&self.flow, plan, self.choices.alive(past), gap + 1 - self.flow.reduced_cost(plan, edge));
        self.repriced.plan.copy_from(plan);
        self.repriced.plan.add_detours(self.detours.towards(graph.right(mate)));
        (self.repriced.cost, self.repriced.has_savings) = (*cost, false);
        past.charge(self.detours.take_work());
    }

    /// Appends why the edges with savings are dead, but for those of `skipped` and those that `slack`
    /// pays for. Returns the slack that is left. Without a `depth`, the plan is `repriced`.
    fn explain_savings(
        &mut self,
        depth: Option<usize>,
        skipped: Option<usize>,
        slack: i128,
        past: &Past,
        out: &mut Vec<Atom>,
    ) -> i128 {
        let CostBound { choices, flow, allowances, .. } = self;
        let Stage { plan, savings, has_savings, .. } = depth.map_or(&mut self.repriced, |k| &mut self.stages[k]);
        if !std::mem::replace(has_savings, true) {
            let edges = (0..choices.xs.len()).flat_map(|left| flow.reduced_costs(plan, left));
            past.charge(choices.atoms.len());
            savings.clear();
            savings.extend(edges.filter(|&(_, reduced)| reduced < 0).map(|(edge, reduced)| (-reduced, edge)));
            savings.sort_unstable();
        }
        // A variable chooses one edge, so it can save no more than its greatest allowed saving.
        let mut slack = Slack(slack);
        past.charge(allowances.len() + savings.len());
        allowances.fill(0);
        self.unpaid.clear();
        for &(saving, edge) in savings.iter() {
            let left = choices.graph.left(edge);
            if Some(left) == skipped {
                continue;
            } else if slack.pays(saving - allowances[left]) {
                allowances[left] = saving;
            } else {
                self.unpaid.push(edge);
            }
        }
        self.unpaid.sort_unstable();
        for edges in self.unpaid.chunk_by(|&a, &b| choices.graph.left(a) == choices.graph.left(b)) {
            let left = choices.graph.left(edges[0]);
            choices.explain_dead(left, edges.iter().copied(), plan.mate(left), past, out);
        }
        slack.0
    }
}

impl Propagator for CostBound {
    fn name(&self) -> &'static str {
        "cost_flow"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.choices.subscribe(subscriptions, self.frequency);
        subscriptions.upper_bound(self.total);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.depth = context.get(self.depth_cell) as usize;
        // Nothing else enforces the total, so a full assignment is always checked.
        let is_due = self.frequency == Frequency::Always || self.throttle.is_due() || context.domains().level() == 0;
        if !is_due && !self.is_assigned(context) {
            return Ok(());
        }
        let (mut work, mut removed) = (self.choices.xs.len(), 0);
        let outcome = self.filter(context, &mut work, &mut removed);
        work += self.flow.take_work();
        context.charge(work);
        self.throttle.record_filtering(work, outcome, removed > 0);
        outcome?;
        let stage = &self.stages[self.depth];
        // A plan that a run has left unfinished, or that its own removals have broken, proves nothing.
        if !stage.plan.is_intact(self.choices.alive(context)) || stage.cost > context.ub(self.total).into() {
            return Ok(());
        }
        let Some(mut throttle) = self.detour_throttle else {
            return self.filter_by_detours(context, usize::MAX, &mut 0);
        };
        let (mut work, mut outcome, events) = (0, Ok(()), context.domains().trail().len());
        // Not even the root is exempt: search returns to it after every solution.
        if throttle.is_due() {
            outcome = self.filter_by_detours(context, context.parameters().detour_work, &mut work);
            let has_pruned = context.domains().trail().len() > events;
            throttle.record(work, f64::from(has_pruned) * context.parameters().detour_reward);
        }
        self.detour_throttle = Some(throttle);
        outcome
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        // A stage that has been undone was made after every inference that still stands.
        let depth = self.stages[..=self.depth].partition_point(|stage| stage.position <= past.position()) - 1;
        let Stage { plan, cost, .. } = &self.stages[depth];
        if payload == TOTAL {
            self.explain_savings(Some(depth), None, cost - i128::from(self.total.bound_in(needed)), past, out);
            return;
        }
        let (edge, ub) = (payload as usize, past.ub(self.total));
        let gap = i128::from(ub) - cost;
        let (mut depth, mut slack) = (Some(depth), self.flow.reduced_cost(plan, edge) - gap - 1);
        if let Some(depth) = depth.take_if(|_| slack < 0) {
            self.reprice(depth, edge, gap, past);
            slack = self.flow.reduced_cost(&self.repriced.plan, edge) - gap - 1;
        }
        let slack = self.explain_savings(depth, Some(self.choices.graph.left(edge)), slack, past, out);
        out.push(self.total.at_most((i128::from(ub) + slack).min(past.root().ub(self.total).into()) as i64));
    }

    fn has_hints(&self) -> bool {
        self.is_minimised
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        let plan = &self.stages[domains.get(self.depth_cell) as usize].plan;
        domains.charge(self.order.len());
        let chosen = self.order.iter().filter_map(|&left| plan.mate(left));
        chosen.map(|edge| self.choices.atoms[edge]).find(|&atom| domains.is_open(atom))
    }
}
