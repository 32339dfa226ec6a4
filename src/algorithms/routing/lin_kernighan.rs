//! Chained Lin-Kernighan for one route that serves every visit, by costs alone.
//!
//! A chain is made of sequential 3-opt moves on neighbour lists, as in Helsgaun (2000), so it holds every 2-opt and
//! Or-opt move. With asymmetric costs only the move that reverses nothing is made (Kanellakis and Papadimitriou 1980).
//! A kick is a double bridge among nodes that random walks reach (Applegate, Cook and Rohe 2003).

use std::collections::VecDeque;

use fastrand::Rng;

use super::instance::{FORBIDDEN, Instance, Matrix};
use super::tour::Tour;
use crate::parameters::Parameters;

/// A sequential move: the tour loses `(t[0], t[1])`, gains `(t[1], t[2])`, loses `(t[2], t[3])`, and so on.
type Move = [usize; 6];

pub struct LinKernighan {
    /// The arc from the route's end to its start closes the cycle, and is too cheap ever to be removed.
    costs: Matrix,
    is_symmetric: bool,
    /// The nodes with the cheapest arcs into each node, and those with the cheapest arcs out of it, with the costs.
    candidates: [Vec<Vec<(usize, i64)>>; 2],
    tour: Tour,
    /// The cost of the route.
    pub cost: i64,
    active: VecDeque<usize>,
    is_active: Vec<bool>,
    /// The arcs that the present chain has added, which it may not remove.
    added: Vec<(usize, usize)>,
    depth: usize,
}

impl LinKernighan {
    /// The instance has one route. It counts as symmetric if each arc between visits costs the same as its reverse
    /// wherever both are allowed, and then a tour may use a forbidden arc whose reverse is allowed.
    pub fn new(instance: &Instance, parameters: &Parameters) -> LinKernighan {
        let (mut costs, n) = (instance.costs.clone(), instance.node_count());
        let agree = |a: i64, b: i64| a == b || a.max(b) >= FORBIDDEN;
        let is_symmetric = (0..instance.visit_count).all(|a| (0..a).all(|b| agree(costs[(a, b)], costs[(b, a)])));
        (costs[(n - 1, n - 2)], costs[(n - 2, n - 1)]) = (-FORBIDDEN, FORBIDDEN);
        for (a, b) in (0..n).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|_| is_symmetric) {
            let least = costs[(a, b)].min(costs[(b, a)]);
            (costs[(a, b)], costs[(b, a)]) = (least, least);
        }

