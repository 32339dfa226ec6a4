//! Automorphisms of a labelled graph, by individualisation and refinement, as in Saucy (Darga, Sakallah and Markov,
//! DAC 2008). It never backtracks, so the result may generate only a subgroup. Each is verified.

use hashbrown::HashMap;

use super::UnionFind;
use super::partition::{LabelledGraph, Partition};

/// The nodes that move, ascending, each with its image.
pub type Permutation = Vec<(usize, usize)>;

struct Search<'a> {
    graph: &'a LabelledGraph,
    /// A node of a cell on the left is to be mapped into the same cell on the right.
    left: Partition,
    right: Partition,
    budget: usize,
}

/// Those that move some of the first `points` nodes, and the work done, which stops soon after `budget`. They tend to swap
/// each point with the next of its orbit.
pub fn automorphisms(graph: &LabelledGraph, points: usize, budget: usize) -> (Vec<Permutation>, usize) {
    if points == 0 {
        return (Vec::new(), 0);
    }
    let (mut left, mut path) = (Partition::new(graph), Vec::new());
    for node in 0..points {
        if left.members(left.cells[node]).len() > 1 && left.work < budget / 2 {
            path.push((node, left.splits.len()));
            left.individualise(graph, node);
        }
    }
    let mut search = Search { graph, right: left.clone(), left, budget };
    search.right.work = 0;
    let (mut orbits, mut found) = (UnionFind::new(graph.colours.len()), Vec::new());
    for (node, splits) in path.into_iter().rev() {
        search.undo_to(splits);
        if search.work() > budget {
            break;
        }
        let mut images = search.left.members(search.left.cells[node]).to_vec();
        search.left.work += 4 * images.len();
        images.sort_unstable();
        let mut failed = Vec::new();
        for image in images {
            search.left.work += failed.len();
            if orbits.same(node, image) || failed.iter().any(|&other| orbits.same(other, image)) {
                continue;
            }
            match search.extend(node, image) {
                Some(permutation) => {
                    permutation.iter().for_each(|&(from, to)| _ = orbits.union(from, to));
                    found.push(permutation);
                }
                None if search.work() > budget => break,
                None => failed.push(image),
            }
            search.undo_to(splits);
        }
    }
    (found, search.work())
}

impl Search<'_> {
    fn work(&self) -> usize {
        self.left.work + self.right.work
    }

    fn undo_to(&mut self, splits: usize) {
        self.left.undo_to(splits);
        self.right.undo_to(splits);
    }

    /// An automorphism that keeps the present cells, and maps `node` to `image`.
    fn extend(&mut self, mut node: usize, mut image: usize) -> Option<Permutation> {
        let first = self.left.splits.len();
        while self.work() <= self.budget {
            let hashes = [self.left.individualise(self.graph, node), self.right.individualise(self.graph, image)];
            (hashes[0] == hashes[1] && self.left.splits[first..] == self.right.splits[first..]).then_some(())?;
            let Search { left, right, .. } = &*self;
            let split_off =
                left.splits[first..].iter().flat_map(|&cell| left.members(cell).iter().chain(right.members(cell)));
            let mut moved: Vec<usize> = split_off.copied().collect();
            let work = 4 * moved.len();
            moved.retain(|&node| left.cells[node] != right.cells[node]);
            moved.sort_unstable();
            moved.dedup();
            let Some(&open) = moved.iter().find(|&&node| left.members(left.cells[node]).len() > 1) else {
                let permutation = moved.into_iter().map(|node| (node, right.members(left.cells[node])[0])).collect();
                return Some(permutation).filter(|permutation| self.preserves_arcs(permutation));
            };
            // Mapping a node back to its own source makes a swap.
            let fits = |other: &&usize| right.cells[**other] == left.cells[open];
            let source = left
                .members(right.cells[open])
                .iter()
                .filter(|&&other| left.cells[other] != right.cells[other])
                .find(fits);
            (node, image) = (open, *source.or_else(|| moved.iter().find(fits))?);
            self.left.work += work;
        }
        None
    }

    fn preserves_arcs(&mut self, permutation: &Permutation) -> bool {
        let images: HashMap<usize, usize> = permutation.iter().copied().collect();
        let mapped = |(other, label): (usize, u32)| (images.get(&other).copied().unwrap_or(other), label);
        permutation.iter().all(|&(node, image)| {
            let mut arcs: [Vec<_>; 2] =
                [self.graph.around(node).map(mapped).collect(), self.graph.around(image).collect()];
            self.left.work += 20 * (1 + arcs[0].len());
            arcs.iter_mut().for_each(|arcs| arcs.sort_unstable());
            arcs[0] == arcs[1]
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::algorithms::graph::Graph;

    fn labelled(colours: Vec<u32>, edges: &[(usize, usize, u32)]) -> LabelledGraph {
        let graph = Graph::new(colours.len(), edges.iter().map(|edge| (edge.0, edge.1)));
        LabelledGraph { graph, colours, labels: edges.iter().map(|edge| edge.2).collect() }
    }

    fn generated_group(graph: &LabelledGraph) -> BTreeSet<Vec<usize>> {
        let n = graph.colours.len();
        let (mut group, mut fresh) = (BTreeSet::new(), vec![Vec::from_iter(0..n)]);
        let generators = automorphisms(graph, n, usize::MAX).0;
        while let Some(element) = fresh.pop() {
            if group.insert(element.clone()) {
                for generator in &generators {
                    let mut product = element.clone();
                    generator.iter().for_each(|&(from, to)| product[from] = element[to]);
                    fresh.push(product);
                }
            }
        }
        group
    }

    #[test]
    fn the_petersen_graph_has_120() {
        let edges = (0..5).flat_map(|k| [(k, (k + 1) % 5, 0), (k, k + 5, 0), (k + 5, (k + 2) % 5 + 5, 0)]);
        assert_eq!(generated_group(&labelled(vec![0; 10], &Vec::from_iter(edges))).len(), 120);
    }

    #[test]
    fn small_graphs_get_the_group_that_enumeration_gives() {
        let maps = (0..5usize.pow(5)).map(|number| Vec::from_iter((0..5).map(|k| number / 5usize.pow(k) % 5)));
        let permutations = Vec::from_iter(maps.filter(|map| BTreeSet::from_iter(map).len() == 5));
        for seed in 0..300 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let colours = Vec::from_iter((0..5).map(|_| rng.u32(..6) / 5));
            let pairs = (0..5).flat_map(|b| (0..b).map(move |a| (a, b)));
            let edges = Vec::from_iter(pairs.map(|(a, b)| (a, b, rng.u32(..12) / 5)).filter(|edge| edge.2 != 1));
            let keeps = |map: &&Vec<usize>| {
                (0..5).all(|k| colours[map[k]] == colours[k])
                    && edges
                        .iter()
                        .all(|&(a, b, label)| edges.contains(&(map[a].min(map[b]), map[a].max(map[b]), label)))
            };
            let expected = BTreeSet::from_iter(permutations.iter().filter(keeps).cloned());
            assert_eq!(generated_group(&labelled(colours.clone(), &edges)), expected, "seed {seed}");
        }
    }
}
