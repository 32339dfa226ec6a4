//! The integer builtins.

use super::definition::{Builtin, Definition, Relation, compare, holds, predicates};
use crate::model::{Args, Solved};

const fn linear(relation: Relation, test: fn(&Solved) -> bool) -> Definition {
    holds(test).validated(|args| args.same_length(&[0, 1])).builtin(Builtin::Linear(relation))
}

predicates! {
    /// Presolve rewrites all of these.
    LinearBuiltin:

    IntEq = int_eq(a: IntVar, b: IntVar) => holds(|s| s.int(0) == s.int(1)).builtin(compare(Relation::Eq, 0));
    IntNe = int_ne(a: IntVar, b: IntVar) => holds(|s| s.int(0) != s.int(1)).builtin(compare(Relation::Ne, 0));
    IntLe = int_le(a: IntVar, b: IntVar) => holds(|s| s.int(0) <= s.int(1)).builtin(compare(Relation::Le, 0));
    IntLt = int_lt(a: IntVar, b: IntVar) => holds(|s| s.int(0) < s.int(1)).builtin(compare(Relation::Le, 1));
    BoolToInt = bool2int(a: BoolVar, b: IntVar) => holds(|s| s.int(0) == s.int(1)).builtin(compare(Relation::Eq, 0));
    IntPlus = int_plus(a: IntVar, b: IntVar, result: IntVar)
        => holds(|s| s.int(0) + s.int(1) == s.int(2)).builtin(Builtin::Plus);
    IntLinEq = int_lin_eq(weights: Ints, xs: IntVars, right: IntVar) => linear(Relation::Eq, |s| excess(s) == Some(0));
    IntLinNe = int_lin_ne(weights: Ints, xs: IntVars, right: IntVar)
        => linear(Relation::Ne, |s| excess(s).is_some_and(|excess| excess != 0));
    IntLinLe = int_lin_le(weights: Ints, xs: IntVars, right: IntVar)
        => linear(Relation::Le, |s| excess(s).is_some_and(|excess| excess <= 0));
    BoolLinEq = bool_lin_eq(weights: Ints, xs: BoolVars, right: IntVar)
        => linear(Relation::Eq, |s| excess(s) == Some(0));
    BoolLinNe = bool_lin_ne(weights: Ints, xs: BoolVars, right: IntVar)
        => linear(Relation::Ne, |s| excess(s).is_some_and(|excess| excess != 0));
    BoolLinLe = bool_lin_le(weights: Ints, xs: BoolVars, right: IntVar)
        => linear(Relation::Le, |s| excess(s).is_some_and(|excess| excess <= 0));
}

