//! Tasks, the Booleans that order them, and what the scheduling propagators share.

use hashbrown::HashMap;

use crate::engine::{Atom, Bounds, Int, Past, Subscriptions, Var};
use crate::lowering::Builder;
use crate::lowering::structure::{Row, Task};

pub fn new_task(builder: &mut Builder, start: Int, duration: Int, demand: Int, present: Atom) -> Task {
    Task { start, duration, end: end_of(builder, start, duration), demand, present }
}

pub fn subscribe(tasks: &[Task], capacity: Int, subscriptions: &mut Subscriptions) {
    subscriptions.upper_bound(capacity);
    for task in tasks {
        subscriptions.bounds(task.start);
        subscriptions.bounds(task.end);
        subscriptions.lower_bound(task.duration);
        subscriptions.lower_bound(task.demand);
        subscriptions.when_true(task.present);
    }
}

/// The tasks as given, and with time running backwards, so that one rule serves both of their ends.
pub fn both_directions(tasks: &[Task]) -> [Vec<Task>; 2] {
    [tasks.to_vec(), tasks.iter().map(|&task| Task { start: -task.end, end: -task.start, ..task }).collect()]
}

/// A model's own end variable often has tighter bounds than its start and duration imply.
fn sums_in(rows: &[Row]) -> HashMap<(Var, Var), Int> {
    let mut sums = HashMap::new();
    for row in rows.iter().filter(|row| row.is_equation) {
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

fn sums<'b>(builder: &'b mut Builder) -> &'b mut HashMap<(Var, Var), Int> {
    builder.structure.scheduling.sums.get_or_insert_with(|| sums_in(&builder.structure.rows))
}

fn end_of(builder: &mut Builder, start: Int, duration: Int) -> Int {
    if builder.is_fixed(duration) {
        return start + builder.lb(duration);
    } else if builder.is_fixed(start) {
        return duration + builder.lb(start);
    }
    let (key, offset) = ((start.var.min(duration.var), start.var.max(duration.var)), start.offset + duration.offset);
    if let Some(&sum) = sums(builder).get(&key) {
        return sum + offset;
    }
    let end = builder.new_int(builder.lb(start) + builder.lb(duration), builder.ub(start) + builder.ub(duration));
    builder.linear_eq(Atom::TRUE, &[(1, start), (1, duration), (-1, end)], 0);
    sums(builder).insert(key, end + -offset);
    end
}

/// One of `excuses` holds, or `first <= second` for one of `orders`. Returns an atom that implies each order.
pub fn separate<const N: usize>(builder: &mut Builder, excuses: &[Atom], orders: [(Int, Int); N]) -> [Atom; N] {
    let mut atoms = orders.map(|(first, second)| Atom::constant(builder.ub(first) <= builder.lb(second)));
    if excuses.iter().chain(&atoms).any(|&atom| builder.is_true(atom)) {
        return atoms;
    }
    let mut clause: Vec<Atom> = excuses.to_vec();
    let mut differences = Vec::new();
    for (k, (first, second)) in orders.into_iter().enumerate() {
        let difference = builder.sum([(1, first), (-1, second)]);
        if difference.terms.len() < 2 {
            atoms[k] = builder.sum_at_most_atom(&difference, 0);
            clause.push(atoms[k]);
        } else if difference.lb(builder) <= 0 {
            differences.push((k, difference));
        }
    }
    clause.retain(|&atom| !builder.is_false(atom));
    match (&clause[..], &differences[..]) {
        ([], &[(only, _)]) => atoms[only] = Atom::TRUE,
        (&[excuse], &[(only, _)]) => atoms[only] = !excuse,
        ([], &[(one, _), (other, _)]) => {
            atoms[one] = builder.new_bool();
            atoms[other] = !atoms[one];
        }
        _ => {
            for &(k, _) in &differences {
                atoms[k] = builder.new_bool();
                clause.push(atoms[k]);
            }
            builder.clause(&clause);
        }
    }
    for (k, difference) in differences {
        builder.sum_at_most(atoms[k], &difference, 0);
        if builder.is_open(atoms[k]) {
            builder.structure.orderings.push((atoms[k], [orders[k].0.var, orders[k].1.var]));
        }
    }
    atoms
}

/// Appends why the last few of `serving`, with `own` among them, cannot be done on one machine before `goal`.
///
/// `serving` ascends, and holds the release, duration and number of present tasks. `is_near` gives the atom that makes
/// each one count.
pub fn explain_crowd(
    past: &Past,
    tasks: &[Task],
    serving: &[(i64, i64, usize)],
    own: Option<&Task>,
    goal: i64,
    is_near: impl Fn(usize) -> Atom,
    out: &mut Vec<Atom>,
) {
    let (mut from, mut total) = own.map_or((i64::MAX, 0), |own| (past.lb(own.start), past.lb(own.duration)));
    let mut unused = serving.len();
    while total == 0 || from + total < goal {
        unused -= 1;
        (from, total) = (from.min(serving[unused].0), total + serving[unused].1);
    }
    for &(_, duration, k) in &serving[unused..] {
        out.extend([
            tasks[k].start.at_least(goal - total),
            is_near(k),
            tasks[k].duration.at_least(duration),
            tasks[k].present,
        ]);
    }
    out.extend(own.into_iter().flat_map(|own| [own.start.at_least(goal - total), past.lb_atom(own.duration)]));
}

/// Removes what holds at the root from `out[first..]`.
pub fn drop_root_facts(past: &Past, out: &mut Vec<Atom>, first: usize) {
    let mut place = 0;
    out.retain(|&atom| {
        place += 1;
        place <= first || !past.root().is_true(atom)
    });
}
