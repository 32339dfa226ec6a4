//! Filtering for tasks that run one at a time and have a Boolean for the order of each pair.
//!
//! - A task starts no earlier than all its known predecessors can be done. Bounds decide the Booleans of detectable
//!   precedences, so this subsumes that rule.
//! - The tasks inside a window must fit in it. A task that starts in the window and does not fit with them ends after it,
//!   which is edge finding, or is absent. The Booleans and the first rule then move its start.
//!
//! A run takes O(n²), with a small constant. Explanations name the fewest tasks, in the widest window.

use super::task::{both_directions, drop_root_facts, explain_crowd, subscribe};
use crate::engine::{
    Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions, Throttle, TrailedVec,
};
use crate::lowering::Builder;
use crate::lowering::structure::Task;

#[derive(Clone, Copy, Default)]
struct Item {
    task: usize,
    release: i64,
    deadline: i64,
    /// Zero if the task is absent.
    duration: i64,
    /// Zero unless the task is present.
    sure: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    Predecessors,
    Overload,
    Edge,
    Absent,
}

#[derive(Clone, Copy)]
struct Step {
    rule: Rule,
    direction: usize,
    task: usize,
    /// The window's end.
    to: i64,
}

struct Unary {
    tasks: [Vec<Task>; 2],
    /// `earlier[direction][b * n + a]` implies that `a` ends before `b` starts.
    earlier: [Vec<Atom>; 2],
    /// By rising release, as of the latest run.
    items: [Vec<Item>; 2],
    steps: TrailedVec<Step>,
    /// While explaining: the release, duration and number of each task that may serve.
    serving: Vec<(i64, i64, usize)>,
}

/// Adds the propagator, unless the tasks are too few or too long. `before(a, b)` implies that task `a` ends before task
/// `b` starts. Something else must keep apart the tasks that are present and not empty.
pub fn add(builder: &mut Builder, tasks: &[Task], before: impl Fn(usize, usize) -> Atom) {
    let n = tasks.len();
    if n < 3 || tasks.iter().fold(0i64, |total, task| total.saturating_add(builder.ub(task.duration))) >= 1 << 60 {
        return;
    }
    let atom = |a: usize, b: usize| if a == b { Atom::FALSE } else { before(a, b) };
    let unary = Unary {
        tasks: both_directions(tasks),
        earlier: [(0..n * n).map(|k| atom(k % n, k / n)).collect(), (0..n * n).map(|k| atom(k / n, k % n)).collect()],
        items: [(); 2].map(|()| (0..n).map(|task| Item { task, ..Item::default() }).collect()),
        steps: builder.new_trailed_vec(),
        serving: Vec::new(),
    };
    let parameters = builder.parameters();
    for task in tasks {
        builder.engine.order.discount(task.start.var, parameters.ordered_start_activity);
    }
    let throttle = Throttle::new(parameters).with_allowance(n / 2);
    builder
        .add_throttled(unary, throttle.with_rewards(parameters.unary_pruning_reward, parameters.edge_finding_reward));
}

impl Unary {
    fn gather(&mut self, context: &Context, direction: usize) {
        let items = &mut self.items[direction];
        for item in items.iter_mut() {
            let task = &self.tasks[direction][item.task];
            item.duration = if context.is_false(task.present) { 0 } else { context.lb(task.duration) };
            item.sure = if context.is_true(task.present) { item.duration } else { 0 };
            (item.release, item.deadline) = (context.lb(task.start), context.ub(task.end));
        }
        items.sort_by_key(|item| item.release);
    }

    fn follow_predecessors(&mut self, context: &mut Context, direction: usize) -> Outcome {
        let (items, n) = (&self.items[direction], self.tasks[0].len());
        let (mut all_done, mut count) = (i64::MIN, 0);
        for item in items {
            // A predecessor has a lesser release, and no set of them takes longer than all such tasks.
            if all_done > item.release {
                let earlier = &self.earlier[direction][item.task * n..][..n];
                let done = items[..count].iter().fold(i64::MIN, |done, other| {
                    let counts = context.is_true(earlier[other.task]) & (other.sure > 0);
                    std::hint::select_unpredictable(counts, done.max(other.release) + other.sure, done)
                });
                context.charge(count);
                if done > item.release {
                    let step = Step { rule: Rule::Predecessors, direction, task: item.task, to: 0 };
                    self.steps.infer(context, self.tasks[direction][item.task].start.at_least(done), step)?;
                }
            }
            (all_done, count) = (all_done.max(item.release) + item.sure, count + 1);
        }
        Ok(())
    }

