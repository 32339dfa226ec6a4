//! `clique`: the chosen nodes are pairwise adjacent, and a row counts them.
//!
//! - A chosen node removes the nodes that it is not adjacent to.
//! - The size is at most the chosen nodes plus the colours of a greedy colouring of the open ones, and at most the
//!   matching bound of Régin ("Modélisation et contraintes globales en programmation par contraintes", 2004, 5.1).
//! - The least size needs a support. Without one, the nodes of the highest colours are tried by a branch and bound on
//!   bit sets, which finds one or removes the node. Its allowance grows when it succeeds and shrinks when it gives up.
//!
//! A reason is the chosen nodes, and those removed nodes that are adjacent to all of them.

use super::goal::is_wanted_high;
use crate::algorithms::graph::{Cliques, Direction, Graph, Verdict, degeneracy_order, intersect, ones, remove_bit};
use crate::constraints::graph::arguments::ends;
use crate::engine::{Atom, Bounds, Context, Domains, Int, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::model::Args;

/// The payload of a bound on the size. That of a removal is the node.
const SIZE: u32 = u32::MAX;

pub fn post(builder: &mut Builder, args: &Args) {
    let (nodes, size) = (builder.atoms(args, 2), builder.int(args, 3));
    builder.restrict(size, 0, nodes.len() as i64);
    let has_hints = is_wanted_high(builder, size);
    builder.weighted_count(nodes.iter().map(|&atom| (1, atom)), size);
    let mut edges = Vec::from_iter(ends(args, 0));
    edges.retain_mut(|edge| {
        *edge = (edge.0.min(edge.1), edge.0.max(edge.1));
        edge.0 != edge.1
    });
    edges.sort_unstable();
    edges.dedup();
    let graph = Graph::new(nodes.len(), edges.iter().copied());
    if nodes.len() > builder.parameters().clique_matrix_nodes {
        return post_rows(builder, &graph, &nodes, size);
    }
    let order = degeneracy_order(&graph);
    let mut ranks = vec![0; nodes.len()];
    order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
    let no_nodes = vec![0; nodes.len().div_ceil(64)];
    builder.add(Clique {
        nodes: order.iter().map(|&node| nodes[node]).collect(),
        size,
        cliques: Cliques::new(nodes.len(), edges.iter().map(|&(a, b)| (ranks[a], ranks[b]))),
        chosen: Vec::with_capacity(nodes.len()),
        open: no_nodes.clone(),
        removed: no_nodes,
        branches: Vec::with_capacity(nodes.len()),
        support: Vec::with_capacity(nodes.len()),
        allowance: builder.parameters().clique_most_work,
        has_hints,
    });
}

/// If a node is chosen, all the others that are chosen are its neighbours.
fn post_rows(builder: &mut Builder, graph: &Graph, nodes: &[Atom], size: Int) {
    for (node, &atom) in nodes.iter().enumerate() {
        let neighbours = graph.around(node, Direction::Undirected).map(|(_, next)| (-1, builder.as_int(nodes[next])));
        let terms: Vec<(i64, Int)> = neighbours.chain([(1, size)]).collect();
        builder.linear_le(atom, &terms, 1);
    }
}

struct Clique {
    /// In the order of colouring, by which all else here is numbered.
    nodes: Vec<Atom>,
    size: Int,
    cliques: Cliques,
    chosen: Vec<usize>,
    open: Vec<u64>,
    removed: Vec<u64>,
    /// The open nodes of which a large enough clique needs one, the highest colour last.
    branches: Vec<usize>,
    /// A clique, which may no longer fit the bounds.
    support: Vec<usize>,
    allowance: usize,
    has_hints: bool,
}

impl Clique {
    fn load(&mut self, bounds: &impl Bounds) {
        self.chosen.clear();
        self.open.fill(0);
        self.removed.fill(0);
        for (node, &atom) in self.nodes.iter().enumerate() {
            if bounds.is_true(atom) {
                self.chosen.push(node);
            } else {
                (if bounds.is_false(atom) { &mut self.removed } else { &mut self.open })[node / 64] |= 1 << (node % 64);
            }
        }
    }

    fn remove_non_neighbours(&self, context: &mut Context) -> Outcome {
        for &node in &self.chosen {
            let left = self.removed.iter().zip(self.cliques.neighbours(node)).map(|(removed, near)| !(removed | near));
            for other in ones(left).take_while(|&other| other < self.nodes.len()).filter(|&other| other != node) {
                context.infer(!self.nodes[other], &[self.nodes[node]])?;
            }
        }
        Ok(())
    }

    /// How many more nodes must be chosen.
    fn missing(&self, bounds: &impl Bounds) -> usize {
        (bounds.lb(self.size) as usize).saturating_sub(self.chosen.len())
    }

    /// Colours the open nodes to find the branches, and returns the number of colours.
    fn colour(&mut self, missing: usize) -> usize {
        self.branches.clear();
        self.cliques.colour(&self.open, |node, colour| self.branches.extend((colour >= missing).then_some(node)))
    }

    /// The open nodes of the support. They extend the chosen nodes, if all of those are in it.
    fn extension<'a>(&'a self, bounds: &'a impl Bounds) -> impl Iterator<Item = Atom> + 'a {
        let atoms = self.support.iter().map(|&node| self.nodes[node]);
        let holds_chosen = atoms.clone().filter(|&atom| bounds.is_true(atom)).count() == self.chosen.len();
        atoms.filter(move |&atom| holds_chosen && bounds.is_open(atom))
    }

    fn bound_and_search(&mut self, context: &mut Context) -> Outcome {
        let missing = self.missing(context);
        let mut most = self.colour(missing);
        let half = self.open.iter().map(|word| word.count_ones() as usize).sum::<usize>() / 2;
        if most > half && context.ub(self.size) > (self.chosen.len() + half) as i64 {
            most = most.min(self.cliques.matching_bound(&self.open));
        }
        let is_supported = self.extension(context).count() >= missing;
        context.infer_lazily(self.size.at_most((self.chosen.len() + most) as i64), SIZE)?;
        // The removals wake the propagator again, so a run can end after any of them.
        while !is_supported && let Some(node) = self.branches.pop() {
            match self.cliques.search(&self.open, node, missing, self.cliques.work + self.allowance) {
                Verdict::Found => {
                    self.support.clear();
                    self.support.extend(self.chosen.iter().chain(self.cliques.found()));
                    break;
                }
                Verdict::GaveUp => {
                    self.allowance = (self.allowance / 2).max(context.parameters().clique_least_work);
                    break;
                }
                Verdict::Impossible => {
                    self.allowance = (self.allowance + self.allowance / 8).min(context.parameters().clique_most_work)
                }
            }
            remove_bit(&mut self.open, node);
            context.infer_lazily(!self.nodes[node], node as u32)?;
            if self.cliques.work > context.parameters().clique_most_work {
                break;
            }
        }
        Ok(())
    }
}

impl Propagator for Clique {
    fn name(&self) -> &'static str {
        "clique"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.nodes.iter().for_each(|&atom| subscriptions.when_decided(atom));
        subscriptions.lower_bound(self.size);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.load(context);
        context.charge(self.nodes.len() + self.chosen.len() * self.open.len());
        let events = context.domains().trail().len();
        self.remove_non_neighbours(context)?;
        if context.domains().trail().len() > events {
            return Ok(());
        }
        self.cliques.work = 0;
        let outcome = self.bound_and_search(context);
        context.charge(self.cliques.work);
        outcome
    }

    fn explain(&mut self, payload: u32, _needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        self.load(past);
        past.charge(self.nodes.len() + self.chosen.len() * self.open.len());
        out.extend(self.chosen.iter().map(|&node| self.nodes[node]));
        if payload != SIZE {
            out.push(past.lb_atom(self.size));
            self.chosen.push(payload as usize);
        }
        self.chosen.iter().for_each(|&node| intersect(&mut self.removed, self.cliques.neighbours(node)));
        out.extend(ones(self.removed.iter().copied()).map(|node| !self.nodes[node]));
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    /// Follows the support, or else chooses a node of the highest colour.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.load(domains);
        domains.charge(self.nodes.len());
        let missing = self.missing(domains);
        if self.extension(domains).count() >= missing.max(1) {
            return self.extension(domains).next();
        }
        self.cliques.work = 0;
        self.colour(missing);
        domains.charge(self.cliques.work);
        self.branches.last().map(|&node| self.nodes[node])
    }
}
