//! The annealing itself, in rounds that grow longer. Each starts from the best solution, at a temperature drawn between
//! the typical and the least change of the cost. Until there is a solution, the cost is ignored.

use fastrand::Rng;

use super::draft::{Draft, Node, Rule, Signal};
use super::focus::Wish;
use super::moves::{Group, MOVES, Moves};
use super::network::Network;

#[derive(Clone, Copy)]
pub struct Settings {
    /// The moves for each decision in the first round, and the factor by which each round is longer.
    pub first_round: usize,
    pub growth: f64,
    /// The greatest temperature as a share of the median change of the cost, and the last as a share of a small one.
    pub heat: f64,
    pub chill: f64,
    /// The share of the moves that start from a violated constraint, while there is one.
    pub focus: f64,
    /// The moves between two adjustments of the weights.
    pub weighting_interval: usize,
    /// Each round draws the share by which they then rise from between these.
    pub weighting_steps: (f64, f64),
    /// A weight at the start of a round, as a multiple of the temperature.
    pub first_weight: f64,
}

/// How many moves are sampled for the scale of the cost, and how many lie between two changes of temperature.
const SAMPLE: usize = 128;

/// What one kind of move has lately gained and cost.
#[derive(Clone, Copy)]
struct Record {
    gains: f64,
    work: f64,
}

pub struct Annealing {
    network: Network,
    moves: Moves,
    decisions: Vec<Node>,
    cost: Signal,
    settings: Settings,
    /// The work reported for each of the network's steps, which take longer once it outgrows the cache.
    pace: f64,
    /// The cost and the decisions of the best solution.
    best: Option<(i64, Vec<i64>)>,
    records: [Record; MOVES.len()],
    /// The running totals of the odds of the kinds of move.
    odds: [f64; MOVES.len()],
    temperature: f64,
    cooling: f64,
    weighting_step: f64,
    /// All weights are multiplied by this, so that they can fall at once.
    leniency: f64,
    round_length: f64,
    moves_left: usize,
    rounds: u32,
    /// The moves that were left in this round when it last met every constraint.
    feasible_with: usize,
    /// The rounds since it last found a solution. One that ended far from any counts three times.
    pub setbacks: u32,
}

impl Annealing {
    /// `None` if a decision has no value within its range, or there is no decision.
    pub fn new(mut draft: Draft, groups: Vec<Group>, cost: Signal, settings: Settings) -> Option<Annealing> {
        let mut decisions = Vec::new();
        for (number, node) in draft.nodes.iter_mut().enumerate() {
            if let Rule::Decision(domain) = &mut node.rule {
                domain.iter_mut().for_each(|part| *part = (part.0.max(node.range.0), part.1.min(node.range.1)));
                domain.retain(|part| part.0 <= part.1);
                node.range = (domain.first()?.0, domain.last()?.1);
                decisions.push(number);
            }
        }
        (!decisions.is_empty()).then(|| Annealing {
            pace: (0.5 + draft.size as f64 / 500_000.0).min(1.5),
            moves: Moves::new(groups, draft.nodes.len()),
            network: Network::new(draft),
            round_length: (settings.first_round * decisions.len()) as f64,
            decisions,
            cost,
            settings,
            best: None,
            records: [Record { gains: 1.0, work: 1.0 }; MOVES.len()],
            odds: std::array::from_fn(|k| (k + 1) as f64),
            temperature: 1.0,
            cooling: 1.0,
            weighting_step: 0.0,
            leniency: 1.0,
            moves_left: 0,
            rounds: 0,
            feasible_with: 0,
            setbacks: 0,
        })
    }

    /// Takes a solution that was found elsewhere, as values of the decisions in the order of their making.
    pub fn offer(&mut self, cost: i64, values: Vec<i64>) {
        if self.best.is_none() {
            self.moves_left = 0;
        }
        if self.best.as_ref().is_none_or(|best| cost < best.0) {
            self.best = Some((cost, values));
        }
    }

    /// Drops the best solution, which did not stand.
    pub fn forget(&mut self) {
        (self.best, self.moves_left) = (None, 0);
    }

    /// Searches for about `budget`, or until a first solution. Returns the work done, and the decisions of the best
    /// solution if it is new.
    pub fn run(&mut self, budget: usize, rng: &mut Rng) -> (usize, Option<&[i64]>) {
        let known = self.best.as_ref().map(|best| best.0);
        while self.network.work as f64 * self.pace < budget as f64 && self.best.is_some() == known.is_some() {
            if self.moves_left == 0 {
                self.begin_round(rng);
            } else {
                self.step(rng);
            }
            self.note_solution();
        }
        if self.best.is_some() != known.is_some() {
            self.moves_left = 0;
        }
        let found = self.best.as_ref().filter(|best| Some(best.0) != known).map(|best| &best.1[..]);
        ((std::mem::take(&mut self.network.work) as f64 * self.pace) as usize, found)
    }

    fn note_solution(&mut self) {
        let cost = self.cost.read(&self.network.values);
        if !self.network.violated.is_empty() {
            return;
        }
        self.feasible_with = self.moves_left;
        if self.best.as_ref().is_none_or(|best| cost < best.0) {
            self.setbacks = 0;
            self.best = Some((cost, self.decisions.iter().map(|&node| self.network.values[node]).collect()));
            self.network.work += self.decisions.len();
        }
    }

