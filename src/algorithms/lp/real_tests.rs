//! Proofs and cuts over doubles, against a point that is known to be feasible.

use super::{Aim, CutLimits, RealColumn, RealLp, RealRow, Status, typical_units};
use crate::algorithms::interval::Interval;

/// Rows around a point with whole values for the integers. Many are tight there, so a wrong cut is likely to show.
fn planted(rng: &mut fastrand::Rng) -> (Vec<RealColumn>, Vec<RealRow>, Vec<f64>) {
    let (mut columns, mut point, mut units) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..rng.usize(3..9) {
        let is_integer = rng.bool();
        let unit = if is_integer { 1.0 } else { 10f64.powi(rng.i32(-6..=9)) };
        let (low, width) = (f64::from(rng.i32(-2..=1)), f64::from(rng.i32(1..=3)));
        let offset = if is_integer || rng.bool() { (rng.f64() * width).round() } else { rng.f64() * width };
        let range = Interval::new(low * unit, (low + width) * unit);
        columns.push(RealColumn { cost: (rng.f64() - 0.5) / unit, range, is_integer });
        point.push((low + offset) * unit);
        units.push(unit);
    }
    let mut row = |_| {
        let term = |_| (rng.u32(..units.len() as u32), 9.0 * rng.f64() - 4.5);
        let terms: Vec<(u32, f64)> = (0..2 + point.len() % 3).map(term).collect();
        let row = RealRow::new(terms.into_iter().map(|(j, weight)| (j, weight / units[j as usize])), Interval::ALL);
        let (at, room) = (row.activity(&point), if rng.bool() { 0.0 } else { rng.f64() });
        let sides = [Interval::point(at), Interval::at_most(at + room), Interval::new(at - room, f64::INFINITY)];
        RealRow { sides: sides[rng.usize(..7).div_ceil(3)], error: 1e-14, ..row }
    };
    let rows = (0..5).map(&mut row).collect();
    (columns, rows, point)
}

#[test]
fn proofs_are_tight_and_cuts_keep_every_solution() {
    let mut cut_count = 0;
    for seed in 0..500 {
        let (columns, rows, point) = planted(&mut fastrand::Rng::with_seed(seed));
        let cost: f64 = columns.iter().zip(&point).map(|(column, value)| column.cost * value).sum();
        let ranges: Vec<Interval> = columns.iter().map(|column| column.range).collect();
        let limits = CutLimits { model_rows: rows.len(), path_rows: 4, tableau_rows: 9, terms: 9, cuts: 9 };
        let units = typical_units(&columns, &rows);
        let mut lp = RealLp::new(columns, rows, units, 1e6, Aim::Cost);
        for _ in 0..4 {
            assert_eq!(lp.solve(1000, f64::INFINITY), Status::Optimal, "seed {seed}");
            let bound = lp.proof().least(|j| ranges[j]).value;
            assert!(
                bound <= cost && bound >= lp.objective() - 1e-6,
                "seed {seed}: {bound}, {cost}, {}",
                lp.objective()
            );
            let cuts = lp.cuts(&ranges, limits);
            for cut in &cuts {
                assert!(cut.activity(&point) <= cut.sides.high + cut.error, "seed {seed}: {cut:?}");
                assert!(cut.activity(&lp.values) > cut.sides.high, "seed {seed}: {cut:?}");
            }
            cut_count += cuts.len();
            lp.add_rows(cuts);
        }
    }
    assert!(cut_count > 500, "{cut_count}");
}
