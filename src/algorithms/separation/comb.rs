//! Blossoms and combs: `x(H) + sum(x(T)) <= |H| + sum(|T| - 1) - (k + 1) / 2`, for a handle `H` and an odd
//! number `k` of disjoint teeth `T`, each with nodes in the handle and out of it.
//!
//! Handles are the cuts of Gusfield's flow tree under the capacities `min(x, 1 - x)`, as Letchford, Reinelt and
//! Theis choose them for blossoms. A blossom of a graph in which edges of value 1 are contracted is a comb.

use fastrand::Rng;

use super::min_cut::MinCut;
use super::support::{Contraction, Edge, LEAST_VIOLATION, NOISE};
use crate::algorithms::graph::{Direction, Graph, UnionFind};

/// How often a handle is changed to part teeth that meet.
const REPAIRS: usize = 3;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Comb {
    pub handle: Vec<usize>,
    pub teeth: Vec<Vec<usize>>,
}

impl Comb {
    /// The right side of its inequality.
    pub fn limit(&self) -> i64 {
        let teeth: usize = self.teeth.iter().map(|tooth| tooth.len() - 1).sum();
        (self.handle.len() + teeth - self.teeth.len().div_ceil(2)) as i64
    }
}

struct Blossoms<'a> {
    contraction: &'a Contraction,
    graph: Graph,
    is_inside: Vec<bool>,
    work: usize,
}

impl Blossoms<'_> {
    /// What an edge across the handle takes from the violation, as a tooth or not, whichever is less.
    fn capacity(&self, edge: &Edge) -> f64 {
        if self.contraction.touches_depot(edge) { edge.2 } else { edge.2.min(1.0 - edge.2).max(0.0) }
    }

    /// The best odd set of edges across the handle, and what the blossom lacks of a violation of a half, doubled.
    fn teeth(&mut self, handle: &[usize]) -> (f64, Vec<usize>) {
        handle.iter().for_each(|&group| self.is_inside[group] = true);
        let (mut loss, mut teeth, mut cheapest_flip) = (0.0, Vec::new(), (f64::INFINITY, 0));
        let around = handle.iter().flat_map(|&group| self.graph.around(group, Direction::Undirected));
        for (k, _) in around.filter(|link| !self.is_inside[link.1]) {
            let edge = &self.contraction.edges[k];
            loss += self.capacity(edge);
            if !self.contraction.touches_depot(edge) {
                teeth.extend((edge.2 > 0.5).then_some(k));
                let flip = (1.0 - 2.0 * edge.2).abs();
                cheapest_flip = if flip < cheapest_flip.0 { (flip, k) } else { cheapest_flip };
            }
        }
        handle.iter().for_each(|&group| self.is_inside[group] = false);
        self.work += 15 * handle.len();
        if teeth.len() % 2 == 0 {
            loss += cheapest_flip.0;
            toggle(&mut teeth, cheapest_flip.1);
        }
        (loss, teeth)
    }

    fn comb(&mut self, mut handle: Vec<usize>) -> Option<(f64, Comb)> {
        for _ in 0..REPAIRS {
            let (loss, teeth) = self.teeth(&handle);
            if loss > 1.0 - 2.0 * LEAST_VIOLATION
                || teeth.len() < 3
                || handle.iter().any(|&group| Some(group) == self.contraction.depot)
            {
                return None;
            }
            let pairs = teeth.iter().map(|&edge| <[usize; 2]>::from(self.graph.ends(edge)));
            let mut ends: Vec<usize> = pairs.clone().flatten().collect();
            ends.sort_unstable();
            let mut shared = ends.chunk_by(|a, b| a == b).filter(|run| run.len() > 1).peekable();
            if shared.peek().is_none() {
                let mut teeth: Vec<_> = pairs.map(|pair| self.contraction.nodes_of(pair)).collect();
                teeth.sort_unstable();
                return Some((loss, Comb { handle: self.contraction.nodes_of(handle), teeth }));
            }
            shared.for_each(|run| toggle(&mut handle, run[0]));
        }
        None
    }

    fn find(&mut self, out: &mut Vec<(f64, Comb)>) {
        let count = self.contraction.groups.len();
        let weighed = self.contraction.edges.iter().map(|edge| (edge.0, edge.1, self.capacity(edge)));
        let fractional: Vec<Edge> = weighed.filter(|edge| edge.2 > NOISE).collect();
        let (mut flow, mut components) = (MinCut::new(count, &fractional, false), UnionFind::new(count));
        fractional.iter().for_each(|edge| _ = components.union(edge.0, edge.1));
        let mut parents: Vec<usize> = (0..count).map(|group| components.find(group)).collect();
        for root in (0..count).filter(|&group| components.find(group) == group && components.size(group) >= 3) {
            let members: Vec<usize> = components.members(root).collect();
            out.extend(self.comb(members.clone()));
            for &source in members.iter().filter(|&&source| source != root) {
                let sink = parents[source];
                let Some(side) = flow.below(1.0 - 2.0 * LEAST_VIOLATION, source, |group| group == sink, |_| false)
                else {
                    continue;
                };
                for &group in side {
                    self.is_inside[group] = true;
                    parents[group] = if parents[group] == sink && group != source { source } else { parents[group] };
                }
                let rest: Vec<usize> = members.iter().copied().filter(|&group| !self.is_inside[group]).collect();
                side.iter().for_each(|&group| self.is_inside[group] = false);
                out.extend([side.to_vec(), rest].into_iter().filter_map(|handle| self.comb(handle)));
            }
        }
        self.work += flow.work;
    }
}

