//! Pullan's phased local search for heavy cliques.
//!
//! A round adds nodes while it can, and swaps one node for another, never for one that has left in this round. Then
//! it forces a random node in. The phases differ in the nodes that they prefer, as each kind of graph misleads one.

use fastrand::Rng;

use super::Instance;
use crate::algorithms::graph::{has_bit, ones, remove_bit};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Random,
    /// Prefers nodes that have been in few recent cliques.
    Penalty,
    /// Prefers heavy nodes of high degree that take little room.
    Greedy,
}

const PHASES: [Phase; 4] = [Phase::Greedy, Phase::Random, Phase::Penalty, Phase::Penalty];
const ROUNDS_IN_A_PHASE: usize = 50;

pub struct PhasedSearch {
    instance: Instance,
    rng: Rng,
    all: Vec<u64>,
    clique: Vec<usize>,
    weight: i64,
    /// The nodes that are neither in the clique nor have left it in this round.
    allowed: Vec<u64>,
    /// The nodes that are adjacent to the whole clique, and to all of it but at most one.
    full: Vec<u64>,
    nearly_full: Vec<u64>,
    merits: Vec<f64>,
    penalties: Vec<u32>,
    /// The rounds between two decreases of the penalties. It adapts so that three nodes in four have a penalty.
    delay: usize,
    rounds_to_decrease: usize,
    round: usize,
    work: usize,
}

impl PhasedSearch {
    pub fn new(instance: Instance, rng: Rng) -> PhasedSearch {
        let (n, knapsacks) = (instance.nodes(), &instance.knapsacks);
        let merit = |node: usize| {
            let shares =
                knapsacks.of(node).iter().map(|&(row, size)| size as f64 / (knapsacks.room[row].max(1)) as f64);
            instance.weights[node] as f64 * (instance.degree(node) + 1) as f64 / (shares.sum::<f64>() + 0.01)
        };
        let mut all = instance.all_nodes();
        (0..n).filter(|&node| !knapsacks.fits(node)).for_each(|node| remove_bit(&mut all, node));
        PhasedSearch {
            rng,
            clique: Vec::new(),
            weight: 0,
            allowed: all.clone(),
            full: all.clone(),
            nearly_full: all.clone(),
            all,
            merits: (0..n).map(merit).collect(),
            penalties: vec![0; n],
            delay: 2,
            rounds_to_decrease: 2,
            round: 0,
            work: 0,
            instance,
        }
    }

    /// Looks for a clique that weighs at least `target`, and counts `work` down.
    pub fn find(&mut self, target: i64, work: &mut usize) -> Option<Vec<usize>> {
        self.work = 1;
        let mut swaps = 0;
        while self.work < *work {
            if let Some(node) = self.pick(false) {
                self.add(node);
            } else if self.weight >= target {
                break;
            } else if let Some(node) = (swaps <= self.clique.len()).then(|| self.pick(true)).flatten() {
                self.force(node);
                swaps += 1;
            } else {
                self.next_round();
                swaps = 0;
            }
        }
        *work = work.saturating_sub(self.work);
        (self.weight >= target).then(|| self.clique.clone())
    }

    fn phase(&self) -> Phase {
        PHASES[self.round / ROUNDS_IN_A_PHASE % PHASES.len()]
    }

    /// The best node to add, or to swap in.
    fn pick(&mut self, swaps: bool) -> Option<usize> {
        let (phase, mut best, mut best_merit) = (self.phase(), None, f64::MIN);
        let level = if swaps { &self.nearly_full } else { &self.full };
        self.work += 2 + level.len();
        for node in ones(level.iter().zip(&self.allowed).map(|(level, allowed)| level & allowed)) {
            let merit = match phase {
                Phase::Random => self.rng.f64(),
                Phase::Penalty => self.rng.f64() - f64::from(self.penalties[node]),
                Phase::Greedy => self.merits[node] * (1.0 + 1e-3 * self.rng.f64()),
            };
            self.work += 2;
            if merit > best_merit && (swaps || self.instance.knapsacks.fits(node)) {
                (best, best_merit) = (Some(node), merit);
            }
        }
        best
    }

    fn add(&mut self, node: usize) {
        self.clique.push(node);
        self.weight += self.instance.weights[node];
        self.instance.knapsacks.select(node);
        remove_bit(&mut self.allowed, node);
        self.narrow(node);
    }

    fn narrow(&mut self, member: usize) {
        let levels = self.full.iter_mut().zip(&mut self.nearly_full);
        for ((full, nearly_full), near) in levels.zip(self.instance.adjacent.row(member)) {
            *nearly_full = *nearly_full & near | *full;
            *full &= near;
        }
        self.work += 1 + self.full.len() / 3;
    }

    fn remove_at(&mut self, place: usize) {
        let node = self.clique.swap_remove(place);
        self.weight -= self.instance.weights[node];
        self.instance.knapsacks.deselect(node);
    }

    /// Adds `node`, after removing the members that are not adjacent to it or leave it no room.
    fn force(&mut self, node: usize) {
        for place in (0..self.clique.len()).rev() {
            if !self.instance.adjacent.contains(node, self.clique[place]) {
                self.remove_at(place);
            }
        }
        let most_wasteful = |search: &Self| {
            let knapsacks = &search.instance.knapsacks;
            let &(row, _) = knapsacks.of(node).iter().find(|&&(row, size)| size > knapsacks.room[row])?;
            let size = |member: usize| knapsacks.of(member).iter().find(|entry| entry.0 == row).map(|entry| entry.1);
            let waste = |member: usize| size(member).unwrap_or(0) as f64 / search.instance.weights[member] as f64;
            (0..search.clique.len()).max_by(|&a, &b| waste(search.clique[a]).total_cmp(&waste(search.clique[b])))
        };
        while let Some(place) = most_wasteful(self) {
            self.work += 4 * self.clique.len();
            self.remove_at(place);
        }
        self.find_levels();
        self.add(node);
    }

    fn find_levels(&mut self) {
        self.full.copy_from_slice(&self.all);
        self.nearly_full.copy_from_slice(&self.all);
        (0..self.clique.len()).for_each(|place| self.narrow(self.clique[place]));
    }

    fn next_round(&mut self) {
        self.round += 1;
        self.work += 10 + self.clique.len();
        if self.phase() == Phase::Penalty {
            self.penalise();
            (0..self.clique.len()).rev().for_each(|place| self.remove_at(place));
        }
        let node = (!self.merits.is_empty()).then(|| self.rng.usize(..self.merits.len()));
        self.allowed.copy_from_slice(&self.all);
        match node.filter(|&node| has_bit(&self.all, node)) {
            Some(node) => self.force(node),
            None => self.find_levels(),
        }
        self.clique.iter().for_each(|&member| remove_bit(&mut self.allowed, member));
    }

    fn penalise(&mut self) {
        self.clique.iter().for_each(|&node| self.penalties[node] += 1);
        self.rounds_to_decrease -= 1;
        if self.rounds_to_decrease == 0 {
            self.penalties.iter_mut().for_each(|penalty| *penalty = penalty.saturating_sub(1));
            let penalised = self.penalties.iter().filter(|&&penalty| penalty > 0).count();
            let is_crowded = 4 * penalised > 3 * self.penalties.len();
            self.delay = if is_crowded { (self.delay - 1).max(1) } else { self.delay + 1 };
            self.rounds_to_decrease = self.delay;
            self.work += self.penalties.len() / 2;
        }
    }
}
