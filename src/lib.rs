mod engine;
mod flatzinc;
mod flow;
mod graph;
mod lp;
mod model;
mod presolve;
mod propagators;
