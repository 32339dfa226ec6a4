//! A local search for the nodes to remove, within a budget, that leave the most components.
//!
//! While the budget allows, it removes the node that cuts its component into the most pieces. Otherwise it puts back
//! the node that joins the fewest. A node that has just moved stays put for a few steps. A step takes linear time.

use fastrand::Rng;

use super::budget::Budget;
use super::forests::{Forests, ONE};
use crate::algorithms::graph::{Blocks, Components, Direction, Graph};
use crate::engine::State;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::{HeuristicCall, PrimalHeuristic};
use crate::parameters::Parameters;

/// The heuristic. Each search starts from the knapsack of a mixture of forests that it improves as it goes.
pub struct CriticalNodes {
    nodes: Vec<Atom>,
    count: Int,
    budget: Budget,
    forests: Forests,
    mixture: Vec<i64>,
    /// How many forests the mixture counts as.
    mixed: i64,
    search: CriticalNodeLocalSearch,
    weight: f64,
}

impl CriticalNodes {
    pub fn new(
        parameters: &Parameters,
        nodes: &[Atom],
        count: Int,
        budget: &Budget,
        forests: &Forests,
    ) -> CriticalNodes {
        CriticalNodes {
            nodes: nodes.to_vec(),
            count,
            budget: budget.clone(),
            forests: forests.clone(),
            mixture: vec![0; forests.edges.len()],
            mixed: 0,
            search: CriticalNodeLocalSearch::new(nodes.len(), &forests.edges, parameters.critical_nodes_tenure),
            weight: parameters.critical_nodes_weight,
        }
    }
}

impl PrimalHeuristic for CriticalNodes {
    fn name(&self) -> &'static str {
        "critical nodes"
    }

    fn weight(&self) -> f64 {
        self.weight
    }

    /// The removed nodes, and then the others.
    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        let (nodes, forests, mixture, search) = (&self.nodes, &mut self.forests, &mut self.mixture, &mut self.search);
        let domains = call.domains;
        let parameters = domains.parameters();
        forests.load(nodes.iter().map(|&atom| State::of(atom, domains)), self.budget.limit(domains));
        forests.bound(mixture);
        let mut work = 0;
        while work <= call.budget as usize {
            let steps = parameters.fragmentation_steps * parameters.fragmentation_rounds.max(1) as i64;
            forests.improve(mixture, self.mixed, steps);
            forests.bound(mixture);
            self.mixed = parameters.fragmentation_memory;
            let removals = forests.open.iter().filter(|&&node| forests.profit(node) >= 0).count();
            let moves =
                (parameters.critical_nodes_moves * removals).min(parameters.fragmentation_work / search.step_work());
            search.search(forests, moves, domains.ub(self.count), call.rng);
            let round = forests.round_work(steps) + (moves + 1) * search.step_work();
            domains.charge(round);
            work += round;
            if search.pieces >= domains.lb(self.count) {
                let removed = nodes.iter().zip(&search.best).filter(|entry| *entry.1).map(|(&atom, _)| !atom);
                let kept = nodes.iter().zip(&search.best).filter(|entry| !entry.1).map(|(&atom, _)| atom);
                return Some(removed.chain(kept).collect());
            }
        }
        None
    }
}

pub struct CriticalNodeLocalSearch {
    graph: Graph,
    is_removed: Vec<bool>,
    /// The step from which each node may move again.
    free_from: Vec<usize>,
    blocks: Blocks,
    components: Components,
    touched: Vec<usize>,
    /// A node that has moved stays put for up to this many steps more.
    tenure: usize,
    /// The best removal that the latest search met, and the components that it leaves.
    pub best: Vec<bool>,
    pub pieces: i64,
}

impl CriticalNodeLocalSearch {
    pub fn new(node_count: usize, edges: &[(usize, usize)], tenure: usize) -> CriticalNodeLocalSearch {
        CriticalNodeLocalSearch {
            graph: Graph::new(node_count, edges.iter().copied()),
            is_removed: vec![false; node_count],
            free_from: vec![0; node_count],
            blocks: Blocks::new(node_count),
            components: Components::new(node_count),
            touched: Vec::with_capacity(edges.len()),
            tenure,
            best: vec![false; node_count],
            pieces: -1,
        }
    }

    /// About the cost of one step.
    pub fn step_work(&self) -> usize {
        4 * (self.graph.node_count() + self.graph.arc_count())
    }

    /// Starts from the knapsack of the latest bound of `forests`, and moves only open nodes. It stops early once it
    /// has `enough` components.
    pub fn search(&mut self, forests: &Forests, steps: usize, enough: i64, rng: &mut Rng) {
        self.is_removed
            .iter_mut()
            .zip(&forests.states)
            .for_each(|(removed, &state)| *removed = state == State::Removed);
        let mut room = forests.room;
        for &node in &forests.open {
            if forests.costs[node] <= room && forests.profit(node) >= 0 {
                room -= forests.costs[node];
                self.is_removed[node] = true;
            }
        }
        self.free_from.fill(0);
        self.pieces = -1;
        for step in 0..=steps {
            self.assess();
            let Some(node) = self.next_move(forests, room, step, rng).filter(|_| self.pieces < enough) else { return };
            self.is_removed[node] ^= true;
            room += if self.is_removed[node] { -forests.costs[node] } else { forests.costs[node] };
            self.free_from[node] = step + 2 + rng.usize(..self.tenure);
        }
    }

    fn assess(&mut self) {
        let CriticalNodeLocalSearch { graph, is_removed, blocks, .. } = self;
        let left = (0..is_removed.len()).filter(|&node| !is_removed[node]);
        blocks.run(graph, left, |arc| !is_removed[graph.tail(arc)] && !is_removed[graph.head(arc)]);
        let pieces = blocks.nodes().filter(|&node| blocks.parent(node).is_none()).count() as i64;
        if pieces > self.pieces {
            self.pieces = pieces;
            self.best.copy_from_slice(is_removed);
        }
    }

    /// Ties are broken at random, with a bias towards what the bound finds profitable.
    fn next_move(&mut self, forests: &Forests, room: i64, step: usize, rng: &mut Rng) -> Option<usize> {
        let CriticalNodeLocalSearch { graph, is_removed, free_from, blocks, components, touched, .. } = self;
        let mut worth = |node: usize, pieces: usize| {
            let gain = (pieces as i64 - 1) * ONE + forests.profit(node).clamp(-ONE, ONE) / 4 + rng.i64(0..ONE / 2);
            gain / forests.costs[node].max(1)
        };
        let open = forests.open.iter().copied();
        let fitting =
            open.clone().filter(|&node| !is_removed[node] && free_from[node] <= step && forests.costs[node] <= room);
        fitting.max_by_key(|&node| worth(node, blocks.pieces_without(node))).or_else(|| {
            components.connected(graph, |arc| !is_removed[graph.tail(arc)] && !is_removed[graph.head(arc)]);
            open.filter(|&node| is_removed[node]).min_by_key(|&node| {
                let neighbours = graph.around(node, Direction::Undirected).filter(|&(_, next)| !is_removed[next]);
                touched.clear();
                touched.extend(neighbours.map(|(_, next)| components.of(next)));
                touched.sort_unstable();
                touched.dedup();
                (free_from[node] > step, worth(node, touched.len()))
            })
        })
    }
}
