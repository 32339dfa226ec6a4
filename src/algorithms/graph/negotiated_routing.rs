//! A heuristic for one simple path through given stops, in an order that respects given precedences.
//!
//! The legs between stops are shortest paths, and may at first share nodes. A shared node grows dearer until all
//! legs but one give it up, as in negotiated routing of circuits. In each round, every stop is taken out and put
//! back where it is cheapest. A round costs O(stops * m log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Direction, Graph};

/// The cost of a leg that has no path.
const NO_PATH: u64 = 1 << 40;
/// The cost of an unused node: the unit of the penalties.
const BASE_COST: u64 = 8;

pub struct Penalties {
    /// What each round of sharing adds to the cost of a node.
    pub sharing: u64,
    /// That history fades by one part in this many, each round.
    pub memory: u64,
}

pub struct NegotiatedRouting {
    order: Vec<usize>,
    /// By stop: the arcs to the next stop, backwards. Empty for the last stop, and where there is no path.
    legs: Vec<Vec<usize>>,
    /// How many legs pass through each node, plus one for a stop.
    users: Vec<u64>,
    histories: Vec<u64>,
    /// The costs from and to the source of the latest searches.
    distances: [Vec<u64>; 2],
    entered_by: Vec<usize>,
    heap: BinaryHeap<Reverse<(u64, usize)>>,
    penalties: Penalties,
    pub work: usize,
}

impl NegotiatedRouting {
    pub fn new(node_count: usize, penalties: Penalties) -> NegotiatedRouting {
        NegotiatedRouting {
            order: Vec::new(),
            legs: vec![Vec::new(); node_count],
            users: vec![0; node_count],
            histories: vec![0; node_count],
            distances: [vec![0; node_count], vec![0; node_count]],
            entered_by: vec![0; node_count],
            heap: BinaryHeap::new(),
            penalties,
            work: 0,
        }
    }

    fn cost(&self, node: usize, other_users: u64) -> u64 {
        (BASE_COST + self.histories[node]) * (1 + 2 * other_users)
    }

    /// Dijkstra's algorithm. A distance is the cost of the nodes strictly between.
    fn search(&mut self, graph: &Graph, source: usize, direction: Direction, target: Option<usize>) {
        let side = usize::from(direction == Direction::Backward);
        self.distances[side].fill(NO_PATH);
        self.distances[side][source] = 0;
        self.heap.clear();
        self.heap.push(Reverse((0, source)));
        self.work += self.users.len() / 8;
        // The key includes the node's own cost, so the first arc to reach a node is its best.
        while let Some(Reverse((onwards, node))) = self.heap.pop() {
            self.work += 4 + graph.degree(node, direction);
            for (arc, next) in graph.around(node, direction) {
                if self.distances[side][next] == NO_PATH {
                    (self.distances[side][next], self.entered_by[next]) = (onwards.min(NO_PATH - 1), arc);
                    if Some(next) == target {
                        return;
                    }
                    self.heap.push(Reverse((onwards + self.cost(next, self.users[next]), next)));
                }
            }
        }
    }

    fn drop_leg(&mut self, graph: &Graph, position: usize) {
        for arc in self.legs[self.order[position]].drain(..).skip(1) {
            self.users[graph.head(arc)] -= 1;
        }
    }

    fn lay_leg(&mut self, graph: &Graph, position: usize) {
        self.drop_leg(graph, position);
        let (from, Some(&to)) = (self.order[position], self.order.get(position + 1)) else { return };
        self.search(graph, from, Direction::Forward, Some(to));
        let mut node = if self.distances[0][to] == NO_PATH { from } else { to };
        while node != from {
            self.users[node] += u64::from(node != to);
            self.legs[from].push(self.entered_by[node]);
            node = graph.tail(self.entered_by[node]);
        }
    }

    fn leg_cost(&self, graph: &Graph, stop: usize) -> u64 {
        let inner = self.legs[stop].iter().skip(1).map(|&arc| graph.head(arc));
        if self.legs[stop].is_empty() { NO_PATH } else { inner.map(|node| self.cost(node, self.users[node] - 1)).sum() }
    }

    fn reinsert(&mut self, graph: &Graph, position: usize, precedes: &impl Fn(usize, usize) -> bool) {
        self.drop_leg(graph, position);
        let stop = self.order.remove(position);
        position.checked_sub(1).into_iter().for_each(|before| self.lay_leg(graph, before));
        self.search(graph, stop, Direction::Forward, None);
        self.search(graph, stop, Direction::Backward, None);
        let earliest = self.order[..position].iter().rposition(|&other| precedes(other, stop)).map_or(0, |k| k + 1);
        let later = self.order[position..].iter().take_while(|&&other| !precedes(stop, other)).count();
        let detour = |&place: &usize| {
            let (before, after) = (place.checked_sub(1).map(|k| self.order[k]), self.order.get(place));
            let added = before.map_or(0, |k| self.distances[1][k]) + after.map_or(0, |&k| self.distances[0][k]);
            added as i64 - before.filter(|_| after.is_some()).map_or(0, |k| self.leg_cost(graph, k)) as i64
        };
        let place = (earliest..=position + later).min_by_key(detour).unwrap_or(position);
        self.work += self.order.len();
        self.order.insert(place, stop);
        (place.saturating_sub(1)..=place).for_each(|position| self.lay_leg(graph, position));
    }

    /// Looks for a path in `graph` for about `most_work` steps. `stops` must respect `precedes`, which is transitive.
    /// Call it once.
    pub fn find(
        &mut self,
        graph: &Graph,
        stops: &[usize],
        precedes: impl Fn(usize, usize) -> bool,
        most_work: usize,
        rng: &mut fastrand::Rng,
    ) -> bool {
        self.order.extend(stops);

        stops.iter().for_each(|&stop| self.users[stop] = 1);
        for step in 0.. {
            if self.work > most_work || stops.is_empty() {
                break;
            } else if step < stops.len() {
                self.lay_leg(graph, step);
                continue;
            } else if step % stops.len() == 0 {
                let is_joined = self.order[..stops.len() - 1].iter().all(|&stop| !self.legs[stop].is_empty());
                if is_joined && self.users.iter().all(|&users| users <= 1) {
                    return true;
                }
                for (history, &users) in self.histories.iter_mut().zip(&self.users) {
                    *history =
                        *history - *history / self.penalties.memory + self.penalties.sharing * users.saturating_sub(1);
                }
            }
            let position = rng.usize(..stops.len());
            self.reinsert(graph, position, &precedes);
        }
        false
    }

    /// The arcs of the path that `find` has found, in order.
    pub fn arcs(&self) -> impl Iterator<Item = usize> {
        self.order.iter().flat_map(|&stop| self.legs[stop].iter().rev().copied())
    }
}
