//! A mixture of forests that bounds the pieces into which a graph can be cut by removing nodes within a budget.
//!
//! A forest F of the nodes that are left has `nodes - |F|` trees, and removing a set S of them makes that at most
//! `nodes - |F| + sum over S of (degree in F - 1)`. The graph has no more components than that, and the same holds
//! for an average of forests, in which each edge has a weight. The best S is then bounded by a fractional knapsack.
//!
//! A good mixture keeps the highest degrees low. It is found by the Frank-Wolfe method: each step adds the forest
//! that best avoids the nodes that a smoothed knapsack takes. Floating point only picks the forests. The weights are
//! integers, rounded down, so any mixture ever made stays valid in every state.

use crate::engine::State;
/// The weight of an edge that is in every forest.
pub const ONE: i64 = 1 << 24;
/// The share of a node that the smoothed knapsack takes is rounded to this many steps.
const GRADES: usize = 64;

/// An edge with an open end, as the ends and the groups of kept nodes that they are in.
#[derive(Clone, Copy, Default)]
struct Edge {
    number: u32,
    ends: [u32; 2],
    groups: [u32; 2],
}

#[derive(Clone)]
pub struct Forests {
    pub edges: Vec<(usize, usize)>,
    pub costs: Vec<i64>,
    pub states: Vec<State>,
    /// What the nodes that are still to be removed may cost.
    pub room: i64,
    /// After `bound`, by falling gain for each unit of cost.
    pub open: Vec<usize>,
    /// A spanning forest of the kept nodes, with which every forest starts.
    settled: Vec<usize>,
    unsettled: Vec<Edge>,
    sorted: Vec<Edge>,
    /// The nodes that stand for the ends of the unsettled edges.
    groups: Vec<u32>,
    parents: Vec<u32>,
    /// By edge: in how many forests of this round it is.
    uses: Vec<i64>,
    /// By node: its degree, summed over the forests so far.
    loads: Vec<f32>,
    grades: Vec<u8>,
    /// By node: its weighted degree less `ONE`, which bounds the pieces that its removal adds.
    gains: Vec<i64>,
    /// The gain that one unit of the budget can buy.
    price: i64,
    /// The smoothed knapsack's slope is this times the square root of the number of forests.
    sharpness: f32,
}

fn find(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        parents[node as usize] = parents[parents[node as usize] as usize];
        node = parents[node as usize];
    }
    node
}

fn join(parents: &mut [u32], [a, b]: [u32; 2]) -> bool {
    let (a, b) = (find(parents, a), find(parents, b));
    parents[a.max(b) as usize] = a.min(b);
    a != b
}

impl Forests {
    pub fn new(edges: Vec<(usize, usize)>, costs: Vec<i64>, sharpness: f32) -> Forests {
        let (n, m) = (costs.len(), edges.len());
        Forests {
            edges,
            costs,
            states: vec![State::Open; n],
            room: 0,
            open: Vec::with_capacity(n),
            settled: Vec::with_capacity(n),
            unsettled: Vec::with_capacity(m),
            sorted: vec![Edge::default(); m],
            groups: Vec::with_capacity(n),
            parents: vec![0; n],
            uses: vec![0; m],
            loads: vec![0.0; n],
            grades: vec![0; n],
            gains: vec![0; n],
            price: 0,
            sharpness,
        }
    }

    /// Takes in the state of each node, and the most that all removed nodes may cost.
    pub fn load(&mut self, states: impl Iterator<Item = State>, limit: i64) {
        self.states.clear();
        self.states.extend(states);
        let Forests { states, parents, .. } = self;
        let nodes = |state| states.iter().enumerate().filter(move |entry| *entry.1 == state).map(|entry| entry.0);
        self.room = (limit - nodes(State::Removed).map(|node| self.costs[node]).sum::<i64>()).max(0);
        self.open.clear();
        self.open.extend(nodes(State::Open));
        self.grades.fill(0);
        parents.iter_mut().zip(0..).for_each(|(parent, node)| *parent = node);
        self.settled.clear();
        self.unsettled.clear();
        for (number, &(a, b)) in self.edges.iter().enumerate() {
            let ends = [a as u32, b as u32];
            match (states[a], states[b]) {
                (State::Removed, _) | (_, State::Removed) => {}
                (State::Chosen, State::Chosen) => self.settled.extend(join(parents, ends).then_some(number)),
                _ => self.unsettled.push(Edge { number: number as u32, ends, groups: ends }),
            }
        }
        self.unsettled.iter_mut().for_each(|edge| edge.groups = edge.ends.map(|end| find(parents, end)));
        self.groups.clear();
        self.groups.extend((0..parents.len() as u32).filter(|&node| parents[node as usize] == node));
    }

