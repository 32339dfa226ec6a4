//! Stretches of the variables in some order.

use fastrand::Rng;

use super::neighbourhood::{Freed, Neighbourhood};
use crate::engine::{Bounds, Int};

/// Stretches of the model's arrays.
pub struct ArraySegments;

impl Neighbourhood for ArraySegments {
    fn name(&self) -> &'static str {
        "segment neighbourhood"
    }

    fn relax(&self, freed: &mut Freed, rng: &mut Rng) {
        free_stretches(freed, &freed.pool.vars, 3, rng);
    }
}

/// Variables whose values are close: a window of time, or a few bins.
pub struct ValueWindow;

impl Neighbourhood for ValueWindow {
    fn name(&self) -> &'static str {
        "window neighbourhood"
    }

    fn suits_schedules(&self) -> bool {
        true
    }

    fn relax(&self, freed: &mut Freed, rng: &mut Rng) {
        let starts = &freed.space.starts;
        let mut order =
            if starts.len() > freed.wanted && rng.bool() { starts.clone() } else { freed.pool.vars.clone() };
        rng.shuffle(&mut order);
        order.sort_by_key(|&x| freed.best.lb(x));
        free_stretches(freed, &order, 2, rng);
    }
}

fn free_stretches(freed: &mut Freed, order: &[Int], most_pieces: usize, rng: &mut Rng) {
    let pieces = rng.usize(1..=most_pieces);
    for _ in 0..pieces {
        let first = rng.usize(..freed.pool.vars.len());
        order.iter().cycle().skip(first).take(freed.wanted.div_ceil(pieces)).for_each(|x| freed.add(x.var));
    }
}
