//! For `benchmarks/simplex.py`: writes the first program to the file that `BOSQUET_LP_FILE` names, and exits.
//!
//! The file is in CPLEX's LP format. Its first line is a comment with what solving it took, without cuts.

use std::fmt::Write;

use super::cutting_planes::{CuttingPlanes, Legacy};
use super::program::Program;
use crate::parameters::Parameters;

/// The processor time of this thread, where Linux tells it.
fn seconds() -> f64 {
    // The kernel books the time when it next schedules.
    std::thread::yield_now();
    let text = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    text.split(' ').next().and_then(|field| field.parse().ok()).map_or(f64::NAN, |nanoseconds: f64| nanoseconds / 1e9)
}

fn describe(Program { columns, live, rows, .. }: &Program, parameters: &Parameters) -> Result<String, std::fmt::Error> {
    let started = seconds();
    let mut planes = CuttingPlanes::new(columns.clone(), live.clone(), rows.clone(), Legacy::default(), parameters, 0);
    let status = planes.solve(f64::INFINITY, usize::MAX, true);
    let (taken, lp) = (seconds() - started, &planes.lp);
    let mut text = format!("\\ {status:?} {} {} {taken}\nMinimize\n", lp.objective(), lp.iterations());
    live.iter().try_for_each(|&j| writeln!(text, " {:+} x{j}", columns[j as usize].cost))?;
    text.push_str("Subject To\n");
    for row in rows.iter().filter(|row| !row.terms.is_empty()) {
        row.terms.iter().try_for_each(|(j, weight)| write!(text, " {weight:+} x{j}"))?;
        writeln!(text, " {} {}", if row.lower.is_some() { "=" } else { "<=" }, row.upper.unwrap_or(0))?;
    }
    text.push_str("Bounds\n");
    live.iter()
        .try_for_each(|&j| writeln!(text, " {} <= x{j} <= {}", columns[j as usize].lower, columns[j as usize].upper))?;
    Ok(text + "End\n")
}

pub fn write_if_asked(program: &Program, parameters: &Parameters) {
    if let Some(path) = std::env::var_os("BOSQUET_LP_FILE") {
        let written = std::fs::write(&path, describe(program, parameters).expect("a string takes any text"));
        written.as_ref().inspect_err(|cause| eprintln!("error: cannot write {}: {cause}", path.display())).ok();
        std::process::exit(written.is_err().into());
    }
}
