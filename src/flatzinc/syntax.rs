//! What both parsers hand to the loader.

use crate::model::{IntSet, Value};

/// How deeply annotations may nest.
const DEEPEST_NESTING: usize = 200;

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

impl Annotation<'_> {
    pub fn may_nest(depth: usize) -> Result<(), String> {
        if depth < DEEPEST_NESTING {
            Ok(())
        } else {
            Err(format!("annotations may nest at most {DEEPEST_NESTING} deep"))
        }
    }
}

/// The type of a declared name, or of each element of a declared array.
#[derive(Clone, Debug)]
pub enum Scalar {
    Bool,
    /// With its domain, if it declares one.
    Int(Option<IntSet>),
    Float(f64, f64),
    Set(IntSet),
}
