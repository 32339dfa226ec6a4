//! Mixed-integer rounding cuts from single tight rows, divided by the weights of columns that are off their bounds.

use crate::algorithms::lp::{Point, Range, Rounding};
use crate::relaxation::cut_pool::CutPool;
use crate::relaxation::lp_model::Writer;
use crate::relaxation::separator::Separator;

/// A row or a column this close to its bound is at it.
const TIGHT: f64 = 1e-3;

struct Mir {
    most_divisors: usize,
}

pub fn register(writer: &mut Writer) {
    writer.add_separator(Mir { most_divisors: writer.builder.parameters().mir_divisors });
}

impl Separator for Mir {
    fn name(&self) -> &'static str {
        "rounding cut"
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let mut rounding = Rounding::new(point.rows, bounds, point.values, cuts.longest_dense_cut());
        let is_inside = |column: u32| {
            let ((lower, upper), value) = (bounds[column as usize], point.values[column as usize]);
            lower as f64 + TIGHT < value && value < upper as f64 - TIGHT
        };
        for (k, row) in point.rows.iter().enumerate() {
            if rounding.slack(k) > TIGHT {
                continue;
            }
            let inside = row.terms.iter().filter(|term| term.1.unsigned_abs() > 1 && is_inside(term.0));
            let rounded = inside.take(self.most_divisors).filter_map(|term| rounding.cut(&[(k, 1)], term.1.abs()));
            if let Some(cut) = rounded.max_by(|a, b| a.depth(point.values).total_cmp(&b.depth(point.values))) {
                cuts.add_row(cut);
            }
        }
        cuts.charge(rounding.work);
    }
}
