//! The directed cut relaxation, for networks on which dual ascent leaves a wide gap.
//!
//! Its cuts are the rows of a cover whose sets are the arcs, so the first-order method for covers solves it. Any
//! prices give a bound and reduced costs, which are worked out in integers.

use hashbrown::HashSet;

use super::network::Network;
use super::reduced_costs::ReducedCosts;
use crate::algorithms::cover::{Effort, Instance, Iterate};
use crate::algorithms::graph::{Direction, Marks};
use crate::algorithms::separation::{Edge, cut_off_terminals};
use crate::parameters::Parameters;

/// Bounds and reduced costs are this much finer than weights.
pub const SCALE: i64 = 1 << 12;

#[derive(Clone)]
struct Cut {
    /// Ascending.
    arcs: Vec<usize>,
    price: f32,
    idle_rounds: u32,
}

#[derive(Clone)]
pub struct CutRelaxation {
    pub network: Network,
    pub root: usize,
    /// By edge.
    pub is_deleted: Vec<bool>,
    cuts: Vec<Cut>,
    /// By arc.
    pub fractions: Vec<f32>,
    reduced: Vec<i64>,
    pub bound: i64,
}

impl CutRelaxation {
    /// `None` if the weights are too large for its arithmetic.
    pub fn new(network: Network) -> Option<CutRelaxation> {
        let root = network.terminals().max_by_key(|&terminal| network.degree(terminal))?;
        let (fractions, reduced) = (vec![0.0; 2 * network.edges()], vec![0; 2 * network.edges()]);
        let fits = network.weights.iter().all(|&weight| weight < 1 << 24);
        let is_deleted = vec![false; network.edges()];
        fits.then_some(CutRelaxation { network, root, is_deleted, cuts: Vec::new(), fractions, reduced, bound: 0 })
    }

    /// Adds violated cuts, and moves the fractions and prices on. `None` if a cut has no arc left.
    pub fn round(&mut self, parameters: &Parameters, work: &mut usize) -> Option<()> {
        *work += self.separate();
        let mut instance = Instance::default();
        instance.clear(self.fractions.len());
        for (label, cut) in self.cuts.iter_mut().enumerate() {
            cut.arcs.retain(|&arc| !self.is_deleted[arc / 2]);
            cut.arcs.first()?;
            instance.add_row(label, cut.arcs.iter().copied());
        }
        instance.finish(|arc| self.network.weights[arc / 2] as f64);
        let mut point = Iterate {
            fractions: instance.set_labels.iter().map(|&arc| self.fractions[arc]).collect(),
            prices: self.cuts.iter().map(|cut| cut.price).collect(),
            limits: Vec::new(),
        };
        let effort = Effort { rounds: 1, steps: parameters.steiner_cut_steps, is_patient: true, is_wide: false };
        *work += point.solve(&instance, f64::MAX, effort, parameters) + 6 * instance.size();
        self.fractions.fill(0.0);
        instance.set_labels.iter().zip(&point.fractions).for_each(|(&arc, &fraction)| self.fractions[arc] = fraction);
        self.cuts.iter_mut().zip(point.prices).for_each(|(cut, price)| cut.price = price);
        self.certify();
        self.cuts.retain_mut(|cut| {
            cut.idle_rounds = if cut.price > 0.0 { 0 } else { cut.idle_rounds + 1 };
            cut.idle_rounds < parameters.steiner_cut_age
        });
        Some(())
    }

    /// What no tree within the limit has.
    pub fn eliminate(&self, limit: i64, work: &mut usize) -> ReducedCosts {
        let mut costs = ReducedCosts::new(&self.network, 0);
        costs.keep_only(|edge| !self.is_deleted[edge]);
        costs.eliminate(&self.network, self.root, (limit * SCALE - self.bound).max(0), Some(&self.reduced));
        *work += costs.work;
        costs
    }

    /// The nodes to branch on, one after another: those that the arcs enter most, but not wholly. The more such nodes
    /// there are, the more are taken at once. Empty if only terminals have edges left.
    pub fn pivots(&self, parameters: &Parameters) -> Vec<usize> {
        let network = &self.network;
        let entering = |node: usize| network.graph.around(node, Direction::Backward).map(|l| self.fractions[l.0]).sum();
        let is_open = |&node: &usize| !network.is_terminal[node] && network.around(node).any(|l| !self.is_deleted[l.0]);
        let mut nodes: Vec<(f32, usize)> = (0..network.nodes()).filter(is_open).map(|v| (entering(v), v)).collect();
        let stake = |value: f32| value.powi(3) * (1.0 - value).max(1e-3);
        nodes.sort_by(|a, b| stake(b.0).total_cmp(&stake(a.0)));
        let likely = nodes.iter().filter(|node| (0.5..0.95).contains(&node.0)).count();
        nodes.iter().take(1 + (likely as f64 * parameters.steiner_dive_share) as usize).map(|node| node.1).collect()
    }

    fn separate(&mut self) -> usize {
        let (graph, mut work) = (&self.network.graph, 0);
        let support = (0..self.fractions.len()).filter(|&arc| self.fractions[arc] > 1e-3 && !self.is_deleted[arc / 2]);
        let support: Vec<Edge> =
            support.map(|arc| (graph.tail(arc), graph.head(arc), self.fractions[arc].into())).collect();
        let targets: Vec<usize> = self.network.terminals().filter(|&terminal| terminal != self.root).collect();
        let (mut marks, mut known) = (Marks::new(graph.node_count()), HashSet::new());
        known.extend(self.cuts.iter().map(|cut| cut.arcs.clone()));
        for set in cut_off_terminals(graph.node_count(), &support, self.root, &targets, &mut work) {
            marks.clear();
            set.iter().for_each(|&node| _ = marks.insert(node));
            let entering = set.iter().flat_map(|&node| graph.around(node, Direction::Backward));
            let arcs = entering.filter(|&(arc, tail)| !marks.contains(tail) && !self.is_deleted[arc / 2]);
            let mut arcs: Vec<usize> = arcs.map(|(arc, _)| arc).collect();
            arcs.sort_unstable();
            work += 10 * arcs.len();
            if known.insert(arcs.clone()) {
                self.cuts.push(Cut { arcs, price: 0.0, idle_rounds: 0 });
            }
        }
        work
    }

    /// An arc that is overpaid counts as taken, and gets a reduced cost of zero.
    fn certify(&mut self) {
        self.reduced.iter_mut().enumerate().for_each(|(arc, cost)| *cost = SCALE * self.network.weights[arc / 2]);
        let most = self.reduced.iter().copied().fold(0, i64::max);
        self.bound = 0;
        for cut in &self.cuts {
            let price = ((f64::from(cut.price) * SCALE as f64) as i64).clamp(0, most);
            cut.arcs.iter().for_each(|&arc| self.reduced[arc] -= price);
            self.bound += price;
        }
        for cost in self.reduced.iter_mut().filter(|cost| **cost < 0) {
            self.bound += std::mem::take(cost);
        }
    }
}
