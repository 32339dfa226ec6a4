//! Refutes linear rows that push one another's bounds round a cycle, as in `x < y /\ y < x`.
//!
//! The trail shows which rows took part. Adding them up, scaled so that the variables of the cycle
//! cancel, gives a valid row; if the current bounds violate it, the creeping would end in that
//! conflict. If the condition of one row is still open, that condition is refuted instead.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::atom::{Atom, Bounds, Var};
use super::domains::{Domains, Event, Outcome, Reason};
use super::queue::PropagationQueue;
use super::rows::Rows;

/// How far back from the end of the trail to look for a bound that a row pushed.
const RECENT: usize = 64;

/// `condition -> sum <= limit`, which pushed the variable `pushed` upwards.
struct Step {
    condition: Atom,
    terms: Vec<(i64, Var)>,
    limit: i128,
    pushed: Var,
}

pub(super) fn refute_cycle(rows: &Rows, queue: &PropagationQueue, domains: &mut Domains) -> Outcome {
    let Some(atoms) = find_cycle(rows, queue, domains).and_then(|cycle| violated_sum(domains, &cycle)) else {
        return Ok(());
    };
    let (holding, open): (Vec<Atom>, Vec<Atom>) = atoms.into_iter().partition(|&atom| domains.is_true(atom));
    if open.iter().any(|&atom| atom != open[0]) {
        return Ok(());
    }
    let reason = domains.store_reason(&holding);
    domains.set(open.first().map_or(Atom::FALSE, |&atom| !atom), reason)
}

fn step_behind(rows: &Rows, queue: &PropagationQueue, event: &Event) -> Option<Step> {
    let (condition, terms, limit) = match event.reason {
        Reason::Row { row, term } if (term as usize) < rows.terms(row).len() => {
            let terms = rows.terms(row).iter().map(|term| (term.weight, term.var)).collect();
            (rows.rows[row as usize].condition, terms, rows.rows[row as usize].limit.into())
        }
        Reason::Lazy { propagator, payload } => queue.entries[propagator as usize].propagator.linear_reason(payload)?,
        _ => return None,
    };
    Some(Step { condition, terms, limit, pushed: event.var })
}

/// Follows each push back to the latest bound that fed it, until a variable comes round again.
fn find_cycle(rows: &Rows, queue: &PropagationQueue, domains: &Domains) -> Option<Vec<Step>> {
    let trail = domains.trail();
    let start = domains.level_start(domains.level());
    let is_repeated_push = |&at: &usize| {
        (start..at).contains(&(trail[at].previous as usize)) && step_behind(rows, queue, &trail[at]).is_some()
    };
    let mut position = (start..trail.len()).rev().take(RECENT).find(is_repeated_push)?;
    let mut steps = Vec::new();
    let mut visited = HashMap::new();
    loop {
        if let Some(first) = visited.insert(trail[position].var, steps.len()) {
            return Some(steps.split_off(first));
        }
        let step = step_behind(rows, queue, &trail[position])?;
        let past = domains.before(position);
        let feeders = step.terms.iter().filter(|term| term.1 != -step.pushed);
        position = feeders.filter_map(|term| past.last_event(term.1)).max().filter(|&at| at >= start)?;
        steps.push(step);
    }
}

/// The atoms under which the sum of the cycle's rows is violated. Gives up on overflow.
fn violated_sum(domains: &Domains, cycle: &[Step]) -> Option<Vec<Atom>> {
    let sign = |var: Var| if var.is_negated() { -1 } else { 1 };
    let mut sum: BTreeMap<Var, i128> = BTreeMap::new();
    let mut limit: i128 = 0;
    let mut atoms = Vec::new();
    for step in cycle {
        let own = i128::from(step.terms.iter().find(|term| term.1 == -step.pushed)?.0);
        let held = sum.get(&step.pushed.positive()).map_or(own, |weight| weight * sign(step.pushed));
        if held <= 0 {
            continue;
        }
        let scale = if held % own == 0 { 1 } else { own };
        if scale > 1 {
            for weight in sum.values_mut() {
                *weight = weight.checked_mul(scale)?;
            }
        }
        let factor = held.checked_mul(scale)? / own;
        for &(weight, var) in &step.terms {
            let total = sum.entry(var.positive()).or_default();
            *total = total.checked_add(factor.checked_mul(i128::from(weight) * sign(var))?)?;
        }
        limit = limit.checked_mul(scale)?.checked_add(factor.checked_mul(step.limit)?)?;
        atoms.push(step.condition);
    }
    for (var, weight) in sum.into_iter().filter(|&(_, weight)| weight != 0) {
        let var = if weight > 0 { var } else { -var };
        limit = limit.checked_sub(weight.checked_abs()?.checked_mul(domains.bound(var).into())?)?;
        atoms.push(domains.lb_atom(var.into()));
    }
    (limit < 0).then_some(atoms)
}
