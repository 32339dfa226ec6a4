//! Branch and bound on the nodes, with the directed cut relaxation.

use fastrand::Rng;

use super::cut_relaxation::{CutRelaxation, SCALE};
use super::local_search::guided_tree;
use super::network::Network;
use super::reduced_costs::ReducedCosts;
use crate::algorithms::progress::Progress;
use crate::parameters::Parameters;

pub struct BranchAndCut {
    /// The next is last. Each has its best bound, and the rounds that have not raised that much.
    open: Vec<(CutRelaxation, i64, usize)>,
    /// The first subproblem as it was when it was split, and the latest limit that its reduced costs have seen.
    root: Option<(CutRelaxation, i64)>,
    /// What a tree within the limits weighs at least.
    pub floor: i64,
}

impl BranchAndCut {
    /// `None` if the weights are too large for its arithmetic.
    pub fn new(network: Network) -> Option<BranchAndCut> {
        Some(BranchAndCut { open: vec![(CutRelaxation::new(network)?, 0, 0)], root: None, floor: 0 })
    }

    /// What the root's reduced costs rule out under a new limit, if that is half of the network.
    pub fn large_reduction(&mut self, limit: i64, work: &mut usize) -> Option<ReducedCosts> {
        let (root, seen) = self.root.as_mut()?;
        let costs = (limit < std::mem::replace(seen, limit)).then(|| root.eliminate(limit.min(1 << 48), work))?;
        (2 * costs.edits.is_deleted.iter().filter(|&&is_deleted| is_deleted).count() > root.network.edges())
            .then_some(costs)
    }

    /// One round on one subproblem, for a tree that weighs at most `limit`. Adds to `work`.
    pub fn step(
        &mut self,
        limit: i64,
        rng: &mut Rng,
        parameters: &Parameters,
        work: &mut usize,
    ) -> Progress<Vec<usize>> {
        let Some((mut cuts, best, idle)) = self.open.pop() else { return Progress::Exhausted };
        let limit = limit.min(1 << 48);
        if cuts.round(parameters, work).is_none() {
            return Progress::Unfinished;
        } else if self.root.is_none() {
            self.floor = self.floor.max(((cuts.bound + SCALE - 1) / SCALE).min(limit + 1));
        }
        let slack = limit * SCALE - cuts.bound;
        if slack < 0 {
            return Progress::Unfinished;
        }
        cuts.is_deleted = cuts.eliminate(limit, work).edits.is_deleted;
        let network = &cuts.network;
        let idle =
            if cuts.bound - best > slack.clamp(SCALE, SCALE + cuts.bound.max(0) / 500) / 20 { 0 } else { idle + 1 };
        let is_settled = idle >= if self.root.is_some() { 1 } else { parameters.steiner_cut_patience };
        let cost =
            |arc: usize| (f64::from(1.02 - cuts.fractions[arc]) * (SCALE * network.weights[arc / 2]) as f64) as i64;
        let tree = is_settled.then(|| guided_tree(network, cuts.root, cost, Some(rng), parameters, work)).flatten();
        let tree = tree.filter(|tree| network.weight_of(tree) <= limit);
        let best = best.max(cuts.bound);
        if !is_settled || tree.is_some() {
            self.open.push((cuts, best, idle));
        } else if let pivots @ [_, ..] = &cuts.pivots(parameters)[..] {
            self.root.get_or_insert_with(|| (cuts.clone(), i64::MAX));
            for &pivot in pivots {
                let mut without = cuts.clone();
                cuts.network.around(pivot).for_each(|(edge, _)| without.is_deleted[edge] = true);
                cuts.network.is_terminal[pivot] = true;
                self.open.push((without, 0, 0));
            }
            self.open.push((cuts, 0, 0));
        } else {
            // Only terminals are left, so a lightest spanning tree is best.
            let tree = network.tree_in((0..network.edges()).filter(|&edge| !cuts.is_deleted[edge]).collect());
            if tree.len() + 1 == network.terminals().count() && network.weight_of(&tree) <= limit {
                return Progress::Found(tree);
            }
        }
        tree.map_or(Progress::Unfinished, Progress::Found)
    }
}
