//! Dominators, by the simple form of Lengauer and Tarjan's algorithm (1979), in O(m log n).
//!
//! A node dominates another if it lies on every path from the sources to it. The sources hang from a
//! virtual root, so there may be any number of them.

use super::index::NONE;
use super::{Direction, Graph};

/// All fields but `node` hold preorder numbers of the depth-first search, in which the virtual root is 0.
#[derive(Clone, Copy, Debug, Default)]
struct Vertex {
    node: u32,
    parent: u32,
    semi: u32,
    dominator: u32,
    /// The forest of processed vertices, and the vertex of least `semi` on the compressed path.
    ancestor: u32,
    best: u32,
    /// The vertices whose semidominator this is, as a list that ends with 0.
    bucket: u32,
    next_in_bucket: u32,
    next_link: u32,
}

#[derive(Clone, Debug)]
pub struct Dominators {
    /// Each node's preorder number; 0 if it was not reached.
    numbers: Vec<u32>,
    vertices: Vec<Vertex>,
    /// By preorder number: the start and the length of a vertex's interval in a preorder of the dominator tree.
    intervals: Vec<[u32; 2]>,
    is_source: Vec<bool>,
    stack: Vec<u32>,
}

impl Dominators {
    pub fn new(node_count: usize) -> Dominators {
        Dominators {
            numbers: vec![0; node_count],
            vertices: Vec::with_capacity(node_count + 1),
            intervals: Vec::with_capacity(node_count + 1),
            is_source: vec![false; node_count],
            stack: Vec::with_capacity(node_count),
        }
    }

    /// With `Direction::Backward` these are the dominators of paths *to* the sources.
    pub fn run(
        &mut self,
        graph: &Graph,
        direction: Direction,
        sources: impl IntoIterator<Item = usize>,
        mut usable: impl FnMut(usize) -> bool,
    ) {
        for vertex in self.vertices.drain(..).skip(1) {
            self.numbers[vertex.node as usize] = 0;
            self.is_source[vertex.node as usize] = false;
        }
        self.vertices.push(Vertex { node: NONE, ..Vertex::default() });
        for source in sources {
            self.is_source[source] = true;
            if !self.contains(source) {
                self.search(graph, direction, source, &mut usable);
            }
        }
        for number in (1..self.vertices.len()).rev() {
            self.find_semidominator(graph, direction, number, &mut usable);
        }
        for number in 1..self.vertices.len() {
            let Vertex { dominator, semi, .. } = self.vertices[number];
            if dominator != semi {
                self.vertices[number].dominator = self.vertices[dominator as usize].dominator;
            }
        }
        self.lay_out_intervals();
    }

    fn enter(&mut self, node: usize, parent: usize) -> usize {
        let number = self.vertices.len() as u32;
        self.numbers[node] = number;
        let (node, parent) = (node as u32, parent as u32);
        self.vertices.push(Vertex { node, parent, semi: number, ancestor: NONE, best: number, ..Vertex::default() });
        number as usize
    }

    fn search(&mut self, graph: &Graph, direction: Direction, source: usize, usable: &mut impl FnMut(usize) -> bool) {
        let mut current = self.enter(source, 0);
        while current != 0 {
            let Vertex { node, parent, next_link, .. } = self.vertices[current];
            let links = &graph.links(node as usize, direction)[next_link as usize..];
            current = match links.iter().position(|link| !self.contains(link.node()) && usable(link.arc())) {
                Some(k) => {
                    self.vertices[current].next_link += k as u32 + 1;
                    self.enter(links[k].node(), current)
                }
                None => parent as usize,
            };
        }
    }

