//! Statistics, the progress table and the profile.

use std::collections::BTreeMap;
use std::time::Instant;

use crate::engine::Effort;
use crate::model::{Model, memory};
use crate::search::Progress;

/// The `%%%mzn-stat` lines.
pub fn statistics(progress: &Progress, started: Instant, model: Option<&Model>) -> String {
    let search_start = progress.search_start.unwrap_or_else(Instant::now);
    let first = progress.workers.first().cloned().unwrap_or_default();
    let mut lines = vec![
        ("initTime", format!("{:.3}", (search_start - started).as_secs_f64())),
        ("solveTime", format!("{:.3}", search_start.elapsed().as_secs_f64())),
        ("nSolutions", progress.solutions.to_string()),
        ("variables", first.variables.to_string()),
        ("propagators", first.propagators.to_string()),
        ("nodes", progress.total(|worker| worker.engine.decisions).to_string()),
        ("failures", progress.total(|worker| worker.engine.conflicts).to_string()),
        ("restarts", progress.total(|worker| worker.restarts).to_string()),
        ("propagations", progress.total(|worker| worker.engine.propagations).to_string()),
        ("nogoods", progress.total(|worker| worker.engine.learnt_clauses).to_string()),
        ("backjumps", progress.total(|worker| worker.engine.backjumps).to_string()),
        ("learntLiterals", progress.total(|worker| worker.engine.learnt_atoms).to_string()),
        ("peakDepth", progress.workers.iter().map(|worker| worker.engine.peak_depth).max().unwrap_or(0).to_string()),
        ("work", progress.total(|worker| worker.work).to_string()),
    ];
    lines.extend(memory::peak().map(|bytes| ("peakMem", format!("{:.2}", bytes as f64 / f64::from(1 << 20)))));
    if let Some(model) = model {
        let booleans = model.is_bool.iter().filter(|&&is_bool| is_bool).count();
        let members: u64 = model.set_vars.iter().map(|set| set.universe.len()).sum();
        lines.extend([
            ("intVariables", (model.is_bool.len() - booleans - model.floats.ordinal_count()).to_string()),
            // The constant zero is a Boolean, and so is each element of a set variable.
            ("boolVariables", (booleans as u64 - members - 1).to_string()),
            ("floatVariables", model.floats.vars.len().to_string()),
            ("setVariables", model.set_vars.len().to_string()),
        ]);
        lines.extend(progress.objective.map(|objective| ("objective", model.show_objective(objective))));
        lines.extend(progress.bound.map(|bound| ("objectiveBound", model.show_objective(bound))));
    }
    statistic_lines(&lines)
}

pub fn statistic_lines(lines: &[(&str, String)]) -> String {
    lines
        .iter()
        .map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n"))
        .chain(["%%%mzn-stat-end\n".into()])
        .collect()
}

fn row(cells: [&str; 6]) -> String {
    let [time, objective, bound, gap, conflicts, strategy] = cells;
    format!("{time:>8} {objective:>14} {bound:>14} {gap:>8} {conflicts:>11}  {strategy}")
}

pub fn progress_heading() -> String {
    row(["time", "objective", "bound", "gap", "conflicts", "found by"])
}

pub fn progress_row(progress: &Progress, started: Instant, strategy: &str, show: impl Fn(i64) -> String) -> String {
    let gap = progress.objective.zip(progress.bound).map_or("-".into(), |(objective, bound)| {
        // A float objective is not in proportion to the integer that stands for it.
        let [objective, bound] = [objective, bound].map(|value| show(value).parse().unwrap_or(value as f64));
        format!("{:.1}%", 100.0 * (objective - bound).abs() / objective.abs().max(bound.abs()).max(f64::MIN_POSITIVE))
    });
    let [objective, bound] = [progress.objective, progress.bound].map(|value| value.map_or("-".into(), &show));
    let time = format!("{:.2}s", started.elapsed().as_secs_f64());
    row([&time, &objective, &bound, &gap, &progress.total(|worker| worker.engine.conflicts).to_string(), strategy])
}

pub fn profile(progress: &Progress) -> String {
    let mut kinds: BTreeMap<&str, Effort> = BTreeMap::new();
    for (name, effort) in progress.workers.iter().flat_map(|worker| &worker.profile) {
        kinds.entry(name).or_default().add(effort);
    }
    let mut kinds: Vec<_> = kinds.into_iter().collect();
    kinds.sort_by_key(|(_, effort)| std::cmp::Reverse(effort.time));
    let row =
        |name: &str, cells: [String; 7]| format!("{name:<28}{}\n", cells.map(|cell| format!(" {cell:>12}")).concat());
    let heading = row(
        "constraint",
        ["calls", "prunings", "conflicts", "seconds", "work", "explain work", "hint work"].map(String::from),
    );
    let line = |(name, effort): &(&str, Effort)| {
        let [calls, prunings, conflicts] =
            [effort.calls, effort.prunings, effort.conflicts].map(|count| count.to_string());
        let [work, explaining, hinting] = effort.work.map(|work| work.to_string());
        row(name, [calls, prunings, conflicts, format!("{:.3}", effort.time.as_secs_f64()), work, explaining, hinting])
    };
    let counts = progress.counts().into_iter().map(|(name, count)| format!("{name:<28} {count:>12}\n"));
    let techniques = [format!("\n{:<28} {:>12}\n", "technique", "uses")].into_iter().chain(counts);
    [heading].into_iter().chain(kinds.iter().map(line)).chain(techniques).collect()
}
