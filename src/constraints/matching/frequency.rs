//! How often a filter runs.

use crate::engine::{Propagator, Throttle};
use crate::lowering::Builder;

/// A throttled filter must be redundant: something else has to enforce its constraint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Frequency {
    Always,
    Throttled,
}

impl Frequency {
    /// What an annotation asks of the filters beyond value propagation. `None` leaves them out.
    pub fn asked_by(strength: Option<&str>) -> Option<Frequency> {
        match strength {
            Some("value_propagation") => None,
            Some("domain" | "bounds") => Some(Frequency::Always),
            _ => Some(Frequency::Throttled),
        }
    }

    pub fn add(self, builder: &mut Builder, filter: impl Propagator + 'static) {
        match self {
            Frequency::Always => builder.add(filter),
            Frequency::Throttled => builder.add_throttled(filter, Throttle::new(builder.parameters())),
        }
    }
}
