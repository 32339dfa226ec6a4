//! Decides whether a number of colours is enough, by clause learning in a small engine of its own.
//!
//! Only the core of the graph is encoded. Its largest clique takes the first colours, the other colours first appear in
//! order, and a clique with a node for each colour must use them all.

use std::sync::Arc;

use crate::algorithms::clique::{CliqueSearch, Instance};
use crate::algorithms::colouring::Core;
use crate::algorithms::graph::{BitMatrix, remove_bit};
use crate::algorithms::progress::Progress;
use crate::engine::{Atom, Bounds, Engine};
use crate::model::Restart;
use crate::parameters::Parameters;
use crate::search::Schedule;

pub struct Proof {
    pub colours: usize,
    core: Core,
    engine: Engine,
    /// By node of the core, and colour.
    takes: Vec<Vec<Atom>>,
    restarts: Schedule,
    restart_at: u64,
    booked: u64,
}

impl Proof {
    /// `clique` is one of the whole graph.
    pub fn new(graph: &Instance, clique: &[usize], colours: usize, parameters: Arc<Parameters>) -> Proof {
        let core = Core::new(&graph.adjacent, graph.nodes(), colours);
        let (graph, mut engine) = (graph.induced(&core.kept, |_| false), Engine::new(parameters.clone()));
        let new_row = |_| (0..colours).map(|_| engine.new_var(0, 1).at_least(1)).collect();
        let takes: Vec<Vec<Atom>> = (0..graph.nodes()).map(new_row).collect();
        for (node, row) in takes.iter().enumerate() {
            engine.add_clause(row);
            for next in graph.adjacent.ones(node).take_while(|&next| next < node) {
                row.iter().zip(&takes[next]).for_each(|(&a, &b)| engine.add_clause(&[!a, !b]));
                engine.charge(4 * colours);
            }
        }
        let mut work = parameters.specialist_opening_work;
        let full = full_cliques(&graph, colours, &mut work);
        for (clique, colour) in full.iter().flat_map(|clique| (0..colours).map(move |colour| (clique, colour))) {
            engine.add_clause(&clique.iter().map(|&node| takes[node][colour]).collect::<Vec<_>>());
        }
        let kept: Vec<usize> = clique.iter().filter_map(|node| core.kept.binary_search(node).ok()).collect();
        let clique = full.into_iter().next().unwrap_or_else(|| heaviest_clique(&graph, kept, &mut work));
        name_colours(&mut engine, &graph, &takes, &clique);
        if graph.nodes().pow(2) <= parameters.colouring_proof_clauses {
            share_colours(&mut engine, &graph, &takes, parameters.colouring_partners);
        }
        engine.finish_posting();
        engine.charge(core.work + parameters.specialist_opening_work - work);
        let restarts = Schedule::new(Restart::Luby(parameters.colouring_restart_conflicts));
        Proof { colours, core, engine, takes, restarts, restart_at: 0, booked: 0 }
    }

    /// What it finds is a colouring of the whole graph. Counts `work` down.
    pub fn run(&mut self, adjacent: &BitMatrix, work: &mut usize) -> Progress<Vec<usize>> {
        let Proof { engine, takes, restarts, restart_at, booked, .. } = self;
        let progress = loop {
            if engine.is_infeasible() {
                break Progress::Exhausted;
            } else if engine.work() >= *booked + *work as u64 {
                break Progress::Unfinished;
            } else if engine.propagate().is_err() {
                if engine.resolve_conflict().is_err() {
                    break Progress::Exhausted;
                }
            } else if engine.statistics.conflicts >= *restart_at {
                *restart_at = engine.statistics.conflicts + restarts.next_limit();
                engine.backjump(0);
            } else if let Some(atom) = engine.active_decision(&[]) {
                engine.decide(atom);
            } else {
                let colour = |row: &Vec<Atom>| row.iter().take_while(|&&atom| !engine.is_true(atom)).count();
                break Progress::Found(self.core.extend(adjacent, &takes.iter().map(colour).collect::<Vec<_>>()));
            }
        };
        *work = work.saturating_sub((engine.work() - std::mem::replace(booked, engine.work())) as usize);
        progress
    }
}

