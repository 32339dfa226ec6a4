//! Tests of the `bosquet` executable on FlatZinc.

mod answers;
mod continuous;
mod debugging;
mod explain;
mod floats;
mod input;
mod optima;
mod profiler;
mod registration;
mod search;
mod splitting;
mod stopping;
mod support;
mod unbounded;
