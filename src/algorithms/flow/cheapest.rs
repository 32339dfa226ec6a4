//! The cheapest way to give each left node one edge, with the load of each right node within limits.
//!
//! It is a minimum-cost flow from the left nodes, through the right nodes, to a sink, found by successive
//! shortest paths. A `Plan` holds the flow and the prices that prove it cheapest. A plan stays a valid
//! start while edges only die, and each edge that it loses costs one run of Dijkstra's algorithm.

use super::Bipartite;
use super::bipartite::NodeSet;

const NONE: u32 = u32::MAX;

/// Invariants: no live edge is cheaper, net of prices, than the mate of its left node. Each quota is
/// within its limits, is the best one at its price, and is at least the load.
#[derive(Clone, Default)]
pub struct Plan {
    mates: Vec<u32>,
    /// The flow from each right node to the sink.
    quotas: Vec<u32>,
    /// Of the right nodes; the sink's is 0.
    prices: Vec<i128>,
}

impl Plan {
    /// The edge of `left`. Every left node has one after `Progress::Cheapest`.
    #[inline]
    pub fn mate(&self, left: usize) -> Option<usize> {
        (self.mates[left] != NONE).then_some(self.mates[left] as usize)
    }

    pub fn is_intact(&self, alive: impl Fn(usize) -> bool) -> bool {
        self.mates.iter().all(|&edge| edge != NONE && alive(edge as usize))
    }

    /// Adds to the reduced cost of each edge the detour from its right node, less that from its left node's mate. The
    /// prices still prove the plan cheapest.
    pub fn add_detours(&mut self, detours: &[i128]) {
        let of_sink = detours[self.prices.len()];
        self.prices.iter_mut().zip(detours).for_each(|(price, detour)| *price += of_sink - detour);
    }

    /// Reuses this plan's memory.
    pub fn copy_from(&mut self, other: &Plan) {
        self.mates.clone_from(&other.mates);
        self.quotas.clone_from(&other.quotas);
        self.prices.clone_from(&other.prices);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Cheapest,
    /// `blocked_lefts` and `is_reached` show why.
    Impossible,
    OutOfWork,
}

#[derive(Clone, Copy)]
struct PricedEdge {
    edge: u32,
    right: u32,
    cost: i64,
}

/// How a shortest path enters a node.
#[derive(Clone, Copy)]
enum Entry {
    Edge(usize),
    /// Between a right node and the sink, from this node.
    Node(usize),
}

pub struct CheapestFlow {
    graph: Bipartite,
    costs: Vec<i64>,
    /// The edges of each left node that are not forgotten.
    edges: Vec<Vec<PricedEdge>>,
    limits: Vec<(u32, u32)>,
    /// What each two left nodes with the same right node add to the cost.
    pair_cost: i128,
    loads: Vec<u32>,
    /// The left nodes of each right node, as linked lists.
    first_holders: Vec<u32>,
    next_holders: Vec<u32>,
    /// The search's nodes are the right nodes and then the sink.
    reached: NodeSet,
    frontier: Vec<usize>,
    distances: Vec<i128>,
    entries: Vec<Entry>,
    scanned: Vec<usize>,
    work: usize,
}

impl CheapestFlow {
    /// `limits` has the least and the greatest load of each right node. The least loads must add up to
    /// at most the number of left nodes.
    pub fn new(graph: Bipartite, costs: Vec<i64>, limits: &[(usize, usize)], pair_cost: u32) -> CheapestFlow {
        let (lefts, rights) = (graph.lefts(), graph.rights());
        let priced = |edge: usize| PricedEdge { edge: edge as u32, right: graph.right(edge) as u32, cost: costs[edge] };
        CheapestFlow {
            edges: (0..lefts).map(|left| graph.edges_of_left(left).map(priced).collect()).collect(),
            limits: limits.iter().map(|&(low, high)| (low as u32, high as u32)).collect(),
            pair_cost: pair_cost.into(),
            loads: vec![0; rights],
            first_holders: vec![NONE; rights],
            next_holders: vec![NONE; lefts],
            reached: NodeSet::new(rights + 1),
            frontier: Vec::with_capacity(rights + 1),
            distances: vec![0; rights + 1],
            entries: vec![Entry::Edge(0); rights + 1],
            scanned: Vec::with_capacity(lefts),
            work: 0,
            graph,
            costs,
        }
    }