fn toggle(set: &mut Vec<usize>, item: usize) {
    match set.iter().position(|&other| other == item) {
        Some(place) => _ = set.swap_remove(place),
        None => set.push(item),
    }
}

fn graph_of(contraction: &Contraction) -> Graph {
    Graph::new(contraction.groups.len(), contraction.edges.iter().map(|edge| (edge.0, edge.1)))
}

/// Shortens each path of whole edges to one edge, and then contracts about half of those that lie on triangles.
fn shrink(contraction: Contraction, rng: &mut Rng) -> Contraction {
    let (mut whole, count) = (contraction.whole_edges(), contraction.groups.len());
    let (mut paths, mut has_edge) = (UnionFind::new(count), vec![false; count]);
    whole.iter().for_each(|&(a, b)| _ = paths.union(a, b));
    rng.shuffle(&mut whole);
    whole.retain(|edge| std::mem::replace(&mut has_edge[paths.find(edge.0)], true));
    let contraction = contraction.merged(whole);
    let (mut whole, graph) = (contraction.whole_edges(), graph_of(&contraction));
    let neighbours = |group: usize| graph.around(group, Direction::Undirected).map(|link| link.1);
    whole.retain(|&(a, b)| neighbours(a).any(|third| neighbours(b).any(|other| other == third)) && rng.bool());
    contraction.merged(whole)
}

/// The most violated first, from the support and from `depth` contractions of it. None has the `depot`.
pub fn violated_combs(
    node_count: usize,
    edges: &[Edge],
    depot: Option<usize>,
    depth: usize,
    rng: &mut Rng,
    work: &mut usize,
) -> Vec<Comb> {
    let (mut contraction, mut found) = (Contraction::new(node_count, edges, depot), Vec::new());
    for level in 0..=depth {
        if level > 0 {
            contraction = shrink(contraction, rng);
        }
        let (is_inside, work_so_far) = (vec![false; contraction.groups.len()], 100 * contraction.edges.len());
        let mut blossoms =
            Blossoms { graph: graph_of(&contraction), contraction: &contraction, is_inside, work: work_so_far };
        blossoms.find(&mut found);
        *work += blossoms.work;
    }
    found.sort_by(|a, b| a.1.cmp(&b.1));
    found.dedup_by(|a, b| a.1 == b.1);
    found.sort_by_key(|(loss, comb)| ((loss * 1000.0) as i64, comb.limit()));
    found.into_iter().map(|entry| entry.1).collect()
}
