//! Overload checking and edge finding for `cumulative` and `disjunctive`, on top of the time-table.
//!
//! A window from an earliest start to a latest end holds the whole of the tasks inside it, and the
//! sure parts of the others. That energy must fit, and a task that starts in the window and would
//! not fit there is pushed towards its end (Vilím's time-table edge finding, as explained by Schutt,
//! Feydy and Stuckey). An explanation says of each task only how long it overlaps the window.
//!
//! A run takes O(n²). The rules are redundant, so they are throttled, and only their conflicts are rewarded.

use super::task::{both_directions, drop_root_facts, subscribe};
use crate::algorithms::slack::{Premise, relax_reason};
use crate::engine::{
    Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions, Throttle, TrailedVec,
};
use crate::lowering::Builder;
use crate::lowering::structure::Task;

/// A present task at its least duration and demand.
#[derive(Clone, Copy)]
struct Item {
    task: u32,
    earliest: i64,
    latest: i64,
    duration: i64,
    demand: i64,
    /// The energy of all sure parts before `earliest`.
    sure_before: i64,
}

impl Item {
    /// How long it surely runs before `time`.
    fn sure_until(&self, time: i64) -> i64 {
        (time.min(self.earliest + self.duration) - self.latest).max(0)
    }

    fn deadline(&self) -> i64 {
        self.latest + self.duration
    }
}

#[derive(Clone, Copy)]
struct Step {
    direction: u8,
    /// `None` for an overload.
    pushed: Option<u32>,
    window: (i64, i64),
}

pub struct TimetableEdgeFinding {
    tasks: [Vec<Task>; 2],
    capacity: Int,
    steps: TrailedVec<Step>,
    items: Vec<Item>,
    deadlines: Vec<i64>,
    /// While explaining: each task's energy in the window, with its overlap and its number.
    overlaps: Vec<Premise<i64, (i64, usize)>>,
}

/// Adds the propagator, unless the tasks are too many or their energy too large.
pub fn add(builder: &mut Builder, tasks: &[Task], capacity: Int) {
    let first = tasks.iter().map(|task| builder.lb(task.start)).min().unwrap_or(0);
    let last = tasks.iter().map(|task| builder.ub(task.start) + builder.ub(task.duration)).max().unwrap_or(0);
    let height = tasks.iter().fold(builder.ub(capacity), |sum, task| sum.saturating_add(builder.ub(task.demand)));
    let parameters = builder.parameters();
    if (3..=parameters.edge_finding_tasks).contains(&tasks.len()) && height.saturating_mul(last - first) < 1 << 60 {
        let edge_finding = TimetableEdgeFinding {
            tasks: both_directions(tasks),
            capacity,
            steps: builder.new_trailed_vec(),
            items: Vec::new(),
            deadlines: Vec::new(),
            overlaps: Vec::new(),
        };
        let throttle = Throttle::new(parameters).with_allowance(tasks.len() / 2);
        builder.add_throttled(edge_finding, throttle.with_rewards(0.0, parameters.edge_finding_reward));
    }
}

impl TimetableEdgeFinding {
    fn sure_energy_before(&self, time: i64) -> i64 {
        self.items.iter().map(|item| item.demand * item.sure_until(time)).sum()
    }

    /// Lists the items by falling earliest start, and the deadlines of those that can move.
    fn gather(&mut self, context: &Context, direction: usize) {
        self.items.clear();
        for (k, task) in self.tasks[direction].iter().enumerate() {
            let (duration, demand, latest) =
                (context.lb(task.duration), context.lb(task.demand), context.ub(task.start));
            if duration > 0 && demand > 0 && context.is_true(task.present) {
                let earliest = context.lb(task.start).min(context.lb(task.end) - duration);
                self.items.push(Item { task: k as u32, earliest, latest, duration, demand, sure_before: 0 });
            }
        }
        self.items.sort_unstable_by_key(|item| (-item.earliest, item.task));
        for k in 0..self.items.len() {
            if self.items[k].earliest < self.items[k].latest {
                self.items[k].sure_before = self.sure_energy_before(self.items[k].earliest);
            }
        }
        self.deadlines.clear();
        self.deadlines.extend(self.items.iter().filter(|item| item.earliest < item.latest).map(Item::deadline));
        self.deadlines.sort_unstable();
        self.deadlines.dedup();
    }

