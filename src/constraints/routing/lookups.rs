//! The model's `element` constraints on one variable index, whichever predicate they use.

use crate::engine::{Bounds, Int};
use crate::lowering::Builder;
use crate::model::definitions::Arithmetic;
use crate::model::{Args, Predicate, Value};

/// `result = cells[index * stride]`.
pub struct Lookup<'a> {
    pub index: Int,
    pub result: Int,
    cells: &'a [Value],
    stride: usize,
}

impl<'a> Lookup<'a> {
    pub fn all(builder: &mut Builder<'a>) -> Vec<Lookup<'a>> {
        let problem = builder.problem;
        let read = |call: &&'a crate::model::Constraint| {
            let args = problem.model.args(call);
            match call.predicate {
                Predicate::Arithmetic(Arithmetic::Element2d) => Lookup::in_matrix(builder, &args),
                Predicate::Arithmetic(predicate) if predicate.is_element() => {
                    let (index, result) = (builder.int(&args, 0) + -1, builder.int(&args, 2));
                    Some(Lookup { index, result, cells: args.array(1), stride: 1 })
                }
                _ => None,
            }
        };
        problem.calls.iter().filter_map(read).collect()
    }

    /// A lookup in one row or one column.
    fn in_matrix(builder: &mut Builder, args: &Args<'a>) -> Option<Lookup<'a>> {
        let (row, column) = (builder.int(args, 0) + -args.int(4), builder.int(args, 1) + -args.int(5));
        let (result, width) = (builder.int(args, 3), args.int(6) as usize);
        let fixed = |x: Int| usize::try_from(builder.lb(x)).ok().filter(|_| builder.is_fixed(x));
        match fixed(row) {
            Some(row) => {
                Some(Lookup { index: column, result, cells: args.array(2).chunks(width).nth(row)?, stride: 1 })
            }
            None => Some(Lookup { index: row, result, cells: args.array(2).get(fixed(column)?..)?, stride: width }),
        }
    }

    pub fn cell(&self, index: i64) -> Option<Value> {
        self.cells.get(usize::try_from(index).ok()?.checked_mul(self.stride)?).copied()
    }

    pub fn is_constant(&self) -> bool {
        self.cells.iter().step_by(self.stride).all(|cell| cell.term().0 == crate::model::VarId::ZERO)
    }
}
