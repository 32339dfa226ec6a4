//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};

use crate::parameters::Parameters;
use crate::search::Options;

/// The most threads that `-p` may ask for.
const MOST_THREADS: i64 = 256;

#[derive(Parser)]
#[command(
    name = "bosquet",
    version,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
#[command(about = "A clause-learning constraint solver for MiniZinc, with native graph propagators")]
#[command(
    after_help = "To solve a MiniZinc model: run `bosquet register` once, then `minizinc --solver bosquet model.mzn`."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub solve: Solve,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make Bosquet known to MiniZinc and its IDE
    Register {
        #[command(flatten)]
        place: Place,
        /// Have MiniZinc pass FlatZinc as JSON; MiniZinc 2.6 rejects this configuration
        #[arg(long)]
        json: bool,
    },
    /// Remove what `register` wrote
    Unregister(Place),
    /// List the tuning parameters that `--set` takes
    #[command(hide = true)]
    Parameters,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Place {
    /// The folder of solver configurations [default: the user's, where MiniZinc looks]
    #[arg(long, value_name = "FOLDER")]
    pub dir: Option<PathBuf>,
}

#[derive(Args)]
pub struct Solve {
    /// A FlatZinc file, as text or JSON; `-` reads standard input
    #[arg(required = true)]
    pub file: Option<PathBuf>,
    /// Print all solutions, or each better one when optimising
    #[arg(short, long)]
    pub all_solutions: bool,
    /// Print each better solution when optimising
    #[arg(short, long)]
    pub intermediate: bool,
    /// Stop after this many solutions; 0 means all
    #[arg(short, long, value_name = "N")]
    pub num_solutions: Option<u64>,
    /// Use the whole search portfolio, not only the model's annotation
    #[arg(short, long)]
    pub free_search: bool,
    /// Search with this many threads
    #[arg(short, long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(0..=MOST_THREADS))]
    pub parallel: u16,
    /// The seed of all random choices
    #[arg(short, long, value_name = "SEED", default_value_t = 0, allow_negative_numbers = true)]
    pub random_seed: i128,
    /// Print statistics
    #[arg(short, long)]
    pub statistics: bool,
    /// Stop after this many milliseconds, loading included; 0 means no limit, and less than 0 no time
    #[arg(short, long, value_name = "MS", allow_negative_numbers = true)]
    pub time_limit: Option<i128>,
    /// Show progress on standard error
    #[arg(short, long)]
    pub verbose: bool,
    /// Stop with the best solution so far at this many megabytes; 0 means no limit
    #[arg(long, value_name = "MB", default_value_t = 0)]
    pub memory_limit: u64,
    /// Report calls, prunings, conflicts and time for each kind of constraint
    #[arg(long)]
    pub profile: bool,
    /// Backtrack without learning clauses
    #[arg(long)]
    pub no_learning: bool,
    /// Do only the presolve that the engine needs
    #[arg(long)]
    pub no_presolve: bool,
    /// The version of the MiniZinc library that flattened the model; the solver configuration passes it
    #[arg(long, hide = true, value_name = "VERSION")]
    pub library_version: Option<String>,
    /// Check every inference against the last solution in this output of an earlier run
    #[arg(long, hide = true, value_name = "FILE")]
    pub debug_solution: Option<PathBuf>,
    /// Stop after this much work, which gives the same result on any machine
    #[arg(long, hide = true, value_name = "WORK")]
    pub work_limit: Option<u64>,
    /// Override a tuning parameter
    #[arg(long, hide = true, value_name = "NAME=VALUE", value_parser = checked_setting)]
    pub set: Vec<String>,
}

fn checked_setting(text: &str) -> Result<String, String> {
    Parameters::default().set(text).map(|()| text.into())
}

impl Solve {
    pub fn options(&self) -> Options {
        let mut parameters = Parameters::default();
        self.set.iter().for_each(|text| parameters.set(text).expect("it was checked when it was parsed"));
        Options {
            parameters: parameters.into(),
            debug_solution: None,
            work_limit: self.work_limit.unwrap_or(u64::MAX),
            all_solutions: self.all_solutions || self.num_solutions == Some(0),
            solution_limit: self.num_solutions.filter(|&limit| limit > 0),
            free: self.free_search,
            threads: usize::from(self.parallel).max(1),
            seed: self.random_seed as u64,
            learning: !self.no_learning,
            presolve: !self.no_presolve,
            profile: self.profile,
        }
    }
}
