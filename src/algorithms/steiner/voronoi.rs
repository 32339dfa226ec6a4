//! The regions of the nodes that are nearest to each of some sources, and the lightest way to join those regions
//! (Mehlhorn, 1988).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::Network;
use crate::algorithms::graph::UnionFind;

pub const FAR: i64 = i64::MAX / 4;
const NONE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub struct Label {
    pub distance: i64,
    pub region: usize,
    /// The edge that leads towards the source.
    edge: usize,
}

const UNREACHED: Label = Label { distance: FAR, region: NONE, edge: NONE };

#[derive(Default)]
pub struct Voronoi {
    pub labels: Vec<Label>,
    /// The edges between two regions, each after the length of the path through it.
    pub links: Vec<(i64, usize)>,
    reached: Vec<usize>,
    queue: BinaryHeap<Reverse<(i64, usize)>>,
    pub work: usize,
}

impl Voronoi {
    /// Grows the regions of `sources`, each a node and its region, and finds the links shorter than `horizon`. The
    /// nodes of region `idle` stay as they are, which finds all the links if there is only one other region.
    pub fn grow(
        &mut self,
        network: &Network,
        weights: &[i64],
        sources: impl Iterator<Item = (usize, usize)>,
        idle: Option<usize>,
        horizon: i64,
    ) {
        self.reached.drain(..).for_each(|node| self.labels[node] = UNREACHED);
        self.labels.resize(network.nodes(), UNREACHED);
        for (node, region) in sources {
            self.labels[node] = Label { distance: 0, region, edge: NONE };
            self.reached.push(node);
        }
        let mut starts: Vec<usize> = self.reached.clone();
        starts.retain(|&node| Some(self.labels[node].region) != idle);
        self.work += self.reached.len();
        starts.iter().for_each(|&node| self.relax(network, weights, node, horizon));
        while let Some(Reverse((distance, node))) = self.queue.pop() {
            if distance == self.labels[node].distance {
                self.relax(network, weights, node, horizon);
                starts.push(node);
            }
        }
        self.links.clear();
        for node in starts {
            let near = self.labels[node];
            for (edge, next) in network.around(node) {
                let (far, length) = (self.labels[next], near.distance + weights[edge]);
                let is_listed_here = far.region > near.region || Some(far.region) == idle;
                if is_listed_here && length + far.distance < horizon {
                    self.links.push((length + far.distance, edge));
                }
            }
        }
    }

    fn relax(&mut self, network: &Network, weights: &[i64], node: usize, horizon: i64) {
        let Label { distance, region, .. } = self.labels[node];
        self.work += 4 + 2 * network.degree(node);
        for (edge, next) in network.around(node) {
            let further = distance + weights[edge];
            if further < self.labels[next].distance.min(horizon) {
                self.reached.extend((self.labels[next].region == NONE).then_some(next));
                self.labels[next] = Label { distance: further, region, edge };
                self.queue.push(Reverse((further, next)));
                self.work += 8;
            }
        }
    }

    /// The regions that an edge joins.
    pub fn sides(&self, network: &Network, edge: usize) -> (usize, usize) {
        let (a, b) = network.ends(edge);
        (self.labels[a].region, self.labels[b].region)
    }

    /// Keeps only the links of a lightest forest on the regions, the shortest first.
    pub fn span(&mut self, network: &Network, regions: usize) {
        let (mut links, mut joined) = (std::mem::take(&mut self.links), UnionFind::new(regions));
        self.work += 8 * links.len();
        links.sort_unstable();
        links.retain(|&(_, edge)| {
            let (a, b) = self.sides(network, edge);
            joined.union(a, b)
        });
        self.links = links;
    }

    /// The edge by which `node` was reached, unless it is a source.
    pub fn last_edge(&self, node: usize) -> Option<usize> {
        Some(self.labels[node].edge).filter(|&edge| edge != NONE)
    }

    /// Appends a link, and the paths from its ends to their sources.
    pub fn trace(&self, network: &Network, link: usize, out: &mut Vec<usize>) {
        out.push(link);
        for mut node in <[usize; 2]>::from(network.ends(link)) {
            while let Some(edge) = self.last_edge(node) {
                out.push(edge);
                node = network.graph.opposite(2 * edge, node);
            }
        }
    }
}
