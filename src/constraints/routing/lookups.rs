//! The model's `element` constraints on one variable index, whichever predicate they use.

use crate::engine::{Bounds, Int};
use crate::lowering::Builder;
use crate::model::definitions::Arithmetic;
use crate::model::{Args, Constraint, Predicate, Value, VarId};

/// `result = cells[index * stride]`.
pub struct Lookup<'a> {
    /// The number of its call in the problem.
    pub call: usize,
    pub index: Int,
    pub result: Int,
    cells: &'a [Value],
    stride: usize,
}

impl<'a> Lookup<'a> {
    pub fn all(builder: &mut Builder<'a>) -> Vec<Lookup<'a>> {
        let problem = builder.problem;
        let read = |(call, constraint): (usize, &&'a Constraint)| {
            let args = problem.model.args(constraint);
            match constraint.predicate {
                Predicate::Arithmetic(Arithmetic::Element2d) => Lookup::in_matrix(builder, call, &args),
                Predicate::Arithmetic(predicate) if predicate.is_element() => {
                    let (index, result) = (builder.int(&args, 0) + -1, builder.int(&args, 2));
                    Some(Lookup { call, index, result, cells: args.array(1), stride: 1 })
                }
                _ => None,
            }
        };
        problem.calls.iter().enumerate().filter_map(read).collect()
    }

    /// A lookup in one row or one column.
    fn in_matrix(builder: &mut Builder, call: usize, args: &Args<'a>) -> Option<Lookup<'a>> {
        let (row, column) = (builder.int(args, 0) + -args.int(4), builder.int(args, 1) + -args.int(5));
        let (result, width) = (builder.int(args, 3), args.int(6) as usize);
        // What is read here may stand in for the call, which also keeps the fixed index within the matrix.
        let height = (args.len(2) / width) as i64;
        builder.restrict(row, 0, height - 1);
        builder.restrict(column, 0, width as i64 - 1);
        let fixed = |x: Int| usize::try_from(builder.lb(x)).ok().filter(|_| builder.is_fixed(x));
        match fixed(row) {
            Some(row) => {
                Some(Lookup { call, index: column, result, cells: args.array(2).chunks(width).nth(row)?, stride: 1 })
            }
            None => {
                Some(Lookup { call, index: row, result, cells: args.array(2).get(fixed(column)?..)?, stride: width })
            }
        }
    }

    pub fn cell(&self, index: i64) -> Option<Value> {
        self.cells.get(usize::try_from(index).ok()?.checked_mul(self.stride)?).copied()
    }

    pub fn is_constant(&self) -> bool {
        self.cells.iter().step_by(self.stride).all(|cell| cell.term().0 == VarId::ZERO)
    }
}
