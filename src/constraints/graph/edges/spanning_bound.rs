//! A lower bound on the weight of a spanning tree or forest: the lightest spanning tree of the graph with a hub,
//! which has a free edge to each node that may head a tree.
//!
//! An edge is removed if swapping it in would pass the limit, and chosen if swapping it out would (Régin, CPAIOR
//! 2008). Other rows over the same edges are priced into the costs by subgradient steps, as in Held and Karp's bound.
//! Without such rows, a spanning tree under an upper limit is domain consistent.
//!
//! An explanation rebuilds the tree at the prices of the time, with the opposite of the inference assumed. It keeps
//! the removed edges that would have lightened the tree and the chosen edges that have a lighter replacement, less
//! what the slack can spare. Each tree costs O(m log m).

use std::ops::Range;
use std::sync::Arc;

use super::hints::first_open;
use super::side_rows::{EdgeSum, MOST_WEIGHT, SideRows};
use crate::algorithms::graph::{Graph, LightestTree};
use crate::algorithms::slack::{Premise, relax_reason};
use crate::engine::{
    Atom, Bounds, Change, Context, Domains, GraphVar, Int, Outcome, Past, Priority, Propagator, Subscriptions,
    TrailedInt, TrailedVec,
};
use crate::lowering::Builder;
use crate::lowering::structure::EdgeCostRow;

struct Inference {
    /// The edge and the value that it cannot have, unless the inference is on the total.
    refuted: Option<(usize, bool)>,
    /// The start of the run on the trail.
    position: usize,
    prices: Range<usize>,
}

pub struct SpanningBound {
    graph: Arc<GraphVar>,
    /// The edges of the graph, and then the hub's.
    rooted: Graph,
    scaled: Vec<i64>,
    scale: i64,
    total: Int,
    has_hints: bool,
    sides: SideRows,
    /// The work of one subgradient step.
    size: usize,
    costs: Vec<i64>,
    tree: LightestTree,
    tree_cost: i64,
    /// `tree` is that of the latest run on this branch exactly if `stamped` holds `stamp`.
    stamp: i64,
    stamped: TrailedInt,
    /// The nonzero prices of the runs on this branch. The latest start at `latest_prices`.
    prices: TrailedVec<(usize, i64)>,
    latest_prices: TrailedInt,
    best_prices: Vec<i64>,
    inferences: TrailedVec<Inference>,
    losses: Vec<Premise<i64, usize>>,
    is_available: Vec<bool>,
}

impl SpanningBound {
    pub fn post(
        builder: &mut Builder,
        graph: &Arc<GraphVar>,
        heads: Vec<usize>,
        row: &EdgeCostRow,
        sides: Vec<EdgeSum>,
    ) {
        let rooted = Graph::clone(&graph.with_hub(heads.into_iter().map(|node| (node, Atom::TRUE))));
        let magnitude: i64 = row.weights.iter().map(|weight| weight.abs()).sum();
        let scale = (MOST_WEIGHT / magnitude.max(1)).min(builder.parameters().spanning_scale);
        let mut scaled: Vec<i64> = row.weights.iter().map(|weight| weight * scale).collect();
        scaled.resize(rooted.arc_count(), 0);
        let sides = SideRows::new(builder, sides);
        let bound = SpanningBound {
            graph: graph.clone(),
            costs: scaled.clone(),
            scaled,
            scale,
            total: row.total,
            has_hints: row.guides_search,
            size: 4 * rooted.arc_count() + sides.size(),
            tree: LightestTree::new(&rooted),
            tree_cost: 0,
            stamp: 1,
            stamped: builder.new_trailed_int(0),
            prices: builder.new_trailed_vec(),
            latest_prices: builder.new_trailed_int(0),
            best_prices: sides.prices.clone(),
            inferences: builder.new_trailed_vec(),
            losses: Vec::with_capacity(rooted.arc_count()),
            is_available: vec![false; rooted.arc_count()],
            sides,
            rooted,
        };
        builder.add(bound);
    }

    /// The greatest scaled bound that a total of `most` allows.
    fn limit(&self, most: i64) -> i64 {
        most.clamp(-MOST_WEIGHT / self.scale - 1, MOST_WEIGHT / self.scale) * self.scale
    }

    fn latest_prices(&self, domains: &Domains) -> Range<usize> {
        domains.get(self.latest_prices) as usize..self.prices.as_slice(domains).len()
    }

