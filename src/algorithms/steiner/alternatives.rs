//! The reductions that find an alternative which is no heavier, after Duin and Volgenant, and Polzin and Vahdati
//! Daneshmand. Each keeps some lightest tree. All weights must be positive.
//!
//! The special distance of two nodes is the least, over the walks between them, of the longest stretch without a
//! terminal. A tree that falls apart between them can be mended by one such stretch.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{Edge, Edits, Network, Origins};
use super::voronoi::{FAR, Voronoi};
use crate::algorithms::graph::UnionFind;

pub struct Alternatives<'a> {
    network: &'a Network,
    voronoi: Voronoi,
    terminals: usize,
}

impl<'a> Alternatives<'a> {
    pub fn new(network: &'a Network) -> Alternatives<'a> {
        let mut voronoi = Voronoi::default();
        voronoi.grow(network, &network.weights, network.terminals().zip(0..), None, FAR);
        Alternatives { network, voronoi, terminals: network.terminals().count() }
    }

    /// Takes the lightest edge out of a terminal, or out of its region, if no other way out can be better: the nearest
    /// vertex and short link tests.
    pub fn contract_short_links(self, work: &mut usize) -> Edits {
        let Alternatives { network, voronoi, terminals } = self;
        let (mut edits, mut is_changed) = (Edits::new(network), vec![false; terminals]);
        let mut exits = vec![[(FAR, 0, 0); 2]; terminals];
        for &(length, edge) in &voronoi.links {
            for region in <[usize; 2]>::from(voronoi.sides(network, edge)) {
                exits[region][1] = exits[region][1].min((network.weights[edge], length, edge));
                exits[region].sort_unstable();
            }
        }
        let mut contract = |region: usize, edge: usize| {
            if !is_changed[region] {
                let (a, b) = voronoi.sides(network, edge);
                (is_changed[a], is_changed[b]) = (true, true);
                edits.contracted.push(edge);
            }
        };
        for (region, terminal) in network.terminals().enumerate() {
            let [(weight, length, link), (runner_up, ..)] = exits[region];
            if weight < FAR && runner_up >= length {
                contract(region, link);
            }
            let Some((edge, next)) = network.around(terminal).min_by_key(|link| network.weights[link.0]) else {
                continue;
            };
            let others = network.around(terminal).filter(|link| link.0 != edge).map(|link| network.weights[link.0]);
            let abroad = |node: usize| Some(voronoi.labels[node]).filter(|label| label.region != region);
            let onward = network.around(next).filter_map(|(e, node)| Some(network.weights[e] + abroad(node)?.distance));
            let onward = onward.chain(abroad(next).map(|label| label.distance)).min();
            if onward.is_some_and(|onward| others.min().unwrap_or(FAR) >= network.weights[edge] + onward) {
                contract(region, edge);
            }
        }
        *work += voronoi.work + network.size();
        edits
    }

    /// Deletes the edges that are no lighter than a special distance by way of their ends' nearest terminals. The edges
    /// of those walks all stay.
    pub fn delete_long_edges(self, work: &mut usize) -> Edits {
        let Alternatives { network, mut voronoi, terminals } = self;
        voronoi.span(network, terminals);
        let (mut edits, mut joined) = (Edits::new(network), UnionFind::new(terminals));
        let mut edges: Vec<usize> = (0..network.edges()).collect();
        edges.sort_unstable_by_key(|&edge| network.weights[edge]);
        let mut links = voronoi.links.iter().peekable();
        for edge in edges {
            let (weight, (a, b)) = (network.weights[edge], network.ends(edge));
            while let Some(&(_, link)) = links.next_if(|link| link.0 <= weight) {
                let (a, b) = voronoi.sides(network, link);
                joined.union(a, b);
            }
            let (a, b) = (voronoi.labels[a], voronoi.labels[b]);
            edits.is_deleted[edge] = a.distance.max(b.distance) <= weight && joined.same(a.region, b.region);
        }
        let walked = (0..network.nodes()).filter_map(|node| voronoi.last_edge(node));
        walked.chain(voronoi.links.iter().map(|link| link.1)).for_each(|edge| edits.is_deleted[edge] = false);
        *work += voronoi.work + 8 * network.size();
        edits
    }
}

/// Short searches for special distances, which avoid the deleted edges.
pub struct Walks<'a> {
    network: &'a Network,
    edits: Edits,
    /// By end of the walk, and node: the length of the latest stretch on the way there.
    stretches: [Vec<i64>; 2],
    reached: Vec<usize>,
    queue: BinaryHeap<Reverse<(i64, usize, usize)>>,
    most_steps: usize,
    work: usize,
}

