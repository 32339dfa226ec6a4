//! The arithmetic builtins, as nodes. Outside its domain a function gives 0, and another node is violated.

use super::translation::Translation;
use crate::algorithms::annealing::{Signal, Test};
use crate::model::Args;
use crate::model::definitions::Arithmetic;

impl Translation<'_> {
    pub fn function(&mut self, function: Arithmetic, args: &Args) -> Option<Signal> {
        let operand = |k: usize| self.signal(args.values[k]);
        Some(match function {
            Arithmetic::IntAbs => self.binary(operand(0), Signal::constant(0), |a, _| a.wrapping_abs()),
            Arithmetic::IntMin => self.binary(operand(0), operand(1), i64::min),
            Arithmetic::IntMax => self.binary(operand(0), operand(1), i64::max),
            Arithmetic::IntTimes => match (operand(0).as_constant(), operand(1).as_constant()) {
                (Some(factor), _) => operand(1).affine(factor, 0),
                (_, Some(factor)) => operand(0).affine(factor, 0),
                _ => self.binary(operand(0), operand(1), i64::saturating_mul),
            },
            Arithmetic::IntDiv | Arithmetic::IntMod => {
                let (dividend, divisor) = (operand(0), operand(1));
                self.draft.confine(divisor.is(0), 0, 0);
                let divide = if function == Arithmetic::IntDiv { i64::checked_div } else { i64::checked_rem };
                self.binary(dividend, divisor, move |a, b| divide(a, b).unwrap_or(0))
            }
            Arithmetic::IntPow | Arithmetic::IntPowFixed => {
                let (base, exponent) = (operand(0), operand(1));
                self.draft.confine(exponent, 0, u32::MAX.into());
                self.binary(base, exponent, |base, exponent| base.saturating_pow(exponent as u32))
            }
            Arithmetic::ArrayIntMinimum | Arithmetic::ArrayIntMaximum if args.len(1) == 0 => return None,
            Arithmetic::ArrayIntMinimum => self.maximum(self.array(args, 1), -1),
            Arithmetic::ArrayIntMaximum => self.maximum(self.array(args, 1), 1),
            Arithmetic::Element2d => {
                let (row, column, width) = (operand(0), operand(1).affine(1, 1 - args.int(5)), args.int(6));
                self.draft.confine(column, 1, width);
                let index = self.draft.sum([row.affine(1, -args.int(4)).affine(width, 0), column], Test::None);
                self.element(index, args, 2)?
            }
            _ if function.is_element() => self.element(operand(0), args, 1)?,
            _ => return None,
        })
    }

    /// The first index at which a look-up has its constant result.
    pub fn first_place(&mut self, args: &Args) -> Signal {
        let holders: Vec<Signal> = self.array(args, 1).iter().map(|cell| cell.is(args.int(2))).collect();
        let own = holders.clone();
        let first = move |values: &[i64], work: &mut usize| {
            *work += own.len() / 2;
            own.iter().position(|holder| holder.read(values) == 1).map_or(0, |place| place as i64 + 1)
        };
        let place = self.draft.formula(holders, Box::new(first));
        self.draft.confine(place, 1, i64::MAX);
        place
    }

    fn binary(&mut self, a: Signal, b: Signal, operation: impl Fn(i64, i64) -> i64 + 'static) -> Signal {
        self.draft.formula(vec![a, b], Box::new(move |values, _| operation(a.read(values), b.read(values))))
    }

    /// With a `sign` of -1, the minimum.
    fn maximum(&mut self, xs: Vec<Signal>, sign: i64) -> Signal {
        let own: Vec<Signal> = xs.iter().map(|x| x.affine(sign, 0)).collect();
        let greatest = move |values: &[i64], work: &mut usize| {
            *work += own.len();
            own.iter().map(|x| x.read(values)).max().unwrap_or(0)
        };
        self.draft.formula(xs, Box::new(greatest)).affine(sign, 0)
    }

    fn element(&mut self, index: Signal, args: &Args, k: usize) -> Option<Signal> {
        let cells = self.array(args, k);
        let last = cells.len().checked_sub(1)?;
        let Some(table) = cells.iter().map(|cell| cell.as_constant()).collect::<Option<Vec<i64>>>() else {
            return Some(self.draft.element(index, cells));
        };
        self.draft.confine(index, 1, table.len() as i64);
        let look_up = move |values: &[i64], _: &mut usize| table[(index.read(values).max(1) as usize - 1).min(last)];
        Some(self.draft.formula(vec![index], Box::new(look_up)))
    }
}
