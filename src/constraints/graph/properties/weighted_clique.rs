//! `weighted_clique`: a clique, and the weight of its nodes and edges.
//!
//! One propagator bounds the total from above, and another, with the weights negated, from below. In each:
//! 1. A chosen node removes the nodes that it is not adjacent to.
//! 2. The total is at most the chosen weight, plus the bound of `WeightedColouring` on the open nodes.
//! 3. An open node is removed if the bound through it falls short of the total.
//!
//! The reason is the chosen nodes, and the removed ones that are adjacent to all of them and could add weight.

use std::cmp::Reverse;

use crate::algorithms::graph::WeightedColouring;
use crate::constraints::cliques;
use crate::constraints::graph::arguments::ends;
use crate::engine::{Atom, Bounds, Context, Domains, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::model::Args;

const NOT_OPEN: usize = usize::MAX;

#[derive(Default)]
struct WeightedGraph {
    /// With their loops.
    weights: Vec<i64>,
    /// By node, ascending: each neighbour, and the weight of all edges to it.
    neighbours: Vec<Vec<(usize, i64)>>,
}

struct WeightedClique {
    nodes: Vec<Atom>,
    graph: WeightedGraph,
    total: Int,
    is_maximised: bool,
    /// By node: the weight of its positive edges.
    prospects: Vec<i64>,
    has_positive_weight: bool,
    /// By node: how many chosen neighbours it has, and its weight with the edges to them.
    links: Vec<usize>,
    gains: Vec<i64>,
    chosen: Vec<usize>,
    /// The open nodes that are adjacent to every chosen one, and each node's place among them.
    open: Vec<usize>,
    places: Vec<usize>,
    colouring: WeightedColouring,
    /// The open node with the highest bound through it, in the latest run.
    best: Option<usize>,
    reason: Vec<Atom>,
}

impl WeightedGraph {
    fn read(args: &Args, sign: i64) -> WeightedGraph {
        let mut weights: Vec<i64> = args.ints(3).iter().map(|weight| sign * weight).collect();
        let mut neighbours = vec![Vec::new(); weights.len()];
        for ((a, b), weight) in ends(args, 0).zip(args.ints(4)) {
            if a == b {
                weights[a] += sign * weight;
            } else {
                neighbours[a].push((b, sign * weight));
                neighbours[b].push((a, sign * weight));
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup_by(|next, kept| {
                kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
                next.0 == kept.0
            });
        }
        WeightedGraph { weights, neighbours }
    }

    fn joins(&self, a: usize, b: usize) -> bool {
        self.neighbours[a].binary_search_by_key(&b, |link| link.0).is_ok()
    }
}

pub fn post(builder: &mut Builder, args: &Args) {
    let (nodes, total) = (builder.atoms(args, 2), builder.int(args, 5));
    if args.ints(4).iter().all(|&weight| weight <= 0) {
        cliques::record_weighted(builder, ends(args, 0).collect(), nodes.clone(), args.ints(3), total);
    }
    for (sign, total) in [(1, total), (-1, -total)] {
        let (graph, n) = (WeightedGraph::read(args, sign), nodes.len());
        let prospects: Vec<i64> =
            graph.neighbours.iter().map(|list| list.iter().map(|link| link.1.max(0)).sum()).collect();
        builder.add(WeightedClique {
            nodes: nodes.clone(),
            total,
            is_maximised: builder.objective.is_some_and(|objective| objective.var == -total.var),
            has_positive_weight: prospects.iter().chain(&graph.weights).any(|&weight| weight > 0),
            prospects,
            graph,
            links: vec![0; n],
            gains: vec![0; n],
            chosen: Vec::new(),
            open: Vec::new(),
            places: vec![NOT_OPEN; n],
            colouring: WeightedColouring::default(),
            best: None,
            reason: Vec::new(),
        });
    }
}

impl WeightedClique {
    /// Returns the chosen weight.
    fn read_chosen(&mut self, context: &mut Context) -> i64 {
        self.chosen.clear();
        self.chosen.extend((0..self.nodes.len()).filter(|&node| context.is_true(self.nodes[node])));
        self.links.fill(0);
        self.gains.copy_from_slice(&self.graph.weights);
        let mut weight = 0;
        for &node in &self.chosen {
            weight += self.gains[node];
            self.links[node] += 1;
            for &(next, edge) in &self.graph.neighbours[node] {
                self.links[next] += 1;
                self.gains[next] += edge;
            }
            context.charge(self.graph.neighbours[node].len());
        }
        context.charge(4 * self.nodes.len());
        weight
    }

    fn remove_strangers(&self, context: &mut Context) -> Outcome {
        for node in (0..self.nodes.len()).filter(|&node| self.links[node] < self.chosen.len()) {
            if !context.is_false(self.nodes[node])
                && let Some(&other) = self.chosen.iter().find(|&&other| other != node && !self.graph.joins(node, other))
            {
                context.infer(!self.nodes[node], &[self.nodes[other]])?;
            }
        }
        Ok(())
    }

    /// Lists the open nodes, and the reason for whatever follows from them.
    fn read_open(&mut self, context: &Context) {
        self.reason.clear();
        self.open.drain(..).for_each(|node| self.places[node] = NOT_OPEN);
        let mut chosen = self.chosen.iter().peekable();
        for node in (0..self.nodes.len()).filter(|&node| self.links[node] == self.chosen.len()) {
            if chosen.next_if_eq(&&node).is_some() {
                self.reason.push(self.nodes[node]);
            } else if !context.is_false(self.nodes[node]) {
                self.open.push(node);
            } else if self.gains[node] + self.prospects[node] > 0 {
                self.reason.push(!self.nodes[node]);
            }
        }
    }

    /// What the open nodes can add, and by place, what they can add with that one among them.
    fn bound_open(&mut self, context: &mut Context) -> (i64, Vec<i64>) {
        let WeightedClique { graph, open, places, gains, colouring, .. } = self;
        if !self.has_positive_weight {
            return (0, open.iter().map(|&node| gains[node]).collect());
        }
        open.sort_by_key(|&node| Reverse(gains[node]));
        open.iter().enumerate().for_each(|(place, &node)| places[node] = place);
        let later = |node: usize| {
            let list = &graph.neighbours[node];
            let list = list[list.partition_point(|link| link.0 < node)..].iter();
            list.map(|&(next, weight)| (places[next], weight)).filter(|link| link.0 != NOT_OPEN)
        };
        context.charge(open.iter().map(|&node| 8 + graph.neighbours[node].len()).sum());
        if open.len() > context.parameters().weighted_colouring_nodes {
            let most = |&node: &usize| gains[node] + later(node).map(|link| link.1.max(0)).sum::<i64>();
            let bound = open.iter().map(|node| most(node).max(0)).sum();
            return (bound, open.iter().map(|node| bound + most(node).min(0)).collect());
        }
        colouring.reset(open.iter().map(|&node| gains[node]));
        for (place, &node) in open.iter().enumerate() {
            later(node).for_each(|(other, weight)| colouring.join(place, other, weight));
        }
        let bound = colouring.bound();
        context.charge(colouring.take_work());
        (bound, (0..open.len()).map(|place| colouring.bound_through(place)).collect())
    }
}

impl Propagator for WeightedClique {
    fn name(&self) -> &'static str {
        "weighted_clique"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.nodes.iter().for_each(|&atom| subscriptions.when_decided(atom));
        subscriptions.lower_bound(self.total);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let weight = self.read_chosen(context);
        self.remove_strangers(context)?;
        self.read_open(context);
        let (bound, through) = self.bound_open(context);
        let best = (0..through.len()).max_by_key(|&place| (through[place], Reverse(place)));
        self.best = best.map(|place| self.open[place]);
        let bound = bound.min(best.map_or(0, |place| through[place].max(0)));
        let needed = context.lb(self.total) - weight;
        context.infer(self.total.at_most(weight + bound), &self.reason)?;
        if through.iter().any(|&bound| bound < needed) {
            self.reason.push(self.total.at_least(weight + needed));
            let reason = context.share_reason(&self.reason);
            for (&node, _) in self.open.iter().zip(through).filter(|&(_, bound)| bound < needed) {
                context.infer_shared(!self.nodes[node], reason)?;
            }
        }
        Ok(())
    }

    fn has_hints(&self) -> bool {
        self.is_maximised
    }

    fn hint(&mut self, _: &Domains) -> Option<Atom> {
        self.best.map(|node| self.nodes[node])
    }
}
