//! Lowers `cumulative` and `disjunctive`.
//!
//! Two tasks that cannot run together get a Boolean for their order, which learning and search can
//! then use. A `disjunctive` that has them all is filtered through them. Any other resource gets the time-table, and
//! edge finding: a `disjunctive` by a Θ-tree.

use super::task::{new_task, separate};
use super::timetable::Timetable;
use super::{edge_finding, long_unary, unary};
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
use crate::lowering::structure::{Resource, Task};
use crate::model::Args;

/// The tasks of arguments 0 to 2 that may be present.
fn read_tasks(builder: &mut Builder, args: &Args, demands: &[Int]) -> Vec<Task> {
    let (starts, durations, present) = (builder.ints(args, 0), builder.ints(args, 1), builder.atoms(args, 2));
    durations.iter().chain(demands).for_each(|amount| builder.fact(amount.at_least(0)));
    let mut tasks = Vec::new();
    for k in 0..starts.len() {
        if !builder.is_false(present[k]) {
            tasks.push(new_task(builder, starts[k], durations[k], demands[k], present[k]));
        }
    }
    builder.structure.task_starts.extend(tasks.iter().map(|task| task.start));
    tasks
}

pub fn post_cumulative(builder: &mut Builder, args: &Args) {
    let (demands, capacity) = (builder.ints(args, 3), builder.int(args, 4));
    if demands.is_empty() {
        return;
    }
    let tasks = read_tasks(builder, args, &demands);
    let tasks = consumers(builder, &tasks);
    if tasks.len() <= builder.parameters().cumulative_ordered_tasks {
        for (k, &a) in tasks.iter().enumerate() {
            for &b in &tasks[..k] {
                if builder.lb(a.demand) + builder.lb(b.demand) > builder.ub(capacity) {
                    keep_apart(builder, a, b, false);
                }
            }
        }
    }
    add_resource(builder, Resource { tasks, capacity });
}

pub fn post_disjunctive(builder: &mut Builder, args: &Args) {
    let (one, is_strict) = (Int::constant(1), args.int(3) != 0);
    let tasks = read_tasks(builder, args, &vec![one; args.len(0)]);
    let orders_all = tasks.len() <= builder.parameters().disjunctive_ordered_tasks;
    // The time-table does not see empty tasks.
    let needs_order: Vec<bool> =
        tasks.iter().map(|task| orders_all || (is_strict && builder.lb(task.duration) == 0)).collect();
    for a in (0..tasks.len()).filter(|&a| needs_order[a]) {
        for b in (0..tasks.len()).filter(|&b| b < a || !needs_order[b]) {
            keep_apart(builder, tasks[b], tasks[a], is_strict);
        }
    }
    let tasks = consumers(builder, &tasks);
    if orders_all {
        let before: Vec<Vec<Atom>> =
            tasks.iter().map(|&a| tasks.iter().map(|&b| order_of(builder, a, b)).collect()).collect();
        unary::add(builder, &tasks, |a, b| before[a][b]);
    } else if tasks.len() > 1 {
        let timetable = Timetable::new(builder, &tasks, one);
        builder.add(timetable);
        long_unary::add(builder, &tasks);
    }
    builder.structure.scheduling.resources.push(Resource { tasks, capacity: one });
}

/// The tasks that may use some of the resource, sorted.
pub fn consumers(builder: &Builder, tasks: &[Task]) -> Vec<Task> {
    let mut tasks = tasks.to_vec();
    tasks.retain(|task| builder.ub(task.duration) > 0 && builder.ub(task.demand) > 0);
    tasks.sort_unstable();
    tasks
}

/// Records a resource, and adds its propagators.
pub fn add_resource(builder: &mut Builder, resource: Resource) {
    let (tasks, capacity) = (&resource.tasks, resource.capacity);
    builder.fact(capacity.at_least(0));
    for task in tasks {
        let idle = [!task.present, task.duration.at_most(0)];
        separate(builder, &idle, [(task.demand, capacity)]);
    }
    let total = tasks.iter().fold(0i64, |total, task| total.saturating_add(builder.ub(task.demand)));
    if total > builder.lb(capacity) {
        let timetable = Timetable::new(builder, tasks, capacity);
        builder.add(timetable);
        edge_finding::add(builder, tasks, capacity);
    }
    builder.structure.scheduling.resources.push(resource);
}

/// One task ends before the other starts, if both are present and, unless `is_strict`, not empty.
fn keep_apart(builder: &mut Builder, a: Task, b: Task, is_strict: bool) {
    let pair @ [a, b] = pair_of(a, b);
    let empty = pair.map(|task| if is_strict { Atom::FALSE } else { task.duration.at_most(0) });
    let may_be_empty = pair.iter().any(|task| builder.lb(task.duration) == 0);
    if (is_strict && may_be_empty) || !builder.structure.scheduling.separated.contains_key(&pair) {
        let atoms =
            separate(builder, &[!a.present, !b.present, empty[0], empty[1]], [(a.end, b.start), (b.end, a.start)]);
        builder.structure.scheduling.separated.insert(pair, atoms);
    }
}

fn pair_of(a: Task, b: Task) -> [Task; 2] {
    let [a, b] = [a, b].map(|task| Task { demand: Int::constant(1), ..task });
    [a.min(b), a.max(b)]
}

/// An atom that puts `a` before `b`, both of unit demand.
fn order_of(builder: &Builder, a: Task, b: Task) -> Atom {
    builder.structure.scheduling.separated.get(&pair_of(a, b)).map_or(Atom::FALSE, |atoms| atoms[usize::from(a > b)])
}
