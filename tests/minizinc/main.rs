//! Tests that drive the real `minizinc`.

mod covering;
mod driver;
mod edges;
mod extensional;
mod manual;
mod matching;
mod meanings;
mod ordering;
mod properties;
mod scheduling;
mod standard;
mod routing;
mod successors;
mod support;