    pub fn empty_plan(&self) -> Plan {
        Plan {
            mates: vec![NONE; self.graph.lefts()],
            quotas: self.limits.iter().map(|limit| limit.0).collect(),
            prices: self.limits.iter().map(|limit| -self.pair_cost * i128::from(limit.0)).collect(),
        }
    }

    /// Drops edges that will never be alive again.
    pub fn forget(&mut self, alive: impl Fn(usize) -> bool) {
        for edges in &mut self.edges {
            self.work += edges.len();
            edges.retain(|priced| alive(priced.edge as usize));
        }
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// The cost of a complete plan.
    pub fn cost(&self, plan: &Plan) -> i128 {
        let pairs: i128 = plan.quotas.iter().map(|&load| i128::from(load) * (i128::from(load) - 1) / 2).sum();
        plan.mates.iter().map(|&edge| i128::from(self.costs[edge as usize])).sum::<i128>() + self.pair_cost * pairs
    }

    #[inline]
    fn net_cost(&self, plan: &Plan, edge: usize) -> i128 {
        i128::from(self.costs[edge]) - plan.prices[self.graph.right(edge)]
    }

    /// Any assignment costs at least a complete plan's cost plus the reduced costs of its edges. Only
    /// dead edges have negative ones.
    pub fn reduced_cost(&self, plan: &Plan, edge: usize) -> i128 {
        self.net_cost(plan, edge) - self.net_cost(plan, plan.mates[self.graph.left(edge)] as usize)
    }

    /// The edges of `left` that are not forgotten, each with its reduced cost.
    #[inline]
    pub fn reduced_costs<'a>(
        &'a self,
        plan: &'a Plan,
        left: usize,
    ) -> impl ExactSizeIterator<Item = (usize, i128)> + 'a {
        let floor = self.net_cost(plan, plan.mates[left] as usize);
        self.edges[left].iter().map(move |priced| {
            (priced.edge as usize, i128::from(priced.cost) - plan.prices[priced.right as usize] - floor)
        })
    }

    pub(super) fn rights(&self) -> usize {
        self.graph.rights()
    }

    /// Each residual arc of a complete plan, as `(from, to, reduced cost)`. The sink follows the right nodes.
    pub(super) fn visit_residual_arcs(
        &self,
        plan: &Plan,
        alive: impl Fn(usize) -> bool,
        mut visit: impl FnMut(usize, usize, i128),
    ) {
        for (left, &mate) in plan.mates.iter().enumerate() {
            let others = self.reduced_costs(plan, left).filter(|&(edge, _)| edge != mate as usize && alive(edge));
            others.for_each(|(edge, cost)| visit(self.graph.right(mate as usize), self.graph.right(edge), cost));
        }
        for (right, (&quota, &(low, high))) in plan.quotas.iter().zip(&self.limits).enumerate() {
            let step = self.pair_cost * i128::from(quota) + plan.prices[right];
            if quota < high {
                visit(right, self.rights(), step);
            }
            if quota > low {
                visit(self.rights(), right, self.pair_cost - step);
            }
        }
    }

    /// After `Progress::Impossible`: left nodes that cannot all stay within the reached right nodes.
    pub fn blocked_lefts(&self) -> &[usize] {
        &self.scanned
    }

    pub fn is_reached(&self, right: usize) -> bool {
        self.reached.contains(right)
    }

    /// Repairs a plan that was made when at least these edges were alive. It stops between two paths
    /// once the work not yet taken passes `most_work`, and can then be resumed.
    pub fn optimise(&mut self, plan: &mut Plan, alive: impl Fn(usize) -> bool, most_work: usize) -> Progress {
        plan.mates.iter_mut().filter(|edge| **edge != NONE && !alive(**edge as usize)).for_each(|edge| *edge = NONE);
        for left in 0..plan.mates.len() {
            if plan.mates[left] != NONE {
                continue;
            } else if self.work > most_work {
                return Progress::OutOfWork;
            }
            let Some(end) = self.search(plan, left, &alive) else { return Progress::Impossible };
            self.reprice(plan, end);
            self.augment(plan, end);
        }
        Progress::Cheapest
    }

