//! A `circuit` with so many arcs that a literal for each would cost gigabytes. Its successors, and what is looked up
//! from them in constant arrays, are filtered by their bounds alone.
//!
//! That is enough to check and repair the tours of local search. It gives no useful bound on their cost.

use std::sync::Arc;

use fastrand::Rng;
use hashbrown::HashSet;

use super::lookups::Lookup;
use crate::algorithms::arrangement::inserted_tour;
use crate::constraints::matching::wide_values;
use crate::engine::{Atom, Bounds, Context, Domains, GraphVar, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::heuristics::Construction;
use crate::lowering::Builder;
use crate::lowering::structure::Circuit;
use crate::model::IntSet;

/// Posts the circuit and its lookups, unless another lookup needs the literals anyway. Adds the numbers of the lookups'
/// calls to `lowered`. The atom of an arc in the graph that it returns only follows from the arc. Without a lookup, nothing
/// costs or accumulates along the arcs, and they are not listed.
pub fn post(
    builder: &mut Builder,
    successors: Vec<Int>,
    first: i64,
    lowered: &mut Vec<usize>,
) -> Option<Option<Circuit>> {
    let vars: HashSet<_> = successors.iter().map(|x| x.var.positive()).collect();
    let mut lookups = Lookup::all(builder);
    lookups.retain(|lookup| vars.contains(&lookup.index.var.positive()) && !builder.is_fixed(lookup.index));
    if !lookups.iter().all(Lookup::is_constant) {
        return None;
    }
    let (n, nodes) = (successors.len(), successors.iter().map(|&x| x + -first).collect::<Vec<Int>>());
    nodes.iter().for_each(|&x| builder.restrict(x, 0, n as i64 - 1));
    wide_values(builder, &nodes, &IntSet::EMPTY);
    builder.add(NoSubtour { successors: nodes.clone(), before: Vec::new(), reason: Vec::new() });
    if lookups.is_empty() {
        add_construction(builder, nodes);
        return Some(None);
    }
    for lookup in lookups {
        let cells: Vec<i64> = (0..).map_while(|index| lookup.cell(index)).map(|cell| cell.term().1).collect();
        builder.restrict(lookup.index, 0, cells.len() as i64 - 1);
        builder.add(CellByBounds { index: lookup.index, result: lookup.result, cells, supports: [0; 2] });
        lowered.push(lookup.call);
    }
    let arcs = nodes.iter().enumerate().flat_map(|(tail, &x)| {
        let heads: Vec<i64> = builder.domain(x).intersection(&IntSet::range(0, n as i64 - 1)).iter().collect();
        heads
            .into_iter()
            .filter(move |&head| head != tail as i64)
            .map(move |head| (tail, head as usize, x.at_least(head)))
    });
    Some(Some(Circuit { graph: Arc::new(GraphVar::new(vec![Atom::TRUE; n], arcs)), successors, first }))
}

fn add_construction(builder: &mut Builder, nodes: Vec<Int>) {
    let heads: Vec<IntSet> = nodes.iter().map(|&x| builder.domain(x)).collect();
    builder.add_heuristic(Construction::new("insertion", move |domains: &Domains, rng: &mut Rng| {
        let allows = |tail: usize, head: usize| {
            domains.charge(10);
            (domains.lb(nodes[tail])..=domains.ub(nodes[tail])).contains(&(head as i64))
                && heads[tail].contains(head as i64)
        };
        nodes.iter().zip(inserted_tour(nodes.len(), allows, rng)).map(|(&x, head)| (x, head as i64)).collect()
    }));
}

/// A chain of fixed successors may not close before it holds every node. A run costs O(n).
///
/// The successors are distinct by another propagator, which runs first.
struct NoSubtour {
    successors: Vec<Int>,
    before: Vec<Option<usize>>,
    reason: Vec<Atom>,
}

impl NoSubtour {
    /// Follows the chain back from `last`, and keeps the successor of `last` from being its first node.
    fn inspect(&mut self, context: &mut Context, last: usize) -> Outcome {
        let (x, mut start) = (self.successors[last], last);
        self.reason.clear();
        while let Some(earlier) = self.before[start].take().filter(|&earlier| earlier != last) {
            self.reason.extend([
                self.successors[earlier].at_least(start as i64),
                self.successors[earlier].at_most(start as i64),
            ]);
            start = earlier;
        }
        let is_short = self.reason.len() / 2 + 1 < self.successors.len();
        let sides = [(x, start as i64), (-x, -(start as i64))];
        let Some((side, closing)) = sides.into_iter().find(|&(side, closing)| is_short && context.lb(side) == closing)
        else {
            return Ok(());
        };
        self.reason.push(side.at_least(closing));
        context.infer(side.at_least(closing + 1), &self.reason)
    }
}

impl Propagator for NoSubtour {
    fn name(&self) -> &'static str {
        "circuit_by_bounds"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.successors.iter().for_each(|&x| subscriptions.bounds(x));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let n = self.successors.len();
        context.charge(2 * n);
        let (fixed, open): (Vec<usize>, Vec<usize>) = (0..n).partition(|&node| context.is_fixed(self.successors[node]));
        self.before.clear();
        self.before.resize(n, None);
        fixed.iter().for_each(|&node| self.before[context.lb(self.successors[node]) as usize] = Some(node));
        open.into_iter().try_for_each(|last| self.inspect(context, last))?;
        // The arcs that no open chain has used up form cycles.
        fixed
            .into_iter()
            .try_for_each(|last| if self.before[last].is_some() { self.inspect(context, last) } else { Ok(()) })
    }
}

/// `result = cells[index]`, bounds consistent. A run that narrows anything costs the width of the index.
struct CellByBounds {
    index: Int,
    result: Int,
    cells: Vec<i64>,
    /// The indices that last gave the least and the greatest result.
    supports: [i64; 2],
}

impl Propagator for CellByBounds {
    fn name(&self) -> &'static str {
        "element_by_bounds"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.bounds(self.index);
        subscriptions.bounds(self.result);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let CellByBounds { index, result, .. } = *self;
        let (from, to, allowed) = (context.lb(index), context.ub(index), context.lb(result)..=context.ub(result));
        let gives = |k: i64, value: &i64| (from..=to).contains(&k) && self.cells[k as usize] == *value;
        if [from, to].iter().all(|&k| allowed.contains(&self.cells[k as usize]))
            && gives(self.supports[0], allowed.start())
            && gives(self.supports[1], allowed.end())
        {
            return Ok(());
        }
        context.charge((to - from) as usize / 4 + 1);
        let (mut indices, mut values) = ((i64::MAX, i64::MIN), ((i64::MAX, 0), (i64::MIN, 0)));
        for (k, &cell) in
            (from..).zip(&self.cells[from as usize..=to as usize]).filter(|entry| allowed.contains(entry.1))
        {
            (indices, values) = ((indices.0.min(k), k), (values.0.min((cell, k)), values.1.max((cell, k))));
        }
        let bounds = [context.lb_atom(index), context.ub_atom(index), context.lb_atom(result), context.ub_atom(result)];
        if indices.0 > indices.1 {
            return context.fail(&bounds);
        }
        self.supports = [values.0.1, values.1.1];
        let reason = if from == to { &bounds[..2] } else { &bounds };
        let narrowed = [
            index.at_least(indices.0),
            index.at_most(indices.1),
            result.at_least(values.0.0),
            result.at_most(values.1.0),
        ];
        narrowed.into_iter().try_for_each(|atom| context.infer(atom, reason))
    }
}