impl<'a> Walks<'a> {
    pub fn new(network: &'a Network, most_steps: usize) -> Walks<'a> {
        let (edits, stretches) = (Edits::new(network), [(); 2].map(|()| vec![FAR; network.nodes()]));
        Walks { network, edits, stretches, reached: Vec::new(), queue: BinaryHeap::new(), most_steps, work: 0 }
    }

    /// Goes on from the deletions of `edits`.
    pub fn after(self, edits: Edits) -> Walks<'a> {
        Walks { edits, ..self }
    }

    /// Whether it finds a walk between the ends with no stretch longer than `longest`.
    fn is_within(&mut self, ends: [usize; 2], longest: i64) -> bool {
        let Walks { network, edits, stretches, reached, queue, .. } = self;
        reached.drain(..).for_each(|node| stretches.iter_mut().for_each(|side| side[node] = FAR));
        queue.clear();
        for (side, end) in ends.into_iter().enumerate() {
            stretches[side][end] = 0;
            reached.push(end);
            queue.push(Reverse((0, side, end)));
        }
        let until = self.work + self.most_steps;
        while let Some(Reverse((stretch, side, node))) = queue.pop().filter(|_| self.work < until) {
            if stretch > stretches[side][node] {
                continue;
            }
            self.work += 6 + network.degree(node);
            for (edge, next) in network.around(node).filter(|&(edge, _)| !edits.is_deleted[edge]) {
                let length = stretch + network.weights[edge];
                let carried = if network.is_terminal[next] { 0 } else { length };
                if length + stretches[1 - side][next] <= longest {
                    return true;
                } else if length <= longest && carried < stretches[side][next] {
                    stretches[side][next] = carried;
                    reached.push(next);
                    queue.push(Reverse((carried, side, next)));
                    self.work += 4;
                }
            }
        }
        false
    }

    /// Deletes, one after another, the edges that are no lighter than the special distance of their ends.
    pub fn delete_long_edges(mut self, work: &mut usize) -> Edits {
        for edge in 0..self.network.edges() {
            self.edits.is_deleted[edge] = true;
            self.edits.is_deleted[edge] = self.is_within(self.network.ends(edge).into(), self.network.weights[edge]);
        }
        *work += self.work;
        self.edits
    }

    /// Replaces a node of degree three by edges between its neighbours, if a tree never needs all three of its edges:
    /// `is_bypassable` says so, or two special distances between the neighbours weigh no more than they do.
    pub fn bypass_nodes(mut self, is_bypassable: &[bool], origins: &mut Origins, work: &mut usize) -> Edits {
        let (network, mut is_changed) = (self.network, vec![false; self.network.nodes()]);
        for node in (0..network.nodes()).filter(|&node| !network.is_terminal[node]) {
            let links: Vec<(usize, usize)> = network.around(node).filter(|l| !self.edits.is_deleted[l.0]).collect();
            let (degree, is_known) = (links.len(), is_bypassable[node]);
            if is_changed[node] || !(degree == 3 || (is_known && degree <= 6)) {
                continue;
            }
            self.edits.delete_node(network, node);
            let (mut needed, weight) = (Vec::new(), |k: usize| network.weights[links[k].0]);
            for (a, b) in (0..degree).flat_map(|a| (0..a).map(move |b| (a, b))) {
                if !self.is_within([links[a].1, links[b].1], weight(a) + weight(b)) {
                    needed.push((a, b));
                }
            }
            // With one neighbour reached for its own edge's weight, a path joins the two others.
            let mut is_near = |a: usize| (0..3).any(|b| a != b && self.is_within([links[a].1, links[b].1], weight(a)));
            if needed.len() > degree || !(is_known || (0..3).any(&mut is_near)) {
                links.iter().for_each(|&(edge, _)| self.edits.is_deleted[edge] = false);
                continue;
            }
            links.iter().for_each(|&(_, next)| is_changed[next] = true);
            for (a, b) in needed {
                let origin = origins.join(network.origins[links[a].0], network.origins[links[b].0]);
                self.edits.added.push(Edge { ends: (links[a].1, links[b].1), weight: weight(a) + weight(b), origin });
            }
        }
        *work += self.work;
        self.edits
    }
}