    fn begin_round(&mut self, rng: &mut Rng) {
        match &self.best {
            Some((_, values)) => self.decisions.iter().zip(values).for_each(|(&node, &value)| {
                let (min, max) = self.network.states[node].range;
                self.network.values[node] = value.clamp(min, max);
            }),
            None => self.moves.scatter(&self.decisions, &mut self.network, rng),
        }
        self.network.reset();
        self.setbacks += if (self.feasible_with as f64) < self.round_length / 4.0 { 1 } else { 3 };
        (self.moves_left, self.feasible_with) = (self.round_length as usize + 1, usize::MAX);
        self.round_length = (self.round_length * self.settings.growth).min(1e12);
        let (least, greatest) = self.settings.weighting_steps;
        // Multiples of the golden ratio spread the rounds evenly, from the middle on.
        self.weighting_step = least * (greatest / least).powf((0.5 + 0.618 * f64::from(self.rounds)).fract());
        self.rounds += 1;
        let (first, last) = self.temperatures(rng).unwrap_or((1.0, 1.0));
        (self.temperature, self.leniency) = (first, 1.0);
        self.cooling = (last / first).powf((SAMPLE as f64 / self.moves_left as f64).min(1.0));
        for (state, node) in self.network.states.iter_mut().zip(&self.network.nodes) {
            let scales = node.inputs.iter().filter(|_| matches!(node.rule, Rule::Sum(_)));
            let unit = scales.map(|input| input.scale.unsigned_abs()).max().unwrap_or(1).max(1);
            state.weight = (self.settings.first_weight * first / (unit as f64).sqrt()) as f32;
        }
    }

    /// The first and the last temperature of a round, if moves change the cost.
    fn temperatures(&mut self, rng: &mut Rng) -> Option<(f64, f64)> {
        self.best.as_ref()?;
        let mut changes: Vec<f64> = Vec::new();
        for _ in 0..SAMPLE {
            changes.extend(self.try_move(0, rng).map(|(change, _)| change.abs()).filter(|&change| change > 0.0));
            self.network.undo();
        }
        changes.sort_by(f64::total_cmp);
        let last = self.settings.chill * changes.get(changes.len() / 10)?;
        let hottest = (self.settings.heat * changes[changes.len() / 2]).max(last);
        Some((last * (hottest / last).powf(rng.f64().sqrt()), last))
    }

    /// Begins a move of this kind, and returns what it adds to the cost and to the weighted violations.
    fn try_move(&mut self, kind: usize, rng: &mut Rng) -> Option<(f64, f64)> {
        let network = &mut self.network;
        network.work += 20;
        let (node, wish) = match rng.choice(&network.violated) {
            Some(&node) if rng.f64() < self.settings.focus => {
                network.trace(node as usize, network.mend(node as usize), rng)?
            }
            _ => (*rng.choice(&self.decisions)?, Wish::Toward(0)),
        };
        self.moves.draw(MOVES[kind], node, wish, network, rng)?;
        let before = self.cost.read(&network.values);
        let rise = network.try_move(&self.moves.changes);
        Some((self.cost.read(&network.values).wrapping_sub(before) as f64, rise))
    }

    fn step(&mut self, rng: &mut Rng) {
        let (drawn, started) = (rng.f64() * self.odds[MOVES.len() - 1], self.network.work);
        let kind = self.odds[..MOVES.len() - 1].iter().filter(|&&total| total <= drawn).count();
        if let Some((change, rise)) = self.try_move(kind, rng) {
            let loss = self.leniency * rise + if self.best.is_some() { change } else { 0.0 };
            if loss <= 0.0 || (loss < 30.0 * self.temperature && loss < -self.temperature * rng.f64().ln()) {
                self.network.keep();
                self.records[kind].gains += f64::from(loss < 0.0);
            } else {
                self.network.undo();
            }
        }
        self.records[kind].work += (self.network.work - started) as f64;
        self.moves_left -= 1;
        if self.moves_left.is_multiple_of(self.settings.weighting_interval) {
            self.adjust_weights(rng);
        }
        if self.moves_left.is_multiple_of(SAMPLE) {
            self.temperature *= self.cooling;
            self.adjust_odds();
        }
    }

    /// Raises the weights of some violated constraints, or lowers all if there is none.
    fn adjust_weights(&mut self, rng: &mut Rng) {
        let Network { violated, states, .. } = &mut self.network;
        let factor = 1.0 + self.weighting_step;
        for _ in 0..violated.len().min(self.settings.weighting_interval) {
            let weight = &mut states[violated[rng.usize(..violated.len())] as usize].weight;
            *weight = (*weight * factor as f32).min(1e30);
        }
        if violated.is_empty() {
            self.leniency = (self.leniency / (1.0 + self.weighting_step / 8.0)).max(1e-20);
        }
    }

    /// Each kind of move gets work in step with its gains for that work, and never none.
    fn adjust_odds(&mut self) {
        let rates = self.records.map(|record| (record.gains + 0.01) / record.work);
        let best = rates.iter().copied().fold(0.0, f64::max);
        let mut total = 0.0;
        self.odds = rates.map(|rate| {
            total += rate + best / 64.0;
            total
        });
        self.records
            .iter_mut()
            .for_each(|record| *record = Record { gains: record.gains * 0.995, work: record.work * 0.995 + 1.0 });
    }
}
