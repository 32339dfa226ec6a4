//! The integer builtins.

use super::{Builtin, Relation};
use crate::model::Type::{BoolVar, BoolVars, Int, IntVar, IntVars, Ints};
use crate::model::{Args, Predicate, Solved, Type};

const PAIR: &[Type] = &[IntVar, IntVar];
const TRIPLE: &[Type] = &[IntVar, IntVar, IntVar];
const LINEAR: &[Type] = &[Ints, IntVars, IntVar];
const BOOL_LINEAR: &[Type] = &[Ints, BoolVars, IntVar];

pub const fn compare(relation: Relation, gap: i64) -> Builtin {
    Builtin::Compare { relation, gap }
}

const fn linear(
    name: &'static str,
    signature: &'static [Type],
    relation: Relation,
    holds: fn(&Solved) -> bool,
) -> Predicate {
    Predicate::new(name, signature, holds)
        .validated(|args| args.same_length(&[0, 1]))
        .builtin(Builtin::Linear(relation))
}

pub const PREDICATES: &[Predicate] = &[
    Predicate::new("int_eq", PAIR, |s| s.int(0) == s.int(1)).builtin(compare(Relation::Eq, 0)),
    Predicate::new("int_ne", PAIR, |s| s.int(0) != s.int(1)).builtin(compare(Relation::Ne, 0)),
    Predicate::new("int_le", PAIR, |s| s.int(0) <= s.int(1)).builtin(compare(Relation::Le, 0)),
    Predicate::new("int_lt", PAIR, |s| s.int(0) < s.int(1)).builtin(compare(Relation::Le, 1)),
    Predicate::new("bool2int", &[BoolVar, IntVar], |s| s.int(0) == s.int(1)).builtin(compare(Relation::Eq, 0)),
    Predicate::new("int_plus", TRIPLE, |s| s.int(0) + s.int(1) == s.int(2)).builtin(Builtin::Plus),
    linear("int_lin_eq", LINEAR, Relation::Eq, |s| excess(s) == Some(0)),
    linear("int_lin_ne", LINEAR, Relation::Ne, |s| excess(s).is_some_and(|excess| excess != 0)),
    linear("int_lin_le", LINEAR, Relation::Le, |s| excess(s).is_some_and(|excess| excess <= 0)),
    linear("bool_lin_eq", BOOL_LINEAR, Relation::Eq, |s| excess(s) == Some(0)),
    linear("bool_lin_ne", BOOL_LINEAR, Relation::Ne, |s| excess(s).is_some_and(|excess| excess != 0)),
    linear("bool_lin_le", BOOL_LINEAR, Relation::Le, |s| excess(s).is_some_and(|excess| excess <= 0)),
    Predicate::new("int_abs", PAIR, |s| s.int(0).abs() == s.int(1)),
    Predicate::new("int_min", TRIPLE, |s| s.int(0).min(s.int(1)) == s.int(2)),
    Predicate::new("int_max", TRIPLE, |s| s.int(0).max(s.int(1)) == s.int(2)),
    Predicate::new("int_times", TRIPLE, |s| s.int(0).checked_mul(s.int(1)) == Some(s.int(2))),
    Predicate::new("int_div", TRIPLE, |s| s.int(0).checked_div(s.int(1)) == Some(s.int(2))),
    Predicate::new("int_mod", TRIPLE, |s| s.int(0).checked_rem(s.int(1)) == Some(s.int(2))),
    Predicate::new("int_pow", TRIPLE, is_power),
    Predicate::new("int_pow_fixed", TRIPLE, is_power),
    Predicate::new("array_int_minimum", &[IntVar, IntVars], |s| s.each(1).min() == Some(s.int(0))),
    Predicate::new("array_int_maximum", &[IntVar, IntVars], |s| s.each(1).max() == Some(s.int(0))),
    Predicate::new("array_int_element", &[IntVar, Ints, IntVar], is_element),
    Predicate::new("array_bool_element", &[IntVar, BoolVars, BoolVar], is_element),
    Predicate::new("array_var_int_element", &[IntVar, IntVars, IntVar], is_element),
    Predicate::new("array_var_bool_element", &[IntVar, BoolVars, BoolVar], is_element),
    Predicate::new("array_var_int_element_nonshifted", &[IntVar, IntVars, IntVar], is_element),
    Predicate::new("array_var_bool_element_nonshifted", &[IntVar, BoolVars, BoolVar], is_element),
    // Row, column, the cells row by row, the result, the first row, the first column, the width.
    Predicate::new("bosquet_element2d", &[IntVar, IntVar, IntVars, IntVar, Int, Int, Int], is_cell)
        .validated(has_whole_rows),
];

/// A gauge of `Model::floats`, the integers behind it, what it reads, and an estimate of that.
pub static FLOAT_READING: Predicate = Predicate::new("float_reading", &[Int, IntVars, IntVar, IntVar], |s| {
    s.args.model.floats.read(s.int(0) as usize, |var| s.value_of(var)).is_some_and(|read| read[0] == s.int(2))
});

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
