//! Tests that drive the real `minizinc`.

mod covering;
mod driver;
mod edges;
mod everyday;
mod manual;
mod matching;
mod parameters;
mod successors;
mod support;
