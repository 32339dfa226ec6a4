//! Tests that drive the real `minizinc`.

mod covering;
mod driver;
mod edges;
mod everyday;
mod manual;
mod matching;
mod properties;
mod successors;
mod support;
