//! Finds columns that are multiples of one another. MiniZinc writes `c * x * x` as the product of two such, which hides
//! that it is a parabola.

use super::function::{Function, Shape};
use super::row::Row;
use crate::algorithms::curve::Curve;
use crate::algorithms::interval::NOISE;
use crate::engine::Atom;

/// Longer equations are not compared.
const MOST_TERMS: usize = 20;
/// The place of the constant among the terms of a form.
const CONSTANT: u32 = u32::MAX;

/// A sum that equals a column, by ascending column.
type Form = Vec<(u32, f64)>;

fn ratio(a: &Form, b: &Form) -> Option<f64> {
    let ratio = a.first()?.1 / b.first()?.1;
    let matches =
        |(a, b): (&(u32, f64), &(u32, f64))| a.0 == b.0 && (a.1 - ratio * b.1).abs() <= NOISE / 4.0 * a.1.abs();
    (a.len() == b.len() && a.iter().zip(b).all(matches)).then_some(ratio)
}

/// A parabola for each product whose factors are multiples of one another.
pub fn parabolas(rows: &[Row], functions: &[Function], column_count: usize) -> Vec<Function> {
    let mut forms: Vec<Vec<Form>> = vec![Vec::new(); column_count];
    let products = || functions.iter().filter(|function| function.shape == Shape::Product);
    products().flat_map(|product| product.operands).for_each(|j| forms[j as usize] = vec![vec![(j, 1.0)]]);
    let equations = rows.iter().filter(|row| row.condition == Atom::TRUE).map(|row| &row.linear);
    for row in equations.filter(|row| row.sides.is_point() && row.terms.len() <= MOST_TERMS) {
        for &(j, own) in &row.terms {
            if (1..MOST_TERMS).contains(&forms[j as usize].len()) {
                let terms = row.terms.iter().copied().chain([(CONSTANT, -row.sides.low)]);
                forms[j as usize].push(
                    terms.filter(|term| term.0 != j && term.1 != 0.0).map(|(k, weight)| (k, -weight / own)).collect(),
                );
            }
        }
    }
    let parabola = |product: &Function| {
        let [x, y] = product.operands;
        let factor = forms[x as usize].iter().find_map(|a| forms[y as usize].iter().find_map(|b| ratio(a, b)))?;
        Some(Function { shape: Shape::Curve(Curve::Parabola(factor)), operands: [y, y], result: product.result })
    };
    products().filter_map(parabola).collect()
}
