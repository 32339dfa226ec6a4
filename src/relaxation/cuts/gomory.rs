//! Gomory's mixed-integer cuts: roundings of the tableau's rows for the most fractional columns.

use crate::algorithms::lp::{Point, Range, Rounding};
use crate::relaxation::cut_pool::CutPool;
use crate::relaxation::lp_model::Writer;
use crate::relaxation::separator::Separator;

/// Values closer to a whole number give shallow and inaccurate cuts.
const LEAST_FRACTION: f64 = 1e-3;

struct Gomory {
    most_rows: usize,
}

pub fn register(writer: &mut Writer) {
    writer.add_separator(Gomory { most_rows: writer.builder.parameters().gomory_rows });
}

impl Separator for Gomory {
    fn name(&self) -> &'static str {
        "Gomory cut"
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let values = point.values;
        let fraction = |column: u32| (values[column as usize] - values[column as usize].round()).abs();
        let mut fractional: Vec<u32> = point.core.iter().copied().filter(|&j| fraction(j) > LEAST_FRACTION).collect();
        fractional.sort_by(|&a, &b| fraction(b).total_cmp(&fraction(a)));
        let mut rounding = Rounding::new(point.rows, bounds, values, cuts.longest_dense_cut());
        for &column in fractional.iter().take(self.most_rows) {
            if let Some(cut) = point.tableau_row(column).and_then(|multipliers| rounding.cut_fractions(&multipliers)) {
                cuts.add_row(cut);
            }
        }
        cuts.charge(rounding.work);
    }
}
