//! Variables on which the latest optimum of the linear relaxation differs from the best solution (RINS: Danna, Rothberg
//! and Le Pape, Mathematical Programming 2005).

use fastrand::Rng;

use super::neighbourhood::{Freed, Neighbourhood};
use super::space::SearchSpace;

pub struct RelaxationInduced;

impl Neighbourhood for RelaxationInduced {
    fn name(&self) -> &'static str {
        "relaxation neighbourhood"
    }

    fn applies(&self, space: &SearchSpace) -> bool {
        space.has_hints
    }

    fn relax(&self, freed: &mut Freed, rng: &mut Rng) {
        let mut disputed = freed.engine.disputed(freed.best);
        rng.shuffle(&mut disputed);
        for var in disputed {
            if freed.missing > 0 {
                freed.add(freed.engine.values().meaning(var).map_or(var, |(owner, _)| owner));
            }
        }
    }
}
