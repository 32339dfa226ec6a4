//! Builds trees. A tree is a list of edges.

use super::network::Network;
use super::voronoi::FAR;
use crate::algorithms::graph::{Direction, ShortestPaths, UnionFind};
use crate::algorithms::knapsacks::Knapsacks;

/// Takahashi and Matsuyama's heuristic: joins the nearest terminal by a shortest path, again and again. `cost` is by
/// arc. Edges that no longer fit in `limits` are a last resort. `None` if a terminal cannot be reached.
pub fn join_terminals(
    network: &Network,
    root: usize,
    cost: impl Fn(usize) -> i64,
    limits: &mut Knapsacks,
    work: &mut usize,
) -> Option<Vec<usize>> {
    let (mut paths, mut is_joined) = (ShortestPaths::new(&network.graph), vec![false; network.nodes()]);
    let (mut tree, mut missing) = (Vec::new(), network.terminals().count() - 1);
    let (mut members, mut is_fresh) = (vec![root], true);
    let dear = FAR / 2 / network.nodes() as i64;
    limits.empty_out();
    paths.start(root, FAR);
    is_joined[root] = true;
    while missing > 0 {
        let price = |arc: usize| Some(if limits.fits(arc / 2) { cost(arc).min(dear) } else { dear });
        let mut node = paths.settle_next(&network.graph, Direction::Forward, price)?;
        *work += 16 + 2 * network.degree(node);
        if !network.is_terminal[node] || is_joined[node] {
            continue;
        }
        let mut path = Vec::new();
        while !is_joined[node] {
            path.push(paths.last_arc(node));
            node = network.graph.tail(paths.last_arc(node));
        }
        if !is_fresh && path.iter().any(|&arc| !limits.fits(arc / 2)) {
            // The path was found before its edges lost their room.
            paths.start(root, FAR);
            members.iter().for_each(|&member| paths.add_source(member));
            is_fresh = true;
            continue;
        }
        for arc in path {
            let head = network.graph.head(arc);
            (is_joined[head], is_fresh) = (true, false);
            missing -= usize::from(network.is_terminal[head]);
            paths.add_source(head);
            members.push(head);
            limits.select(arc / 2);
            tree.push(arc / 2);
        }
    }
    Some(tree)
}

/// A lightest forest among `edges`, without the branches that lead to no terminal.
pub fn trim(network: &Network, weights: &[i64], mut edges: Vec<usize>) -> Vec<usize> {
    let mut joined = UnionFind::new(network.nodes());
    // By node: its degree, and the exclusive or of its edges.
    let mut links = vec![(0u32, 0); network.nodes()];
    edges.sort_by_key(|&edge| weights[edge]);
    edges.retain(|&edge| joined.union(network.ends(edge).0, network.ends(edge).1));
    for &edge in &edges {
        for end in <[usize; 2]>::from(network.ends(edge)) {
            links[end] = (links[end].0 + 1, links[end].1 ^ edge);
        }
    }
    for mut node in edges.iter().flat_map(|&edge| <[usize; 2]>::from(network.ends(edge))) {
        while let (1, edge) = links[node]
            && !network.is_terminal[node]
        {
            links[node].0 = 0;
            node = network.graph.opposite(2 * edge, node);
            links[node] = (links[node].0 - 1, links[node].1 ^ edge);
        }
    }
    edges.retain(|&edge| links[network.ends(edge).0].0 > 0 && links[network.ends(edge).1].0 > 0);
    edges
}

/// `trim` on all edges between the nodes of `tree`.
pub fn respan(network: &Network, weights: &[i64], tree: &[usize]) -> Vec<usize> {
    let mut is_member = vec![false; network.nodes()];
    tree.iter().flat_map(|&edge| <[usize; 2]>::from(network.ends(edge))).for_each(|node| is_member[node] = true);
    let members = (0..network.nodes()).filter(|&node| is_member[node]);
    let induced = members.flat_map(|node| network.around(node).filter(move |&(_, next)| next > node));
    trim(network, weights, induced.filter(|&(_, next)| is_member[next]).map(|(edge, _)| edge).collect())
}

impl Network {
    /// A tree of `edges` through the terminals, if they join them.
    pub fn tree_in(&self, edges: Vec<usize>) -> Vec<usize> {
        trim(self, &self.weights, edges)
    }
}
