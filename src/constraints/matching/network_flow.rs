//! `network_flow_cost`, as one minimum-cost flow (Downing, Feydy and Stuckey, CPAIOR 2012).
//!
//! Presolve writes the equations, which alone enforce it. This adds what they imply together, as often as that pays: a
//! cut that lets too little through fails, the total is at least the cheapest flow's, and reduced costs bound the arcs.

use crate::algorithms::flow::{DEAREST_FLOW, Shipment, Transshipment};
use crate::algorithms::graph::Graph;
use crate::algorithms::slack::{Premise, relax_reason};
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions, Throttle};
use crate::lowering::Builder;
use crate::model::Args;

struct NetworkFlow {
    network: Transshipment,
    flows: Vec<Int>,
    total: Int,
}

pub fn post(builder: &mut Builder, args: &Args) {
    let (supplies, costs, flows, total) = (args.ints(2), args.ints(3), builder.ints(args, 4), builder.int(args, 5));
    let reach = |(&x, cost): (&Int, &i64)| (1 + builder.ub(x).max(-builder.lb(x))).saturating_mul(1 + cost.abs());
    let size = flows
        .iter()
        .zip(&costs)
        .map(reach)
        .chain(supplies.iter().map(|supply| supply.abs()))
        .fold(0, i64::saturating_add);
    if supplies.iter().map(|&supply| i128::from(supply)).sum::<i128>() != 0 {
        return builder.clause(&[]);
    } else if size >= DEAREST_FLOW {
        return;
    }
    let arcs = args.ints(0).into_iter().zip(args.ints(1)).map(|(from, to)| (from as usize - 1, to as usize - 1));
    let graph = Graph::new(supplies.len(), arcs);
    let is_maximised = builder.objective.is_some_and(|objective| objective.var == -total.var);
    let (sign, total) = if is_maximised { (-1, -total) } else { (1, total) };
    let network = Transshipment::new(graph, costs.iter().map(|cost| sign * cost).collect(), supplies);
    builder.add_throttled(NetworkFlow { network, flows, total }, Throttle::new(builder.parameters()));
}

impl NetworkFlow {
    fn blocking_bounds(&self, context: &Context) -> Vec<Atom> {
        let crossing = |(arc, &flow): (usize, &Int)| {
            let (tail, head) = self.network.graph.ends(arc);
            let is_leaving = self.network.is_reached(tail);
            (is_leaving != self.network.is_reached(head))
                .then(|| context.lb_atom(if is_leaving { -flow } else { flow }))
        };
        self.flows.iter().enumerate().filter_map(crossing).collect()
    }

    /// The total is `least`, plus the reduced cost for each unit that a flow lies off its bound.
    fn bound_by_prices(&self, context: &mut Context, least: i64) -> Outcome {
        let priced = self.flows.iter().enumerate().map(|(arc, &flow)| (self.network.reduced_cost(arc), flow));
        let terms =
            priced.filter(|term| term.0 != 0).map(|(cost, flow)| (cost.abs(), if cost > 0 { flow } else { -flow }));
        let (root, most) = (context.domains().root(), context.ub(self.total));
        let premise = |(weight, x): (i64, Int)| Premise {
            loss: weight.saturating_mul(context.lb(x) - root.lb(x)),
            item: context.lb_atom(x),
            weight,
        };
        let (mut premises, mut reason) = (terms.clone().map(premise).collect(), Vec::new());
        let bound = least.min(most + 1);
        relax_reason(&mut premises, least - bound, |atom: Atom, steps| {
            reason.push(atom.var.at_least(atom.bound - steps))
        });
        let caps = terms.map(|(weight, x)| x.at_most(context.lb(x) + (most - bound) / weight));
        let caps: Vec<Atom> = caps.filter(|&cap| !context.is_true(cap)).collect();
        context.infer(self.total.at_least(bound), &reason)?;
        if caps.is_empty() {
            return Ok(());
        }
        reason.push(self.total.at_most(most));
        let shared = context.share_reason(&reason);
        caps.into_iter().try_for_each(|cap| context.infer_shared(cap, shared))
    }
}

impl Propagator for NetworkFlow {
    fn name(&self) -> &'static str {
        "network_flow"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.upper_bound(self.total);
        self.flows.iter().for_each(|&flow| subscriptions.bounds(flow));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let bounds: Vec<(i64, i64)> = self.flows.iter().map(|&flow| (context.lb(flow), context.ub(flow))).collect();
        let shipment = self.network.solve(&bounds, context.parameters().network_flow_work);
        context.charge(std::mem::take(&mut self.network.work));
        match shipment {
            Shipment::Cheapest(least) => self.bound_by_prices(context, least),
            Shipment::Blocked => context.fail(&self.blocking_bounds(context)),
            Shipment::Unfinished => Ok(()),
        }
    }
}
