//! The Held-Karp lower bound on the cost of a tour, for symmetric and asymmetric costs.
//!
//! Node 0 is split into a start and an end, so that a tour becomes a spanning tree on n + 1 vertices. That each
//! node is left once and entered once is relaxed, by a price for each. Whatever the prices, the cheapest tree
//! gives a bound, and subgradient steps raise it. A tree costs O(n^2 + m) by Prim's algorithm, in exact integers.

use super::{Direction, Graph};

/// Prices are multiples of `1 / SCALE`.
pub const SCALE: i64 = 256;
/// With these limits no sum leaves 64 bits.
pub const LARGEST_COST: i64 = 1 << 36;
const LARGEST_PRICE: i64 = 1 << 46;
/// The key of a required arc, below that of any other.
const REQUIRED: i64 = -(1 << 60);

pub struct HeldKarp {
    /// Scaled, by arc.
    costs: Vec<i64>,
    is_symmetric: bool,
    /// For leaving each node, and then for entering each.
    prices: Vec<i64>,
    best_prices: Vec<i64>,
    /// How much too often the tree does each of those.
    excess: Vec<i64>,
    /// By vertex: the key of its best arc to the tree, and that arc.
    links: Vec<(i64, usize)>,
    /// The vertices in the order in which they joined the tree, and then the others.
    order: Vec<usize>,
    /// For each two vertices, the greatest key on the tree's path between them.
    bottlenecks: Vec<i64>,
    pub work: usize,
}

impl HeldKarp {
    /// `costs` lie in `0..=LARGEST_COST`. They are symmetric if they differ from equal costs both ways only by
    /// `offsets`, which were taken from all arcs out of each node.
    pub fn new(costs: &[i64], offsets: &[i64], is_symmetric: bool) -> HeldKarp {
        let n = offsets.len();
        let mut prices = vec![0; 2 * n];
        if is_symmetric {
            let least = offsets.iter().copied().min().unwrap_or(0);
            (0..n).for_each(|node| prices[node] = (offsets[node] - least).min(LARGEST_COST) * SCALE);
        }
        HeldKarp {
            costs: costs.iter().map(|cost| cost * SCALE).collect(),
            is_symmetric,
            best_prices: prices.clone(),
            prices,
            excess: vec![0; 2 * n],
            links: vec![(0, 0); n + 1],
            order: (0..=n).collect(),
            bottlenecks: vec![REQUIRED; (n + 1) * (n + 1)],
            work: 0,
        }
    }

    fn node_count(&self) -> usize {
        self.links.len() - 1
    }

    fn vertices(&self, graph: &Graph, arc: usize) -> (usize, usize) {
        let (tail, head) = graph.ends(arc);
        (tail, if head == 0 { self.node_count() } else { head })
    }

    /// The cost of an arc with the prices of its ends.
    #[inline]
    pub fn weight(&self, arc: usize, tail: usize, head: usize) -> i64 {
        self.costs[arc] + self.prices[tail] + self.prices[self.node_count() + head]
    }

    /// The scaled bound at the present prices, unless the graph falls apart.
    fn span(&mut self, graph: &Graph, is_required: &impl Fn(usize) -> bool) -> Option<i64> {
        let n = self.node_count();
        self.links.fill((i64::MAX, 0));
        self.excess.fill(-1);
        self.order.iter_mut().enumerate().for_each(|(k, vertex)| *vertex = k);
        let mut bound = -self.prices.iter().sum::<i64>();
        self.work += n * n / 2;
        // A vertex of the tree has the least key, so that no arc improves on it.
        self.links[0].0 = i64::MIN;
        for joined in 1..=n {
            let latest = self.order[joined - 1];
            let leaving = if latest == n { &[] } else { graph.links(latest, Direction::Forward) };
            let entering = if latest == 0 { &[] } else { graph.links(latest % n, Direction::Backward) };
            self.work += leaving.len() + entering.len();
            for link in leaving {
                let far = if link.node() == 0 { n } else { link.node() };
                self.offer(far, link.arc(), (latest, link.node()), is_required);
            }
            for link in entering {
                self.offer(link.node(), link.arc(), (link.node(), latest % n), is_required);
            }
            let nearest = (joined..=n).min_by_key(|&k| self.links[self.order[k]].0)?;
            self.order.swap(joined, nearest);
            let (key, arc) = &mut self.links[self.order[joined]];
            if std::mem::replace(key, i64::MIN) == i64::MAX {
                return None;
            }
            let (arc, (tail, head)) = (*arc, graph.ends(*arc));
            bound += self.weight(arc, tail, head);
            self.excess[tail] += 1;
            self.excess[n + head] += 1;
        }
        Some(bound)
    }