/// Gives each node a Boolean for sharing its colour with each of the `partners` that have most neighbours in common with
/// it. Branches and learnt clauses on those hold for every colour, as in Zykov's recurrence.
fn share_colours(engine: &mut Engine, graph: &Instance, takes: &[Vec<Atom>], partners: usize) {
    let mut pairs = Vec::new();
    for node in 0..graph.nodes() {
        let row = graph.adjacent.row(node);
        let common = |other: usize| graph.adjacent.row(other).iter().zip(row).map(|(a, b)| (a & b).count_ones()).sum();
        let apart = (0..graph.nodes()).filter(|&other| other != node && !graph.adjacent.contains(node, other));
        let mut others: Vec<(u32, usize)> = apart.map(|other| (common(other), other)).collect();
        others.sort_unstable();
        pairs.extend(others.iter().rev().take(partners).map(|&(_, other)| (node.min(other), node.max(other))));
        engine.charge(graph.nodes() * (8 + row.len()));
    }
    pairs.sort_unstable();
    pairs.dedup();
    for (a, b) in pairs {
        let same = engine.new_var(0, 1).at_least(1);
        for (&a, &b) in takes[a].iter().zip(&takes[b]) {
            [[!a, !b, same], [!same, !a, b], [!same, !b, a]].iter().for_each(|clause| engine.add_clause(clause));
        }
    }
}

/// Cliques of `size` nodes. Each has an edge that no earlier one has.
fn full_cliques(graph: &Instance, size: usize, work: &mut usize) -> Vec<Vec<usize>> {
    let (mut search, mut cliques) = (CliqueSearch::new(graph.clone()), Vec::new());
    let mut unused = graph.adjacent.clone();
    for node in 0..graph.nodes() {
        while let Some(next) = { unused.ones(node).next() }.filter(|_| size > 2 && *work > 0) {
            search.start(graph.adjacent.row(node), Some(next));
            let mut clique = vec![node, next];
            if let Progress::Found(rest) = search.run(size as i64 - 1, work) {
                clique = [&[node], &rest[..size - 1]].concat();
                cliques.push(clique.clone());
            }
            clique.iter().for_each(|&a| clique.iter().for_each(|&b| remove_bit(unused.row_mut(a), b)));
        }
    }
    cliques
}

/// A clique at least as large as `known`. Among the largest, it prefers nodes of high degree.
fn heaviest_clique(graph: &Instance, mut known: Vec<usize>, work: &mut usize) -> Vec<usize> {
    let n = graph.nodes();
    let weights = (0..n).map(|node| (n * n + graph.degree(node)) as i64).collect();
    let mut search = CliqueSearch::new(Instance::new(graph.adjacent.clone(), weights, []));
    while let Progress::Found(heavier) = search.run(search.instance.weight_of(&known) + 1, work) {
        known = heavier;
    }
    known
}

/// Gives `clique` the first colours. Each later colour first appears after the one before it, in an order of the nodes
/// that stays close to the clique.
fn name_colours(engine: &mut Engine, graph: &Instance, takes: &[Vec<Atom>], clique: &[usize]) {
    for (colour, &node) in clique.iter().enumerate() {
        engine.add_clause(&[takes[node].get(colour).copied().unwrap_or(Atom::FALSE)]);
    }
    let (mut waiting, mut closeness): (Vec<usize>, _) = ((0..graph.nodes()).collect(), vec![0; graph.nodes()]);
    waiting.retain(|node| !clique.contains(node));
    clique.iter().flat_map(|&node| graph.adjacent.ones(node)).for_each(|next| closeness[next] += 1);
    let mut seen = vec![Atom::FALSE; takes.first().map_or(0, Vec::len)];
    while let Some(place) = (0..waiting.len()).max_by_key(|&place| closeness[waiting[place]]) {
        let node = waiting.swap_remove(place);
        graph.adjacent.ones(node).for_each(|next| closeness[next] += 1);
        for colour in (clique.len() + 1..seen.len()).rev() {
            engine.add_clause(&[!takes[node][colour], seen[colour - 1]]);
            let is_seen = engine.new_var(0, 1).at_least(1);
            engine.add_clause(&[!is_seen, seen[colour - 1], takes[node][colour - 1]]);
            seen[colour - 1] = is_seen;
        }
        for atom in &takes[node] {
            engine.order.raise(atom.var, 1e-3 * (1 + waiting.len()) as f64 / takes.len() as f64);
        }
    }
}
