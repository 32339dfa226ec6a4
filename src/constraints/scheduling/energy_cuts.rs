//! What a resource gives to the linear relaxation.
//!
//! - A row: the energy of its tasks fits between their first release and their last end, which may be the objective.
//! - Cuts: any tasks, weighted by energy, start on average no sooner than if they filled the resource (Queyranne, 1993).

use std::collections::VecDeque;

use hashbrown::HashMap;

use crate::algorithms::lp::{Point, Range};
use crate::engine::{Bounds, Int, Var};
use crate::lowering::Builder;
use crate::lowering::structure::{Resource, Task};
use crate::relaxation::{CutPool, Separator, Term, Writer};

/// Times and amounts below this cannot overflow a cut.
const LARGEST: i64 = 1 << 20;

pub fn contribute(writer: &mut Writer) {
    let builder = writer.builder;
    let is_small = |x: Int| -LARGEST < builder.lb(x) && builder.ub(x) < LARGEST;
    let fits = |resource: &&Resource| {
        let has_small_parts = |task: &Task| [task.start, task.duration, task.demand].into_iter().all(is_small);
        is_small(resource.capacity) && builder.ub(resource.capacity) > 0 && resource.tasks.iter().all(has_small_parts)
    };
    let tails = tails(builder);
    for resource in builder.structure.scheduling.resources.iter().filter(fits) {
        write_energy_row(writer, resource, &tails);
        let is_sure = |task: &&Task| builder.is_true(task.present) && writer.has_column(task.start.var);
        let tasks: Vec<&Task> = resource.tasks.iter().filter(is_sure).collect();
        if (2..=builder.parameters().completion_cut_tasks).contains(&tasks.len()) {
            let job = |task: &&Task| Job {
                start: writer.int_term(task.start),
                release: builder.lb(task.start),
                duration: builder.lb(task.duration),
                energy: builder.lb(task.duration) * builder.lb(task.demand),
            };
            let jobs = tasks.iter().map(job).filter(|job| job.energy > 0).collect();
            writer.add_separator(CompletionTimes { jobs, capacity: builder.ub(resource.capacity) });
        }
    }
}

/// By variable: how much the objective surely exceeds it, along the precedences.
fn tails(builder: &Builder) -> HashMap<Var, i64> {
    let mut arcs: HashMap<Var, Vec<(Var, i64)>> = HashMap::new();
    let precedences = &builder.structure.scheduling.precedences;
    for arc in precedences.iter().filter(|arc| builder.is_true(arc.condition) && builder.lb(arc.lag).abs() < LARGEST) {
        arcs.entry(arc.after).or_default().push((arc.before, builder.lb(arc.lag)));
    }
    let objective = builder.objective.filter(|objective| objective.offset.abs() < LARGEST);
    let mut tails: HashMap<Var, i64> = objective.map(|x| (x.var, x.offset)).into_iter().collect();
    // Any path gives a valid tail, so the search may stop early.
    let (mut queue, mut steps) = (VecDeque::from_iter(tails.keys().copied()), 10 * precedences.len());
    while let Some(after) = queue.pop_front().filter(|_| steps > 0) {
        for &(before, lag) in arcs.get(&after).into_iter().flatten() {
            let tail = tails[&after] + lag;
            steps = steps.saturating_sub(1);
            if tails.get(&before).is_none_or(|&known| known < tail) {
                tails.insert(before, tail);
                queue.push_back(before);
            }
        }
    }
    tails
}

fn write_energy_row(writer: &mut Writer, Resource { tasks, capacity }: &Resource, tails: &HashMap<Var, i64>) {
    let builder = writer.builder;
    let Some(first) = tasks.iter().map(|task| builder.lb(task.start)).min() else { return };
    let last = tasks.iter().map(|task| builder.ub(task.end)).fold(first, i64::max);
    let tail_of = |task: &Task| {
        let after = |x: Int| Some(tails.get(&x.var)? - x.offset);
        after(task.end).max(after(task.start).map(|tail| tail - builder.ub(task.duration)))
    };
    let tail = tasks.iter().map(tail_of).min().flatten();
    for &Task { duration, demand, present, .. } in tasks {
        let (length, height) = (builder.lb(duration), builder.lb(demand));
        if builder.is_true(present) {
            writer.int(height, duration).int(length, demand).constant((-length * height).into());
        } else {
            writer.atom(length * height, present);
        }
    }
    let row = match builder.objective.zip(tail).filter(|_| builder.is_fixed(*capacity)) {
        Some((objective, tail)) => {
            let height = builder.ub(*capacity);
            writer.int(-height, objective).constant(i128::from(height) * i128::from(tail + first))
        }
        None => writer.int(first - last, *capacity),
    };
    row.is_at_most_zero();
}

struct Job {
    start: Term,
    release: i64,
    duration: i64,
    energy: i64,
}

struct CompletionTimes {
    jobs: Vec<Job>,
    capacity: i64,
}

/// The least sum of energy times start, over jobs that are released at `release` or later.
#[derive(Default)]
struct Fill {
    energy: i128,
    /// The sum of energy times duration.
    spread: i128,
}

impl Fill {
    fn add(&mut self, job: &Job) {
        self.energy += i128::from(job.energy);
        self.spread += i128::from(job.energy) * i128::from(job.duration);
    }

    fn least(&self, release: i64, capacity: i64) -> i128 {
        let doubled = self.energy * self.energy / i128::from(capacity) - self.spread;
        self.energy * i128::from(release) - (-doubled).div_euclid(2)
    }
}

impl Separator for CompletionTimes {
    fn name(&self) -> &'static str {
        "completion time cut"
    }

    /// For each release, the most violated set is some first jobs of the point's order.
    fn separate(&mut self, point: &mut Point, _: &[Range], cuts: &mut CutPool) {
        let values = point.values;
        self.jobs.sort_by(|a, b| a.start.at(values).total_cmp(&b.start.at(values)));
        let mut releases: Vec<i64> = self.jobs.iter().map(|job| job.release).collect();
        releases.sort_unstable();
        releases.dedup();
        cuts.charge(10 * releases.len() * self.jobs.len());
        for release in releases {
            let jobs = self.jobs.iter().filter(|job| job.release >= release);
            let (mut fill, mut sum, mut best) = (Fill::default(), 0.0, (0.0, 0, 0));
            for (count, job) in (1..).zip(jobs.clone()) {
                fill.add(job);
                sum += job.energy as f64 * job.start.at(values);
                let least = fill.least(release, self.capacity);
                let depth = (least as f64 - sum) / (fill.energy as f64).sqrt();
                best = if depth > best.0 { (depth, count, least) } else { best };
            }
            if let (1.., Ok(limit)) = (best.1, i64::try_from(-best.2)) {
                cuts.add(jobs.take(best.1).map(|job| (-job.energy, job.start)), limit);
            }
        }
    }
}
