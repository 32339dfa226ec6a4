//! The heaviest clique as a subproblem. Its cost is the clique's weight, negated.

use fastrand::Rng;

use crate::algorithms::clique::{CliqueSearch, Instance, PhasedSearch, best_order};
use crate::algorithms::progress::Progress;
use crate::constraints::specialist::{Candidate, Subproblem};
use crate::engine::{Atom, Bounds, Domains};

pub struct Heaviest {
    whole: Instance,
    chosen: Vec<Atom>,
    /// The nodes that were chosen at the latest load, and those that were open, by which the searches number them.
    taken: Vec<usize>,
    open: Vec<usize>,
    local: Option<PhasedSearch>,
    /// With the open nodes in its own order. It is made once the weight to beat is known.
    exact: Option<(CliqueSearch, Vec<usize>)>,
    rng: Rng,
}

impl Heaviest {
    pub fn new(whole: Instance, chosen: Vec<Atom>) -> Heaviest {
        Heaviest {
            whole,
            chosen,
            taken: Vec::new(),
            open: Vec::new(),
            local: None,
            exact: None,
            rng: Rng::with_seed(0),
        }
    }

    /// What the open nodes must weigh.
    fn target(&self, limit: i64) -> i64 {
        -limit - self.whole.weight_of(&self.taken)
    }

    fn instance_on(&self, nodes: &[usize], root: &Domains) -> Instance {
        root.charge(self.chosen.len() * nodes.len());
        self.whole.induced(nodes, |node| self.taken.binary_search(&node).is_ok())
    }

    fn candidate(&self, added: impl Iterator<Item = usize>) -> Candidate {
        let mut clique: Vec<usize> = self.taken.iter().copied().chain(added).collect();
        clique.sort_unstable();
        let others = (0..self.chosen.len()).filter(|node| clique.binary_search(node).is_err());
        let atoms = clique.iter().map(|&node| self.chosen[node]).chain(others.map(|node| !self.chosen[node]));
        Candidate { cost: -self.whole.weight_of(&clique), atoms: Some(atoms.collect()) }
    }
}

impl Subproblem for Heaviest {
    const NAME: &'static str = "clique search";

    fn open(&self, root: &Domains) -> usize {
        self.chosen.iter().filter(|&&atom| root.is_open(atom)).count()
    }

    fn load(&mut self, root: &Domains, mut rng: Rng) -> usize {
        let nodes = 0..self.chosen.len();
        self.taken = nodes.clone().filter(|&node| root.is_true(self.chosen[node])).collect();
        self.open = nodes.filter(|&node| root.is_open(self.chosen[node])).collect();
        self.open.retain(|&node| self.taken.iter().all(|&taken| self.whole.adjacent.contains(node, taken)));
        self.local = Some(PhasedSearch::new(self.instance_on(&self.open, root), rng.fork()));
        (self.exact, self.rng) = (None, rng);
        root.parameters().clique_opening * self.open.len().pow(2)
    }

    fn improve(&mut self, _: &Domains, limit: i64, work: &mut usize) -> Option<Candidate> {
        let target = self.target(limit);
        let clique = self.local.as_mut()?.find(target, work)?;
        Some(self.candidate(clique.into_iter().map(|node| self.open[node])))
    }

    fn prove(&mut self, root: &Domains, limit: i64, work: &mut usize) -> Progress<Candidate> {
        let target = self.target(limit);
        let (mut search, order) = self.exact.take().unwrap_or_else(|| {
            let instance = self.instance_on(&self.open, root);
            let (order, spent) = best_order(&instance, target, &mut self.rng, root.parameters());
            root.charge(spent);
            let search = CliqueSearch::new(instance.induced(&order, |_| false));
            (search, order.into_iter().map(|node| self.open[node]).collect())
        });
        let progress = search.run(target, work).map(|clique| self.candidate(clique.iter().map(|&node| order[node])));
        self.exact = Some((search, order));
        progress
    }
}
