//! Finds a decision that may move a node in a given direction, by a random walk down its inputs.

use fastrand::Rng;

use super::draft::{Node, Rule, Signal, Test};
use super::network::{Network, chosen_cell};

/// What is wanted of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wish {
    /// A change with this sign, or any change if it is 0.
    Toward(i64),
    Value(i64),
}

impl Network {
    /// What would bring a violated node closer to its range.
    pub fn mend(&self, node: Node) -> Wish {
        Wish::Toward(if self.values[node] < self.states[node].range.0 { 1 } else { -1 })
    }

    /// What is wanted of the node behind `signal`, for that to change with this sign. `None` if it plainly cannot.
    pub fn wish_behind(&self, signal: Signal, sign: i64) -> Option<Wish> {
        let (sign, now) = (sign * signal.scale.signum(), self.values[signal.node]);
        let (min, max) = match (signal.value, &self.nodes[signal.node].rule) {
            _ if signal.scale == 0 => return None,
            (Some(value), _) if now == value => return (sign <= 0).then_some(Wish::Toward(0)),
            (Some(value), _) => return (sign >= 0).then_some(Wish::Value(value)),
            (None, Rule::Sum(Test::AtMostZero | Test::IsZero)) => (0, 1),
            (None, _) => self.states[signal.node].range,
        };
        let is_stuck = (sign > 0 && now >= max) || (sign < 0 && now <= min);
        (!is_stuck).then_some(Wish::Toward(sign))
    }

    pub fn trace(&mut self, mut node: Node, mut wish: Wish, rng: &mut Rng) -> Option<(Node, Wish)> {
        loop {
            let (inputs, sum, now) = (&self.nodes[node].inputs, self.states[node].sum, self.values[node]);
            let sign = match wish {
                Wish::Toward(sign) => sign,
                Wish::Value(value) => value.saturating_sub(now).signum(),
            };
            let chosen;
            let (candidates, sign) = match self.nodes[node].rule {
                Rule::Decision(_) => return Some((node, wish)),
                Rule::Sum(Test::None) => (&inputs[..], sign),
                Rule::Sum(Test::AtMostZero) => (&inputs[..], 2 * now - 1),
                Rule::Sum(Test::IsZero) => (&inputs[..], -sum.signum()),
                Rule::Element => {
                    chosen = [inputs[0], chosen_cell(inputs, &self.values)];
                    (&chosen[..], 0)
                }
                Rule::Formula(_) => (&inputs[..], 0),
            };
            let (before, after) = candidates.split_at(rng.usize(..candidates.len().max(1)));
            let mut visited = 6;
            let mut order = after.iter().chain(before).inspect(|_| visited += 1);
            let next = order.find_map(|&input| Some((input.node, self.wish_behind(input, sign)?)));
            self.work += visited;
            (node, wish) = next?;
        }
    }
}
