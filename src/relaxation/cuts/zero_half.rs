//! Zero-half cuts: half a sum of rows, rounded. Odd cycles of conflicts and of covering rows are among them.

use crate::algorithms::lp::{Point, Range, Rounding, odd_sums};
use crate::relaxation::cut_pool::CutPool;
use crate::relaxation::lp_model::Writer;
use crate::relaxation::separator::Separator;

struct ZeroHalf {
    most_rows: usize,
    most_cuts: usize,
}

pub fn register(writer: &mut Writer) {
    let parameters = writer.builder.parameters();
    writer.add_separator(ZeroHalf { most_rows: parameters.zero_half_rows, most_cuts: 2 * parameters.cuts_per_round });
}

impl Separator for ZeroHalf {
    fn name(&self) -> &'static str {
        "zero-half cut"
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let mut rounding = Rounding::new(point.rows, bounds, point.values, cuts.longest_dense_cut());
        for rows in odd_sums(&mut rounding, point.rows, point.values, self.most_rows).iter().take(self.most_cuts) {
            let multipliers: Vec<(usize, i64)> = rows.iter().map(|&row| (row, 1)).collect();
            rounding.cut(&multipliers, 2).into_iter().for_each(|cut| cuts.add_row(cut));
        }
        cuts.charge(rounding.work);
    }
}
