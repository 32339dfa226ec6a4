//! Tests of the `bosquet` executable on FlatZinc.

mod answers;
mod debugging;
mod floats;
mod input;
mod registration;
mod search;
mod stopping;
mod support;
mod unbounded;