    fn list_holders(&mut self, plan: &Plan) {
        self.work += plan.mates.len() + self.loads.len();
        self.loads.fill(0);
        self.first_holders.fill(NONE);
        for (left, &edge) in plan.mates.iter().enumerate().filter(|&(_, &edge)| edge != NONE) {
            let right = self.graph.right(edge as usize);
            self.loads[right] += 1;
            self.next_holders[left] = std::mem::replace(&mut self.first_holders[right], left as u32);
        }
    }

    /// The nearest node that lacks flow.
    fn search(&mut self, plan: &Plan, start: usize, alive: &impl Fn(usize) -> bool) -> Option<usize> {
        self.list_holders(plan);
        self.reached.truncate(0);
        self.frontier.clear();
        self.scanned.clear();
        self.scan(plan, start, 0, alive);
        let sink = self.graph.rights();
        loop {
            self.work += self.frontier.len();
            // Of equally near nodes, those that may end the search come first.
            let is_full = |node: usize| node < sink && self.loads[node] == self.limits[node].1;
            let nearest = (0..self.frontier.len()).min_by_key(|&k| {
                (self.distances[self.frontier[k]], self.frontier[k] < sink, is_full(self.frontier[k]))
            })?;
            let node = self.frontier.swap_remove(nearest);
            let distance = self.distances[node];
            if node == sink {
                if (plan.quotas.iter().sum::<u32>() as usize) < plan.mates.len() {
                    return Some(sink);
                }
                for right in 0..sink {
                    if plan.quotas[right] > self.limits[right].0 {
                        let saving = self.pair_cost * i128::from(plan.quotas[right] - 1) + plan.prices[right];
                        self.relax(right, distance - saving, Entry::Node(sink));
                    }
                }
                continue;
            } else if self.loads[node] < plan.quotas[node] {
                return Some(node);
            } else if plan.quotas[node] < self.limits[node].1 {
                let step = self.pair_cost * i128::from(plan.quotas[node]) + plan.prices[node];
                self.relax(sink, distance + step, Entry::Node(node));
            }
            let mut holder = self.first_holders[node];
            while holder != NONE {
                let left = holder as usize;
                self.scan(plan, left, distance - self.net_cost(plan, plan.mates[left] as usize), alive);
                holder = self.next_holders[left];
            }
        }
    }

    fn scan(&mut self, plan: &Plan, left: usize, base: i128, alive: &impl Fn(usize) -> bool) {
        self.scanned.push(left);
        self.work += self.edges[left].len();
        for k in 0..self.edges[left].len() {
            let PricedEdge { edge, right, cost } = self.edges[left][k];
            if alive(edge as usize) {
                let distance = base + i128::from(cost) - plan.prices[right as usize];
                self.relax(right as usize, distance, Entry::Edge(edge as usize));
            }
        }
    }

    #[inline]
    fn relax(&mut self, node: usize, distance: i128, entry: Entry) {
        if self.reached.insert(node) {
            self.frontier.push(node);
        } else if distance >= self.distances[node] {
            return;
        }
        (self.distances[node], self.entries[node]) = (distance, entry);
    }

    /// Lowers the prices of the nodes that are nearer than `end`, which makes the path to it free.
    fn reprice(&self, plan: &mut Plan, end: usize) {
        for &node in self.reached.members() {
            let lead = (self.distances[end] - self.distances[node]).max(0);
            match plan.prices.get_mut(node) {
                Some(price) => *price -= lead,
                None => plan.prices.iter_mut().for_each(|price| *price += lead),
            }
        }
    }

    fn augment(&self, plan: &mut Plan, mut node: usize) {
        let sink = self.graph.rights();
        loop {
            node = match self.entries[node] {
                Entry::Node(from) if from == sink => {
                    plan.quotas[node] -= 1;
                    sink
                }
                Entry::Node(from) => {
                    plan.quotas[from] += 1;
                    from
                }
                Entry::Edge(edge) => match std::mem::replace(&mut plan.mates[self.graph.left(edge)], edge as u32) {
                    NONE => return,
                    previous => self.graph.right(previous as usize),
                },
            };
        }
    }
}
