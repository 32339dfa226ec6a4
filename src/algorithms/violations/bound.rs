//! Adds up three bounds. Each takes the weight that it counts away from the conditions, so none is counted twice.
//!
//! 1. *Stars*, as in PFC-MRDAC: each value of a variable violates some weight, and the least of these is sure.
//! 2. Conflict sets, each of which has a violated condition.
//! 3. Instead, where it is more: overlapping sets, with no condition in more than two. The violated conditions
//!    are then an edge cover of the sets, which has as many edges as there are sets beyond a maximum matching.

use super::condition::{Condition, Domain};
use super::conflicts::Conflicts;
use crate::algorithms::graph::{Graph, Matching, UnionFind};

/// The weight of a condition that must hold. All other weights together are less.
pub const HARD: i64 = 1 << 60;

/// A weight for each value of a narrow domain, from its least.
type ByValue = [i64; Domain::WIDTH];

pub struct ViolationBound {
    /// By variable, to be filled before a run.
    pub domains: Vec<Domain>,
    /// By condition, to be filled before a run; 0 leaves one out. The run leaves what it has not counted.
    pub weights: Vec<i64>,
    /// The conditions that the bound rests on, with repeats.
    pub used: Vec<usize>,
    conflicts: Conflicts,
    /// The conditions of each connected part of the network.
    parts: Vec<Vec<usize>>,
    /// By variable: what its star counts for each value beyond the least, if it has a star.
    surpluses: Vec<Option<Box<ByValue>>>,
    work: usize,
}

impl ViolationBound {
    /// Each condition has a variable.
    pub fn new(conditions: Vec<Condition>, variables: usize) -> ViolationBound {
        let mut joined = UnionFind::new(variables);
        for condition in &conditions {
            condition.scope().for_each(|x| _ = joined.union(x, condition.terms[0].1));
        }
        let mut parts = vec![Vec::new(); variables];
        (0..conditions.len()).for_each(|k| parts[joined.find(conditions[k].terms[0].1)].push(k));
        parts.retain(|part| !part.is_empty());
        ViolationBound {
            domains: vec![Domain::default(); variables],
            weights: vec![0; conditions.len()],
            used: Vec::new(),
            conflicts: Conflicts::new(conditions, variables),
            parts,
            surpluses: vec![None; variables],
            work: 0,
        }
    }

