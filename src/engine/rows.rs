//! The store of half-reified linear rows, `condition -> sum(weight * var) <= limit`.
//!
//! Short rows are summed on each visit. Long rows keep their slack up to date, and scan only the
//! terms wide enough to exceed it. Explanations are lazy, and spend their slack on weaker atoms.

use std::collections::VecDeque;

use super::atom::{Atom, Bounds, Var};
use super::domains::{Domains, Outcome, Past, Reason};
use crate::algorithms::slack::Slack;

/// The `term` of a reason that falsified the row's condition.
const CONDITION: u32 = u32::MAX;
/// Rows with more terms than this keep their slack incrementally.
const SHORT: usize = 4;

#[derive(Clone, Copy)]
pub struct Term {
    pub var: Var,
    /// Positive.
    pub weight: i64,
    /// `weight * (ub - lb)` when the row was added.
    span: i64,
}

/// Terms are ordered integers first, then two-valued variables, each by falling span.
pub(super) struct Row {
    pub condition: Atom,
    pub limit: i64,
    start: u32,
    booleans: u32,
    end: u32,
    queued: bool,
    widest: i64,
    state: State,
    /// The epoch in which `state` was last logged.
    logged: u64,
}

/// What a long row restores on backjump.
#[derive(Clone, Copy)]
struct State {
    slack: i64,
    /// The two-valued terms before this one are fixed.
    cursor: u32,
}

#[derive(Default)]
pub(super) struct Rows {
    pub rows: Vec<Row>,
    terms: Vec<Term>,
    queue: VecDeque<u32>,
    log: Vec<(u32, State)>,
    log_starts: Vec<u32>,
    /// Changes with every decision and backjump. Epoch 0 marks rows that were never logged.
    epoch: u64,
    pub visits: u64,
}

/// Whether every partial sum, slack and lifted bound of a row stays within 64 bits.
pub fn row_fits(bounds: &impl Bounds, terms: &[(i64, Var)], limit: i128) -> bool {
    let reach = terms.iter().fold(limit.unsigned_abs(), |reach, &(weight, var)| {
        let magnitude = bounds.bound(var).unsigned_abs().max(bounds.bound(-var).unsigned_abs()) + 1;
        reach.saturating_add(u128::from(weight.unsigned_abs()) * u128::from(magnitude))
    });
    reach < 1 << 62
}

impl Rows {
    /// Slack starts from the committed root, as pending root events have yet to reach the row.
    pub fn add(&mut self, domains: &Domains, condition: Atom, terms: &[(i64, Var)], limit: i64) -> u32 {
        let root = domains.root();
        let start = self.terms.len();
        self.terms.extend(terms.iter().map(|&(weight, var)| Term {
            var,
            weight,
            span: -weight * (root.bound(-var) + root.bound(var)),
        }));
        let added = &mut self.terms[start..];
        added.sort_by_key(|term| (term.span <= term.weight, -term.span));
        let booleans = (start + added.partition_point(|term| term.span > term.weight)) as u32;
        let slack = limit - added.iter().map(|term| term.weight * root.bound(term.var)).sum::<i64>();
        let widest = added.iter().map(|term| term.span).max().unwrap_or(0);
        let (start, end) = (start as u32, self.terms.len() as u32);
        let state = State { slack, cursor: booleans };
        self.rows.push(Row { condition, limit, start, booleans, end, queued: false, widest, state, logged: 0 });
        self.rows.len() as u32 - 1
    }

    /// Drops the rows from `first` on. None may be queued.
    pub fn truncate(&mut self, first: usize) {
        self.terms.truncate(self.rows.get(first).map_or(self.terms.len(), |row| row.start as usize));
        self.rows.truncate(first);
    }

    #[inline]
    pub fn terms(&self, row: u32) -> &[Term] {
        let row = &self.rows[row as usize];
        &self.terms[row.start as usize..row.end as usize]
    }

    pub fn is_long(&self, row: u32) -> bool {
        self.terms(row).len() > SHORT
    }

    pub fn condition_reason(row: u32) -> Reason {
        Reason::Row { row, term: CONDITION }
    }

