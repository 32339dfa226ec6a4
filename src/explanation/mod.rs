//! Says why a model has no solution, by a minimal set of the user's constraints that conflict.

mod compiler;
mod flat;
mod shrink;
mod sites;
mod source;
mod subject;
mod tokens;

use std::fmt;
use std::ops::ControlFlow;

pub use compiler::Compiler;
pub use flat::FlatText;
pub use source::Source;
pub use subject::Subject;

use crate::model::{Model, Objective};
use crate::search::{Ending, Failure, Options, SharedState};
use shrink::{Verdict, shrink};

/// Constraints that have no solution together with the model's declarations. It displays as comments.
pub struct Conflict {
    labels: Vec<String>,
    is_minimal: bool,
}

impl fmt::Display for Conflict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let doubt = "The set may not be minimal.";
        match (self.labels.len(), self.is_minimal) {
            (0, _) => {
                writeln!(out, "% The declarations conflict without any constraint: see their domains and definitions.")
            }
            (1, true) => writeln!(out, "% This constraint cannot hold:"),
            (1, false) => writeln!(out, "% This constraint cannot hold. {doubt}"),
            (count, true) => writeln!(out, "% These {count} constraints conflict, and none can be left out:"),
            (count, false) => writeln!(out, "% These {count} constraints conflict. {doubt}"),
        }?;
        self.labels.iter().try_for_each(|label| writeln!(out, "%   {label}"))
    }
}

/// Seeks any solution, and says how much work that took.
fn decide(
    mut model: Model,
    options: &Options,
    work_limit: u64,
    shared: &SharedState,
) -> Result<(Verdict, u64), Failure> {
    model.goal.objective = Objective::Satisfy;
    if crate::flatzinc::translate_floats(&mut model, Default::default()).is_err() {
        return Ok((Verdict::Undecidable, 0));
    }
    let options = Options { free: true, solution_limit: Some(1), debug_solution: None, work_limit, ..options.clone() };
    let side = shared.for_side_search(|_, _| ControlFlow::Break(()));
    let ending = crate::solve::solve(&model, &options, &side);
    let progress = side.progress();
    let work = progress.total(|worker| worker.work);
    let verdict = match ending {
        Err(fault @ Failure::Internal(_)) => return Err(fault),
        _ if progress.solutions > 0 => Verdict::Satisfiable,
        Ok(Ending::Exhausted | Ending::Core(_)) => Verdict::Conflicts,
        Ok(_) if work >= work_limit => Verdict::OutOfWork,
        Ok(_) | Err(Failure::Refused(_)) => Verdict::Undecidable,
    };
    Ok((verdict, work))
}

/// Gives `report` ever smaller conflicts, until one is minimal or `shared` is interrupted. Returns whether the subject
/// has a solution, in which case there is nothing to report.
pub fn explain(
    subject: &dyn Subject,
    options: &Options,
    shared: &SharedState,
    report: impl Fn(Conflict),
) -> Result<bool, Failure> {
    let (labels, is_over) = (subject.labels(), || shared.is_over());
    let report = |set: &[usize], is_minimal| {
        report(Conflict { labels: set.iter().map(|&k| labels[k].clone()).collect(), is_minimal })
    };
    let mut smallest: Vec<usize> = (0..labels.len()).collect();
    let whole = match subject.with_only(&smallest, &is_over) {
        Err(_) if is_over() => return Ok(false),
        whole => whole.map_err(Failure::Refused)?,
    };
    let work = match decide(whole, options, u64::MAX, shared)? {
        (Verdict::Conflicts, work) => work,
        (verdict, _) => return Ok(verdict == Verdict::Satisfiable),
    };
    report(&smallest, false);
    let shrunk = shrink(labels.len(), work.saturating_mul(2).max(options.parameters.explanation_work), |set, work| {
        let verdict = match subject.with_only(set, &is_over) {
            Ok(model) => decide(model, options, work, shared).map_err(Some)?.0,
            Err(cause) => {
                log::info!("a subset cannot be compiled: {cause}");
                Verdict::Undecidable
            }
        };
        log::info!("{} of {} constraints: {verdict:?}", set.len(), labels.len());
        if verdict == Verdict::Conflicts {
            smallest = set.to_vec();
            report(set, false);
        }
        if is_over() { Err(None) } else { Ok(verdict) }
    });
    match shrunk {
        Ok(is_minimal) => report(&smallest, is_minimal),
        Err(Some(fault)) => return Err(fault),
        Err(None) => {}
    }
    Ok(false)
}