    fn sweep(&mut self, context: &mut Context, direction: usize) -> Outcome {
        self.gather(context, direction);
        context.charge(self.items.len() * (1 + self.deadlines.len()));
        let limit = context.ub(self.capacity);
        for &to in &self.deadlines {
            let sure = self.sure_energy_before(to);
            // Of the tasks that may end after the window: the one that adds most by starting early.
            let (mut inside, mut greediest) = (0, None::<(i64, &Item)>);
            for item in self.items.iter().filter(|item| item.earliest < item.latest.min(to)) {
                let loose = item.demand * (item.duration.min(to - item.earliest) - item.sure_until(to));
                if item.deadline() <= to {
                    inside += loose;
                } else if greediest.is_none_or(|(most, _)| loose > most) {
                    greediest = Some((loose, item));
                }
                let free = limit * (to - item.earliest) - inside - (sure - item.sure_before);
                let step = Step { direction: direction as u8, pushed: None, window: (item.earliest, to) };
                if free < 0 {
                    return self.steps.infer(context, Atom::FALSE, step);
                } else if let Some((_, late)) = greediest.filter(|&(loose, _)| loose > free) {
                    let start = self.tasks[direction][late.task as usize].start;
                    let atom = start.at_least(to - late.sure_until(to) - free / late.demand);
                    self.steps.infer(context, atom, Step { pushed: Some(late.task), ..step })?;
                }
            }
        }
        Ok(())
    }
}

/// The longest overlap with the window that the task's duration and earliest end allow for.
fn reach(past: &Past, task: &Task, (from, to): (i64, i64)) -> i64 {
    (to - from).min(past.lb(task.duration)).min(past.lb(task.end) - from)
}

impl Propagator for TimetableEdgeFinding {
    fn name(&self) -> &'static str {
        "timetable_edge_finding"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscribe(&self.tasks[0], self.capacity, subscriptions);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.sweep(context, 0)?;
        self.sweep(context, 1)
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let first = out.len();
        let Step { direction, pushed, window: (from, to) } = self.steps[payload];
        past.charge(4 * self.tasks[0].len());
        let (tasks, limit) = (&self.tasks[usize::from(direction)], past.ub(self.capacity));
        let premises = |task: &Task, overlap: i64| {
            [
                task.end.at_least(from + overlap),
                task.duration.at_least(overlap),
                past.lb_atom(task.demand),
                task.present,
            ]
        };
        let mut spare = -limit * (to - from) - 1;
        out.push(self.capacity.at_most(limit));
        self.overlaps.clear();
        for (k, task) in tasks.iter().enumerate().filter(|(_, task)| past.is_true(task.present)) {
            let is_pushed = pushed == Some(k as u32);
            let latest = if is_pushed { task.start.bound_in(needed) - 1 } else { past.ub(task.start) };
            let overlap = reach(past, task, (from, to)).min(to - latest).max(0);
            let energy = overlap * past.lb(task.demand);
            spare += energy;
            if is_pushed {
                out.extend(premises(task, overlap));
            } else if energy > 0 {
                self.overlaps.push(Premise { loss: energy, item: (overlap, k), weight: past.lb(task.demand) });
            }
        }
        relax_reason(&mut self.overlaps, spare, |(overlap, k), steps| {
            out.push(tasks[k].start.at_most(to - (overlap - steps)));
            out.extend(premises(&tasks[k], overlap - steps));
        });
        drop_root_facts(past, out, first);
    }
}
