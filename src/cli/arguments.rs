//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};

use super::profiler;
use crate::model::Tolerance;
use crate::parameters::Parameters;
use crate::search::Options;

/// The most threads that `-p` may ask for.
const MOST_THREADS: i64 = 256;
/// The most parts of a split. Each part reads the records of all.
const MOST_PARTS: i64 = 10_000;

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
    /// Say why a MiniZinc model has no solution, even if MiniZinc's compiler finds that out by itself
    Explain {
        #[command(flatten)]
        sources: Sources,
        /// Stop after this many milliseconds, with the smallest conflict so far
        #[arg(short, long, value_name = "MS")]
        time_limit: Option<u64>,
        /// Show each subset that is tested
        #[arg(short, long)]
        verbose: bool,
    },
    /// Split one search into parts that can run on many machines
    Split(Split),
    /// Merge the parts of a split into ordinary output, after running the missing ones if asked to
    Merge(Merge),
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
pub struct Split {
    /// A FlatZinc file, as text or JSON; `-` reads standard input
    pub file: PathBuf,
    /// A new folder for the parts, which all workers can reach
    pub folder: PathBuf,
    /// How many parts to make: many more than there are workers
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = value_parser!(u32).range(1..=MOST_PARTS))]
    pub parts: u32,
    /// Seek all solutions of a satisfaction problem
    #[arg(short, long)]
    pub all_solutions: bool,
    /// Have the parts use the whole search portfolio, not only the model's annotation
    #[arg(short, long)]
    pub free_search: bool,
    /// When optimising, first search this many milliseconds for a bound to beat
    #[arg(short, long, value_name = "MS", default_value_t = 2000)]
    pub time_limit: u64,
    /// End that search after this much work
    #[arg(long, hide = true, value_name = "WORK")]
    pub work_limit: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Launcher {
    /// GNU parallel
    Parallel,
    /// A SLURM job array
    Slurm,
}

#[derive(Args)]
pub struct Merge {
    /// The folder that `split` wrote
    pub folder: PathBuf,
    /// First run the missing parts with this
    #[arg(long, value_name = "LAUNCHER")]
    pub with: Option<Launcher>,
    /// Stop each part after this many milliseconds; 0 means no limit
    #[arg(short, long, value_name = "MS", default_value_t = 0, requires = "with")]
    pub time_limit: u64,
    /// Give each part this many threads
    #[arg(short, long, value_name = "N", default_value_t = 1, requires = "with", value_parser = value_parser!(u16).range(1..=MOST_THREADS))]
    pub parallel: u16,
    /// Print statistics
    #[arg(short, long)]
    pub statistics: bool,
    /// Options for `parallel` or `sbatch`
    #[arg(last = true, requires = "with")]
    pub options: Vec<OsString>,
}

#[derive(Args)]
pub struct Sources {
    /// The model and its data: .mzn, .dzn and .json files
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    /// Data as text, such as `n=4`
    #[arg(short = 'D', value_name = "DATA")]
    pub data: Vec<OsString>,
    /// Look for included files here too
    #[arg(short = 'I', value_name = "FOLDER")]
    pub include: Vec<PathBuf>,
}

#[derive(Args, Default)]
pub struct Solve {
    /// What `bosquet explain` reads in place of `file`.
    #[arg(skip)]
    pub sources: Option<Sources>,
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
    /// Print all optimal solutions; also spelt -a-o
    #[arg(long)]
    pub all_optimal: bool,
    /// Print this many optimal solutions; 0 means all; also spelt -n-o
    #[arg(long, value_name = "N")]
    pub num_optimal: Option<u64>,
    /// If there is no solution, name a minimal set of constraints that conflict
    #[arg(long)]
    pub explain: bool,
    /// Run this part of a split, unless it is done; FILE is then the split's folder
    #[arg(long, value_name = "N", conflicts_with_all = ["num_solutions", "all_optimal", "num_optimal", "explain", "float_tolerance"])]
    pub part: Option<usize>,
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
    /// The relative gap within which a continuous optimum is proved; constraints hold to a thousandth of it [default: 1e-6]
    #[arg(long, value_name = "GAP", value_parser = checked_tolerance)]
    pub float_tolerance: Option<Tolerance>,
    /// Report calls, prunings, conflicts and time for each kind of constraint
    #[arg(long)]
    pub profile: bool,
    /// Send the first thread's search tree to the IDE's profiler, which listens on this machine
    #[arg(long, value_name = "ID,PORT", value_parser = profiler::address, allow_hyphen_values = true)]
    pub cp_profiler: Option<profiler::Address>,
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

/// The process's arguments, with long flags for those of MiniZinc's that clap would take for clusters of letters.
pub fn command_line() -> impl Iterator<Item = OsString> {
    let mut is_literal = false;
    std::env::args_os().map(move |argument| {
        is_literal |= argument == "--";
        match argument.to_str().filter(|_| !is_literal) {
            Some("-a-o") => "--all-optimal".into(),
            Some("-n-o" | " -n-o") => "--num-optimal".into(),
            _ => argument,
        }
    })
}

fn checked_tolerance(text: &str) -> Result<Tolerance, String> {
    text.parse().map_err(|_| "it must be a number".to_owned()).and_then(Tolerance::new)
}

fn checked_setting(text: &str) -> Result<String, String> {
    Parameters::default().set(text).map(|()| text.into())
}

impl Solve {
    /// How many optimal solutions are asked for.
    pub fn optima(&self) -> u64 {
        match self.num_optimal {
            Some(count @ 1..) => count,
            None if !self.all_optimal => 1,
            _ => u64::MAX,
        }
    }

    pub fn options(&self) -> Options {
        let mut parameters = Parameters::default();
        self.set.iter().for_each(|text| parameters.set(text).expect("it was checked when it was parsed"));
        Options {
            parameters: parameters.into(),
            debug_solution: None,
            tree: None,
            work_limit: self.work_limit.unwrap_or(u64::MAX),
            all_solutions: self.all_solutions || self.num_solutions == Some(0),
            solution_limit: self.num_solutions.filter(|&limit| limit > 0),
            optima: self.optima(),
            free: self.free_search,
            threads: usize::from(self.parallel).max(1),
            seed: self.random_seed as u64,
            learning: !self.no_learning,
            presolve: !self.no_presolve,
            profile: self.profile,
        }
    }
}