    /// About the cost of `improve` and `bound`.
    pub fn round_work(&self, steps: i64) -> usize {
        steps as usize * (3 * self.unsettled.len() + 2 * self.open.len() + self.groups.len())
            + 4 * (self.edges.len() + self.states.len())
    }

    /// `ONE` times the bound on the components that `weights` give. It sets the gains and the price.
    pub fn bound(&mut self, weights: &[i64]) -> i64 {
        let Forests { states, gains, costs, open, .. } = self;
        let mut bound = ONE * states.iter().filter(|&&state| state != State::Removed).count() as i64;
        gains.fill(-ONE);
        for (&(a, b), &weight) in self.edges.iter().zip(weights) {
            if states[a] != State::Removed && states[b] != State::Removed {
                bound -= weight;
                gains[a] += weight;
                gains[b] += weight;
            }
        }
        let rate = |node: usize| gains[node].checked_div(costs[node]).unwrap_or(i64::MAX);
        open.sort_unstable_by_key(|&node| std::cmp::Reverse(rate(node)));
        let mut left = self.room;
        let first_left_out = open.iter().find(|&&node| {
            left -= costs[node];
            left < 0
        });
        self.price = first_left_out.map_or(0, |&node| rate(node).max(0));
        bound + self.price * self.room + self.open.iter().map(|&node| self.profit(node).max(0)).sum::<i64>()
    }

    /// What removing `node` adds to the latest bound, net of the price of its cost. The bound counts it if it is
    /// positive and the node is open.
    pub fn profit(&self, node: usize) -> i64 {
        self.gains[node] - self.price * self.costs[node]
    }

    /// Mixes `steps` new forests into `weights`, which count as `prior` forests. `bound` must have seen them last.
    pub fn improve(&mut self, weights: &mut [i64], prior: i64, steps: i64) {
        self.uses.fill(0);
        self.settled.iter().for_each(|&edge| self.uses[edge] = steps);
        for &node in &self.open {
            self.loads[node] = (self.gains[node] + ONE) as f32 / ONE as f32 * prior as f32;
        }
        let mut price = self.price as f32 / ONE as f32;
        for mixed in prior..prior + steps {
            price = self.grade(mixed.max(1) as f32, price);
            self.add_forest();
        }
        for (weight, &uses) in weights.iter_mut().zip(&self.uses) {
            *weight = (*weight * prior + ONE * uses) / (prior + steps);
        }
    }

    /// Sets the share of each open node that the smoothed knapsack takes at about `price`, and returns a price at
    /// which the shares come closer to filling it.
    fn grade(&mut self, mixed: f32, mut price: f32) -> f32 {
        let sharpness = self.sharpness * mixed.sqrt();
        for _ in 0..2 {
            let (mut taken, mut slope) = (0.0, 0.0);
            for &node in &self.open {
                let cost = self.costs[node] as f32;
                let share = (0.5 + sharpness * (self.loads[node] / mixed - 1.0 - price * cost)).clamp(0.0, 1.0);
                self.grades[node] = (share * GRADES as f32 + 0.5) as u8;
                taken += share * cost;
                slope += if share > 0.0 && share < 1.0 { cost * cost } else { 0.0 };
            }
            let excess = taken - self.room as f32;
            price = (price + excess / (sharpness * slope.max(2.0 * excess.abs()).max(1.0))).max(0.0);
        }
        price
    }

    /// Kruskal's algorithm on the shares of the ends. An edge whose shares exceed one would only raise the bound.
    fn add_forest(&mut self) {
        let Forests { grades, parents, .. } = self;
        let key = |edge: &Edge| usize::from(grades[edge.ends[0] as usize] + grades[edge.ends[1] as usize]);
        let mut places = [0u32; 2 * GRADES + 2];
        self.unsettled.iter().for_each(|edge| places[key(edge) + 1] += 1);
        (1..places.len()).for_each(|key| places[key] += places[key - 1]);
        for edge in &self.unsettled {
            self.sorted[places[key(edge)] as usize] = *edge;
            places[key(edge)] += 1;
        }
        self.groups.iter().for_each(|&group| parents[group as usize] = group);
        for edge in &self.sorted[..places[GRADES] as usize] {
            if join(parents, edge.groups) {
                self.uses[edge.number as usize] += 1;
                edge.ends.iter().for_each(|&end| self.loads[end as usize] += 1.0);
            }
        }
    }
}
