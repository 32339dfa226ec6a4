//! Says what a run of each bound is worth, for its throttle.
//!
//! Bounds run from the weakest to the strongest, until one fails. So a bound pays in two ways: it spares the
//! stronger ones, and where those are idle, it spares a subtree.

use super::bounds::Method;
use crate::engine::{Conflict, Throttle};
use crate::parameters::Parameters;

pub struct Stage {
    pub method: Method,
    pub throttle: Throttle,
}

/// Books a run of stage `stage`, which may have fixed sets, at a node that costs `base` with no bound.
pub fn record(
    stages: &mut [Stage],
    stage: usize,
    has_fixed: Result<bool, Conflict>,
    (work, base): (usize, usize),
    parameters: &Parameters,
) {
    let spending = |stages: &[Stage]| stages.iter().map(|stage| stage.throttle.work_per_turn()).sum::<f64>();
    let (base, before, spared) = (base as f64, spending(&stages[..stage]), spending(&stages[stage + 1..]));
    let idle: f64 = stages[stage + 1..].iter().map(|stronger| 1.0 - stronger.throttle.rate()).product();
    let subtree = idle * (parameters.cover_bare_subtree * base + parameters.cover_bounded_subtree * before);
    let worth = match has_fixed {
        Err(Conflict) => spared + subtree,
        Ok(true) => parameters.cover_fixing_worth * subtree,
        Ok(false) => 0.0,
    };
    let throttle = &mut stages[stage].throttle;
    *throttle = throttle.with_allowance(1 + (parameters.cover_idle_share * (base + before + spared)) as usize);
    throttle.record(work, worth / (work + 1) as f64);
}
