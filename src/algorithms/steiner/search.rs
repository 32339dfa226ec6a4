//! Branch and bound on the nodes, with dual ascent and reductions at each step, in the manner of Polzin and Vahdati
//! Daneshmand, and of Pajor, Uchoa and Werneck. If that does not end soon, branch and cut runs beside it.

use fastrand::Rng;

use super::alternatives::{Alternatives, Walks};
use super::branch_and_cut::BranchAndCut;
use super::degrees::degree_tests;
use super::local_search::guided_tree;
use super::network::{Edits, Network, Origins};
use super::reduced_costs::ReducedCosts;
use crate::algorithms::progress::{Progress, settle};
use crate::parameters::Parameters;

/// A ladder loses only one rung to each round of degree tests. What these leave is for the other reductions.
const MOST_DEGREE_ROUNDS: usize = 32;

struct Subproblem {
    network: Network,
    depth: usize,
    /// The number of joined origins that it may refer to.
    origins: usize,
}

pub struct SteinerSearch {
    /// On a copy of the root.
    cuts: Option<(BranchAndCut, Network)>,
    /// The work that dual ascent has had beyond its share, unless branch and cut is not to run.
    lead: Option<usize>,
    /// The next is last.
    open: Vec<Subproblem>,
    origins: Origins,
    /// The root as far as it has been reduced, and what its trees weigh at least.
    root: Option<Network>,
    pub floor: i64,
    rng: Rng,
    /// Not yet paid for.
    work: usize,
}

impl SteinerSearch {
    pub fn new(network: &Network, rng: Rng) -> SteinerSearch {
        let mut origins = Origins::default();
        let root = network.edited(Edits::new(network), &mut origins);
        let open = vec![Subproblem { network: root, depth: 0, origins: origins.0.len() }];
        SteinerSearch { cuts: None, lead: Some(0), open, origins, root: None, floor: 0, rng, work: 0 }
    }

    /// The lightest tree within the limit that a short search finds among the edges that are `kept`. Adds to `work`.
    pub fn lightest_among(
        network: &Network,
        is_kept: impl Fn(usize) -> bool,
        mut limit: i64,
        rng: &mut Rng,
        parameters: &Parameters,
        work: &mut usize,
    ) -> Option<Vec<usize>> {
        let edges: Vec<usize> = (0..network.edges()).filter(|&edge| is_kept(edge)).collect();
        let weights = edges.iter().map(|&edge| network.weights[edge]).collect();
        let part = Network::new(edges.iter().map(|&edge| network.ends(edge)), weights, network.is_terminal.clone());
        let mut search = SteinerSearch { lead: None, ..SteinerSearch::new(&part, rng.fork()) };
        let (mut best, mut credit) = (None, parameters.steiner_recombination_work);
        while let Progress::Found(found) = search.run(limit, &mut credit, parameters) {
            let tree = network.tree_in(found.into_iter().map(|edge| edges[edge]).collect());
            (limit, best) = (network.weight_of(&tree) - 1, Some(tree));
        }
        *work += parameters.steiner_recombination_work - credit + 8 * network.size();
        best
    }

    /// A network that has a lightest tree, if one is within the limits that the search has been given.
    pub fn reduced(&self) -> Option<&Network> {
        self.root.as_ref()
    }

    /// The first network's edges behind some of `network`, and those that it has contracted. They hold a tree that is no
    /// heavier.
    pub fn expand(&self, network: &Network, edges: &[usize]) -> Vec<usize> {
        self.origins.expand(edges.iter().map(|&edge| network.origins[edge]).chain([network.contracted]).collect())
    }

    /// Looks for edges that join the terminals and weigh at most `limit`, which must never rise. Counts `work` down.
    pub fn run(&mut self, limit: i64, work: &mut usize, parameters: &Parameters) -> Progress<Vec<usize>> {
        let progress = loop {
            if self.work >= *work && !self.open.is_empty() {
                break Progress::Unfinished;
            }
            if self.open.is_empty() || self.floor > limit {
                break Progress::Exhausted;
            } else if let Some(edges) = self.step(limit, parameters) {
                break Progress::Found(edges);
            }
        };
        settle(&mut self.work, work);
        progress
    }

    /// Visits a subproblem, or takes a step of branch and cut.
    fn step(&mut self, limit: i64, parameters: &Parameters) -> Option<Vec<usize>> {
        let before = self.work;
        let reduction =
            self.cuts.as_mut().and_then(|(cuts, network)| cuts.large_reduction(limit - network.paid, &mut self.work));
        if let Some(costs) = reduction {
            let (_, network) = self.cuts.take()?;
            self.open.clear();
            self.push_reduced(network, costs, 0, parameters);
        }
        if let Some(root) =
            self.root.as_ref().filter(|_| self.open.len() > 1 && self.lead > Some(parameters.steiner_cuts_after))
        {
            self.cuts = self.cuts.take().or_else(|| Some((BranchAndCut::new(root.clone())?, root.clone())));
            self.lead.take_if(|_| self.cuts.is_none());
            let (cuts, network) = self.cuts.as_mut()?;
            let progress = cuts.step(limit - network.paid, &mut self.rng, parameters, &mut self.work);
            self.lead = self.lead.map(|lead| lead.saturating_sub((self.work - before) / parameters.steiner_cut_share));
            self.floor = self.floor.max(network.paid + cuts.floor);
            match progress {
                Progress::Found(tree) => return self.cuts.as_ref().map(|(_, network)| self.expand(network, &tree)),
                Progress::Exhausted => self.open.clear(),
                Progress::Unfinished => {}
            }
            return None;
        }
        let subproblem = self.open.pop()?;
        self.origins.0.truncate(subproblem.origins);
        let found = self.visit(subproblem.network, subproblem.depth, limit, parameters);
        self.lead = self.lead.map(|lead| lead + self.work - before);
        found
    }

