//! A directed multigraph in compact form. Nodes and arcs are numbered from 0.

use std::ops::Deref;

/// Which way an arc may be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
    Undirected,
}

impl Direction {
    pub fn reversed(self) -> Direction {
        match self {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
            Direction::Undirected => Direction::Undirected,
        }
    }
}

/// An arc as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    arc: u32,
    node: u32,
}

impl Link {
    #[inline]
    pub fn arc(self) -> usize {
        self.arc as usize
    }

    /// The far end.
    #[inline]
    pub fn node(self) -> usize {
        self.node as usize
    }
}

/// A node's links: those of its outgoing arcs are `start..middle`, those of its incoming arcs `middle..end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Span {
    start: u32,
    middle: u32,
    end: u32,
}

/// Loops and parallel arcs are allowed. Followed undirected, a loop is met twice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    ends: Vec<[u32; 2]>,
    spans: Vec<Span>,
    links: Vec<Link>,
}

impl Graph {
    /// The arcs are `(tail, head)` pairs, numbered in the order given.
    pub fn new(node_count: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Graph {
        let mut graph = Graph::default();
        graph.rebuild(node_count, arcs);
        graph
    }

    /// Becomes another graph, and allocates only if that is larger than any it has been.
    pub fn rebuild(&mut self, node_count: usize, arcs: impl IntoIterator<Item = (usize, usize)>) {
        self.ends.clear();
        self.ends.extend(arcs.into_iter().map(|(tail, head)| [tail as u32, head as u32]));
        self.spans.clear();
        self.spans.resize(node_count, Span::default());
        for &[tail, head] in &self.ends {
            self.spans[tail as usize].start += 1;
            self.spans[head as usize].end += 1;
        }
        let mut used = 0;
        for span in &mut self.spans {
            let middle = used + span.start;
            used = middle + span.end;
            *span = Span { start: middle, middle, end: middle };
        }
        self.links.resize(2 * self.ends.len(), Link::default());
        for (arc, &[tail, head]) in self.ends.iter().enumerate().rev() {
            let span = &mut self.spans[tail as usize];
            span.start -= 1;
            self.links[span.start as usize] = Link { arc: arc as u32, node: head };
        }
        for (arc, &[tail, head]) in self.ends.iter().enumerate() {
            let span = &mut self.spans[head as usize];
            self.links[span.end as usize] = Link { arc: arc as u32, node: tail };
            span.end += 1;
        }
    }

    pub fn node_count(&self) -> usize {
        self.spans.len()
    }

    pub fn arc_count(&self) -> usize {
        self.ends.len()
    }

    /// `(tail, head)`.
    #[inline]
    pub fn ends(&self, arc: usize) -> (usize, usize) {
        let [tail, head] = self.ends[arc];
        (tail as usize, head as usize)
    }

    #[inline]
    pub fn tail(&self, arc: usize) -> usize {
        self.ends(arc).0
    }

    #[inline]
    pub fn head(&self, arc: usize) -> usize {
        self.ends(arc).1
    }

    /// The end of `arc` that is not `node`, which must be one of them.
    #[inline]
    pub fn opposite(&self, arc: usize, node: usize) -> usize {
        self.tail(arc) ^ self.head(arc) ^ node
    }

    /// The arcs that can be followed from `node`. In a new graph, each direction is in order of arc number.
    #[inline]
    pub fn links(&self, node: usize, direction: Direction) -> &[Link] {
        let Span { start, middle, end } = self.spans[node];
        let (from, to) = match direction {
            Direction::Forward => (start, middle),
            Direction::Backward => (middle, end),
            Direction::Undirected => (start, end),
        };
        &self.links[from as usize..to as usize]
    }

    /// `links`, as `(arc, far end)` pairs.
    #[inline]
    pub fn around(&self, node: usize, direction: Direction) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.links(node, direction).iter().map(|link| (link.arc(), link.node()))
    }

    #[inline]
    pub fn degree(&self, node: usize, direction: Direction) -> usize {
        self.links(node, direction).len()
    }

    /// An arc from `tail` to `head`. The arcs must have been given in order of head for each tail, and none hidden.
    pub fn arc_between(&self, tail: usize, head: usize) -> Option<usize> {
        let links = self.links(tail, Direction::Forward);
        links.binary_search_by_key(&head, |link| link.node()).ok().map(|k| links[k].arc())
    }
}

/// A graph whose arcs can be hidden from `links` in O(1), and shown again in the reverse order.
/// Hidden arcs keep their numbers and their ends.
#[derive(Clone, Debug)]
pub struct ShrinkingGraph {
    graph: Graph,
    /// Where each arc's link lies, at its tail and at its head.
    places: Vec<[u32; 2]>,
}

impl ShrinkingGraph {
    pub fn new(graph: Graph) -> ShrinkingGraph {
        let mut places = vec![[0; 2]; graph.arc_count()];
        for span in &graph.spans {
            for place in span.start..span.end {
                places[graph.links[place as usize].arc()][usize::from(place >= span.middle)] = place;
            }
        }
        ShrinkingGraph { graph, places }
    }

    /// Hidden links gather at the two outer ends of a span, so that the others stay contiguous.
    pub fn hide(&mut self, arc: usize) {
        let (tail, head) = self.graph.ends(arc);
        self.move_link(arc, 0, self.graph.spans[tail].start);
        self.graph.spans[tail].start += 1;
        self.graph.spans[head].end -= 1;
        self.move_link(arc, 1, self.graph.spans[head].end);
    }

    /// `arc` must be the latest of the hidden arcs.
    pub fn show(&mut self, arc: usize) {
        let (tail, head) = self.graph.ends(arc);
        self.graph.spans[tail].start -= 1;
        debug_assert_eq!(self.places[arc], [self.graph.spans[tail].start, self.graph.spans[head].end]);
        self.graph.spans[head].end += 1;
    }

    fn move_link(&mut self, arc: usize, side: usize, target: u32) {
        let place = self.places[arc][side];
        self.places[self.graph.links[target as usize].arc()][side] = place;
        self.places[arc][side] = target;
        self.graph.links.swap(place as usize, target as usize);
    }
}

impl Deref for ShrinkingGraph {
    type Target = Graph;
    fn deref(&self) -> &Graph {
        &self.graph
    }
}
