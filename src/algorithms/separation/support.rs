//! The support of a fractional point, and its contraction.

use crate::algorithms::graph::UnionFind;

/// A tail, a head and a positive value. There are no loops.
pub type Edge = (usize, usize, f64);

/// Values this close are equal.
pub const NOISE: f64 = 1e-6;
/// A cut that is violated by less is not worth a row.
pub(super) const LEAST_VIOLATION: f64 = 0.01;

/// An undirected graph on groups of nodes, with no parallel edges.
pub(super) struct Contraction {
    pub groups: Vec<Vec<usize>>,
    /// The value on the edges within each group.
    pub inner: Vec<f64>,
    pub edges: Vec<Edge>,
    /// The group of the depot, which is never merged with another.
    pub depot: Option<usize>,
}

impl Contraction {
    pub fn new(node_count: usize, edges: &[Edge], depot: Option<usize>) -> Contraction {
        let groups = (0..node_count).map(|node| vec![node]).collect();
        Contraction { groups, inner: vec![0.0; node_count], edges: edges.to_vec(), depot }.merged([])
    }

    pub fn touches_depot(&self, &(a, b, _): &Edge) -> bool {
        self.depot == Some(a) || self.depot == Some(b)
    }

    /// The ends of the edges of value 1, other than the depot's.
    pub fn whole_edges(&self) -> Vec<(usize, usize)> {
        let whole = self.edges.iter().filter(|edge| edge.2 >= 1.0 - NOISE && !self.touches_depot(edge));
        whole.map(|edge| (edge.0, edge.1)).collect()
    }

    pub fn merged(self, pairs: impl IntoIterator<Item = (usize, usize)>) -> Contraction {
        let Contraction { groups: old, inner: old_inner, mut edges, depot } = self;
        let mut sets = UnionFind::new(old.len());
        pairs.into_iter().for_each(|(a, b)| _ = sets.union(a, b));
        let (mut labels, mut groups, mut inner) = (vec![usize::MAX; old.len()], Vec::new(), Vec::new());
        for (group, (nodes, value)) in old.into_iter().zip(old_inner).enumerate() {
            let root = sets.find(group);
            if labels[root] == usize::MAX {
                labels[root] = groups.len();
                groups.push(nodes);
                inner.push(0.0);
            } else {
                groups[labels[root]].extend(nodes);
            }
            labels[group] = labels[root];
            inner[labels[root]] += value;
        }
        edges.retain_mut(|(a, b, value)| {
            (*a, *b) = (labels[*a].min(labels[*b]), labels[*a].max(labels[*b]));
            inner[*a] += if a == b { *value } else { 0.0 };
            a != b
        });
        edges.sort_unstable_by_key(|edge| (edge.0, edge.1));
        edges.dedup_by(|next, kept| {
            let is_parallel = (next.0, next.1) == (kept.0, kept.1);
            kept.2 += if is_parallel { next.2 } else { 0.0 };
            is_parallel
        });
        Contraction { groups, inner, edges, depot: depot.map(|depot| labels[depot]) }
    }

    /// The nodes of some groups, ascending.
    pub fn nodes_of(&self, groups: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut nodes: Vec<usize> = groups.into_iter().flat_map(|group| &self.groups[group]).copied().collect();
        nodes.sort_unstable();
        nodes
    }
}
