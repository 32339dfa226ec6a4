//! Filtering in O(n log n) for tasks that run one at a time, and are too many for order Booleans (Vilím, 2004).
//!
//! It checks for overload, finds edges and detectable precedences, and applies not-first and not-last. A task counts at its
//! least duration. One that may be absent pushes no other, and is made absent if it does not fit.

use super::task::{both_directions, drop_root_facts, explain_crowd, subscribe};
use crate::algorithms::scheduling::ThetaTree;
use crate::engine::{
    Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions, Throttle, TrailedVec,
};
use crate::lowering::Builder;
use crate::lowering::structure::Task;

/// A task that may be present, and is not empty.
#[derive(Clone, Copy)]
struct Item {
    task: usize,
    release: i64,
    latest_start: i64,
    deadline: i64,
    duration: i64,
    is_present: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    Overload,
    Edge,
    Absent,
    Detectable,
    NotLast,
}

#[derive(Clone, Copy)]
struct Step {
    rule: Rule,
    direction: usize,
    task: usize,
    /// The other tasks end by this time. For the last two rules, they start by it.
    time: i64,
}

struct LongUnary {
    tasks: [Vec<Task>; 2],
    steps: TrailedVec<Step>,
    /// By rising release, which is the order of the tree's leaves.
    items: Vec<Item>,
    tree: ThetaTree,
}

/// Something else must keep apart the tasks that are present and not empty.
pub fn add(builder: &mut Builder, tasks: &[Task]) {
    if tasks.len() >= 3
        && tasks.iter().fold(0i64, |total, task| total.saturating_add(builder.ub(task.duration))) < 1 << 60
    {
        let (steps, parameters) = (builder.new_trailed_vec(), builder.parameters());
        let unary = LongUnary { tasks: both_directions(tasks), steps, items: Vec::new(), tree: ThetaTree::default() };
        let rewards = (parameters.unary_pruning_reward, parameters.edge_finding_reward);
        builder.add_throttled(unary, Throttle::new(parameters).with_rewards(rewards.0, rewards.1));
    }
}

impl LongUnary {
    fn gather(&mut self, context: &Context, direction: usize) {
        let item = |(number, task): (usize, &Task)| Item {
            task: number,
            release: context.lb(task.start),
            latest_start: context.ub(task.start),
            deadline: context.ub(task.end),
            duration: if context.is_false(task.present) { 0 } else { context.lb(task.duration) },
            is_present: context.is_true(task.present),
        };
        self.items.clear();
        self.items.extend(self.tasks[direction].iter().enumerate().map(item).filter(|item| item.duration > 0));
        self.items.sort_unstable_by_key(|item| item.release);
    }

    /// The leaves of the items that have a key, in its order.
    fn sorted(&self, key: impl Fn(&Item) -> Option<i64>) -> Vec<(i64, usize)> {
        let mut leaves: Vec<_> =
            self.items.iter().zip(0..).filter_map(|(item, leaf)| Some((key(item)?, leaf))).collect();
        leaves.sort_unstable();
        leaves
    }

    fn find_edges(&mut self, context: &mut Context, direction: usize) -> Outcome {
        self.tree.reset(self.items.len());
        for (leaf, item) in self.items.iter().enumerate() {
            let place = if item.is_present { ThetaTree::insert } else { ThetaTree::make_grey };
            place(&mut self.tree, leaf, item.release, item.duration);
        }
        for (time, leaf) in self.sorted(|item| Some(item.deadline)).into_iter().rev() {
            if self.tree.end() > time {
                return self.steps.infer(context, Atom::FALSE, Step { rule: Rule::Overload, direction, task: 0, time });
            }
            while let Some(grey) = self.tree.grey_beyond(time) {
                let Item { task, is_present, .. } = self.items[grey];
                let Task { start, present, .. } = self.tasks[direction][task];
                let (rule, atom) =
                    if is_present { (Rule::Edge, start.at_least(self.tree.end())) } else { (Rule::Absent, !present) };
                self.steps.infer(context, atom, Step { rule, direction, task, time })?;
                self.tree.remove(grey);
            }
            match self.items[leaf] {
                Item { is_present: true, release, duration, .. } => self.tree.make_grey(leaf, release, duration),
                _ => self.tree.remove(leaf),
            }
        }
        Ok(())
    }

