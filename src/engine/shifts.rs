//! Jumps bounds that creep through minima, as in `z = min(x, y) /\ z < x /\ z < y`, or through `element`.
//!
//! The constraint behind a bound says that its variable is at least one of several sources plus a constant.
//! An arc leads to each source, as long as the rise that it would cause now. An arc of no length must lead to
//! an earlier event, so every cycle has a positive length. In a solution, the arcs that hold therefore lead from the
//! creeping variable to one without arcs, and it exceeds its bound by at least the shortest such path.
//! Dijkstra's algorithm finds that; with no such path there is no solution, whatever the bounds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashSet;

use super::Engine;
use super::atom::{Atom, Bounds, Var};
use super::domains::{Outcome, Reason};

/// A source, and the rise that it would cause.
type Arc = (Var, i128);

/// What one search found.
struct Shift {
    atom: Atom,
    reason: Vec<Atom>,
    /// The last variable whose arcs were followed.
    farthest: Var,
}

impl Engine {
    /// Only the events from trail position `start` on are traced back.
    pub(super) fn shift_creeping(&mut self, var: Var, start: usize) -> Outcome {
        let mut shift = self.shortest_shift(var, start);
        if self.is_false(shift.atom) {
            // `var` may only trail the cycle, and a variable on it fails for fewer reasons.
            shift =
                Some(self.shortest_shift(shift.farthest, start)).filter(|on| self.is_false(on.atom)).unwrap_or(shift);
        }
        self.jump("shifted cycles", shift.atom, &shift.reason)
    }

    fn shortest_shift(&self, var: Var, start: usize) -> Shift {
        let mut length = None;
        let (mut reason, mut farthest) = (Vec::new(), var);
        let mut heap = BinaryHeap::from([Reverse((0i128, var))]);
        let mut reached = HashSet::new();
        while let Some(Reverse((distance, node))) = heap.pop() {
            if !reached.insert(node) {
                continue;
            }
            if let Some((arcs, conditions)) = length.is_none().then(|| self.arcs_from(node, start)).flatten() {
                self.domains.charge(4 * (arcs.len() + conditions.len()));
                heap.extend(arcs.into_iter().map(|(source, rise)| Reverse((distance.saturating_add(rise), source))));
                reason.extend(conditions);
                farthest = node;
                continue;
            }
            let length = *length.get_or_insert(distance.min((self.ub(var.into()) - self.bound(var) + 1).into()));
            let needed = i128::from(self.bound(node)) - (distance - length).min(i64::MAX.into());
            if needed > self.domains.root().bound(node).into() {
                reason.push(node.at_least(needed as i64));
            }
        }
        Shift {
            atom: length.map_or(Atom::FALSE, |length| var.at_least(self.bound(var) + length as i64)),
            reason,
            farthest,
        }
    }

    /// The sources of the latest rise of `var`, and the atoms that their arcs rest on.
    fn arcs_from(&self, var: Var, start: usize) -> Option<(Vec<Arc>, Vec<Atom>)> {
        let now = self.domains.before(self.domains.trail.len());
        let position = now.last_event(var).filter(|&position| position >= start)?;
        let event = &self.domains.trail[position];
        let mut conditions = Vec::new();
        let sources = match event.reason {
            Reason::Lazy { propagator, .. } => {
                self.queue.entries[propagator as usize].propagator.least_of(var, &self.domains, &mut conditions)
            }
            _ => Vec::new(),
        };
        let mut arcs: Vec<Arc> = sources.iter().map(|&x| (x.var, (self.lb(x) - event.new).into())).collect();
        if arcs.is_empty() {
            // Of a row, the term that moved last is the source, and the others stay at their bounds.
            let row = self.row_behind(event).filter(|row| row.conditions.iter().all(|&atom| self.is_true(atom)))?;
            let own = row.terms.iter().position(|term| term.1 == -var)?;
            let others = || (0..row.terms.len()).filter(|&k| k != own).map(|k| (k, row.terms[k]));
            let alike = others().filter(|(_, term)| term.0 == row.terms[own].0);
            let (moving, (weight, source)) = alike.max_by_key(|(_, term)| now.last_event(term.1))?;
            let least: i128 = others().map(|(_, term)| i128::from(term.0) * i128::from(self.bound(term.1))).sum();
            arcs.push((source, -(row.limit - least).div_euclid(weight.into()) - i128::from(event.new)));
            conditions.extend(&row.conditions);
            conditions.extend(others().filter(|&(k, _)| k != moving).map(|(_, term)| self.lb_atom(term.1.into())));
        }
        let is_arc = |&(source, rise): &Arc| rise > 0 || (rise == 0 && now.last_event(source) < Some(position));
        arcs.iter().all(is_arc).then_some((arcs, conditions))
    }
}
