//! Differential tests on models too large to enumerate. All modes, seeds, thread counts and drawn parameters must agree
//! with one another, and with Gecode where it finishes. Each run also checks against the best solution so far, as its
//! debug solution.
//!
//! `BOSQUET_MODELS=first..end` chooses the seeds, and `BOSQUET_GECODE=n` gives Gecode every n-th model.

mod draft;
mod models;

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range, RangeInclusive};
use std::process::Command;
use std::sync::Mutex;

use fastrand::Rng;

use super::solve;
use crate::constraints::harness::FailingCase;
use crate::model::{Model, Objective};
use crate::parameters::Parameters;
use crate::search::{Ending, Options, SharedState};

/// A run that needs more work than this proves nothing, but its solutions still count.
const WORK_LIMIT: u64 = 3_000_000;

/// Costs are minimised, and are 0 without an objective.
#[derive(Default)]
struct Knowledge {
    best: Option<(i64, Vec<i64>)>,
    /// What each run that finished gave as the least cost; `None` if it found no solution.
    proofs: Vec<Option<i64>>,
}

#[derive(Default)]
struct Record {
    models: u64,
    /// The models that at least two runs solved to the end, and those that Gecode did.
    compared: u64,
    confirmed_by_gecode: u64,
    counts: BTreeMap<&'static str, u64>,
}

fn cost_of(model: &Model, objective: i64) -> i64 {
    if matches!(model.goal.objective, Objective::Maximize(_)) { -objective } else { objective }
}

fn run(model: &Model, mut options: Options, known: &mut Knowledge, record: &mut Record) {
    options.debug_solution = known.best.as_ref().map(|best| model.var_ids().zip(best.1.iter().copied()).collect());
    let found = Mutex::new(None);
    let shared = SharedState::new(|solution, _| {
        *found.lock().unwrap() = Some((cost_of(model, solution.objective.unwrap_or(0)), solution.assignment.to_vec()));
        ControlFlow::Continue(())
    });
    let ending = solve(model, &options, &shared).unwrap_or_else(|failure| panic!("{failure:?}"));
    let found = found.lock().unwrap().take();
    if ending == Ending::Exhausted || (found.is_some() && matches!(model.goal.objective, Objective::Satisfy)) {
        known.proofs.push(found.as_ref().map(|found| found.0));
    }
    known.best = known.best.take().into_iter().chain(found).min_by_key(|best| best.0);
    let least = known.best.as_ref().map(|best| best.0);
    assert!(known.proofs.iter().all(|&proof| proof == least), "{:?} were proved, and {least:?} found", known.proofs);
    let progress = shared.progress();
    if let Some((bound, least)) = progress.bound.zip(least) {
        assert!(cost_of(model, bound) <= least, "the bound {bound} is false");
    }
    progress.counts().into_iter().for_each(|(name, count)| *record.counts.entry(name).or_default() += count);
}

fn compare_with_gecode(model: &Model, minizinc: &str, known: &Knowledge, record: &mut Record) {
    let file = tempfile::Builder::new().suffix(".mzn").tempfile().unwrap();
    std::fs::write(&file, minizinc).unwrap();
    let arguments = ["--solver", "gecode", "-G", "std", "--solver-time-limit", "500"];
    let output = Command::new("minizinc").args(arguments).arg(file.path()).output().expect("MiniZinc is installed");
    assert!(output.status.success(), "{}\n{minizinc}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8_lossy(&output.stdout);
    let found = text.lines().rev().find_map(|line| line.parse().ok()).map(|objective| cost_of(model, objective));
    let least = known.best.as_ref().map(|best| best.0).into_iter().chain(found).min();
    assert!(known.proofs.iter().all(|&proof| proof == least), "we proved {:?}, and Gecode says {text}", known.proofs);
    let is_settled = found.is_some() && matches!(model.goal.objective, Objective::Satisfy);
    if is_settled || text.contains("==========") || text.contains("UNSATISFIABLE") {
        assert_eq!(found, least, "Gecode proved what we refute");
        record.confirmed_by_gecode += u64::from(!known.proofs.is_empty());
    }
}

/// Solves each model with the default parameters and then with drawn ones, in three modes.
fn compare(seeds: Range<u64>, sizes: Range<usize>, orders: RangeInclusive<usize>, gecode_every: u64) -> Record {
    let mut record = Record::default();
    for seed in seeds {
        let mut rng = Rng::with_seed(!seed);
        let (flatzinc, minizinc) = models::model(seed, rng.usize(sizes.clone()), orders.clone());
        let _named = FailingCase(format!("model {seed}:\n{flatzinc}"));
        let model = crate::flatzinc::read("the model", flatzinc.as_bytes()).unwrap_or_else(|error| panic!("{error}"));
        let mut known = Knowledge::default();
        let plain = Options { free: true, work_limit: WORK_LIMIT, ..Options::default() };
        run(&model, plain.clone(), &mut known, &mut record);
        for (free, threads) in [(true, 1), (false, 1), (rng.bool(), rng.usize(2..=3))] {
            let (seed, table, presolve) = (rng.u64(..1000), rng.u64(..1 << 32), rng.u32(..5) > 0);
            let learning = free || threads > 1 || rng.u32(..8) > 0;
            let flags = [(free, " -f"), (!presolve, " --no-presolve"), (!learning, " --no-learning")];
            let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
            let _named = FailingCase(format!("the flags -p {threads} -r {seed} --set random={table}{flags}"));
            let parameters = Parameters::drawn(&mut Rng::with_seed(table)).into();
            let options = Options { free, threads, seed, presolve, learning, parameters, ..plain.clone() };
            run(&model, options, &mut known, &mut record);
        }
        if seed % gecode_every == gecode_every - 1 {
            compare_with_gecode(&model, &minizinc, &known, &mut record);
        }
        record.models += 1;
        record.compared += u64::from(known.proofs.len() >= 2);
    }
    record
}

#[test]
fn mid_size_models_get_the_same_answers_in_every_mode() {
    let number = |text: &str| text.parse::<u64>().expect("a number");
    let seeds = std::env::var("BOSQUET_MODELS").map_or(0..200, |text| {
        text.split_once("..").map(|(first, end)| number(first)..number(end)).expect("BOSQUET_MODELS is first..end")
    });
    let gecode_every = std::env::var("BOSQUET_GECODE").map_or(10, |text| number(&text));
    let Record { models, compared, confirmed_by_gecode, .. } = compare(seeds, 20..201, 4..=11, gecode_every);
    println!("{models} models agree: {compared} closed by two runs or more, {confirmed_by_gecode} also by Gecode");
    assert!(4 * compared >= 3 * models && 2 * confirmed_by_gecode >= models / gecode_every);
}

#[test]
fn drawn_parameters_take_problems_of_order_ten_through_every_technique() {
    let counts = compare(0..400, 10..11, 10..=10, u64::MAX).counts;
    let techniques = [
        "reduction",
        "reduction of binary clauses",
        "vivified clause",
        "probed fact",
        "core",
        "cut",
        "cut in the tree",
        "objective probe",
        "feasibility jump",
        "schedule search",
        "partial-order schedule",
        "iterated local search",
        "recycling of selectors",
        "symmetry detection",
        "imported clause",
        "exchange in fixed search",
    ];
    let neighbourhoods = crate::heuristics::NEIGHBOURHOODS.iter().map(|neighbourhood| neighbourhood.name());
    let missed: Vec<&str> =
        techniques.into_iter().chain(neighbourhoods).filter(|name| !counts.contains_key(name)).collect();
    assert!(missed.is_empty(), "{missed:?} never ran: {counts:?}");
}
