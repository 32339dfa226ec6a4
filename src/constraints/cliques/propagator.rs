//! The chosen nodes are pairwise adjacent, and there are at least `size` of them.
//!
//! - A chosen node removes the nodes that it is not adjacent to.
//! - The size is at most the chosen nodes plus the colours of a greedy colouring of the open ones, and at most the
//!   matching bound of Régin ("Modélisation et contraintes globales en programmation par contraintes", 2004, 5.1).
//! - The least size needs a support. Without one, the nodes of the highest colours are tried by a branch and bound on
//!   bit sets, which finds one or removes the node. Its allowance grows when it succeeds and shrinks when it gives up.
//!
//! A reason is the chosen nodes, and those removed nodes that are adjacent to all of them.

use crate::algorithms::clique::{CliqueSearch, Instance, MatchingBound, degeneracy_order};
use crate::algorithms::graph::{intersect, ones, remove_bit};
use crate::algorithms::progress::Progress;
use crate::engine::{Atom, Bounds, Context, Domains, Int, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::lowering::structure::Packing;

/// The payload of a bound on the size. That of a removal is the node.
const SIZE: u32 = u32::MAX;

pub fn add(builder: &mut Builder, packing: &Packing, size: Int) {
    let n = packing.chosen.len();
    let instance = Instance::unweighted(packing.compatible.clone(), n);
    let order = degeneracy_order(&instance);
    builder.add(Clique {
        nodes: order.iter().map(|&node| packing.chosen[node]).collect(),
        size,
        search: CliqueSearch::new(instance.induced(&order, |_| false)),
        matching: MatchingBound::default(),
        chosen: Vec::with_capacity(n),
        open: vec![0; n.div_ceil(64)],
        removed: vec![0; n.div_ceil(64)],
        branches: Vec::with_capacity(n),
        support: Vec::with_capacity(n),
        allowance: builder.parameters().clique_least_work,
        has_hints: packing.is_wanted,
    });
}

struct Clique {
    /// In the order of colouring, by which all else here is numbered.
    nodes: Vec<Atom>,
    size: Int,
    search: CliqueSearch,
    matching: MatchingBound,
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
            let left = self
                .removed
                .iter()
                .zip(self.search.instance.adjacent.row(node))
                .map(|(removed, near)| !(removed | near));
            for other in ones(left).take_while(|&other| other < self.nodes.len()).filter(|&other| other != node) {
                context.infer(!self.nodes[other], &[self.nodes[node]])?;
            }
        }
        Ok(())
    }

    /// How many more nodes must be chosen.
    fn missing(&self, bounds: &impl Bounds) -> usize {
        (bounds.lb(self.size).max(0) as usize).saturating_sub(self.chosen.len())
    }

    /// Colours the open nodes to find the branches, and returns the number of colours.
    fn colour(&mut self, missing: usize, domains: &Domains) -> usize {
        let CliqueSearch { instance, branching, .. } = &mut self.search;
        self.branches.clear();
        branching.work = 0;
        let visit = |node, colour| self.branches.extend((colour >= missing).then_some(node));
        let colours = branching.colour(&instance.adjacent, &self.open, visit);
        domains.charge(branching.work);
        colours
    }

    /// The open nodes of the support. They extend the chosen nodes, if all of those are in it.
    fn extension<'a>(&'a self, bounds: &'a impl Bounds) -> impl Iterator<Item = Atom> + 'a {
        let atoms = self.support.iter().map(|&node| self.nodes[node]);
        let holds_chosen = atoms.clone().filter(|&atom| bounds.is_true(atom)).count() == self.chosen.len();
        atoms.filter(move |&atom| holds_chosen && bounds.is_open(atom))
    }

    fn bound_and_search(&mut self, context: &mut Context) -> Outcome {
        let missing = self.missing(context);
        let mut most = self.colour(missing, context.domains());
        let half = self.open.iter().map(|word| word.count_ones() as usize).sum::<usize>() / 2;
        if most > half && context.ub(self.size) > (self.chosen.len() + half) as i64 {
            most = most.min(self.matching.of(&self.search.instance.adjacent, &self.open));
            context.charge(std::mem::take(&mut self.matching.work));
        }
        let is_supported = self.extension(context).count() >= missing;
        context.infer_lazily(self.size.at_most((self.chosen.len() + most) as i64), SIZE)?;
        let mut spent = 0;
        // The removals wake the propagator again, so a run can end after any of them.
        while !is_supported && let Some(node) = self.branches.pop() {
            let mut credit = self.allowance;
            self.search.start(&self.open, Some(node));
            let progress = self.search.run(missing as i64, &mut credit);
            context.charge(self.allowance - credit);
            spent += self.allowance - credit;
            match progress {
                Progress::Found(clique) => {
                    self.support.clear();
                    self.support.extend(self.chosen.iter().chain(&clique));
                    break;
                }
                Progress::Unfinished => {
                    self.allowance = (self.allowance / 2).max(context.parameters().clique_least_work);
                    break;
                }
                Progress::Exhausted => {
                    self.allowance = (self.allowance + self.allowance / 8).min(context.parameters().clique_most_work)
                }
            }
            remove_bit(&mut self.open, node);
            context.infer_lazily(!self.nodes[node], node as u32)?;
            if spent > context.parameters().clique_most_work {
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
        self.bound_and_search(context)
    }

    fn explain(&mut self, payload: u32, _needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        self.load(past);
        past.charge(self.nodes.len() + self.chosen.len() * self.open.len());
        out.extend(self.chosen.iter().map(|&node| self.nodes[node]));
        if payload != SIZE {
            out.push(past.lb_atom(self.size));
            self.chosen.push(payload as usize);
        }
        self.chosen.iter().for_each(|&node| intersect(&mut self.removed, self.search.instance.adjacent.row(node)));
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
        self.colour(missing, domains);
        self.branches.last().map(|&node| self.nodes[node])
    }
}
