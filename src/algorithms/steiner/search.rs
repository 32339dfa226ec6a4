//! Branch and bound on the nodes, with dual ascent and reductions at each step, in the manner of Polzin and Vahdati
//! Daneshmand, and of Pajor, Uchoa and Werneck.

use fastrand::Rng;

use super::alternatives::{Alternatives, Walks};
use super::construction::{join_terminals, respan};
use super::degrees::degree_tests;
use super::local_search::LocalSearch;
use super::network::{Edits, Network, Origins};
use super::reduced_costs::ReducedCosts;
use crate::algorithms::knapsacks::Knapsacks;
use crate::algorithms::progress::Progress;
use crate::parameters::Parameters;

struct Subproblem {
    network: Network,
    depth: usize,
    /// The number of joined origins that it may refer to.
    origins: usize,
}

pub struct SteinerSearch {
    /// The next is last.
    open: Vec<Subproblem>,
    origins: Origins,
    /// The root as far as it has been reduced, and what its trees weigh at least.
    root: Option<Network>,
    pub floor: i64,
    rng: Rng,
    work: usize,
}

impl SteinerSearch {
    pub fn new(network: &Network, rng: Rng) -> SteinerSearch {
        let mut origins = Origins::default();
        let root = network.edited(Edits::new(network), &mut origins);
        let open = vec![Subproblem { network: root, depth: 0, origins: origins.0.len() }];
        SteinerSearch { open, origins, root: None, floor: 0, rng, work: 0 }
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
        self.work = 0;
        let progress = loop {
            if self.work >= *work && !self.open.is_empty() {
                break Progress::Unfinished;
            }
            let Some(subproblem) = self.open.pop() else { break Progress::Exhausted };
            self.origins.0.truncate(subproblem.origins);
            if let Some(edges) = self.visit(subproblem.network, subproblem.depth, limit, parameters) {
                break Progress::Found(edges);
            }
        };
        *work = work.saturating_sub(self.work);
        progress
    }

    fn push(&mut self, network: Network, depth: usize) {
        self.open.push(Subproblem { network, depth, origins: self.origins.0.len() });
    }

    /// Applies `edits`, and then the degree tests.
    fn apply(&mut self, network: &mut Network, edits: Edits) {
        let is_idle = edits.contracted.is_empty() && !edits.is_deleted.contains(&true);
        let mut next = if is_idle { degree_tests(network, &mut self.origins) } else { Some(edits) };
        while let Some(edits) = next {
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
                let guided = self.guided_tree(&network, &costs, root, depth, parameters)?;
                if tree.is_empty() || network.weight_of(&guided) <= network.weight_of(&tree) {
                    tree = guided;
                }
                room = room.min(network.weight_of(&tree) - 1);
            }
            bound = bound.max(found);
            if bound > room {
                break;
            }
            costs.eliminate(&network, root, room - found);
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

    /// A tree that prefers the arcs which the latest ascent has paid for.
    fn guided_tree(
        &mut self,
        network: &Network,
        costs: &ReducedCosts,
        root: usize,
        depth: usize,
        parameters: &Parameters,
    ) -> Option<Vec<usize>> {
        let (weights, mut limits) = (&network.weights, Knapsacks::default());
        let cost = |arc: usize| weights[arc / 2] + parameters.steiner_hint_penalty * costs.ascent.reduced(arc).max(0);
        let tree = respan(network, weights, &join_terminals(network, root, cost, &mut limits, &mut self.work)?);
        if depth > 0 {
            return Some(tree);
        }
        let mut search = LocalSearch::new(network, weights, &mut limits, tree);
        self.work += search.descend(&mut self.rng, parameters.steiner_descent_work);
        Some(search.tree)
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
            let walks = Walks::new(&network, parameters.steiner_walk_work).after(costs.edits);
            let edits = walks.bypass_nodes(&costs.is_bypassable, &mut self.origins, &mut self.work);
            self.apply(&mut network, edits);
            return self.push(network, depth);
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