    #[inline]
    pub fn enqueue(&mut self, id: u32) {
        let row = &mut self.rows[id as usize];
        if !row.queued {
            row.queued = true;
            self.queue.push_back(id);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        let id = self.queue.pop_front()?;
        self.rows[id as usize].queued = false;
        Some(id)
    }

    #[inline]
    fn state_mut(&mut self, id: u32) -> &mut State {
        let row = &mut self.rows[id as usize];
        if row.logged != self.epoch {
            row.logged = self.epoch;
            self.log.push((id, row.state));
        }
        &mut row.state
    }

    /// Takes `amount` from a long row's slack, and says whether the row may now prune.
    #[inline]
    pub fn consume(&mut self, domains: &Domains, id: u32, amount: i64) -> bool {
        self.state_mut(id).slack -= amount;
        let row = &self.rows[id as usize];
        row.state.slack < row.widest && (row.state.slack < 0 || domains.is_true(row.condition))
    }

    pub fn push_level(&mut self) {
        if self.log_starts.is_empty() {
            self.log.clear();
        }
        self.epoch += 1;
        self.log_starts.push(self.log.len() as u32);
    }

    pub fn undo_to(&mut self, level: usize) {
        self.epoch += 1;
        for (id, state) in self.log.drain(self.log_starts[level] as usize..).rev() {
            self.rows[id as usize].state = state;
        }
        self.log_starts.truncate(level);
        while self.pop().is_some() {}
    }

    /// Every event must have reached `consume` first.
    pub fn propagate(&mut self, domains: &mut Domains, id: u32) -> Outcome {
        let row = &self.rows[id as usize];
        if domains.is_false(row.condition) {
            return Ok(());
        }
        let (start, booleans, end) = (row.start as usize, row.booleans as usize, row.end as usize);
        let is_long = end - start > SHORT;
        let slack = if is_long {
            row.state.slack
        } else {
            row.limit - self.terms[start..end].iter().map(|term| term.weight * domains.bound(term.var)).sum::<i64>()
        };
        self.visits += 4;
        if slack < 0 {
            return domains.set(!row.condition, Self::condition_reason(id));
        }
        if slack >= row.widest || !domains.is_true(row.condition) {
            return Ok(());
        }
        let cursor = row.state.cursor;
        let mut reached = start;
        for range in [start..booleans, cursor as usize..end] {
            reached = range.start;
            for term in self.terms[range].iter().take_while(|term| term.span > slack) {
                let lb = domains.bound(term.var);
                if -term.weight * (domains.bound(-term.var) + lb) > slack {
                    let room = if term.weight == 1 { slack } else { slack / term.weight };
                    domains
                        .set(term.var.at_most(lb + room), Reason::Row { row: id, term: (reached - start) as u32 })?;
                }
                reached += 1;
                self.visits += 1;
            }
        }
        if is_long && reached as u32 != cursor {
            self.state_mut(id).cursor = reached as u32;
        }
        Ok(())
    }

    pub fn explain(&self, id: u32, pushed: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let row = &self.rows[id as usize];
        let terms = self.terms(id);
        let root = past.root();
        let mut spare = -row.limit - 1;
        if pushed != CONDITION {
            spare += terms[pushed as usize].weight * (1 - needed.bound);
            if row.condition != Atom::TRUE {
                out.push(row.condition);
            }
        }
        let first = out.len();
        for (k, term) in terms.iter().enumerate() {
            if k as u32 != pushed {
                let bound = past.bound(term.var);
                spare += term.weight * bound;
                if bound > root.bound(term.var) {
                    out.push(term.var.at_least(bound));
                }
            }
        }
        debug_assert!(spare >= 0);
        if spare == 0 {
            return;
        }
        // The atoms are in term order, so walking both backwards pairs them up. Narrow terms come
        // last and are dropped first; what is left weakens the widest one kept.
        let mut slack = Slack(spare);
        let mut weights = terms.iter().rev();
        let mut widest_kept = None;
        let mut kept = out.len();
        for k in (first..out.len()).rev() {
            let atom = out[k];
            let weight = weights.find(|term| term.var == atom.var).map_or(1, |term| term.weight);
            if !slack.pays(weight * (atom.bound - root.bound(atom.var))) {
                kept -= 1;
                out[kept] = atom;
                if weight <= slack.0 {
                    widest_kept = Some((kept, weight));
                }
            }
        }
        if let Some((k, weight)) = widest_kept {
            out[k].bound -= slack.steps(weight);
        }
        out.drain(first..kept);
    }
}