    fn load_prices(&mut self, domains: &Domains, range: Range<usize>) {
        self.sides.prices.fill(0);
        self.prices.as_slice(domains)[range].iter().for_each(|&(row, price)| self.sides.prices[row] = price);
    }

    fn save_prices(&mut self, context: &mut Context) {
        context.put(self.latest_prices, self.prices.as_slice(context.domains()).len() as i64);
        for (row, &price) in self.sides.prices.iter().enumerate().filter(|entry| *entry.1 > 0) {
            self.prices.push(context, (row, price));
        }
    }

    /// Builds the tree at the present prices, and returns the scaled bound if there is a tree.
    fn evaluate(&mut self, bounds: &impl Bounds, assumed: Option<(usize, bool)>) -> Option<i64> {
        self.stamp += 1;
        self.costs.copy_from_slice(&self.scaled);
        self.sides.add_to_costs(&mut self.costs);
        self.tree_cost = self.tree.run(&self.rooted, &self.costs, |edge| match assumed {
            Some((refuted, value)) if refuted == edge => Some(value),
            _ => self
                .graph
                .arcs
                .get(edge)
                .copied()
                .filter(|&atom| !bounds.is_open(atom))
                .map(|atom| bounds.is_true(atom)),
        })?;
        Some(self.tree_cost + self.sides.constant(bounds))
    }

    /// Improves the prices, and leaves the tree of the best ones.
    fn optimise(&mut self, context: &mut Context, limit: i64) -> Option<i64> {
        let parameters = context.parameters();
        let (steps, patience) = match context.domains().level() {
            0 => (parameters.spanning_root_steps, parameters.spanning_root_patience),
            _ => (parameters.spanning_steps, parameters.spanning_patience),
        };
        let (steps, growth) = (steps.min(parameters.spanning_work / self.size), parameters.spanning_step_growth);
        self.load_prices(context.domains(), self.latest_prices(context.domains()));
        self.best_prices.copy_from_slice(&self.sides.prices);
        let mut bound = self.evaluate(context, None)?;
        let (mut best, mut failures) = (bound, 0);
        let mean_cost = self.scaled.iter().map(|cost| cost.abs()).sum::<i64>() / self.scaled.len() as i64;
        let mut aim = mean_cost.min(limit - best).max(self.scale) as f64;
        for _ in 0..steps {
            let gain = aim + (best - bound) as f64;
            if best > limit || aim * 64.0 < self.scale as f64 || !self.sides.step(context, |e| self.tree.has(e), gain) {
                break;
            }
            context.charge(self.size);
            bound = self.evaluate(context, None)?;
            if bound > best {
                (best, failures, aim) = (bound, 0, aim * growth);
                self.best_prices.copy_from_slice(&self.sides.prices);
            } else if failures == patience {
                (failures, aim) = (0, aim / 2.0);
            } else {
                failures += 1;
            }
        }
        if self.sides.prices != self.best_prices {
            self.sides.prices.copy_from_slice(&self.best_prices);
            self.evaluate(context, None)?;
        }
        self.save_prices(context);
        Some(best)
    }

    fn infer(&mut self, context: &mut Context, atom: Atom, refuted: Option<(usize, bool)>, position: usize) -> Outcome {
        let prices = self.latest_prices(context.domains());
        self.inferences.infer(context, atom, Inference { refuted, position, prices })
    }

    fn filter(&mut self, context: &mut Context, gap: i64, position: usize) -> Outcome {
        let (least, most) = self.costs.iter().fold((0, 0), |(least, most), &cost| (cost.min(least), cost.max(most)));
        if most - least <= gap {
            return Ok(());
        }
        context.charge(self.size);
        let start = context.domains().before(position);
        self.tree.refix(&self.rooted, &self.costs, |edge| {
            self.graph.arcs.get(edge).copied().is_some_and(|a| start.is_true(a))
        });
        self.tree.find_replacements(&self.rooted, &self.costs, |edge| {
            self.graph.arcs.get(edge).copied().is_none_or(|a| !start.is_false(a))
        });
        for edge in 0..self.graph.arc_count() {
            let (atom, is_used) = (self.graph.arcs[edge], self.tree.has(edge));
            if !context.is_open(atom) {
                continue;
            }
            let swap = if is_used {
                self.tree.replacement(edge).map(|other| self.costs[other] - self.costs[edge])
            } else {
                self.tree.displaced_by(&self.rooted, edge).map(|other| self.costs[edge] - self.costs[other])
            };
            if swap.is_some_and(|extra| extra > gap) {
                self.infer(context, if is_used { atom } else { !atom }, Some((edge, !is_used)), position)?;
            }
        }
        Ok(())
    }

