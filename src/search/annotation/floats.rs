//! `float_search`: splits continuous floats until each is no wider than the precision. One that lacks a bound is
//! passed over, as splitting would only run off towards infinity.

use fastrand::Rng;

use crate::algorithms::interval::Interval;
use crate::engine::{Atom, Bounds, Engine, Int};
use crate::model::{Choice, Selection, ordinal};

pub struct FloatSearch {
    /// The ordinals of the floats.
    pub xs: Vec<Int>,
    pub precision: f64,
    pub selection: Selection,
    pub choice: Choice,
}

impl FloatSearch {
    pub fn decision(&self, engine: &mut Engine, rng: &mut Rng) -> Option<Atom> {
        engine.charge(self.xs.len());
        let open = self.xs.iter().filter_map(|&x| {
            let range = Interval::new(ordinal::lower_end(engine.lb(x)), -ordinal::lower_end(-engine.ub(x)));
            let lower_half = x.at_most(ordinal::of(range.middle()));
            // Propagation leaves a float that is fixed a few roundings wide.
            let is_wide = range.is_bounded() && range.width() > self.precision.max(1e-12 * range.magnitude());
            (is_wide && engine.is_open(lower_half)).then_some((x, range, lower_half))
        });
        let mut score = |x: Int, range: Interval| match self.selection {
            Selection::FirstFail | Selection::MostConstrained => range.width(),
            Selection::AntiFirstFail => -range.width(),
            Selection::Smallest => range.low,
            Selection::Largest => -range.high,
            Selection::SmallestLargest => range.high,
            Selection::LargestSmallest => -range.low,
            Selection::DomWDeg | Selection::Impact => -engine.order.activity(x.var) / range.width(),
            Selection::Random => rng.f64(),
            Selection::InputOrder | Selection::Occurrence | Selection::MaxRegret => 0.0,
        };
        let (_, lower_half) =
            open.map(|(x, range, half)| (score(x, range), half)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let goes_up = match self.choice {
            Choice::ReverseSplit | Choice::Max | Choice::ExcludeMin => true,
            Choice::Random | Choice::SplitRandom | Choice::ExcludeRandom => rng.bool(),
            _ => false,
        };
        Some(if goes_up { !lower_half } else { lower_half })
    }
}
