//! Tests that drive the real `minizinc`.

mod covering;
mod edges;
mod everyday;
mod matching;
mod parameters;
mod successors;
mod support;
