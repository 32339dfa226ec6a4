//! A non-linear function between columns: its value, its tangent plane and its linear envelope.

use crate::algorithms::curve::Curve;
use crate::algorithms::interval::{Interval, sum_error};
use crate::algorithms::lp::RealRow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Product,
    Power,
    /// Of the first operand. The second is the same.
    Curve(Curve),
}

impl Shape {
    pub fn at(self, [x, y]: [f64; 2]) -> f64 {
        match self {
            Shape::Product => x * y,
            Shape::Power => x.powf(y),
            Shape::Curve(curve) => curve.at(x),
        }
    }

    pub fn gradient(self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Shape::Product => [y, x],
            Shape::Power => [Curve::Power(y).slope(x), if x > 0.0 { Curve::Exponential(x).slope(y) } else { 0.0 }],
            Shape::Curve(curve) => [curve.slope(x), 0.0],
        }
    }

    /// The curve that it is on these operands, if any, and which operand that reads.
    pub fn as_curve(self, [x, y]: [Interval; 2]) -> Option<(Curve, usize)> {
        match self {
            Shape::Curve(curve) => Some((curve, 0)),
            Shape::Power if y.is_point() => Some((Curve::Power(y.low), 0)),
            Shape::Power if x.is_point() && x.low > 0.0 => Some((Curve::Exponential(x.low), 1)),
            _ => None,
        }
    }

    pub fn image(self, operands @ [x, y]: [Interval; 2]) -> Interval {
        match self.as_curve(operands) {
            Some((curve, k)) => curve.image(operands[k]),
            None if self == Shape::Product => x.product(y),
            None => {
                // The magnitude of a power is monotone in each operand.
                let bases = Interval::new(x.nearest(0.0).abs(), x.magnitude());
                let y = y.widened(sum_error(0, 1.0));
                let sizes = Curve::Power(y.low).image(bases).hull(Curve::Power(y.high).image(bases));
                if x.low >= 0.0 { sizes } else { sizes.hull(-sizes) }
            }
        }
    }
}

/// `result = shape(operands)`, on columns.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub shape: Shape,
    pub operands: [u32; 2],
    pub result: u32,
}

impl Function {
    pub fn arguments<T: Copy>(&self, by_column: &[T]) -> [T; 2] {
        self.operands.map(|j| by_column[j as usize])
    }

    /// Rows that hold wherever the operands are within `bounds`: McCormick's for a product, and for a curve its own,
    /// which are tight at `near`.
    pub fn envelope(&self, bounds: &[Interval], near: Option<&[f64]>) -> Vec<RealRow> {
        let ranges @ [x, y] = self.arguments(bounds);
        if let Some((curve, k)) = self.shape.as_curve(ranges) {
            let operand = self.operands[k];
            let lines = curve.envelope(ranges[k], near.map(|point| point[operand as usize]));
            return lines
                .iter()
                .map(|line| RealRow::new([(self.result, 1.0), (operand, -line.slope)], line.offsets))
                .collect();
        }
        // At the corner `(a, b)`, the sign of `(x - a)(y - b)` is known.
        let plane = |(a, b, signs): (f64, f64, Interval)| RealRow {
            error: sum_error(0, (a * b).abs()),
            ..RealRow::new([(self.result, 1.0), (self.operands[0], -b), (self.operands[1], -a)], signs.shifted(-a * b))
        };
        let (above, zero) = (Interval::NON_NEGATIVE, Interval::point(0.0));
        let corners = match self.shape {
            Shape::Product if x.is_point() => vec![(x.low, 0.0, zero)],
            Shape::Product if y.is_point() => vec![(0.0, y.low, zero)],
            Shape::Product => {
                vec![(x.low, y.low, above), (x.high, y.high, above), (x.low, y.high, -above), (x.high, y.low, -above)]
            }
            _ => Vec::new(),
        };
        corners.into_iter().filter(|corner| corner.0.is_finite() && corner.1.is_finite()).map(plane).collect()
    }
}
