//! The nonlinear invariants: the most arcs of a graph without parallel ones, given its nodes and one more count.

use hashbrown::HashSet;

use crate::engine::{Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::lowering::structure::{Count, CountedGraph};

/// Of `n` nodes and a count `k <= n`. It rises with `n`, and falls with `k`.
type MostArcs = fn(i64, i64) -> i64;

const INVARIANTS: [(Count, MostArcs); 4] = [
    // All components but one are single nodes with loops.
    (Count::Components, |n, k| (n - k.max(1) + 1).pow(2) + k.max(1) - 1),
    // Likewise, with all arcs between them that keep to one order.
    (Count::StrongComponents, |n, k| (n - k.max(1) + 1) * n + k * (k - 1) / 2),
    (Count::Sinks, |n, k| (n - k) * n),
    (Count::Sources, |n, k| (n - k) * n),
];

struct Density {
    arcs: Int,
    nodes: Int,
    count: Int,
    most_arcs: MostArcs,
}

pub fn post(builder: &mut Builder, counted: &CountedGraph) {
    let (Some(nodes), Some(arcs)) = (counted.count(Count::Nodes), counted.count(Count::Arcs)) else { return };
    let mut pairs = HashSet::new();
    if counted.graph.triples().all(|(tail, head, _)| pairs.insert((tail, head))) {
        for (kind, most_arcs) in INVARIANTS {
            counted.count(kind).into_iter().for_each(|count| builder.add(Density { arcs, nodes, count, most_arcs }));
        }
    }
}

impl Propagator for Density {
    fn name(&self) -> &'static str {
        "graph density"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        [self.arcs, -self.nodes, self.count].into_iter().for_each(|x| subscriptions.lower_bound(x));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let Density { arcs, nodes, count, most_arcs } = *self;
        let (m, n, k) = (context.lb(arcs), context.ub(nodes), context.lb(count));
        let most = |n: i64, k: i64| if k > n { -1 } else { most_arcs(n, k) };
        context.infer(arcs.at_most(most(n, k)), &[nodes.at_most(n), count.at_least(k)])?;
        let (few, many) = (context.lb(nodes), context.ub(count));
        let fewest = (few..=n).find(|&n| most(n, k) >= m).unwrap_or(n + 1);
        let highest = (k..=many).rfind(|&k| most(n, k) >= m).unwrap_or(k - 1);
        context.charge(1 + (fewest - few + many - highest).max(0) as usize);
        context.infer(nodes.at_least(fewest), &[arcs.at_least(m), count.at_least(k)])?;
        context.infer(count.at_most(highest), &[arcs.at_least(m), nodes.at_most(n)])
    }
}
