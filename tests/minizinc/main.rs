//! Tests that drive the real `minizinc`.

mod catalog;
mod covering;
mod driver;
mod edges;
mod explain;
mod extensional;
mod manual;
mod matching;
mod meanings;
mod ordering;
mod properties;
mod routing;
mod scheduling;
mod standard;
mod successors;
mod support;