    /// Compares each task with those that start before its earliest end or, for `NotLast`, before its deadline.
    fn compare_with_starts(&mut self, context: &mut Context, direction: usize, rule: Rule) -> Outcome {
        let starts = self.sorted(|item| item.is_present.then_some(item.latest_start));
        let horizon = |item: &Item| if rule == Rule::NotLast { item.deadline } else { item.release + item.duration };
        let mut begun = 0;
        self.tree.reset(self.items.len());
        for (horizon, leaf) in self.sorted(|item| item.is_present.then(|| horizon(item))) {
            while let Some(&(_, other)) = starts.get(begun).filter(|start| start.0 < horizon) {
                self.tree.insert(other, self.items[other].release, self.items[other].duration);
                begun += 1;
            }
            let Some(&(time, _)) = starts[..begun].iter().rfind(|start| start.1 != leaf) else { continue };
            let (item, done) = (self.items[leaf], self.tree.end_without(leaf));
            let (task, step) = (&self.tasks[direction][item.task], Step { rule, direction, task: item.task, time });
            if rule == Rule::Detectable {
                self.steps.infer(context, task.start.at_least(done), step)?;
            } else if done > item.latest_start {
                self.steps.infer(context, task.end.at_most(time), step)?;
            }
        }
        Ok(())
    }
}

impl Propagator for LongUnary {
    fn name(&self) -> &'static str {
        "disjunctive_tree"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscribe(&self.tasks[0], Int::constant(1), subscriptions);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let n = self.tasks[0].len();
        context.charge(24 * n * n.ilog2() as usize);
        for direction in 0..2 {
            self.gather(context, direction);
            self.find_edges(context, direction)?;
            self.compare_with_starts(context, direction, Rule::Detectable)?;
            self.compare_with_starts(context, direction, Rule::NotLast)?;
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (first, Step { rule, direction, task, time }) = (out.len(), self.steps[payload]);
        let (tasks, own) = (&self.tasks[direction], &self.tasks[direction][task]);
        let by_start = matches!(rule, Rule::Detectable | Rule::NotLast);
        let is_near = |k: usize| if by_start { tasks[k].start } else { tasks[k].end }.at_most(time);
        let others = (0..tasks.len()).filter(|&k| k != task || rule == Rule::Overload);
        let near = others.filter(|&k| past.is_true(is_near(k)) && past.is_true(tasks[k].present));
        let spans = near.map(|k| (past.lb(tasks[k].start), past.lb(tasks[k].duration), k));
        let mut serving: Vec<(i64, i64, usize)> = spans.filter(|span| span.1 > 0).collect();
        serving.sort_unstable();
        let crowd = |own: Option<&Task>, goal: i64, out: &mut Vec<Atom>| {
            explain_crowd(past, tasks, &serving, own, goal, is_near, out)
        };
        past.charge(8 * tasks.len());
        match rule {
            Rule::Overload => crowd(None, time + 1, out),
            Rule::Absent => {
                crowd(Some(own), time + 1, out);
                out.push(own.end.at_most(time));
            }
            Rule::Edge => {
                crowd(Some(own), time + 1, out);
                crowd(None, own.start.bound_in(needed), out);
            }
            Rule::Detectable => {
                crowd(None, own.start.bound_in(needed), out);
                out.extend([own.start.at_least(time + 1 - past.lb(own.duration)), past.lb_atom(own.duration)]);
            }
            Rule::NotLast => {
                crowd(None, past.ub(own.start) + 1, out);
                out.extend([past.ub_atom(own.start), own.duration.at_least(1)]);
            }
        }
        out.extend((!matches!(rule, Rule::Overload | Rule::Absent)).then_some(own.present));
        drop_root_facts(past, out, first);
    }
}
