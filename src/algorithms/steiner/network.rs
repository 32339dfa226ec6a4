//! A Steiner tree problem, and the edits that reduce it.

use crate::algorithms::graph::{Direction, Graph, UnionFind};

/// The edges of the first network that an edge stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Nothing,
    Edge(u32),
    Joined(u32),
}

/// The pairs behind `Origin::Joined`.
#[derive(Default)]
pub struct Origins(pub Vec<[Origin; 2]>);

impl Origins {
    pub fn join(&mut self, a: Origin, b: Origin) -> Origin {
        self.0.push([a, b]);
        Origin::Joined(self.0.len() as u32 - 1)
    }

    /// The ascending edges of the first network.
    pub fn expand(&self, mut waiting: Vec<Origin>) -> Vec<usize> {
        let (mut edges, mut is_seen) = (Vec::new(), vec![false; self.0.len()]);
        while let Some(origin) = waiting.pop() {
            match origin {
                Origin::Edge(edge) => edges.push(edge as usize),
                Origin::Joined(k) if !std::mem::replace(&mut is_seen[k as usize], true) => {
                    waiting.extend(self.0[k as usize])
                }
                _ => {}
            }
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub ends: (usize, usize),
    pub weight: i64,
    pub origin: Origin,
}

#[derive(Clone)]
pub struct Network {
    /// Edge `e` is the arcs `2e` and `2e + 1`.
    pub graph: Graph,
    pub weights: Vec<i64>,
    pub is_terminal: Vec<bool>,
    pub origins: Vec<Origin>,
    /// The weight and the origin of the edges that have been contracted.
    pub paid: i64,
    pub contracted: Origin,
}

/// Changes that are made together.
pub struct Edits {
    pub is_deleted: Vec<bool>,
    /// Edges that the tree takes. One that weighs nothing only merges its ends.
    pub contracted: Vec<usize>,
    pub added: Vec<Edge>,
}

impl Edits {
    pub fn new(network: &Network) -> Edits {
        Edits { is_deleted: vec![false; network.edges()], contracted: Vec::new(), added: Vec::new() }
    }

    pub fn delete_node(&mut self, network: &Network, node: usize) {
        network.around(node).for_each(|(edge, _)| self.is_deleted[edge] = true);
    }
}

impl Network {
    /// Each edge is its own origin.
    pub fn new(ends: impl IntoIterator<Item = (usize, usize)>, weights: Vec<i64>, is_terminal: Vec<bool>) -> Network {
        let graph = Graph::new(is_terminal.len(), ends.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]));
        let origins = (0..weights.len() as u32).map(Origin::Edge).collect();
        Network { graph, weights, is_terminal, origins, paid: 0, contracted: Origin::Nothing }
    }

    pub fn nodes(&self) -> usize {
        self.is_terminal.len()
    }

    pub fn edges(&self) -> usize {
        self.weights.len()
    }

    /// About the work of a traversal.
    pub fn size(&self) -> usize {
        self.nodes() + 2 * self.edges()
    }

    #[inline]
    pub fn ends(&self, edge: usize) -> (usize, usize) {
        self.graph.ends(2 * edge)
    }

    /// The edges at `node`, each with its other end.
    #[inline]
    pub fn around(&self, node: usize) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.graph.around(node, Direction::Forward).map(|(arc, next)| (arc / 2, next))
    }

    pub fn degree(&self, node: usize) -> usize {
        self.graph.degree(node, Direction::Forward)
    }

    pub fn terminals(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.nodes()).filter(|&node| self.is_terminal[node])
    }

    pub fn weight_of(&self, edges: &[usize]) -> i64 {
        edges.iter().map(|&edge| self.weights[edge]).sum()
    }

    /// The network after `edits`, with no loop, parallel edge or isolated node other than a terminal.
    pub fn edited(&self, edits: Edits, origins: &mut Origins) -> Network {
        let (mut merged, mut is_needed) = (UnionFind::new(self.nodes()), self.is_terminal.clone());
        let (mut paid, mut contracted) = (self.paid, self.contracted);
        for &edge in &edits.contracted {
            let (a, b) = self.ends(edge);
            if merged.union(a, b) {
                (paid, contracted) = (paid + self.weights[edge], origins.join(contracted, self.origins[edge]));
                is_needed[a] |= self.weights[edge] > 0;
            }
        }
        let kept = (0..self.edges()).filter(|&edge| !edits.is_deleted[edge]);
        let kept = kept.map(|e| Edge { ends: self.ends(e), weight: self.weights[e], origin: self.origins[e] });
        let mut edges: Vec<Edge> = kept.chain(edits.added).collect();
        let mut is_used = vec![false; self.nodes()];
        edges.retain_mut(|edge| {
            let (a, b) = (merged.find(edge.ends.0), merged.find(edge.ends.1));
            edge.ends = (a.min(b), a.max(b));
            [a, b].into_iter().for_each(|end| is_used[end] |= a != b);
            a != b
        });
        edges.sort();
        edges.dedup_by_key(|edge| edge.ends);
        for node in 0..self.nodes() {
            is_needed[merged.find(node)] |= is_needed[node];
        }
        let (mut numbers, mut is_terminal) = (vec![0; self.nodes()], Vec::new());
        for node in (0..self.nodes()).filter(|&node| merged.find(node) == node && (is_used[node] || is_needed[node])) {
            numbers[node] = is_terminal.len();
            is_terminal.push(is_needed[node]);
        }
        let ends = edges.iter().map(|edge| (numbers[edge.ends.0], numbers[edge.ends.1]));
        let network = Network::new(ends, edges.iter().map(|edge| edge.weight).collect(), is_terminal);
        Network { origins: edges.iter().map(|edge| edge.origin).collect(), paid, contracted, ..network }
    }
}