    fn push_reduced(&mut self, mut network: Network, costs: ReducedCosts, depth: usize, parameters: &Parameters) {
        let walks = Walks::new(&network, parameters.steiner_walk_work).after(costs.edits);
        let edits = walks.bypass_nodes(&costs.is_bypassable, &mut self.origins, &mut self.work);
        self.apply(&mut network, edits);
        self.push(network, depth);
    }

    fn push(&mut self, network: Network, depth: usize) {
        self.open.push(Subproblem { network, depth, origins: self.origins.0.len() });
    }

    /// Applies `edits`, and then the degree tests.
    fn apply(&mut self, network: &mut Network, edits: Edits) {
        let is_idle = edits.contracted.is_empty() && !edits.is_deleted.contains(&true);
        let mut next = if is_idle { degree_tests(network, &mut self.origins) } else { Some(edits) };
        for _ in 0..MOST_DEGREE_ROUNDS {
            let Some(edits) = next else { break };
            self.work += 8 * network.size();
            *network = network.edited(edits, &mut self.origins);
            next = degree_tests(network, &mut self.origins);
        }
    }

    fn test_alternatives(&mut self, network: &mut Network, parameters: &Parameters) {
        let edits = Alternatives::new(network).delete_long_edges(&mut self.work);
        self.apply(network, edits);
        let edits = Alternatives::new(network).contract_short_links(&mut self.work);
        self.apply(network, edits);
        let edits = Walks::new(network, parameters.steiner_walk_work).delete_long_edges(&mut self.work);
        self.apply(network, edits);
    }

    /// One round of reductions, after which the subproblem is put back, split or dropped.
    fn visit(&mut self, mut network: Network, depth: usize, limit: i64, parameters: &Parameters) -> Option<Vec<usize>> {
        let (size, nothing) = (network.size(), Edits::new(&network));
        self.apply(&mut network, nothing);
        self.test_alternatives(&mut network, parameters);
        let mut terminals: Vec<usize> = network.terminals().collect();
        if network.paid > limit || terminals.len() < 2 {
            return (network.paid <= limit).then(|| self.expand(&network, &[]));
        }
        let most_work = parameters.ascent_work + parameters.steiner_ascent_work * network.size();
        let mut costs = ReducedCosts::new(&network, most_work);
        let (mut bound, mut tree, mut room) = (-1, Vec::new(), limit - network.paid);
        self.rng.shuffle(&mut terminals);
        for &root in terminals.iter().take(if depth == 0 { parameters.ascent_roots } else { parameters.steiner_roots })
        {
            let found = costs.ascend(&network, root);
            if found <= room && found > bound {
                let penalty = |arc: usize| parameters.steiner_hint_penalty * costs.ascent.reduced(arc).max(0);
                let cost = |arc: usize| network.weights[arc / 2] + penalty(arc);
                let rng = (depth == 0).then_some(&mut self.rng);
                let guided = guided_tree(&network, root, cost, rng, parameters, &mut self.work)?;
                if tree.is_empty() || network.weight_of(&guided) <= network.weight_of(&tree) {
                    tree = guided;
                }
                room = room.min(network.weight_of(&tree) - 1);
            }
            bound = bound.max(found);
            if bound > room {
                break;
            }
            costs.eliminate(&network, root, room - found, None);
        }
        self.work += costs.work;
        let is_found = !tree.is_empty() && network.paid + network.weight_of(&tree) <= limit;
        let found = is_found.then(|| self.expand(&network, &tree));
        if depth == 0 {
            self.floor = self.floor.max(network.paid + bound.min(room + 1));
        }
        if bound <= room {
            if depth == 0 {
                self.root = Some(network.clone());
            }
            self.reduce_or_split(network, costs, &tree, (size, depth), parameters);
        }
        found
    }

    fn reduce_or_split(
        &mut self,
        mut network: Network,
        costs: ReducedCosts,
        tree: &[usize],
        (size, depth): (usize, usize),
        parameters: &Parameters,
    ) {
        let mut degrees = vec![0; network.nodes()];
        tree.iter().flat_map(|&edge| <[usize; 2]>::from(network.ends(edge))).for_each(|end| degrees[end] += 1);
        let live = |node: usize| network.around(node).filter(|&(edge, _)| !costs.edits.is_deleted[edge]).count();
        let candidates = (0..network.nodes()).filter(|&node| !network.is_terminal[node] && live(node) > 2);
        let pivot = candidates.max_by_key(|&node| (degrees[node], live(node)));
        let deleted = costs.edits.is_deleted.iter().filter(|&&is_deleted| is_deleted).count();
        let share = if depth == 0 { parameters.steiner_root_progress } else { parameters.steiner_progress };
        let is_shrinking = (network.size() - 2 * deleted) as f64 <= (1.0 - share) * size as f64;
        let Some(pivot) = pivot.filter(|_| !is_shrinking) else {
            return self.push_reduced(network, costs, depth, parameters);
        };
        let mut without = Edits { is_deleted: costs.edits.is_deleted.clone(), ..Edits::new(&network) };
        without.delete_node(&network, pivot);
        let rest = network.edited(without, &mut self.origins);
        self.push(rest, depth + 1);
        network.is_terminal[pivot] = true;
        let with = network.edited(costs.edits, &mut self.origins);
        self.push(with, depth + 1);
        self.work += 16 * size;
    }
}