    /// Appends the decided edges without which the latest tree could be lighter by more than `slack`.
    fn explain_tree(&mut self, past: &Past, assumed: Option<usize>, slack: i64, out: &mut Vec<Atom>) {
        let edges = || (0..self.graph.arc_count()).map(|edge| (edge, self.graph.arcs[edge]));
        let decided = || edges().filter(|&(edge, atom)| Some(edge) != assumed && past.root().is_open(atom));
        self.is_available.fill(true);
        edges().for_each(|(edge, atom)| self.is_available[edge] = Some(edge) != assumed && !past.is_false(atom));
        for (edge, _) in decided().filter(|&(_, atom)| past.is_false(atom)) {
            let loss =
                self.tree.displaced_by(&self.rooted, edge).map_or(0, |other| self.costs[other] - self.costs[edge]);
            self.losses.push(Premise::whole(loss.max(0), edge));
        }
        let slack = relax_reason(&mut self.losses, slack, |edge, _| out.push(!self.graph.arcs[edge]));
        self.losses.drain(..).for_each(|dropped| self.is_available[dropped.item] = true);
        self.tree.find_replacements(&self.rooted, &self.costs, |edge| self.is_available[edge]);
        for (edge, _) in decided().filter(|&(_, atom)| past.is_true(atom)) {
            let loss = self.tree.replacement(edge).map_or(0, |other| self.costs[edge] - self.costs[other]);
            self.losses.push(Premise::whole(loss.max(0), edge));
        }
        relax_reason(&mut self.losses, slack, |edge, _| out.push(self.graph.arcs[edge]));
        self.losses.clear();
    }
}

impl Propagator for SpanningBound {
    fn name(&self) -> &'static str {
        "spanning_bound"
    }

    /// After the propagators of the shape, so that a tree exists.
    fn priority(&self) -> Priority {
        Priority::Relaxation
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        self.sides.subscribe(subscriptions);
        subscriptions.upper_bound(self.total);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        let (limit, position) = (self.limit(context.ub(self.total)), context.domains().trail().len());
        let agrees = |change| match change {
            Change::ArcChosen(edge) => self.tree.has(edge),
            Change::ArcRemoved(edge) => !self.tree.has(edge),
            Change::NodeChosen(_) | Change::NodeRemoved(_) => true,
        };
        let is_intact = context.get(self.stamped) == self.stamp && view.changes().all(agrees);
        let bound = if is_intact {
            context.charge(self.costs.len());
            self.tree_cost + self.sides.constant(context)
        } else {
            context.charge(self.size);
            let Some(bound) = self.optimise(context, limit) else { return Ok(()) };
            context.put(self.stamped, self.stamp);
            bound
        };
        let least = -(-bound).div_euclid(self.scale);
        self.infer(context, self.total.at_least(least), None, position)?;
        self.filter(context, limit - bound, position)
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Inference { refuted, position, ref prices } = self.inferences[payload];
        let past = past.domains().before(position);
        self.load_prices(past.domains(), prices.clone());
        let bound = self.evaluate(&past, refuted).expect("an inference comes from a swap of edges");
        let most = if refuted.is_some() { past.ub(self.total) } else { self.total.bound_in(needed) - 1 };
        out.extend(refuted.map(|_| past.ub_atom(self.total)));
        past.charge(2 * self.size);
        self.sides.explain(&past, out);
        self.explain_tree(&past, refuted.map(|(edge, _)| edge), bound - self.limit(most) - 1, out);
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    /// The tree's edges, cheapest first, and then no others.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        if domains.get(self.stamped) != self.stamp {
            self.load_prices(domains, self.latest_prices(domains));
            domains.charge(self.size);
            self.evaluate(domains, None)?;
        }
        let used = self.tree.edges().filter_map(|edge| self.graph.arcs.get(edge).copied());
        first_open(used.chain(self.graph.arcs.iter().map(|&atom| !atom)), domains)
    }
}
