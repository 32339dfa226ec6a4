//! Variables that share a few values.

use fastrand::Rng;

use super::neighbourhood::{Freed, Neighbourhood};
use crate::engine::Bounds;

pub struct SharedValues;

impl Neighbourhood for SharedValues {
    fn name(&self) -> &'static str {
        "value neighbourhood"
    }

    fn relax(&self, freed: &mut Freed, rng: &mut Rng) {
        let (vars, best) = (&freed.pool.vars, freed.best);
        for _ in 0..freed.wanted.min(freed.engine.parameters().most_freed_values) {
            let (value, first) = (best.lb(freed.random_var(rng)), rng.usize(..vars.len()));
            let holders = vars.iter().cycle().skip(first).take(vars.len()).filter(|&&x| best.lb(x) == value);
            holders.take(freed.missing.min(freed.wanted.div_ceil(2))).for_each(|x| freed.add(x.var));
        }
    }
}
