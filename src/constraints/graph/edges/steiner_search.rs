//! The lightest undirected tree through the chosen nodes, as a subproblem.

use std::sync::Arc;

use fastrand::Rng;

use crate::algorithms::knapsacks::{Knapsack, Knapsacks};
use crate::algorithms::progress::Progress;
use crate::algorithms::steiner::{Network, SteinerHeuristic, SteinerSearch};
use crate::constraints::specialist::{Candidate, Subproblem, add_specialist};
use crate::engine::{Atom, Bounds, Domains, GraphVar};
use crate::lowering::structure::{Shape, ShapedGraph};
use crate::lowering::{Builder, Selection};

pub fn detect(builder: &mut Builder) {
    for ShapedGraph { graph, shape, cost_rows } in builder.structure.shaped_graphs.clone() {
        let is_tree = matches!(&shape, Shape::Tree { directed: false, sinks, .. } if sinks.is_empty());
        let Some(row) = cost_rows.into_iter().find(|row| row.guides_search && is_tree) else { continue };
        let is_small = graph.size() <= builder.parameters().steiner_size;
        let whole: i128 = row.weights.iter().map(|&weight| i128::from(weight)).sum();
        if is_small && whole < 1 << 48 && !graph.is_spanning(builder) && row.weights.iter().all(|&weight| weight >= 0) {
            let selection = Selection::new(&graph.arcs);
            let limits = builder.knapsacks_on(&selection, row.total.var);
            let problem = Lightest { graph, weights: row.weights, selection, limits, loaded: None };
            add_specialist(builder, problem, row.total);
        }
    }
}

struct Lightest {
    graph: Arc<GraphVar>,
    weights: Vec<i64>,
    selection: Selection,
    /// What side constraints are known to ask of the edges.
    limits: Vec<Knapsack>,
    loaded: Option<Loaded>,
}

struct Loaded {
    /// The edges that were possible, by which the network numbers them, and the weight of those that were chosen, which
    /// weigh nothing there.
    edges: Vec<usize>,
    paid: i64,
    network: Network,
    exact: SteinerSearch,
    /// Without limits, it works on what the exact search has reduced the network to.
    local: Option<SteinerHeuristic>,
    rng: Rng,
}

impl Lightest {
    /// From edges of the loaded network that hold a tree.
    fn candidate(&self, loaded: &Loaded, edges: Vec<usize>) -> Candidate {
        let (tree, mut is_member) = (loaded.network.tree_in(edges), loaded.network.is_terminal.clone());
        let mut is_taken = vec![false; self.weights.len()];
        for &edge in &tree {
            let (a, b) = loaded.network.ends(edge);
            (is_member[a], is_member[b], is_taken[loaded.edges[edge]]) = (true, true, true);
        }
        let cost = loaded.paid + loaded.network.weight_of(&tree);
        if self.limits.iter().any(|limit| limit.restricted(|edge| is_taken[edge], |_| None).capacity < 0) {
            return Candidate { cost, atoms: None };
        }
        let signed = |(&atom, holds): (&Atom, bool)| (!holds, if holds { atom } else { !atom });
        let all = self.graph.arcs.iter().zip(is_taken).chain(self.graph.nodes.iter().zip(is_member));
        let mut atoms: Vec<(bool, Atom)> = all.map(signed).collect();
        atoms.sort_by_key(|&(is_negated, _)| is_negated);
        Candidate { cost, atoms: Some(atoms.into_iter().map(|(_, atom)| atom).collect()) }
    }
}

impl Loaded {
    fn translated(&self, limit: &Knapsack) -> Knapsack {
        limit.restricted(|_| false, |edge| self.edges.binary_search(&edge).ok())
    }
}

impl Subproblem for Lightest {
    const NAME: &'static str = "Steiner search";

    /// Its own reductions go further than the engine's, so only new terminals are worth a fresh start.
    fn open(&self, root: &Domains) -> usize {
        self.graph.nodes.iter().filter(|&&node| !root.is_true(node)).count()
    }

    fn load(&mut self, root: &Domains, mut rng: Rng) -> usize {
        let graph = &self.graph;
        let edges: Vec<usize> = (0..graph.arcs.len()).filter(|&edge| !root.is_false(graph.arcs[edge])).collect();
        let is_chosen = |edge: usize| root.is_true(graph.arcs[edge]);
        let weights = edges.iter().map(|&edge| if is_chosen(edge) { 0 } else { self.weights[edge] }).collect();
        let paid = edges.iter().filter(|&&edge| is_chosen(edge)).map(|&edge| self.weights[edge]).sum();
        let is_terminal = graph.nodes.iter().map(|&node| root.is_true(node)).collect();
        let network = Network::new(edges.iter().map(|&edge| graph.ends(edge)), weights, is_terminal);
        root.charge(12 * network.size());
        let exact = SteinerSearch::new(&network, rng.fork());
        self.loaded = Some(Loaded { edges, paid, network, exact, local: None, rng });
        0
    }

    fn improve(&mut self, root: &Domains, limit: i64, work: &mut usize) -> Option<Candidate> {
        let (loaded, is_free) = (self.loaded.as_mut()?, self.limits.is_empty());
        let network = if is_free { loaded.exact.reduced()? } else { &loaded.network };
        if loaded.local.as_ref().is_none_or(|local| 3 * network.size() < 2 * local.network.size()) {
            let limits = Knapsacks::new(self.limits.iter().map(|limit| loaded.translated(limit)));
            loaded.local = Some(SteinerHeuristic::new(network.clone(), limits, loaded.rng.fork()));
        }
        let local = loaded.local.as_mut()?;
        let tree = local.find(limit - loaded.paid - local.network.paid, work, root.parameters())?;
        let edges = loaded.exact.expand(&local.network, &tree);
        Some(self.candidate(self.loaded.as_ref()?, edges))
    }

    fn prove(&mut self, root: &Domains, limit: i64, work: &mut usize) -> Progress<Candidate> {
        let Some(loaded) = &mut self.loaded else { return Progress::Unfinished };
        let progress = loaded.exact.run(limit - loaded.paid, work, root.parameters());
        progress.map(|edges| self.candidate(self.loaded.as_ref().expect("it has just run"), edges))
    }

    fn floor(&self) -> i64 {
        self.loaded.as_ref().map_or(i64::MIN, |loaded| loaded.paid + loaded.exact.floor)
    }

    fn forbid(&mut self, nogood: &[Atom], root: &Domains) -> bool {
        let limit = self.selection.forbidding(nogood.iter().copied(), root);
        let (Some(limit), Some(loaded)) = (limit, &mut self.loaded) else { return false };
        let translated = loaded.translated(&limit);
        loaded.local.take_if(|_| self.limits.is_empty());
        loaded.local.iter_mut().for_each(|local| local.limits.push(translated.clone(), |_| false));
        self.limits.push(limit);
        true
    }
}
