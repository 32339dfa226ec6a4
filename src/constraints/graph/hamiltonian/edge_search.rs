//! A heuristic for the first solution: clause learning on the edges alone, in a small engine of its own.
//!
//! A few short searches start afresh, as the first decisions can settle a parity that no local change undoes. They
//! branch outwards from a node of the highest degree, so that the decided part of the graph stays in one piece. The
//! last search starts in a random order and goes on for good.
//!
//! The model's root facts and the nogoods of rejected cycles become its clauses, so it meets side constraints.

use std::sync::Arc;

use fastrand::Rng;
use hashbrown::HashSet;

use super::cut_sets;
use crate::algorithms::graph::Direction::Undirected;
use crate::algorithms::graph::{Graph, Reach};
use crate::engine::{Atom, Bounds, Domains, Engine};
use crate::lowering::{HeuristicCall, PrimalHeuristic};
use crate::model::Restart;
use crate::parameters::Parameters;
use crate::search::Schedule;

/// A search in progress.
struct Attempt {
    engine: Engine,
    edges: Vec<Atom>,
    restarts: Schedule,
    /// The number of conflicts at which it restarts next.
    restart_at: u64,
}

impl Attempt {
    fn new(parameters: &Arc<Parameters>, model: &Graph, is_short: bool, rng: &mut Rng) -> Attempt {
        let (mut engine, n) = (Engine::new(parameters.clone()), model.node_count());
        let graph = cut_sets::post(&mut engine, model);
        engine.finish_posting();
        engine.charge(20 * graph.size());
        let mut reach = Reach::new(n);
        let start = (0..n).max_by_key(|&node| (graph.degree(node, Undirected), rng.u32(..)));
        reach.run(&graph, Undirected, start.filter(|_| is_short), |_| true);
        let mut nearness = vec![0.0; n];
        reach.nodes().rev().enumerate().for_each(|(rank, node)| nearness[node] = rank as f64);
        for (u, v, edge) in graph.triples() {
            // Noise of a few ranks varies the attempts. One conflict outweighs the whole order.
            let rank = nearness[u].max(nearness[v]) + parameters.hamiltonian_order_noise * rng.f64();
            engine.order.raise(edge.var, 1e-3 * rank / n as f64);
            engine.order.set_phase(edge.var, 1);
        }
        let restarts = Schedule::new(Restart::Luby(parameters.hamiltonian_restart_conflicts));
        Attempt { engine, edges: graph.arcs.clone(), restarts, restart_at: 0 }
    }

    /// The edges of a cycle, unless there is none or the engine's work passes `until` first.
    fn search(&mut self, directions: &[[Atom; 2]], root: &Domains, until: u64) -> Option<Vec<usize>> {
        let Attempt { engine, edges, restarts, restart_at } = self;
        loop {
            if engine.propagate().is_err() {
                engine.resolve_conflict().ok().filter(|()| engine.work() < until)?;
            } else if engine.statistics.conflicts >= *restart_at {
                *restart_at = engine.statistics.conflicts + restarts.next_limit();
                engine.backjump(0);
                engine.charge(edges.len());
                for (&edge, arcs) in edges.iter().zip(directions) {
                    if arcs.iter().any(|&arc| root.is_true(arc)) {
                        engine.add_fact(edge).ok()?;
                    } else if arcs.iter().all(|&arc| root.is_false(arc)) {
                        engine.add_fact(!edge).ok()?;
                    }
                }
            } else if let Some(atom) = engine.active_decision(&[]) {
                engine.decide(atom);
            } else {
                return Some((0..edges.len()).filter(|&edge| engine.is_true(edges[edge])).collect());
            }
        }
    }
}

/// A cycle that is being proposed, first in one direction and then in the other.
struct Proposal {
    edges: Vec<usize>,
    /// The directions that have yet to be tried, each as its arcs.
    untried: Vec<Vec<Atom>>,
    /// How many directions were rejected with a nogood, and the atoms of those.
    rejections: usize,
    blamed: HashSet<Atom>,
}