    fn find_semidominator(
        &mut self,
        graph: &Graph,
        direction: Direction,
        number: usize,
        usable: &mut impl FnMut(usize) -> bool,
    ) {
        let Vertex { node, parent, .. } = self.vertices[number];
        let mut semi = if self.is_source[node as usize] { 0 } else { parent };
        for (arc, previous) in graph.around(node as usize, direction.reversed()) {
            if semi != 0 && self.contains(previous) && usable(arc) {
                let best = self.evaluate(self.numbers[previous]);
                semi = semi.min(self.vertices[best as usize].semi);
            }
        }
        let next_in_bucket = std::mem::replace(&mut self.vertices[semi as usize].bucket, number as u32);
        self.vertices[number] = Vertex { semi, ancestor: parent, next_in_bucket, ..self.vertices[number] };
        let mut waiting = std::mem::take(&mut self.vertices[parent as usize].bucket);
        while waiting != 0 {
            let best = self.evaluate(waiting);
            let is_deferred = self.vertices[best as usize].semi < parent;
            self.vertices[waiting as usize].dominator = if is_deferred { best } else { parent };
            waiting = self.vertices[waiting as usize].next_in_bucket;
        }
    }

    /// The vertex of least `semi` on the forest path from `start` up to, but without, its root.
    fn evaluate(&mut self, start: u32) -> u32 {
        let is_linked = |vertices: &[Vertex], k: u32| k != 0 && vertices[k as usize].ancestor != NONE;
        let mut top = start;
        while is_linked(&self.vertices, top) && is_linked(&self.vertices, self.vertices[top as usize].ancestor) {
            self.stack.push(top);
            top = self.vertices[top as usize].ancestor;
        }
        while let Some(below) = self.stack.pop() {
            let Vertex { ancestor, best, .. } = self.vertices[top as usize];
            if self.vertices[best as usize].semi < self.vertices[self.vertices[below as usize].best as usize].semi {
                self.vertices[below as usize].best = best;
            }
            self.vertices[below as usize].ancestor = ancestor;
            top = below;
        }
        self.vertices[start as usize].best
    }

    /// A dominator has a lower number than those it dominates, so two sweeps do in place of a traversal.
    fn lay_out_intervals(&mut self) {
        self.intervals.clear();
        self.intervals.resize(self.vertices.len(), [0, 1]);
        for (number, vertex) in self.vertices.iter().enumerate().skip(1).rev() {
            let above = vertex.dominator as usize;
            self.intervals[number][0] = self.intervals[above][1];
            self.intervals[above][1] += self.intervals[number][1];
        }
        for (number, vertex) in self.vertices.iter().enumerate().skip(1) {
            self.intervals[number][0] += self.intervals[vertex.dominator as usize][0];
        }
    }

    /// Whether the sources reach `node`.
    #[inline]
    pub fn contains(&self, node: usize) -> bool {
        self.numbers[node] != 0
    }

    /// The reached nodes, each after its dominators.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + '_ {
        self.vertices.iter().skip(1).map(|vertex| vertex.node as usize)
    }

    /// The nearest dominator of `node` other than itself, if it is reached and has one.
    pub fn immediate(&self, node: usize) -> Option<usize> {
        super::index::some(self.vertices[self.vertices[self.numbers[node] as usize].dominator as usize].node)
    }

    /// In O(1). A reached node dominates itself; the answer is false if either node is not reached.
    #[inline]
    pub fn dominates(&self, above: usize, below: usize) -> bool {
        let [start, length] = self.intervals[self.numbers[above] as usize];
        self.contains(above) && self.intervals[self.numbers[below] as usize][0].wrapping_sub(start) < length
    }

    /// The arc by which every path from the sources first enters `node`, if there is just one.
    /// The other arguments must be those of the run.
    pub fn only_entry(
        &self,
        graph: &Graph,
        direction: Direction,
        node: usize,
        mut usable: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let mut entries = graph
            .around(node, direction.reversed())
            .filter(|&(arc, previous)| self.contains(previous) && !self.dominates(node, previous) && usable(arc));
        let (arc, _) = entries.next()?;
        (!self.is_source[node] && entries.next().is_none()).then_some(arc)
    }
}
