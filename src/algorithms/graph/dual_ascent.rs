//! Wong's dual ascent (1984): a lower bound on the cost of the arcs by which a source reaches some terminals.
//!
//! Each cut around a terminal must be entered, so its arcs can all be made cheaper by the least of their costs. The
//! terminal with the smallest cut goes first, and its cut grows as in Dijkstra's algorithm until another is clearly
//! smaller. A terminal retires once the source or an active terminal reaches it for free. With one terminal the bound
//! is the shortest path, and with all nodes it is the lightest arborescence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Direction, Graph};

const OUTSIDE: i64 = i64::MAX;

#[derive(Clone, Debug)]
pub struct DualAscent {
    reduced: Vec<i64>,
    saturations: Vec<i64>,
    shares: Vec<i64>,
    bound: i64,
    work: usize,
    most_work: usize,
    is_active: Vec<bool>,
    /// The active terminals, by the last known size of their cuts.
    turns: BinaryHeap<Reverse<(usize, usize)>>,
    /// For the set being grown: how far its cut had been raised when each node joined.
    joined: Vec<i64>,
    members: Vec<usize>,
    /// The tails of the entering arcs, by the raise that saturates them.
    frontier: BinaryHeap<Reverse<(i64, usize)>>,
}

impl DualAscent {
    /// A run stops early, with a weaker bound, after `most_work`.
    pub fn new(graph: &Graph, most_work: usize) -> DualAscent {
        let (n, m) = (graph.node_count(), graph.arc_count());
        DualAscent {
            reduced: vec![0; m],
            saturations: vec![0; m],
            shares: vec![0; n],
            bound: 0,
            work: 0,
            most_work,
            is_active: vec![false; n],
            turns: BinaryHeap::with_capacity(n),
            joined: vec![OUTSIDE; n],
            members: Vec::with_capacity(n),
            frontier: BinaryHeap::with_capacity(m + 1),
        }
    }

    /// Returns the bound. Costs must not be negative. Unusable arcs get reduced costs too, which may be negative.
    pub fn run(
        &mut self,
        graph: &Graph,
        source: usize,
        terminals: impl IntoIterator<Item = usize>,
        cost: impl Fn(usize) -> i64,
        usable: &[bool],
    ) -> i64 {
        for arc in 0..graph.arc_count() {
            self.reduced[arc] = cost(arc);
            self.saturations[arc] = if self.reduced[arc] == 0 { 0 } else { i64::MAX };
        }
        self.shares.fill(0);
        self.is_active.fill(false);
        self.turns.clear();
        (self.bound, self.work) = (0, 0);
        for terminal in terminals.into_iter().filter(|&terminal| terminal != source) {
            self.is_active[terminal] = true;
            self.turns.push(Reverse((0, terminal)));
        }
        self.is_active[source] = true;
        while let Some(Reverse((_, terminal))) = self.turns.pop()
            && self.work < self.most_work
        {
            let rival = self.turns.peek().map_or(usize::MAX, |turn| turn.0.0 + turn.0.0 / 4);
            let (raise, cut) = self.grow(graph, terminal, rival, usable);
            self.charge_arcs(graph, raise);
            self.bound += raise;
            self.shares[terminal] += raise;
            match cut {
                Some(size) => self.turns.push(Reverse((size, terminal))),
                None => self.is_active[terminal] = false,
            }
        }
        self.bound
    }

    /// Raises cuts of at most `largest` arcs. Returns the raise, and the size of the next cut if the terminal has one.
    fn grow(&mut self, graph: &Graph, terminal: usize, largest: usize, usable: &[bool]) -> (i64, Option<usize>) {
        let (mut raise, mut size) = (0, 0);
        self.frontier.clear();
        self.frontier.push(Reverse((0, terminal)));
        while let Some(Reverse((needed, node))) = self.frontier.pop() {
            if self.joined[node] != OUTSIDE {
                continue;
            } else if needed > raise && size > largest {
                return (raise, Some(size));
            }
            raise = needed;
            if node != terminal && self.is_active[node] {
                break;
            }
            let is_inside = |node: usize| self.joined[node] != OUTSIDE;
            size -=
                graph.around(node, Direction::Forward).filter(|&(arc, next)| usable[arc] && is_inside(next)).count();
            for (arc, tail) in graph.around(node, Direction::Backward) {
                if usable[arc] && tail != node && !is_inside(tail) {
                    self.frontier.push(Reverse((raise + self.reduced[arc], tail)));
                    size += 1;
                }
            }
            self.work += 1 + 2 * graph.degree(node, Direction::Undirected);
            self.joined[node] = raise;
            self.members.push(node);
        }
        (raise, None)
    }

    /// Takes from each arc what was raised while it entered the set, and empties the set.
    fn charge_arcs(&mut self, graph: &Graph, raise: i64) {
        for &node in self.members.iter().filter(|&&node| self.joined[node] < raise) {
            for (arc, tail) in graph.around(node, Direction::Backward) {
                let until = self.joined[tail].min(raise);
                if until > self.joined[node] {
                    self.reduced[arc] -= until - self.joined[node];
                    if self.reduced[arc] == 0 {
                        self.saturations[arc] = self.bound + until;
                    }
                }
            }
        }
        self.members.drain(..).for_each(|node| self.joined[node] = OUTSIDE);
    }

    /// A set of arcs that reaches the terminals costs at least the bound and its reduced costs.
    #[inline]
    pub fn reduced(&self, arc: usize) -> i64 {
        self.reduced[arc]
    }

    /// The bound at the moment when the reduced cost of `arc` became zero, or `i64::MAX`.
    pub fn saturation(&self, arc: usize) -> i64 {
        self.saturations[arc]
    }

    /// The part of the bound that is owed to `node` being a terminal.
    pub fn share(&self, node: usize) -> i64 {
        self.shares[node]
    }

    /// About how many links the latest run visited.
    pub fn work(&self) -> usize {
        self.work
    }
}
