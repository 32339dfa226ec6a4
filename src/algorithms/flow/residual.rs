//! The strong components of a maximum matching's residual graph, in O(n + m) by Tarjan's algorithm.
//!
//! An edge outside the matching lies in another maximum matching exactly when its ends share a
//! component (Berge's lemma, as Régin uses it for `all_different`).

use super::{Bipartite, Matching};

const NONE: u32 = u32::MAX;

/// Its nodes are the left nodes, the right nodes, a source and a sink, in that order.
#[derive(Clone)]
pub struct Residual {
    lefts: usize,
    components: Vec<u32>,
    /// When each node was first visited.
    order: Vec<u32>,
    open: Vec<u32>,
    path: Vec<Frame>,
}

#[derive(Clone, Copy)]
struct Frame {
    node: usize,
    cursor: usize,
    low: u32,
}

impl Residual {
    pub fn new(graph: &Bipartite) -> Residual {
        let nodes = graph.lefts() + graph.rights() + 2;
        Residual {
            lefts: graph.lefts(),
            components: vec![NONE; nodes],
            order: vec![NONE; nodes],
            open: Vec::with_capacity(nodes),
            path: Vec::with_capacity(nodes),
        }
    }

    /// Whether a live edge is in some maximum matching.
    #[inline]
    pub fn supports(&self, matching: &Matching, edge: usize) -> bool {
        let (left, right) = (matching.graph().left(edge), matching.graph().right(edge));
        self.components[left] == self.components[self.lefts + right] || matching.mate(left) == Some(edge)
    }

    /// Whether every maximum matching matches `left`.
    pub fn always_matches(&self, matching: &Matching, left: usize) -> bool {
        matching.mate(left).is_some() && self.components[left] != self.components[self.components.len() - 2]
    }

    /// `matching` must be a maximum one of the edges that are `alive`.
    pub fn compute(&mut self, matching: &Matching, alive: impl Fn(usize) -> bool) {
        let edges = |left: usize| matching.graph().edges_of_left(left);
        self.search(
            matching,
            |left| edges(left).len(),
            |left, k| Some(edges(left).start + k).filter(|&edge| alive(edge)),
        );
    }

    /// The same, given the live edges of each left node.
    pub fn compute_from_lists<'a>(&mut self, matching: &Matching, live: impl Fn(usize) -> &'a [u32]) {
        self.search(matching, |left| live(left).len(), |left, k| Some(live(left)[k] as usize));
    }

    /// A left node has `degree` slots, and `edge_at` gives the live edge in each, if there is one.
    fn search(
        &mut self,
        matching: &Matching,
        degree: impl Fn(usize) -> usize,
        edge_at: impl Fn(usize, usize) -> Option<usize>,
    ) {
        self.components.fill(NONE);
        self.order.fill(NONE);
        // No cycle passes through a left node that has only its mate, unless some left node is unmatched.
        if matching.unmatched().next().is_none() {
            for left in (0..self.lefts).filter(|&left| degree(left) == 1) {
                (self.order[left], self.components[left]) = (0, (self.order.len() + left) as u32);
            }
        }
        let mut visits = 0;
        for root in 0..self.order.len() {
            if self.order[root] == NONE {
                self.enter(root, &mut visits);
            }
            while let Some(mut frame) = self.path.pop() {
                if let Some(child) = self.advance(&mut frame, matching, &degree, &edge_at) {
                    self.path.push(frame);
                    self.enter(child, &mut visits);
                } else if frame.low == self.order[frame.node] {
                    while self.components[frame.node] == NONE
                        && let Some(node) = self.open.pop()
                    {
                        self.components[node as usize] = frame.low;
                    }
                } else if let Some(parent) = self.path.last_mut() {
                    parent.low = parent.low.min(frame.low);
                }
            }
        }
    }

    fn enter(&mut self, node: usize, visits: &mut u32) {
        self.order[node] = *visits;
        self.open.push(node as u32);
        self.path.push(Frame { node, cursor: 0, low: *visits });
        *visits += 1;
    }

    /// The frame's next unvisited successor. The visited ones on the way lower its `low`.
    fn advance(
        &self,
        frame: &mut Frame,
        matching: &Matching,
        degree: &impl Fn(usize) -> usize,
        edge_at: &impl Fn(usize, usize) -> Option<usize>,
    ) -> Option<usize> {
        let (graph, lefts, node) = (matching.graph(), self.lefts, frame.node);
        let (source, sink) = (self.order.len() - 2, self.order.len() - 1);
        if node < lefts {
            // The matched edge is reversed, so its slot serves for the arc back to the source.
            let mate = matching.mate(node);
            let head = |edge| if Some(edge) == mate { source } else { lefts + graph.right(edge) };
            self.scan(frame, degree(node), |k| edge_at(node, k).map(head))
        } else if node < source {
            let holders = matching.holders(node - lefts);
            let count = holders.len() + usize::from(matching.has_room(node - lefts));
            self.scan(frame, count, |k| Some(holders.get(k).map_or(sink, |&left| left as usize)))
        } else if node == source {
            self.scan(frame, lefts, |left| matching.mate(left).is_none().then_some(left))
        } else {
            self.scan(frame, graph.rights(), |right| (!matching.holders(right).is_empty()).then_some(lefts + right))
        }
    }

    #[inline]
    fn scan(&self, frame: &mut Frame, count: usize, successor: impl Fn(usize) -> Option<usize>) -> Option<usize> {
        for k in frame.cursor..count {
            let Some(next) = successor(k) else { continue };
            if self.order[next] == NONE {
                frame.cursor = k + 1;
                return Some(next);
            } else if self.components[next] == NONE {
                frame.low = frame.low.min(self.order[next]);
            }
        }
        None
    }
}
