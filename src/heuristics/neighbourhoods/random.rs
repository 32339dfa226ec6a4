//! Variables drawn at random.

use fastrand::Rng;

use super::neighbourhood::{Freed, Neighbourhood};

pub struct RandomVariables;

impl Neighbourhood for RandomVariables {
    fn name(&self) -> &'static str {
        "random neighbourhood"
    }

    fn suits_schedules(&self) -> bool {
        true
    }

    fn relax(&self, _: &mut Freed, _: &mut Rng) {}
}
