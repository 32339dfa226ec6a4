//! Spends the slack of a bound on a shorter and weaker reason, like CP-SAT's `RelaxLinearReason`.
//!
//! A bound that exceeds what is needed by some slack can do without premises that add no more than that to it.
//! `relax_reason` does the whole job. A reason whose premises come in an order of their own, or whose losses
//! depend on one another, takes its steps with a `Slack`.

use std::ops::{Div, Mul, SubAssign};

/// `i64` or `i128`.
pub trait Amount: Copy + Ord + Default + SubAssign + Mul<Output = Self> + Div<Output = Self> {}

impl Amount for i64 {}
impl Amount for i128 {}

/// What a bound has to spare. It is never negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slack<N>(pub N);

impl<N: Amount> Slack<N> {
    /// Pays `loss` if it can, and says whether it did.
    #[inline]
    pub fn pays(&mut self, loss: N) -> bool {
        let is_affordable = loss <= self.0;
        if is_affordable {
            self.0 -= loss;
        }
        is_affordable
    }

    /// Pays for as many steps of the positive `weight` as it can, and returns their number.
    #[inline]
    pub fn steps(&mut self, weight: N) -> N {
        if weight > self.0 {
            return N::default();
        }
        let steps = self.0 / weight;
        self.0 -= steps * weight;
        steps
    }
}

/// A part of a reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Premise<N, T> {
    /// What the bound loses without it.
    pub loss: N,
    pub item: T,
    /// What the bound loses for each step by which it is weakened.
    pub weight: N,
}

impl<N: Amount, T> Premise<N, T> {
    /// One that is kept whole or not at all, such as a Boolean.
    pub fn whole(loss: N, item: T) -> Premise<N, T> {
        Premise { loss, item, weight: loss }
    }
}

/// Drops the premises that add least, as that drops the most, and weakens the others with what is left.
///
/// Calls `keep` with each item that stays and the steps by which it is weakened. Afterwards `premises` holds those
/// that were dropped. Returns the slack that is left.
pub fn relax_reason<N: Amount, T: Copy + Ord>(
    premises: &mut Vec<Premise<N, T>>,
    slack: N,
    mut keep: impl FnMut(T, N),
) -> N {
    debug_assert!(slack >= N::default(), "the premises do not imply the bound");
    let mut slack = Slack(slack);
    premises.sort_unstable();
    let dropped = premises.iter().take_while(|premise| slack.pays(premise.loss)).count();
    premises.drain(dropped..).for_each(|premise| keep(premise.item, slack.steps(premise.weight)));
    slack.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cheapest_premises_go_and_the_rest_of_the_slack_weakens_the_others() {
        let mut premises = vec![
            Premise { loss: 40i64, item: 'a', weight: 4 },
            Premise::whole(2, 'b'),
            Premise::whole(12, 'c'),
            Premise::whole(0, 'd'),
        ];
        let mut kept = Vec::new();
        let left = relax_reason(&mut premises, 13, |item, steps| kept.push((item, steps)));
        assert_eq!((kept, left), (vec![('c', 0), ('a', 2)], 3));
        assert_eq!(premises, [Premise::whole(0, 'd'), Premise::whole(2, 'b')]);
    }

    #[test]
    fn a_slack_pays_up_to_its_last_unit() {
        let mut slack = Slack(5i128);
        assert_eq!([6, 5, 1, 0].map(|loss| slack.pays(loss)), [false, true, false, true]);
    }
}