predicates! {
    /// Those that stay calls.
    Arithmetic:

    IntAbs = int_abs(a: IntVar, result: IntVar) => holds(|s| s.int(0).abs() == s.int(1));
    IntMin = int_min(a: IntVar, b: IntVar, result: IntVar) => holds(|s| s.int(0).min(s.int(1)) == s.int(2));
    IntMax = int_max(a: IntVar, b: IntVar, result: IntVar) => holds(|s| s.int(0).max(s.int(1)) == s.int(2));
    IntTimes = int_times(a: IntVar, b: IntVar, result: IntVar)
        => holds(|s| s.int(0).checked_mul(s.int(1)) == Some(s.int(2)));
    IntDiv = int_div(a: IntVar, b: IntVar, result: IntVar)
        => holds(|s| s.int(0).checked_div(s.int(1)) == Some(s.int(2)));
    IntMod = int_mod(a: IntVar, b: IntVar, result: IntVar)
        => holds(|s| s.int(0).checked_rem(s.int(1)) == Some(s.int(2)));
    IntPow = int_pow(base: IntVar, exponent: IntVar, result: IntVar) => holds(is_power);
    IntPowFixed = int_pow_fixed(base: IntVar, exponent: IntVar, result: IntVar) => holds(is_power);
    ArrayIntMinimum = array_int_minimum(result: IntVar, xs: IntVars) => holds(|s| s.each(1).min() == Some(s.int(0)));
    ArrayIntMaximum = array_int_maximum(result: IntVar, xs: IntVars) => holds(|s| s.each(1).max() == Some(s.int(0)));
    ArrayIntElement = array_int_element(index: IntVar, options: Ints, result: IntVar) => holds(is_element);
    ArrayBoolElement = array_bool_element(index: IntVar, options: BoolVars, result: BoolVar) => holds(is_element);
    ArrayVarIntElement = array_var_int_element(index: IntVar, options: IntVars, result: IntVar) => holds(is_element);
    ArrayVarBoolElement = array_var_bool_element(index: IntVar, options: BoolVars, result: BoolVar)
        => holds(is_element);
    ArrayVarIntElementNonshifted = array_var_int_element_nonshifted(index: IntVar, options: IntVars, result: IntVar)
        => holds(is_element);
    ArrayVarBoolElementNonshifted = array_var_bool_element_nonshifted(index: IntVar, options: BoolVars, result: BoolVar)
        => holds(is_element);
    Element2d = bosquet_element2d(row: IntVar, column: IntVar, cells: IntVars, result: IntVar, first_row: Int,
        first_column: Int, width: Int) => holds(is_cell).validated(has_whole_rows);
    /// What a gauge of `Store::floats` reads from its inputs.
    FloatReading = float_reading(gauge: Int, inputs: IntVars, result: IntVar, estimate: IntVar)
        => holds(is_reading).internal();
    /// All constraints of continuous floats, and the variables that they read.
    FloatSystem = float_system(scope: IntVars)
        => holds(|s| s.args.model.float_values(s.assignment).first_violated().is_none()).internal();
}

impl Arithmetic {
    /// Whether it is a look-up in one dimension.
    pub fn is_element(self) -> bool {
        matches!(
            self,
            Self::ArrayIntElement
                | Self::ArrayBoolElement
                | Self::ArrayVarIntElement
                | Self::ArrayVarBoolElement
                | Self::ArrayVarIntElementNonshifted
                | Self::ArrayVarBoolElementNonshifted
        )
    }
}

/// The sum less the right-hand side.
fn excess(solved: &Solved) -> Option<i128> {
    let mut products = solved.each(0).zip(solved.each(1)).map(|(weight, value)| i128::from(weight) * i128::from(value));
    products.try_fold(-i128::from(solved.int(2)), i128::checked_add)
}

/// A negative exponent means `1 div pow(base, -exponent)`.
fn is_power(solved: &Solved) -> bool {
    let (base, exponent, result) = (solved.int(0), solved.int(1), solved.int(2));
    match (base, exponent) {
        (_, 0) | (1, _) => result == 1,
        (-1, _) => result == if exponent % 2 == 0 { 1 } else { -1 },
        (0, _) => exponent > 0 && result == 0,
        (_, ..0) => result == 0,
        _ => u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent)) == Some(result),
    }
}

fn is_element(solved: &Solved) -> bool {
    solved.at(1, solved.int(0) - 1) == Some(solved.int(2))
}

fn is_cell(solved: &Solved) -> bool {
    let (row, column, width) = (solved.int(0) - solved.int(4), solved.int(1) - solved.int(5), solved.int(6));
    (0..width).contains(&column)
        && solved.at(2, row.saturating_mul(width).saturating_add(column)) == Some(solved.int(3))
}

fn has_whole_rows(args: &Args) -> Result<(), String> {
    let (cells, width) = (args.len(2) as i64, args.int(6));
    if width > 0 && cells % width == 0 { Ok(()) } else { Err(format!("{cells} cells do not make rows of {width}")) }
}

fn is_reading(solved: &Solved) -> bool {
    let read = solved.args.model.floats.read(solved.int(0) as usize, |var| solved.value_of(var));
    read.is_some_and(|read| read[0] == solved.int(2))
}
