//! Tasks, the Booleans that order them, and what the scheduling propagators share.

use hashbrown::{HashMap, HashSet};

use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, Subscriptions, TrailedInt, Var};
use crate::lowering::Builder;

/// It uses `demand` over `start..end` if it is `present`. Invariant: `end = start + duration`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Task {
    pub start: Int,
    pub duration: Int,
    pub end: Int,
    pub demand: Int,
    pub present: Atom,
}

impl Task {
    pub fn new(builder: &mut Builder, start: Int, duration: Int, demand: Int, present: Atom) -> Task {
        Task { start, duration, end: end_of(builder, start, duration), demand, present }
    }

    /// The same task with time running backwards, so that one rule serves both of its ends.
    pub fn mirrored(self) -> Task {
        Task { start: -self.end, end: -self.start, ..self }
    }

    pub fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.bounds(self.start);
        subscriptions.bounds(self.end);
        subscriptions.lower_bound(self.duration);
        subscriptions.lower_bound(self.demand);
        subscriptions.when_true(self.present);
    }
}

/// The tasks as given, and mirrored.
pub fn both_directions(tasks: &[Task]) -> [Vec<Task>; 2] {
    [tasks.to_vec(), tasks.iter().map(|task| task.mirrored()).collect()]
}

/// What the scheduling constraints of one model know of each other.
#[derive(Default)]
pub struct Schedule {
    /// An integer equal to the sum of two variables.
    sums: HashMap<(Var, Var), Int>,
    /// The pairs of tasks, with unit demands, that are already kept apart.
    pub separated: HashSet<[Task; 2]>,
    /// The sorted tasks of each `cumulative`.
    pub resources: HashSet<Vec<Task>>,
    /// The tasks along one axis of a `diffn`, and along the other.
    pub projections: Vec<[Vec<Task>; 2]>,
}

impl Schedule {
    pub fn of<'b>(builder: &'b mut Builder) -> &'b mut Schedule {
        if !builder.notes.iter().any(|note| note.is::<Schedule>()) {
            let schedule = Schedule { sums: sums_in_rows(builder), ..Schedule::default() };
            builder.notes.insert(0, Box::new(schedule));
        }
        builder.notes.iter_mut().find_map(|note| note.downcast_mut()).expect("the note was just added")
    }
}

/// A model's own end variable often has tighter bounds than its start and duration imply.
fn sums_in_rows(builder: &Builder) -> HashMap<(Var, Var), Int> {
    let mut sums = HashMap::new();
    for row in builder.structure.rows.iter().filter(|row| row.is_equation) {
        if let ([(1, a), (1, b), (1, c)], Ok(constant)) = (&row.sum.terms[..], i32::try_from(row.sum.constant)) {
            for [a, b, c] in [[*a, *b, *c], [*b, *c, *a], [*c, *a, *b]] {
                let negated_sum = Int::from(c) + constant.into();
                sums.insert((a.min(b), a.max(b)), -negated_sum);
                sums.insert(((-a).min(-b), (-a).max(-b)), negated_sum);
            }
        }
    }
    sums
}

fn end_of(builder: &mut Builder, start: Int, duration: Int) -> Int {
    if builder.is_fixed(duration) {
        return start + builder.lb(duration);
    } else if builder.is_fixed(start) {
        return duration + builder.lb(start);
    }
    let (key, offset) = ((start.var.min(duration.var), start.var.max(duration.var)), start.offset + duration.offset);
    if let Some(&sum) = Schedule::of(builder).sums.get(&key) {
        return sum + offset;
    }
    let end = builder.new_int(builder.lb(start) + builder.lb(duration), builder.ub(start) + builder.ub(duration));
    builder.linear_eq(Atom::TRUE, &[(1, start), (1, duration), (-1, end)], 0);
    Schedule::of(builder).sums.insert(key, end + -offset);
    end
}

/// One of `excuses` holds, or `first <= second` for one of `orders`.
pub fn separate(builder: &mut Builder, excuses: &[Atom], orders: &[(Int, Int)]) {
    if excuses.iter().any(|&excuse| builder.is_true(excuse))
        || orders.iter().any(|&(first, second)| builder.ub(first) <= builder.lb(second))
    {
        return;
    }
    let mut clause: Vec<Atom> = excuses.to_vec();
    let mut differences = Vec::new();
    for &(first, second) in orders {
        let difference = builder.sum([(1, first), (-1, second)]);
        if difference.terms.len() < 2 {
            clause.push(builder.sum_at_most_atom(&difference, 0));
        } else if difference.lb(builder) <= 0 {
            differences.push(difference);
        }
    }
    clause.retain(|&atom| !builder.is_false(atom));
    match (&clause[..], &differences[..]) {
        ([], [only]) => builder.sum_at_most(Atom::TRUE, only, 0),
        (&[excuse], [only]) => builder.sum_at_most(!excuse, only, 0),
        ([], [one, other]) => {
            let choice = builder.new_bool();
            builder.sum_at_most(choice, one, 0);
            builder.sum_at_most(!choice, other, 0);
        }
        _ => {
            for difference in &differences {
                let chosen = builder.new_bool();
                builder.sum_at_most(chosen, difference, 0);
                clause.push(chosen);
            }
            builder.clause(&clause);
        }
    }
}

/// What a propagator must remember to explain its lazy inferences. The payload indexes `steps`.
pub struct Journal<Step> {
    steps: Vec<Step>,
    len: TrailedInt,
}

impl<Step: Copy> Journal<Step> {
    pub fn new(builder: &mut Builder) -> Journal<Step> {
        Journal { steps: Vec::new(), len: builder.new_trailed_int(0) }
    }

    pub fn infer(&mut self, context: &mut Context, atom: Atom, step: Step) -> Outcome {
        if context.is_true(atom) {
            return Ok(());
        }
        let len = context.get(self.len);
        self.steps.truncate(len as usize);
        self.steps.push(step);
        context.put(self.len, len + 1);
        context.infer_lazily(atom, len as u32)
    }

    pub fn step(&self, payload: u32) -> Step {
        self.steps[payload as usize]
    }
}

/// Removes what holds at the root from `out[first..]`.
pub fn drop_root_facts(past: &Past, out: &mut Vec<Atom>, first: usize) {
    let mut place = 0;
    out.retain(|&atom| {
        place += 1;
        place <= first || !past.root().is_true(atom)
    });
}
