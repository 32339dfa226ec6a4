mod cli;
mod cover;
mod engine;
mod flatzinc;
mod flow;
mod graph;
mod lp;
mod model;
mod presolve;
mod propagators;
mod search;

/// The `bosquet` executable's entry point; not part of the API.
#[doc(hidden)]
pub use cli::main as run_command_line;
