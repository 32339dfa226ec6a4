//! Rounded capacity cuts: `x(S) <= |S| - ceil(demand(S) / capacity)`, for a set of visits.
//!
//! Sets grow greedily from each node, after edges of value 1 are contracted. Each is tried without its most loosely
//! attached member, if it needs as many routes then, and so is its complement.

use fastrand::Rng;
use hashbrown::HashSet;

use super::support::{Contraction, Edge, LEAST_VIOLATION, NOISE};
use crate::algorithms::graph::{Direction, Graph};

/// No route serves more than the capacity.
pub struct Demands {
    /// By node, from 0 to the capacity. Their sum fits.
    pub amounts: Vec<i64>,
    /// Positive.
    pub capacity: i64,
}

impl Demands {
    fn routes(&self, demand: i64) -> i64 {
        (demand + self.capacity - 1) / self.capacity
    }

    /// How many routes it takes to serve these nodes.
    pub fn routes_for(&self, nodes: &[usize]) -> i64 {
        self.routes(nodes.iter().map(|&node| self.amounts[node]).sum())
    }
}

/// What adds up over the groups of a set.
#[derive(Clone, Copy, Default)]
struct Tally {
    demand: i64,
    /// `|S| - x(S)`, which is half the value that crosses the set.
    crossing: f64,
    at_depot: f64,
    key: u64,
}

impl Tally {
    /// With a group added or removed, whose edges to the rest of the set have the value `attachment`.
    fn changed(self, sign: i64, group: &Tally, attachment: f64) -> Tally {
        Tally {
            demand: self.demand + sign * group.demand,
            crossing: self.crossing + sign as f64 * (group.crossing - attachment),
            at_depot: self.at_depot + sign as f64 * group.at_depot,
            key: self.key ^ group.key,
        }
    }
}

fn take_best(groups: &mut Vec<usize>, appeal: impl Fn(usize) -> f64) -> Option<usize> {
    let best = (0..groups.len()).max_by(|&a, &b| appeal(groups[a]).total_cmp(&appeal(groups[b])))?;
    Some(groups.swap_remove(best))
}

/// Violated sets, the most violated first. Each seed grows `tries` times, all but the first with a taste for demand.
pub fn overloaded_sets(
    edges: &[Edge],
    depot: usize,
    demands: &Demands,
    tries: usize,
    rng: &mut Rng,
    work: &mut usize,
) -> Vec<Vec<usize>> {
    let whole = Contraction::new(demands.amounts.len(), edges, Some(depot));
    let pairs = whole.whole_edges();
    let contraction = whole.merged(pairs);
    let Contraction { groups, inner, edges, depot } = &contraction;
    let graph = Graph::new(groups.len(), edges.iter().map(|edge| (edge.0, edge.1)));
    let tally = |(group, nodes): (usize, &Vec<usize>)| Tally {
        demand: nodes.iter().map(|&node| demands.amounts[node]).sum(),
        crossing: nodes.len() as f64 - inner[group],
        at_depot: graph
            .around(group, Direction::Undirected)
            .filter(|link| Some(link.1) == *depot)
            .map(|link| edges[link.0].2)
            .sum(),
        key: rng.u64(..),
    };
    let tallies: Vec<Tally> = groups.iter().enumerate().map(tally).collect();
    let visits: Vec<usize> = (0..groups.len()).filter(|&group| Some(group) != *depot).collect();
    let all = visits.iter().fold(Tally::default(), |all, &group| all.changed(1, &tallies[group], 0.0));
    let (mut found, mut seen) = (Vec::new(), HashSet::new());
    for (attempt, &seed) in (0..tries).flat_map(|attempt| visits.iter().map(move |seed| (attempt, seed))) {
        let taste = if attempt == 0 { 0.001 } else { rng.f64() } / demands.capacity as f64;
        let (mut set, mut members, mut frontier) = (Tally::default(), Vec::new(), vec![seed]);
        let (mut attachments, mut is_met) = (vec![0.0; groups.len()], vec![false; groups.len()]);
        is_met[seed] = true;
        while let Some(group) = take_best(&mut frontier, |group| {
            attachments[group] - tallies[group].crossing + taste * tallies[group].demand as f64
        }) {
            *work += 20 + 4 * (members.len() + frontier.len());
            members.push(group);
            set = set.changed(1, &tallies[group], attachments[group]);
            for (edge, other) in graph.around(group, Direction::Undirected).filter(|link| Some(link.1) != *depot) {
                attachments[other] += edges[edge].2;
                frontier.extend((!std::mem::replace(&mut is_met[other], true)).then_some(other));
            }
            let routes = demands.routes(set.demand);
            let spare = set.demand - (routes - 1) * demands.capacity;
            let looseness = |&group: &usize| tallies[group].crossing - attachments[group];
            let burdens =
                members.iter().copied().filter(|group| tallies[*group].demand < spare && looseness(group) > NOISE);
            let burden = burdens.max_by(|a, b| looseness(a).total_cmp(&looseness(b)));
            let lean = burden.map_or(set, |group| set.changed(-1, &tallies[group], attachments[group]));
            if routes as f64 - lean.crossing > LEAST_VIOLATION && seen.insert(lean.key) {
                let kept = members.iter().copied().filter(|&group| Some(group) != burden);
                found.push((routes as f64 - lean.crossing, kept.collect::<Vec<_>>()));
            }
            let crossing = set.crossing - set.at_depot + all.at_depot / 2.0;
            let violation = demands.routes(all.demand - set.demand) as f64 - crossing;
            if violation > LEAST_VIOLATION && seen.insert(set.key ^ all.key) {
                found.push((violation, visits.iter().copied().filter(|group| !members.contains(group)).collect()));
            }
        }
    }
    *work += 100 * edges.len() + found.iter().map(|entry| 10 * entry.1.len()).sum::<usize>();
    // Of sets that are violated alike, the small ones give the sparse rows.
    let rank = |(violation, set): &(f64, Vec<usize>)| violation / (set.len() as f64).sqrt().sqrt();
    found.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    found.into_iter().map(|entry| contraction.nodes_of(entry.1)).collect()
}