pub struct EdgeSearch {
    parameters: Arc<Parameters>,
    graph: Graph,
    /// By edge: the model's arcs from its tail to its head, and back.
    directions: Vec<[Atom; 2]>,
    weight: f64,
    attempt: Option<Attempt>,
    attempts: usize,
    proposal: Option<Proposal>,
    /// The cycles that have not led to a solution.
    failures: u64,
}

impl EdgeSearch {
    pub fn new(parameters: Arc<Parameters>, graph: Graph, directions: Vec<[Atom; 2]>, weight: f64) -> EdgeSearch {
        EdgeSearch { parameters, graph, directions, weight, attempt: None, attempts: 0, proposal: None, failures: 0 }
    }

    /// The arcs of the cycle with these ascending edges, in each direction.
    fn orient(&self, edges: &[usize]) -> Vec<Vec<Atom>> {
        let (mut node, mut last, mut arcs) = (0, usize::MAX, vec![Vec::new(); 2]);
        for _ in edges {
            let is_next = |link: &(usize, usize)| link.0 != last && edges.binary_search(&link.0).is_ok();
            let (edge, next) = self.graph.around(node, Undirected).find(is_next).expect("a node has two edges");
            let side = usize::from(node != self.graph.tail(edge));
            arcs[0].push(self.directions[edge][side]);
            arcs[1].push(self.directions[edge][1 - side]);
            (node, last) = (next, edge);
        }
        arcs
    }

    fn next_cycle(&mut self, call: &mut HeuristicCall) -> Option<Vec<usize>> {
        let is_short = self.attempts < self.parameters.hamiltonian_short_searches && self.failures == 0;
        let short_work =
            self.parameters.hamiltonian_short_work * (self.graph.node_count() + self.graph.arc_count()) as u64;
        let before = self.attempt.as_ref().map_or(0, |attempt| attempt.engine.work());
        let attempt =
            self.attempt.get_or_insert_with(|| Attempt::new(&self.parameters, &self.graph, is_short, call.rng));
        if let Some(Proposal { mut edges, rejections, blamed, .. }) = self.proposal.take() {
            // Another cycle might take the blamed edges in a mix of directions, but a heuristic may pass that over.
            edges.retain(|&edge| rejections < 2 || self.directions[edge].iter().any(|arc| blamed.contains(arc)));
            _ = attempt.engine.forbid(&edges.iter().map(|&edge| attempt.edges[edge]).collect::<Vec<_>>());
        }
        let until = if is_short { short_work } else { before + call.budget };
        let cycle = attempt.search(&self.directions, call.domains, until);
        call.domains.charge((attempt.engine.work() - before) as usize);
        if cycle.is_none() && is_short {
            (self.attempt, self.attempts) = (None, self.attempts + 1);
        }
        cycle
    }
}

impl PrimalHeuristic for EdgeSearch {
    fn name(&self) -> &'static str {
        "edge search"
    }

    /// It gives way to the other strategies as the side constraints reject its cycles.
    fn weight(&self) -> f64 {
        (self.weight / (1 + self.failures) as f64).max(1.0)
    }

    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        if call.incumbent.is_some() {
            (self.attempt, self.proposal) = (None, None);
            return None;
        }
        if self.proposal.as_ref().is_none_or(|proposal| proposal.untried.is_empty()) {
            self.failures += u64::from(self.proposal.is_some());
            let edges = self.next_cycle(call)?;
            let untried = self.orient(&edges);
            self.proposal = Some(Proposal { edges, untried, rejections: 0, blamed: HashSet::new() });
        }
        self.proposal.as_mut()?.untried.pop()
    }

    fn rejected(&mut self, nogood: &[Atom]) {
        if let Some(proposal) = &mut self.proposal {
            proposal.rejections += 1;
            proposal.blamed.extend(nogood);
        }
    }
}
