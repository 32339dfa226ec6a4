//! Algorithms that know nothing of the solver.

pub mod annealing;
pub mod arrangement;
pub mod clique;
pub mod colouring;
pub mod cover;
pub mod curve;
pub mod feasibility_jump;
pub mod flow;
pub mod graph;
pub mod interval;
pub mod knapsacks;
pub mod lattice;
pub mod lp;
pub mod progress;
pub mod routing;
pub mod scheduling;
pub mod separation;
pub mod slack;
pub mod steiner;
pub mod violations;
