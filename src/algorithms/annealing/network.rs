//! The values of all nodes. A move evaluates each node that it reaches once, in order, and is then kept or undone.

use super::draft::{Definition, Draft, Node, Rule, Signal, Test};
use super::pending::Pending;

const NOT_VIOLATED: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Reader {
    node: u32,
    /// It is a sum that nobody reads, so it need not wait for its turn.
    is_final: bool,
    scale: i64,
    /// The value that it reads for, if it reads only one.
    value: i64,
}

#[derive(Clone, Copy)]
pub(super) struct State {
    /// Before its test.
    pub sum: i64,
    pub range: (i64, i64),
    /// The price of each unit of violation.
    pub weight: f32,
    test: Option<Test>,
}

impl State {
    /// The root of the distance from the range, so that a wide sum does not drown the other constraints.
    #[inline]
    fn violation(&self, value: i64) -> f64 {
        (value.saturating_sub(self.range.1).max(self.range.0.saturating_sub(value)).max(0) as f64).sqrt()
    }

    #[inline]
    fn rise(&self, old: i64, new: i64) -> f64 {
        let (min, max) = self.range;
        if min <= old.min(new) && old.max(new) <= max {
            0.0
        } else {
            f64::from(self.weight) * (self.violation(new) - self.violation(old))
        }
    }
}

/// The cell that an element's index points to, or else the nearest.
#[inline]
pub(super) fn chosen_cell(inputs: &[Signal], values: &[i64]) -> Signal {
    inputs[inputs[0].read(values).clamp(1, inputs.len() as i64 - 1) as usize]
}

pub(super) struct Network {
    pub nodes: Vec<Definition>,
    pub values: Vec<i64>,
    pub states: Vec<State>,
    /// Node `k` has the readers of its magnitude from `starts[2 * k]`, and then those of single values, ascending.
    starts: Vec<u32>,
    readers: Vec<Reader>,
    pending: Pending,
    /// The values and sums from before the present move.
    log: Vec<(u32, i64, i64)>,
    /// What the present move has added to the weighted violations.
    rise: f64,
    pub violated: Vec<u32>,
    places: Vec<u32>,
    pub work: usize,
}