        let list = |node: usize, is_backward: bool| {
            let cost = |other: usize| costs[if is_backward || is_symmetric { (node, other) } else { (other, node) }];
            let others = (1..n).map(|turn| (cost((node + turn) % n), turn));
            let mut others: Vec<(i64, usize)> = others.filter(|other| other.0.abs() < FORBIDDEN).collect();
            if others.len() > parameters.tour_neighbours {
                others.select_nth_unstable(parameters.tour_neighbours);
                others.truncate(parameters.tour_neighbours);
            }

            others.sort_unstable();

            others.into_iter().map(|(cost, turn)| ((node + turn) % n, cost)).collect()
        };
        let entering: Vec<_> = (0..n).map(|node| list(node, false)).collect();
        let leaving = if is_symmetric { entering.clone() } else { (0..n).map(|node| list(node, true)).collect() };
        LinKernighan {
            candidates: [entering, leaving],
            costs,
            is_symmetric,
            tour: Tour::default(),
            cost: 0,
            active: VecDeque::new(),
            is_active: vec![false; n],
            added: Vec::new(),
            depth: parameters.tour_chain_depth,
        }
    }

    /// Starts from the route through all of `visits`, and descends to a local optimum.
    pub fn start(&mut self, visits: &[usize]) {
        let n = self.costs.size();
        let order = [&[n - 2], visits, &[n - 1]].concat();
        self.cost = order.windows(2).map(|arc| self.costs[(arc[0], arc[1])]).sum();
        self.tour = Tour::new(&order);
        self.activate(&order);
        self.descend();
        self.tour.commit();
    }

    pub fn visits(&self) -> Vec<usize> {
        let (start, end) = (self.costs.size() - 2, self.costs.size() - 1);
        let is_backward = self.is_symmetric && self.tour.next(start, false) == end;
        let stops = std::iter::successors(Some(start), |&node| Some(self.tour.next(node, is_backward)));
        stops.skip(1).take(start + 1).filter(|&node| node != end).collect()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.tour.work)
    }

    /// Kicks the tour and descends. It goes back if that costs more than `tolerance`.
    pub fn kick(&mut self, tolerance: i64, parameters: &Parameters, rng: &mut Rng) {
        let (n, before, walk) = (self.costs.size(), self.cost, parameters.tour_kick_walk);
        let first = rng.usize(..n);
        let mut cuts = [first; 4];
        for cut in &mut cuts[1..] {
            for _ in 0..rng.usize(1..=walk) {
                let near = &self.candidates[usize::from(rng.bool())][*cut];
                *cut = if near.is_empty() { rng.usize(..n) } else { near[rng.usize(..near.len())].0 };
            }
        }
        if rng.f64() < parameters.tour_long_kicks {
            let length = |&node: &usize| self.costs[(node, self.tour.next(node, false))];
            cuts = cuts.map(|cut| (0..rng.usize(..=walk)).map(|_| rng.usize(..n)).max_by_key(length).unwrap_or(cut));
        }
        self.tour.work += 2 * walk as u64;
        cuts.sort_unstable_by_key(|&node| self.tour.distance(first, node, false));
        let ([a, b, c, d], next) = (cuts, cuts.map(|node| self.tour.next(node, false)));
        let added = [(a, next[2]), (d, next[1]), (c, next[0]), (b, next[3])].map(|arc| self.costs[arc]);
        let removed = [0, 1, 2, 3].map(|k| self.costs[(cuts[k], next[k])]);
        if a == b || b == c || c == d || removed.contains(&-FORBIDDEN) {
            return;
        }
        self.cost += added.iter().sum::<i64>() - removed.iter().sum::<i64>();
        [(next[0], d), (d, next[2]), (c, next[1]), (b, next[0])]
            .into_iter()
            .for_each(|(x, y)| self.tour.flip(x, y, false));
        self.activate(&[cuts, next].concat());
        self.descend();
        if self.cost > before + tolerance {
            self.tour.undo_to(0);
            self.cost = before;
        }
        self.tour.commit();
    }

    fn activate(&mut self, nodes: &[usize]) {
        self.active.extend(nodes.iter().filter(|&&node| !std::mem::replace(&mut self.is_active[node], true)));
    }

    fn descend(&mut self) {
        while let Some(node) = self.active.pop_front() {
            self.is_active[node] = false;
            _ = self.improve(node, false) || self.improve(node, true);
        }
    }

    #[inline]
    fn arc(&self, from: usize, to: usize, is_backward: bool) -> i64 {
        self.costs[if is_backward { (to, from) } else { (from, to) }]
    }

    /// Follows one chain that starts by removing the arc out of `first`, and keeps it if it ends in a gain.
    fn improve(&mut self, first: usize, is_backward: bool) -> bool {
        let mark = self.tour.mark();
        let mut gain = self.arc(first, self.tour.next(first, is_backward), is_backward);
        self.added.clear();
        for depth in 1..=self.depth {
            let Some((t, open_gain)) = self.best_move(first, gain, is_backward) else { break };
            let closed_gain = open_gain - self.arc(first, t[5], is_backward);
            if closed_gain <= 0 && depth == self.depth {
                break;
            }
            self.make(t, is_backward);
            self.added.extend([(t[1], t[2]), (t[3], t[4])]);
            if closed_gain > 0 {
                self.cost -= closed_gain;
                let touched: Vec<usize> = self.added.iter().flat_map(|&(a, b)| [a, b]).chain([first, t[5]]).collect();
                self.activate(&touched);
                return true;
            }
            gain = open_gain;
        }
        self.tour.undo_to(mark);
        false
    }

    /// The first move that closes with a gain, or else the one with the most gain before it closes, and that gain.
    /// A 2-opt move repeats its fourth node.
    fn best_move(&mut self, t1: usize, gain: i64, is_backward: bool) -> Option<(Move, i64)> {
        let (tour, candidates) = (&self.tour, &self.candidates[usize::from(is_backward)]);
        let (next, previous) = (|node| tour.next(node, is_backward), |node| tour.next(node, !is_backward));
        let t2 = next(t1);
        let (mut best, mut work) = (None::<(Move, i64)>, 1);
        'search: for &(t3, cost) in candidates[t2].iter().take_while(|near| near.1 < gain) {
            if t3 == t1 || (self.is_symmetric && t3 == next(t2)) {
                continue;
            }
            let reach = tour.distance(t2, t3, is_backward);
            for splits in [false, true].into_iter().filter(|&splits| splits || self.is_symmetric) {
                // Removing the arc out of `t3` splits off the cycle from `t2` to `t3`, which the next step must open.
                let t4 = if splits { next(t3) } else { previous(t3) };
                let gain = gain - cost + self.arc(t3, t4, is_backward);
                work += 2;
                if !splits && gain > self.arc(t1, t4, is_backward) {
                    best = Some(([t1, t2, t3, t4, t4, t4], gain));
                    break 'search;
                }
                for &(t5, cost) in candidates[t4].iter().take_while(|near| near.1 < gain) {
                    work += 2;
                    let is_inside = tour.distance(t2, t5, is_backward) <= reach;
                    let ends = match splits {
                        _ if t5 == t3 => continue,
                        true if is_inside => [Some(next(t5)), (self.is_symmetric && t5 != t2).then(|| previous(t5))],
                        false if t5 != t1 && t5 != previous(t4) => {
                            [Some(if is_inside { next(t5) } else { previous(t5) }), None]
                        }
                        _ => continue,
                    };
                    for t6 in ends.into_iter().flatten() {
                        let gain = gain - cost + self.arc(t5, t6, is_backward);
                        let closes = gain > self.arc(t1, t6, is_backward);
                        let is_new = |&arc: &(usize, usize)| arc == (t5, t6) || arc == (t6, t5);
                        if closes || (gain > best.map_or(0, |best| best.1) && !self.added.iter().any(is_new)) {
                            best = Some(([t1, t2, t3, t4, t5, t6], gain));
                        }
                        if closes {
                            break 'search;
                        }
                    }
                }
            }
        }
        self.tour.work += work;
        best
    }

    /// Afterwards the sixth node follows the first.
    fn make(&mut self, [_, t2, t3, t4, t5, t6]: Move, is_backward: bool) {
        let follows = |a, b| self.tour.next(a, is_backward) == b;
        let flips: &[(usize, usize)] = match (follows(t3, t4), follows(t5, t6)) {
            _ if t4 == t5 => &[(t2, t4)],
            (false, _) => &[(t2, t4), (t4, t6)],
            (true, true) => &[(t2, t3), (t3, t6), (t5, t2)],
            (true, false) => &[(t2, t6), (t5, t3)],
        };
        flips.iter().for_each(|&(a, b)| self.tour.flip(a, b, is_backward));
    }
}
