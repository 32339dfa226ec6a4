//! `cumulative`, by time-tabling.
//!
//! A task surely runs over `ub(start)..lb(end)`. These parts add up to a profile, and
//! - the capacity is at least the profile's peak;
//! - a task moves past each segment of the profile on which it does not fit;
//! - a task that cannot avoid a segment takes at most the room left there, or is absent, or is empty.
//!
//! An explanation names one point in time where it can, and of the tasks over that point only as many
//! as are needed (Schutt, Feydy, Stuckey and Wallace's pointwise explanations). A run takes
//! O(n log n), plus the segments that each task meets. A task is looked at again only if it has changed, or the
//! profile has risen where it would start or end.

use super::task::{both_directions, drop_root_facts, subscribe};
use crate::algorithms::slack::Slack;
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions, TrailedVec};
use crate::lowering::Builder;
use crate::lowering::structure::Task;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Segment {
    from: i64,
    to: i64,
    height: i64,
}

impl Segment {
    fn mirrored(self) -> Segment {
        Segment { from: -self.to, to: -self.from, ..self }
    }

    fn middle(self) -> (i64, i64) {
        let point = self.from.midpoint(self.to - 1);
        (point, point + 1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    Capacity,
    Start,
    Demand,
    Absent,
    Empty,
}

/// The other tasks cover all of `window`, which is in the time of `direction`.
#[derive(Clone, Copy)]
struct Step {
    rule: Rule,
    direction: u8,
    task: u32,
    window: (i64, i64),
}

const NEVER: (i64, i64) = (i64::MAX, i64::MIN);

pub struct Timetable {
    tasks: [Vec<Task>; 2],
    capacity: Int,
    steps: TrailedVec<Step>,
    /// By task: what it adds to the profile.
    parts: Vec<Segment>,
    /// The times and sizes of the parts' changes of height, in order.
    changes: Vec<(i64, i64)>,
    /// The highest segment.
    peak: Segment,
    /// Whether the profile was broken off at an overload.
    is_overloaded: bool,
    /// By task: its bounds, and the most that others may take beside it, when it last needed no push.
    settled: Vec<[i64; 5]>,
    /// Outside these times, the profile has not risen since all tasks were last looked at.
    risen: (i64, i64),
    /// The segments of positive height, in order. Each lies inside or outside each part.
    profile: Vec<Segment>,
    /// While explaining: how late a task came to cover the window, its demand, and its number.
    covering: Vec<(usize, i64, usize)>,
}

impl Timetable {
    pub fn new(builder: &mut Builder, tasks: &[Task], capacity: Int) -> Timetable {
        Timetable {
            tasks: both_directions(tasks),
            capacity,
            steps: builder.new_trailed_vec(),
            parts: vec![Segment::default(); tasks.len()],
            changes: Vec::new(),
            peak: Segment::default(),
            settled: vec![[i64::MIN; 5]; tasks.len()],
            is_overloaded: false,
            risen: NEVER,
            profile: Vec::new(),
            covering: Vec::new(),
        }
    }

    /// Brings the parts up to date, and says whether any changed.
    fn update_parts(&mut self, context: &Context) -> bool {
        let mut has_changed = false;
        for (task, part) in self.tasks[0].iter().zip(&mut self.parts) {
            let (from, to) = (context.ub(task.start), context.lb(task.end));
            let height = if from < to && context.is_true(task.present) { context.lb(task.demand) } else { 0 };
            let old = std::mem::replace(part, Segment { from, to, height });
            if *part != old && height + old.height > 0 {
                has_changed = true;
                if height > old.height || (height > 0 && (from < old.from || to > old.to)) {
                    self.risen = (self.risen.0.min(from), self.risen.1.max(to));
                }
            }
        }
        has_changed
    }

    /// Returns the highest segment. It stops at the first overload, so no height overflows.
    fn build_profile(&mut self, context: &Context) -> Segment {
        self.changes.clear();
        for part in self.parts.iter().filter(|part| part.height > 0) {
            self.changes.extend([(part.from, part.height), (part.to, -part.height)]);
        }
        self.changes.sort_unstable();
        self.profile.clear();
        let (mut height, mut peak, limit) = (0, Segment::default(), context.ub(self.capacity));
        for pair in self.changes.windows(2) {
            let (from, to) = (pair[0].0, pair[1].0);
            height += pair[0].1;
            if height > limit {
                return Segment { from, to: to.max(from + 1), height };
            } else if from < to && height > 0 {
                let segment = Segment { from, to, height };
                self.profile.push(segment);
                if height > peak.height {
                    peak = segment;
                }
            }
        }
        peak
    }

    /// The height of `segment` without task `k`.
    fn others(&self, k: usize, segment: Segment) -> i64 {
        let own = self.parts[k];
        segment.height - if own.from <= segment.from && segment.to <= own.to { own.height } else { 0 }
    }

    /// Moves the start of a present task past the segments that have less room than `demand`.
    fn push(&mut self, context: &mut Context, direction: usize, k: usize, highest: i64) -> Outcome {
        let task = self.tasks[direction][k];
        let (count, earliest, duration) = (self.profile.len(), context.lb(task.start), context.lb(task.duration));
        let first = match direction {
            0 => self.profile.partition_point(|segment| segment.to <= earliest),
            _ => count - self.profile.partition_point(|segment| segment.from < -earliest),
        };
        for place in first..count {
            let forwards = self.profile[if direction == 0 { place } else { count - 1 - place }];
            let segment = if direction == 0 { forwards } else { forwards.mirrored() };
            if segment.from >= context.lb(task.end) {
                break;
            }
            context.charge(1);
            if self.others(k, forwards) <= highest {
                continue;
            }
            loop {
                let reach = context.lb(task.end).min(segment.to);
                if reach <= context.lb(task.start) {
                    break;
                }
                let is_far =
                    duration > 0 && (segment.to - reach) / context.parameters().timetable_pointwise_steps >= duration;
                let to = if is_far { segment.to } else { reach };
                let step =
                    Step { rule: Rule::Start, direction: direction as u8, task: k as u32, window: (segment.from, to) };
                self.steps.infer(context, task.start.at_least(to), step)?;
                let reason = [task.start.at_least(to), task.duration.at_least(duration)];
                context.infer(task.end.at_least(to + duration), &reason)?;
            }
        }
        Ok(())
    }

    /// Applies the rules for the segments that task `k` cannot avoid.
    fn squeeze(&mut self, context: &mut Context, k: usize, limit: i64) -> Outcome {
        let (task, own) = (self.tasks[0][k], self.parts[k]);
        for place in self.profile.partition_point(|segment| segment.to <= own.from)..self.profile.len() {
            let segment = self.profile[place];
            if segment.from >= own.to {
                break;
            }
            context.charge(1);
            let room = limit - self.others(k, segment);
            let shared = Segment { from: segment.from.max(own.from), to: segment.to.min(own.to), height: 0 };
            let window = if shared.from < shared.to { shared.middle() } else { (shared.to - 1, shared.from + 1) };
            let is_there = shared.from < shared.to || context.lb(task.duration) > 0;
            let (rule, atom) = match (context.is_true(task.present), is_there, context.lb(task.demand) > room) {
                (true, true, _) => (Rule::Demand, task.demand.at_most(room)),
                (true, false, true) => (Rule::Empty, task.duration.at_most(0)),
                (false, true, true) => (Rule::Absent, !task.present),
                _ => continue,
            };
            self.steps.infer(context, atom, Step { rule, direction: 0, task: k as u32, window })?;
        }
        Ok(())
    }

    /// Names tasks, other than `skipped`, that cover `window` with a height of at least `height`.
    /// Returns by how much they exceed it.
    fn explain_height(
        &mut self,
        step: Step,
        skipped: Option<usize>,
        height: i64,
        past: &Past,
        out: &mut Vec<Atom>,
    ) -> i64 {
        let (tasks, (from, to), domains) = (&self.tasks[usize::from(step.direction)], step.window, past.domains());
        let mut spare = -i128::from(height);
        self.covering.clear();
        for (k, task) in tasks.iter().enumerate().filter(|&(k, _)| Some(k) != skipped) {
            let atoms = [task.start.at_most(from), task.end.at_least(to), task.present];
            if atoms.iter().all(|&atom| domains.is_true(atom)) {
                let since = atoms.iter().filter_map(|&atom| domains.position(atom)).max().map_or(0, |at| at + 1);
                if since <= past.position() {
                    let demand = past.lb(task.demand);
                    spare += i128::from(demand);
                    self.covering.push((since, demand, k));
                }
            }
        }
        debug_assert!(spare >= 0);
        let mut slack = Slack(spare);
        self.covering.sort_unstable();
        for &(_, demand, k) in self.covering.iter().rev() {
            if !slack.pays(demand.into()) {
                let task = &tasks[k];
                out.extend([
                    task.start.at_most(from),
                    task.end.at_least(to),
                    task.present,
                    task.demand.at_least(demand),
                ]);
            }
        }
        slack.0 as i64
    }
}

impl Propagator for Timetable {
    fn name(&self) -> &'static str {
        "timetable"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscribe(&self.tasks[0], self.capacity, subscriptions);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        if self.update_parts(context) || self.is_overloaded {
            self.peak = self.build_profile(context);
            self.is_overloaded = self.peak.height > context.ub(self.capacity);
            context.charge(2 * self.changes.len());
        }
        let peak = self.peak;
        context.charge(self.parts.len());
        let step = Step { rule: Rule::Capacity, direction: 0, task: 0, window: peak.middle() };
        self.steps.infer(context, self.capacity.at_least(peak.height), step)?;
        let limit = context.ub(self.capacity);
        for k in 0..self.parts.len() {
            let task = self.tasks[0][k];
            let (least, most) = (context.lb(task.demand), context.ub(task.demand));
            let seen = std::mem::replace(&mut self.settled[k], [i64::MIN; 5]);
            if peak.height + most <= limit || context.is_false(task.present) {
                continue;
            }
            let is_present = context.is_true(task.present);
            let now @ [release, latest, earliest, deadline, highest] = [
                context.lb(task.start),
                context.ub(task.start),
                context.lb(task.end),
                context.ub(task.end),
                limit - least,
            ];
            let is_placed = release == latest && earliest == deadline;
            if is_present && !is_placed && peak.height > highest {
                let has_risen = |from: i64, to: i64| from < self.risen.1 && self.risen.0 < to;
                let is_due = [
                    (seen[0], seen[2], seen[4]) != (release, earliest, highest) || has_risen(release, earliest),
                    (seen[1], seen[3], seen[4]) != (latest, deadline, highest) || has_risen(latest, deadline),
                ];
                let events = context.domains().trail().len();
                (0..2).filter(|&side| is_due[side]).try_for_each(|side| self.push(context, side, k, highest))?;
                if context.domains().trail().len() == events {
                    self.settled[k] = now;
                }
            }
            if !is_present || least < most || (!is_placed && context.lb(task.duration) == 0) {
                self.squeeze(context, k, limit)?;
            }
        }
        self.risen = NEVER;
        Ok(())
    }

    fn is_cheap_to_explain(&self) -> bool {
        true
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let first = out.len();
        let mut step = self.steps[payload];
        past.charge(4 * self.tasks[0].len());
        if step.rule == Rule::Capacity {
            self.explain_height(step, None, self.capacity.bound_in(needed), past, out);
        } else {
            let task = self.tasks[usize::from(step.direction)][step.task as usize];
            if step.rule == Rule::Start {
                let to = task.start.bound_in(needed).max(step.window.0 + 1);
                step.window = (past.lb(task.end).min(to) - 1, to);
            }
            let (from, to) = step.window;
            let demand =
                if step.rule == Rule::Demand { 1 - (-task.demand).bound_in(needed) } else { past.lb(task.demand) };
            let limit = past.ub(self.capacity);
            let spare = self.explain_height(step, Some(step.task as usize), limit - demand + 1, past, out);
            // All of these cannot hold together; the rule's own is the one that was refuted.
            let premises = [
                (Rule::Capacity, self.capacity.at_most(limit + spare)),
                (Rule::Start, task.start.at_most(to - 1)),
                (Rule::Demand, task.demand.at_least(demand)),
                (Rule::Absent, task.present),
                (Rule::Empty, if to - from > 1 { task.duration.at_least(1) } else { Atom::TRUE }),
            ];
            out.extend(premises.iter().filter(|premise| premise.0 != step.rule).map(|premise| premise.1));
            out.push(task.end.at_least(from + 1));
        }
        drop_root_facts(past, out, first);
    }
}
