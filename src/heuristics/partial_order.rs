//! Partial-order schedules by chaining (Policella, Cesta, Oddi and Smith).
//!
//! Each unit of a resource passes from task to task as in a given schedule. Any times that keep those precedences keep
//! to the capacity, so the tasks can shift to make room for others.

use std::collections::VecDeque;

use crate::engine::{Bounds, Int};
use crate::lowering::structure::{Resource, Task};

/// Pairs of an end and a start that may not come before it, for the tasks of `resource` that are kept.
pub fn chain(resource: &Resource, best: &impl Bounds, is_kept: impl Fn(&Task) -> bool, out: &mut Vec<(Int, Int)>) {
    let is_running = |task: &&Task| best.is_true(task.present) && best.lb(task.duration) > 0 && is_kept(task);
    let mut tasks: Vec<&Task> = resource.tasks.iter().filter(is_running).collect();
    tasks.sort_by_key(|task| best.lb(task.start));
    // The ends of the tasks that held some units last, and how many, by rising time.
    let mut holders: VecDeque<(Int, i64)> = VecDeque::new();
    let mut unused = best.lb(resource.capacity);
    for task in tasks {
        let demand = best.lb(task.demand);
        let mut missing = demand - demand.min(unused);
        unused -= demand - missing;
        // The units that came free first leave the task the most room to move.
        for (end, units) in holders.iter_mut().take_while(|holder| best.lb(holder.0) <= best.lb(task.start)) {
            if missing == 0 {
                break;
            }
            let taken = missing.min(*units);
            (missing, *units) = (missing - taken, *units - taken);
            out.push((*end, task.start));
        }
        holders.drain(..holders.iter().take_while(|holder| holder.1 == 0).count());
        if demand > 0 {
            holders
                .insert(holders.partition_point(|holder| best.lb(holder.0) <= best.lb(task.end)), (task.end, demand));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Atom, Engine};

    #[test]
    fn units_pass_between_the_kept_tasks() {
        let task = |(start, duration, demand): (i64, i64, i64)| {
            let [start, duration, end, demand] = [start, duration, start + duration, demand].map(Int::constant);
            Task { start, duration, end, demand, present: Atom::TRUE }
        };
        let tasks = [(0, 2, 2), (0, 3, 1), (2, 2, 1), (5, 1, 3), (7, 1, 1)].map(task).to_vec();
        let (resource, best) = (Resource { tasks, capacity: Int::constant(3) }, Engine::new(Default::default()));
        let arcs = |freed: i64| {
            let mut arcs = Vec::new();
            chain(&resource, &best, |task| task.start.offset != freed, &mut arcs);
            Vec::from_iter(arcs.iter().map(|(end, start)| (end.offset, start.offset)))
        };
        assert_eq!(arcs(-1), [(2, 2), (2, 5), (3, 5), (4, 5), (6, 7)]);
        assert_eq!(arcs(5), [(2, 2), (2, 7)]);
    }
}
