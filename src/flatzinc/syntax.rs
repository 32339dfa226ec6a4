//! What both parsers hand to the loader.

use crate::model::{IntSet, Value};

/// How deeply annotations may nest.
pub const DEEPEST_NESTING: usize = 200;

#[derive(Clone, Debug)]
pub enum Annotation<'a> {
    Value(Value),
    /// A bare name has no arguments.
    Call(&'a str, Vec<Annotation<'a>>),
    List(Vec<Annotation<'a>>),
    /// An empty range keeps its ends, which an output array prints.
    Range(i64, i64),
    Text,
}

/// The type of a declared name, or of each element of a declared array.
#[derive(Clone, Debug)]
pub enum Scalar {
    Bool,
    Int(IntSet),
    Float(f64, f64),
    Set(IntSet),
}
