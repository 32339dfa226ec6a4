//! Kruskal's minimum spanning tree (1956) with forced and forbidden edges, and the best swap for each edge.
//! Directions are ignored, and everything takes O(m log m).

use super::index::{NONE, some};
use super::{Direction, Graph, Reach};

#[derive(Clone, Debug)]
pub struct LightestTree {
    /// The forced edges, and then the others by cost.
    edges: Vec<u32>,
    forced: usize,
    is_used: Vec<bool>,
    sorted: Vec<(i64, u32)>,
    /// A union-find forest without path compression, and the place in `edges` of the union behind each link.
    /// Places rise on the way up, so the last link between two nodes is the heaviest edge between them.
    links: Vec<[u32; 2]>,
    sizes: Vec<u32>,
    rooted: Reach,
    depths: Vec<u32>,
    /// Skips the tree edges that already have a replacement.
    jumps: Vec<u32>,
    replacements: Vec<u32>,
}

impl LightestTree {
    pub fn new(graph: &Graph) -> LightestTree {
        let (n, m) = (graph.node_count(), graph.arc_count());
        LightestTree {
            edges: Vec::with_capacity(n),
            forced: 0,
            is_used: vec![false; m],
            sorted: Vec::with_capacity(m),
            links: vec![[NONE; 2]; n],
            sizes: vec![1; n],
            rooted: Reach::new(n),
            depths: vec![0; n],
            jumps: vec![0; n],
            replacements: vec![NONE; m],
        }
    }

    /// Returns the tree's cost, if there is a tree. `decided` tells whether an edge is forced or forbidden.
    pub fn run(&mut self, graph: &Graph, costs: &[i64], decided: impl Fn(usize) -> Option<bool>) -> Option<i64> {
        self.edges.drain(..).for_each(|edge| self.is_used[edge as usize] = false);
        self.sorted.clear();
        self.separate();
        for (edge, &cost) in costs.iter().enumerate() {
            match decided(edge) {
                Some(true) if !self.join(graph, edge) => return None,
                Some(_) => {}
                None => self.sorted.push((cost, edge as u32)),
            }
        }
        self.sorted.sort_unstable();
        self.forced = self.edges.len();
        for k in 0..self.sorted.len() {
            if self.edges.len() + 1 < graph.node_count() {
                self.join(graph, self.sorted[k].1 as usize);
            }
        }
        (self.edges.len() + 1 == graph.node_count()).then(|| self.edges().map(|edge| costs[edge]).sum())
    }

    /// Keeps the tree, but from now on takes the edges of it that `is_forced` accepts as the forced ones.
    pub fn refix(&mut self, graph: &Graph, costs: &[i64], is_forced: impl Fn(usize) -> bool) {
        let key = |edge: u32| if is_forced(edge as usize) { i64::MIN } else { costs[edge as usize] };
        self.edges.sort_unstable_by_key(|&edge| key(edge));
        self.forced = self.edges.partition_point(|&edge| is_forced(edge as usize));
        self.separate();
        for place in 0..self.edges.len() {
            self.link(graph, self.edges[place] as usize, place);
        }
    }

    fn separate(&mut self) {
        self.links.fill([NONE; 2]);
        self.sizes.fill(1);
    }

    fn join(&mut self, graph: &Graph, edge: usize) -> bool {
        let is_joined = self.link(graph, edge, self.edges.len());
        if is_joined {
            self.edges.push(edge as u32);
            self.is_used[edge] = true;
        }
        is_joined
    }

    fn link(&mut self, graph: &Graph, edge: usize, place: usize) -> bool {
        let [u, v] = [graph.tail(edge), graph.head(edge)].map(|mut node| {
            while let Some(above) = some(self.links[node][0]) {
                node = above;
            }
            node
        });
        if u != v {
            let (small, large) = if self.sizes[u] < self.sizes[v] { (u, v) } else { (v, u) };
            self.links[small] = [large as u32, place as u32];
            self.sizes[large] += self.sizes[small];
        }
        u != v
    }

    #[inline]
    pub fn has(&self, edge: usize) -> bool {
        self.is_used[edge]
    }

    /// The forced edges, and then the others from the lightest.
    pub fn edges(&self) -> impl Iterator<Item = usize> + '_ {
        self.edges.iter().map(|&edge| edge as usize)
    }

    /// The heaviest tree edge, other than a forced one, on the cycle that `edge` would close.
    pub fn displaced_by(&self, graph: &Graph, edge: usize) -> Option<usize> {
        let ((mut u, mut v), mut latest) = (graph.ends(edge), None);
        while u != v {
            if self.links[u][1] > self.links[v][1] {
                std::mem::swap(&mut u, &mut v);
            }
            latest = Some(self.links[u][1] as usize);
            u = self.links[u][0] as usize;
        }
        latest.filter(|&place| place >= self.forced).map(|place| self.edges[place] as usize)
    }

    /// Finds for each tree edge the lightest usable edge that could take its place.
    pub fn find_replacements(&mut self, graph: &Graph, costs: &[i64], usable: impl Fn(usize) -> bool) {
        self.rooted.run(graph, Direction::Undirected, [0], |edge| self.is_used[edge]);
        for node in self.rooted.nodes() {
            self.jumps[node] = node as u32;
            if let Some(edge) = self.rooted.parent_arc(node) {
                self.depths[node] = self.depths[graph.opposite(edge, node)] + 1;
                self.replacements[edge] = NONE;
            }
        }
        self.sorted.clear();
        let spare = (0..costs.len()).filter(|&edge| !self.is_used[edge] && usable(edge));
        self.sorted.extend(spare.map(|edge| (costs[edge], edge as u32)));
        self.sorted.sort_unstable();
        for &(_, spare) in &self.sorted {
            let (mut u, mut v) = graph.ends(spare as usize);
            loop {
                (u, v) = (skip(&mut self.jumps, u), skip(&mut self.jumps, v));
                let lower = if self.depths[u] >= self.depths[v] { u } else { v };
                let Some(edge) = self.rooted.parent_arc(lower).filter(|_| u != v) else { break };
                self.replacements[edge] = spare;
                self.jumps[lower] = graph.opposite(edge, lower) as u32;
            }
        }
    }

    /// What `find_replacements` found for a tree edge.
    pub fn replacement(&self, edge: usize) -> Option<usize> {
        some(self.replacements[edge])
    }
}

fn skip(jumps: &mut [u32], mut node: usize) -> usize {
    while jumps[node] as usize != node {
        jumps[node] = jumps[jumps[node] as usize];
        node = jumps[node] as usize;
    }
    node
}
