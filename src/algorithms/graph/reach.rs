//! Breadth-first reachability, with shortest paths and the cut around what was reached.
//! A search costs only as much as it reaches.

use super::index::{NONE, some};
use super::{Direction, Graph};

const UNREACHED: u32 = NONE - 1;

#[derive(Clone, Debug)]
pub struct Reach {
    /// The arc by which each node was reached: `NONE` for a source.
    parents: Vec<u32>,
    order: Vec<u32>,
    /// How many nodes of `order` have had all their arcs followed.
    expanded: usize,
    /// The nodes and arcs visited since `clear`.
    pub work: usize,
}

impl Reach {
    pub fn new(node_count: usize) -> Reach {
        Reach { parents: vec![UNREACHED; node_count], order: Vec::with_capacity(node_count), expanded: 0, work: 0 }
    }

    pub fn clear(&mut self) {
        self.order.drain(..).for_each(|node| self.parents[node as usize] = UNREACHED);
        (self.expanded, self.work) = (0, 0);
    }

    /// Finds all that `sources` reach.
    pub fn run(
        &mut self,
        graph: &Graph,
        direction: Direction,
        sources: impl IntoIterator<Item = usize>,
        usable: impl FnMut(usize) -> bool,
    ) {
        self.clear();
        self.extend(graph, direction, sources, usable);
    }

    /// Adds all that `sources` reach without entering a node that is reached already.
    pub fn extend(
        &mut self,
        graph: &Graph,
        direction: Direction,
        sources: impl IntoIterator<Item = usize>,
        usable: impl FnMut(usize) -> bool,
    ) {
        self.search(graph, direction, sources, usable, |_| false);
    }

    /// A nearest target, which may be a source. If there is none, the result is that of `run`.
    pub fn find(
        &mut self,
        graph: &Graph,
        direction: Direction,
        sources: impl IntoIterator<Item = usize>,
        usable: impl FnMut(usize) -> bool,
        is_target: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        self.clear();
        self.search(graph, direction, sources, usable, is_target)
    }

    fn search(
        &mut self,
        graph: &Graph,
        direction: Direction,
        sources: impl IntoIterator<Item = usize>,
        mut usable: impl FnMut(usize) -> bool,
        mut is_target: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        for source in sources {
            if !self.contains(source) {
                self.enter(source, NONE);
                if is_target(source) {
                    return Some(source);
                }
            }
        }
        while let Some(&node) = self.order.get(self.expanded) {
            self.work += 1 + graph.degree(node as usize, direction);
            for (arc, next) in graph.around(node as usize, direction) {
                if !self.contains(next) && usable(arc) {
                    self.enter(next, arc as u32);
                    if is_target(next) {
                        return Some(next);
                    }
                }
            }
            self.expanded += 1;
        }
        None
    }

    fn enter(&mut self, node: usize, arc: u32) {
        self.parents[node] = arc;
        self.order.push(node as u32);
    }

    #[inline]
    pub fn contains(&self, node: usize) -> bool {
        self.parents[node] != UNREACHED
    }

    /// The reached nodes, each after its parent.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + '_ {
        self.order.iter().map(|&node| node as usize)
    }

    /// The arc by which `node` was reached, unless it is a source or was not reached.
    pub fn parent_arc(&self, node: usize) -> Option<usize> {
        some(self.parents[node]).filter(|_| self.contains(node))
    }

    /// The arcs from `node` back to its source.
    pub fn path<'a>(&'a self, graph: &'a Graph, mut node: usize) -> impl Iterator<Item = usize> + 'a {
        std::iter::from_fn(move || self.parent_arc(node).inspect(|&arc| node = graph.opposite(arc, node)))
    }

    /// The arcs that lead from a reached node to one that is not, as `(arc, far end)`.
    pub fn cut<'a>(&'a self, graph: &'a Graph, direction: Direction) -> impl Iterator<Item = (usize, usize)> + 'a {
        self.nodes().flat_map(move |node| graph.around(node, direction)).filter(|&(_, next)| !self.contains(next))
    }
}