    pub fn condition(&self, k: usize) -> &Condition {
        &self.conflicts.conditions[k]
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// A lower bound on the violated weight. It stops as soon as that exceeds `limit`, which is below `HARD`.
    pub fn run(&mut self, limit: i64, most_work: usize) -> i64 {
        self.used.clear();
        let mut bound = 0;
        for x in 0..self.domains.len() {
            bound += self.count_star(x);
            if bound > limit {
                return bound;
            }
        }
        self.conflicts.work_left = most_work;
        let parts = std::mem::take(&mut self.parts);
        for part in &parts {
            if bound <= limit {
                bound += self.count_sets(part, limit - bound);
            }
        }
        self.parts = parts;
        self.work += most_work - self.conflicts.work_left;
        bound
    }

    /// The soft conditions on `x` that rule some of its values out, each with the values that it leaves.
    fn objections(&mut self, x: usize) -> Vec<(usize, Domain)> {
        let Conflicts { conditions, occurrences, .. } = &self.conflicts;
        let soft = occurrences[x].iter().filter(|&&k| (1..HARD).contains(&self.weights[k]));
        let revised = soft.map(|&k| (k, conditions[k].revised(x, &self.domains)));
        let objections: Vec<_> = revised.filter(|&(_, left)| left != self.domains[x]).collect();
        self.work += 8 * occurrences[x].len() + objections.len() * (self.domains[x].max - self.domains[x].min) as usize;
        objections
    }

    /// The places in a `ByValue` of the values of `x` that are not `left`.
    fn lost(&self, x: usize, left: Domain) -> impl Iterator<Item = usize> + Clone + use<> {
        let domain = self.domains[x];
        domain.values().filter(move |&value| !left.contains(value)).map(move |value| (value - domain.min) as usize)
    }

    fn count_star(&mut self, x: usize) -> i64 {
        self.surpluses[x] = None;
        let domain = self.domains[x];
        if !domain.is_narrow() {
            return 0;
        }
        let (objections, mut costs) = (self.objections(x), [0; Domain::WIDTH]);
        for &(k, left) in &objections {
            self.lost(x, left).for_each(|place| costs[place] += self.weights[k]);
        }
        let least = domain.values().map(|value| costs[(value - domain.min) as usize]).min().unwrap_or(0);
        if least == 0 {
            return 0;
        }
        costs.iter_mut().for_each(|cost| *cost -= least);
        for (k, left) in objections {
            // The weight that the least cost does not need stays for the conflict sets.
            let spare = self.lost(x, left).map(|place| costs[place]).fold(self.weights[k], i64::min);
            self.lost(x, left).for_each(|place| costs[place] -= spare);
            self.used.extend((spare < self.weights[k]).then_some(k));
            self.weights[k] = spare;
        }
        self.surpluses[x] = Some(Box::new(costs));
        least
    }

    fn take_weight(&mut self, set: &[usize], weight: i64) {
        for &k in set {
            self.weights[k] -= if self.weights[k] < HARD { weight } else { 0 };
        }
        self.used.extend(set);
    }

    fn count_sets(&mut self, part: &[usize], limit: i64) -> i64 {
        let before: Vec<i64> = part.iter().map(|&k| self.weights[k]).collect();
        let (mut bound, mut sets, used) = (0, Vec::new(), self.used.len());
        while bound <= limit
            && let Some(set) = self.conflicts.find(part.iter().copied().filter(|&k| self.weights[k] > 0), &self.domains)
        {
            let weight = set.iter().map(|&k| self.weights[k]).min().unwrap_or(HARD);
            self.take_weight(&set, weight);
            bound += weight;
            sets.push(set);
        }
        if bound > limit || sets.is_empty() {
            return bound;
        }
        let (members, cover) = self.overlapping_sets(part, &before, sets);
        let weight = members.iter().map(|&place| before[place]).min().unwrap_or(0);
        // Sets of hard conditions alone have ended the run above.
        if weight == HARD || weight.saturating_mul(cover) <= bound {
            return bound;
        }
        part.iter().zip(before).for_each(|(&k, weight)| self.weights[k] = weight);
        self.used.truncate(used);
        self.take_weight(&members.iter().map(|&place| part[place]).collect::<Vec<_>>(), weight);
        weight * cover
    }

    /// Extends the `known` sets. Returns the places in `part` of the sets' conditions, and the least edge cover's size.
    fn overlapping_sets(&mut self, part: &[usize], weights: &[i64], known: Vec<Vec<usize>>) -> (Vec<usize>, i64) {
        let place = |k: &usize| part.partition_point(|other| other < k);
        let (mut sets, mut known) = (Vec::new(), known.into_iter());
        // By place: the sets that hold it, and whether it is left out so that a known set is not found again.
        let (mut holders, mut is_banned) = (vec![Vec::new(); part.len()], vec![false; part.len()]);
        loop {
            let has_room = |place: usize| weights[place] == HARD || weights[place] > 0 && holders[place].len() < 2;
            let free = (0..part.len()).filter(|&place| has_room(place) && !is_banned[place]).map(|place| part[place]);
            let next = known.find(|set| set.iter().map(place).all(has_room));
            let Some(set) = next.or_else(|| self.conflicts.find(free, &self.domains)) else { break };
            let Some(soft) = set.iter().map(place).find(|&place| weights[place] < HARD) else { break };
            if holders[soft].iter().any(|&other: &usize| sets[other] == set) {
                is_banned[soft] = true;
                continue;
            }
            set.iter().for_each(|k| holders[place(k)].push(sets.len()));
            sets.push(set);
            is_banned.fill(false);
        }
        let shared = (0..part.len()).filter(|&place| weights[place] < HARD && holders[place].len() == 2);
        let graph = Graph::new(sets.len(), shared.map(|place| (holders[place][0], holders[place][1])));
        let cover = sets.len() - Matching::new(sets.len()).run(&graph, |_| true);
        ((0..part.len()).filter(|&place| !holders[place].is_empty()).collect(), cover as i64)
    }

    /// After a whole run: the values of `x` that would add more than `slack` to the bound, and the conditions
    /// that show it, beside those that are `used`.
    pub fn costly_values(&mut self, x: usize, slack: i64) -> (Vec<i64>, Vec<usize>) {
        let domain = self.domains[x];
        if !domain.is_narrow() || domain.min == domain.max {
            return Default::default();
        }
        let objections = self.objections(x);
        let mut costs = self.surpluses[x].as_deref().copied().unwrap_or([0; Domain::WIDTH]);
        for &(k, left) in &objections {
            self.lost(x, left).for_each(|place| costs[place] += self.weights[k]);
        }
        let values: Vec<i64> = domain.values().filter(|value| costs[(value - domain.min) as usize] > slack).collect();
        let objects = |(_, left): &(usize, Domain)| values.iter().any(|&value| !left.contains(value));
        let conditions = objections.into_iter().filter(objects).map(|objection| objection.0).collect();
        (values, conditions)
    }
}
