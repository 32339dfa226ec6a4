//! Connected components, and strong components by Tarjan's algorithm (1972). Both take linear time.

use super::index::NONE;
use super::{Direction, Graph};

/// A partition of the nodes into components, numbered from 0.
#[derive(Clone, Debug)]
pub struct Components {
    component: Vec<u32>,
    /// The nodes, grouped by component.
    members: Vec<u32>,
    starts: Vec<u32>,
    /// For strong components: the least place on `pending` that a node is known to reach.
    low: Vec<u32>,
    pending: Vec<u32>,
    /// The depth-first path: a node, its next link and its place on `pending`.
    path: Vec<[u32; 3]>,
}

impl Components {
    /// Serves graphs of up to `node_count` nodes.
    pub fn new(node_count: usize) -> Components {
        Components {
            component: Vec::with_capacity(node_count),
            members: Vec::with_capacity(node_count),
            starts: Vec::with_capacity(node_count + 1),
            low: Vec::with_capacity(node_count),
            pending: Vec::with_capacity(node_count),
            path: Vec::with_capacity(node_count),
        }
    }

    fn reset(&mut self, graph: &Graph) {
        self.component.clear();
        self.component.resize(graph.node_count(), NONE);
        self.members.clear();
        self.starts.clear();
        self.starts.push(0);
    }

    /// The components when directions are ignored, in order of their least node, which is their first member.
    pub fn connected(&mut self, graph: &Graph, mut usable: impl FnMut(usize) -> bool) {
        self.reset(graph);
        for first in 0..graph.node_count() {
            if self.component[first] != NONE {
                continue;
            }
            let (number, mut expanded) = (self.count() as u32, self.members.len());
            self.component[first] = number;
            self.members.push(first as u32);
            while let Some(&node) = self.members.get(expanded) {
                expanded += 1;
                for (arc, next) in graph.around(node as usize, Direction::Undirected) {
                    if self.component[next] == NONE && usable(arc) {
                        self.component[next] = number;
                        self.members.push(next as u32);
                    }
                }
            }
            self.starts.push(self.members.len() as u32);
        }
    }

    /// The strong components in topological order: no usable arc leads to a lower number.
    pub fn strong(&mut self, graph: &Graph, mut usable: impl FnMut(usize) -> bool) {
        self.reset(graph);
        self.low.clear();
        self.low.resize(graph.node_count(), NONE);
        for first in 0..graph.node_count() {
            if self.low[first] == NONE {
                self.open(first);
            }
            // Searching backwards closes the sources first.
            'path: while let Some(&[node, position, place]) = self.path.last() {
                let node = node as usize;
                for (k, link) in graph.links(node, Direction::Backward).iter().enumerate().skip(position as usize) {
                    if self.component[link.node()] != NONE || !usable(link.arc()) {
                        continue;
                    }
                    if self.low[link.node()] == NONE {
                        let top = self.path.len() - 1;
                        self.path[top][1] = k as u32 + 1;
                        self.open(link.node());
                        continue 'path;
                    }
                    self.low[node] = self.low[node].min(self.low[link.node()]);
                }
                self.path.pop();
                if self.low[node] == place {
                    self.close(place as usize);
                } else if let Some(&[parent, ..]) = self.path.last() {
                    self.low[parent as usize] = self.low[parent as usize].min(self.low[node]);
                }
            }
        }
    }

    fn open(&mut self, node: usize) {
        self.low[node] = self.pending.len() as u32;
        self.path.push([node as u32, 0, self.low[node]]);
        self.pending.push(node as u32);
    }

    fn close(&mut self, place: usize) {
        let number = self.count() as u32;
        for node in self.pending.drain(place..) {
            self.component[node as usize] = number;
            self.members.push(node);
        }
        self.starts.push(self.members.len() as u32);
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The component of `node`.
    #[inline]
    pub fn of(&self, node: usize) -> usize {
        self.component[node] as usize
    }

    pub fn size(&self, component: usize) -> usize {
        self.members(component).len()
    }

    pub fn members(&self, component: usize) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + '_ {
        let range = self.starts[component] as usize..self.starts[component + 1] as usize;
        self.members[range].iter().map(|&node| node as usize)
    }

    /// All nodes, in the order of their components.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        self.members.iter().map(|&node| node as usize)
    }
}