    fn find_edges(&mut self, context: &mut Context, direction: usize) -> Outcome {
        let (items, tasks) = (&self.items[direction], &self.tasks[direction]);
        for to in items.iter().filter(|item| item.duration > 0).map(|item| item.deadline) {
            // The earliest end of the tasks inside the window, and of those with one more.
            let (mut done, mut done_with_one, mut count) = (i64::MIN, i64::MIN, 0);
            for item in items.iter().take_while(|item| item.release < to) {
                let (inside, extra) = item.shares(to);
                let begun = done.max(item.release);
                done_with_one = (done_with_one + inside).max(begun + inside + extra);
                (done, count) = (begun + inside, count + 1);
            }
            context.charge(count);
            if done > to {
                return self.steps.infer(context, Atom::FALSE, Step { rule: Rule::Overload, direction, task: 0, to });
            } else if done_with_one <= to {
                continue;
            }
            let (mut begun, mut left) = (i64::MIN, items[..count].iter().map(|item| item.shares(to).0).sum::<i64>());
            for item in &items[..count] {
                let (inside, extra) = item.shares(to);
                begun = begun.max(item.release);
                let (end, task) = (begun + left + extra, &tasks[item.task]);
                if extra > 0 && end > to {
                    let (rule, atom) = if item.sure > 0 {
                        (Rule::Edge, task.end.at_least(end))
                    } else {
                        (Rule::Absent, !task.present)
                    };
                    self.steps.infer(context, atom, Step { rule, direction, task: item.task, to })?;
                }
                (begun, left) = (begun + inside, left - inside);
            }
        }
        Ok(())
    }
}

impl Item {
    /// What it surely takes of a window that ends at `to`, and what else it might be refused there.
    #[inline]
    fn shares(&self, to: i64) -> (i64, i64) {
        let is_inside = self.deadline <= to;
        let straddling = std::hint::select_unpredictable(self.release + self.sure <= to, self.sure, 0);
        std::hint::select_unpredictable(is_inside, (self.sure, self.duration - self.sure), (0, straddling))
    }
}

impl Propagator for Unary {
    fn name(&self) -> &'static str {
        "disjunctive"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscribe(&self.tasks[0], Int::constant(1), subscriptions);
        self.earlier[0].iter().for_each(|&atom| subscriptions.when_true(atom));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(8 * self.tasks[0].len());
        for direction in 0..2 {
            self.gather(context, direction);
            self.follow_predecessors(context, direction)?;
            self.find_edges(context, direction)?;
        }
        Ok(())
    }

    fn is_cheap_to_explain(&self) -> bool {
        true
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (first, Step { rule, direction, task: own, to }) = (out.len(), self.steps[payload]);
        let (tasks, n) = (&self.tasks[direction], self.tasks[0].len());
        let earlier = &self.earlier[direction][own * n..][..n];
        past.charge(4 * n);
        let has_own = matches!(rule, Rule::Edge | Rule::Absent);
        self.serving.clear();
        for (k, task) in tasks.iter().enumerate().filter(|&(k, _)| !has_own || k != own) {
            let is_near = if rule == Rule::Predecessors { earlier[k] } else { task.end.at_most(to) };
            if past.is_true(is_near) && past.is_true(task.present) && past.lb(task.duration) > 0 {
                self.serving.push((past.lb(task.start), past.lb(task.duration), k));
            }
        }
        self.serving.sort_unstable();
        // The tasks that serve, from the latest on, cannot be done before `goal`.
        let goal = match rule {
            Rule::Predecessors => tasks[own].start.bound_in(needed),
            Rule::Edge => tasks[own].end.bound_in(needed).max(to + 1),
            Rule::Overload | Rule::Absent => to + 1,
        };
        let is_near = |k: usize| if rule == Rule::Predecessors { earlier[k] } else { tasks[k].end.at_most(goal - 1) };
        explain_crowd(past, tasks, &self.serving, has_own.then_some(&tasks[own]), goal, is_near, out);
        if has_own {
            out.push(if rule == Rule::Edge { tasks[own].present } else { tasks[own].end.at_most(goal - 1) });
        }
        drop_root_facts(past, out, first);
    }
}