impl Network {
    /// The values mean nothing until it is `reset`.
    pub fn new(Draft { nodes, .. }: Draft) -> Network {
        let inputs = || nodes.iter().zip(0..).flat_map(|(node, k)| node.inputs.iter().map(move |input| (input, k)));
        let mut links: Vec<(usize, Reader)> = (inputs().filter(|(input, _)| input.scale != 0))
            .map(|(input, node)| {
                let reader = Reader { node, is_final: false, scale: input.scale, value: input.value.unwrap_or(0) };
                (2 * input.node + usize::from(input.value.is_some()), reader)
            })
            .collect();
        links.sort_unstable_by_key(|(list, reader)| (*list, reader.value, reader.node));
        let mut starts = vec![0; 2 * nodes.len() + 1];
        links.iter().for_each(|(list, _)| starts[list + 1] += 1);
        (1..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
        let test = |node: &Definition| if let Rule::Sum(test) = node.rule { Some(test) } else { None };
        let is_final = |k: usize| starts[2 * k] == starts[2 * k + 2] && test(&nodes[k]) == Some(Test::None);
        let readers = links.iter().map(|&(_, reader)| Reader { is_final: is_final(reader.node as usize), ..reader });
        Network {
            values: vec![0; nodes.len()],
            states: nodes
                .iter()
                .map(|node| State { sum: 0, range: node.range, weight: 0.0, test: test(node) })
                .collect(),
            readers: readers.collect(),
            starts,
            pending: Pending::new(nodes.len()),
            log: Vec::new(),
            rise: 0.0,
            violated: Vec::new(),
            places: vec![NOT_VIOLATED; nodes.len()],
            work: 8 * links.len(),
            nodes,
        }
    }

    /// Evaluates every node anew, from the values of the decisions.
    pub fn reset(&mut self) {
        for node in 0..self.nodes.len() {
            let inputs = &self.nodes[node].inputs;
            self.work += 4 + inputs.len();
            self.states[node].sum = inputs.iter().fold(0, |sum: i64, input| sum.wrapping_add(input.read(&self.values)));
            self.values[node] = self.evaluate(node);
            self.file(node);
        }
    }

    /// The nodes that read this one.
    pub fn readers(&self, node: Node) -> impl ExactSizeIterator<Item = Node> {
        let readers = &self.readers[self.starts[2 * node] as usize..self.starts[2 * node + 2] as usize];
        readers.iter().map(|reader| reader.node as usize)
    }

    #[inline]
    fn evaluate(&mut self, node: Node) -> i64 {
        if let Some(test) = self.states[node].test {
            return test.apply(self.states[node].sum);
        }
        let Definition { rule, inputs, .. } = &self.nodes[node];
        self.work += 4;
        match rule {
            Rule::Element => chosen_cell(inputs, &self.values).read(&self.values),
            Rule::Formula(formula) => formula(&self.values, &mut self.work),
            Rule::Decision(_) | Rule::Sum(_) => self.values[node],
        }
    }

    /// Begins a move, and returns what it adds to the weighted violations.
    pub fn try_move(&mut self, changes: &[(Node, i64)]) -> f64 {
        self.rise = 0.0;
        for &(node, value) in changes {
            self.log.push((node as u32, self.values[node], 0));
            self.assign(node, value);
        }
        while let Some(node) = self.pending.pop() {
            let value = self.evaluate(node);
            self.assign(node, value);
        }
        self.work += 4 * self.log.len();
        self.rise
    }

    #[inline]
    fn assign(&mut self, node: Node, new: i64) {
        let old = std::mem::replace(&mut self.values[node], new);
        if old == new {
            return;
        }
        self.rise += self.states[node].rise(old, new);
        let [first, singles, end] = [0, 1, 2].map(|k| self.starts[2 * node + k] as usize);
        (first..singles).for_each(|k| self.tell(self.readers[k], new.wrapping_sub(old)));
        for (value, step) in [(old, -1), (new, 1)].into_iter().filter(|_| singles < end) {
            let mut k = singles + self.readers[singles..end].partition_point(|reader| reader.value < value);
            self.work += 4;
            while k < end && self.readers[k].value == value {
                self.tell(self.readers[k], step);
                k += 1;
            }
        }
    }

    #[inline]
    fn tell(&mut self, reader: Reader, step: i64) {
        let node = reader.node as usize;
        let state = &mut self.states[node];
        if reader.is_final || self.pending.insert(node) {
            self.log.push((reader.node, self.values[node], state.sum));
        }
        state.sum = state.sum.wrapping_add(step.wrapping_mul(reader.scale));
        if reader.is_final {
            self.rise += state.rise(std::mem::replace(&mut self.values[node], state.sum), state.sum);
        }
    }

    pub fn keep(&mut self) {
        while let Some((node, ..)) = self.log.pop() {
            self.file(node as usize);
        }
    }

    pub fn undo(&mut self) {
        for (node, value, sum) in self.log.drain(..).rev() {
            (self.values[node as usize], self.states[node as usize].sum) = (value, sum);
        }
    }

    /// Enters a node in `violated`, or strikes it out.
    #[inline]
    fn file(&mut self, node: Node) {
        let (min, max) = self.states[node].range;
        match ((min..=max).contains(&self.values[node]), self.places[node]) {
            (false, NOT_VIOLATED) => {
                self.places[node] = self.violated.len() as u32;
                self.violated.push(node as u32);
            }
            (false, _) | (true, NOT_VIOLATED) => {}
            (true, place) => {
                self.places[self.violated[self.violated.len() - 1] as usize] = place;
                self.violated.swap_remove(place as usize);
                self.places[node] = NOT_VIOLATED;
            }
        }
    }
}