    #[inline]
    fn offer(&mut self, vertex: usize, arc: usize, (tail, head): (usize, usize), is_required: impl Fn(usize) -> bool) {
        if self.links[vertex].0 != i64::MIN {
            let key = if is_required(arc) { REQUIRED } else { self.weight(arc, tail, head) };
            self.links[vertex] = self.links[vertex].min((key, arc));
        }
    }

    /// Moves the prices so as to gain about `gain`. False if the tree has the degrees of a tour.
    fn step(&mut self, gain: f64) -> bool {
        let n = self.node_count();
        if self.is_symmetric {
            // Either direction of an edge costs the same, so only its degree tells anything about a node.
            for node in 1..n {
                let excess = self.excess[node] + self.excess[n + node];
                (self.excess[node], self.excess[n + node]) = (excess, excess);
            }
        }
        let norm: i64 = self.excess.iter().map(|excess| excess * excess).sum();
        let length = if self.is_symmetric { 2.0 * gain } else { gain } / norm.max(1) as f64;
        for (price, &excess) in self.prices.iter_mut().zip(&self.excess) {
            *price = price.saturating_add((length * excess as f64) as i64).clamp(-LARGEST_PRICE, LARGEST_PRICE);
        }
        norm > 0
    }

    /// The best scaled bound found in `steps` steps, or the first above `limit`. The tours are those of `graph`
    /// that have every required arc.
    pub fn bound(
        &mut self,
        graph: &Graph,
        is_required: impl Fn(usize) -> bool,
        steps: usize,
        limit: i64,
    ) -> Option<i64> {
        let mut bound = self.span(graph, &is_required)?;
        let (mut best, mut boldness, mut failures) = (bound, 1.0, 0);
        self.best_prices.copy_from_slice(&self.prices);
        for _ in 0..steps {
            let hoped = (limit - best).min(best.abs() / 8) + SCALE;
            if best > limit || !self.step(boldness * hoped as f64) {
                break;
            }
            bound = self.span(graph, &is_required)?;
            if bound > best {
                (best, failures) = (bound, 0);
                self.best_prices.copy_from_slice(&self.prices);
            } else if failures < steps / 24 {
                failures += 1;
            } else {
                (boldness, failures) = (boldness / 2.0, 0);
            }
        }
        if self.prices != self.best_prices {
            self.prices.copy_from_slice(&self.best_prices);
            self.span(graph, &is_required)?;
        }
        self.find_bottlenecks(graph, is_required);
        Some(best)
    }

    fn find_bottlenecks(&mut self, graph: &Graph, is_required: impl Fn(usize) -> bool) {
        let width = self.order.len();
        self.work += width * width;
        for joined in 1..width {
            let vertex = self.order[joined];
            let arc = self.links[vertex].1;
            let ((tail, head), (a, b)) = (graph.ends(arc), self.vertices(graph, arc));
            let (parent, key) =
                (a + b - vertex, if is_required(arc) { REQUIRED } else { self.weight(arc, tail, head) });
            for &other in &self.order[..joined] {
                let bottleneck = self.bottlenecks[parent * width + other].max(key);
                self.bottlenecks[vertex * width + other] = bottleneck;
                self.bottlenecks[other * width + vertex] = bottleneck;
            }
        }
    }

    /// After `bound`: a tour with the required arcs costs at least the bound plus this, for each of its other
    /// arcs. That holds for hidden arcs too, and only theirs can be negative.
    pub fn reduced_cost(&self, graph: &Graph, arc: usize) -> i64 {
        let ((tail, head), (a, b)) = (graph.ends(arc), self.vertices(graph, arc));
        self.weight(arc, tail, head) - self.bottlenecks[a * self.order.len() + b]
    }
}
