//! The propagation loop: clauses and value channels first, then linear rows, then propagators.

use super::atom::{Bounds, Packed, Var};
use super::domains::{Event, Outcome, Reason};
use super::rows::Rows;
use super::{Engine, Halt};
use std::sync::atomic::Ordering;

/// Who hears of a rise of a signed variable.
#[derive(Clone, Copy)]
pub(super) enum Subscriber {
    /// `condition -> var + offset <= target`, where `target` is term `term` of `row`, negated.
    Difference {
        term: u8,
        row: u32,
        target: Var,
        offset: i32,
        condition: Packed,
    },
    /// A false `guard` spares this, and `TaggedBound`, the visit.
    Row {
        row: u32,
        guard: Packed,
    },
    LongRow {
        row: u32,
        weight: i64,
    },
    Wake(u32),
    TaggedBound {
        propagator: u32,
        tag: u32,
        guard: Packed,
    },
    TaggedAtom {
        propagator: u32,
        tag: u32,
        threshold: i64,
    },
    Graph {
        view: u32,
        tag: u32,
        threshold: i64,
    },
}

const _: () = assert!(size_of::<Subscriber>() == 24);

impl Engine {
    /// Propagates to a fixpoint. After `Halt::Stopped` the engine must not be used again.
    pub fn propagate(&mut self) -> Result<(), Halt> {
        if self.infeasible {
            return Err(Halt::Conflict);
        }
        self.check_stop()?;
        if !self.clauses.implications.is_laid_out() {
            self.clauses.implications.lay_out(self.domains.lower.len());
        }
        self.running = None;
        let result = self.run_to_fixpoint();
        if self.domains.debug_solution.is_some() {
            self.audit_trail(result == Err(Halt::Conflict));
        }
        if self.domains.level() == 0 {
            match result {
                Ok(()) => {
                    self.domains.commit_root();
                    self.rewind_heads();
                }
                Err(halt) => self.infeasible = halt == Halt::Conflict,
            }
        }
        result
    }

    pub(super) fn rewind_heads(&mut self) {
        self.clause_head = self.domains.trail.len();
        self.subscriber_head = self.clause_head;
        if let Some(solution) = &mut self.domains.debug_solution {
            solution.checked = solution.checked.min(self.clause_head);
        }
    }

    fn run_to_fixpoint(&mut self) -> Result<(), Halt> {
        let start = self.subscriber_head;
        let mut checkpoint = self.parameters().first_cycle_check;
        let mut creeping = false;
        for k in 0..self.deferred.len() {
            self.wake_subscribers(self.deferred[k].0);
        }
        loop {
            if self.clause_head < self.domains.trail.len() {
                self.propagate_clauses()?;
            }
            if self.subscriber_head - start > checkpoint {
                let (events, before) = (self.subscriber_head - start, self.domains.trail.len());
                creeping = events > self.parameters().creep_events + self.ordinary_events();
                self.cut_creeping_short(start)?;
                let has_jumped = self.domains.trail.len() > before;
                checkpoint = if has_jumped { events + self.parameters().first_cycle_check } else { 2 * checkpoint };
                self.check_stop()?;
                continue;
            }
            if self.subscriber_head < self.clause_head {
                while self.subscriber_head < self.clause_head {
                    let event = self.domains.trail[self.subscriber_head];
                    self.subscriber_head += 1;
                    if let Some((view, tag)) = self.queue.graphs.item_of(event.var) {
                        self.queue.notify_graph(view, tag, &mut self.domains);
                    }
                    if !self.subscribers[event.var.index()].is_empty() {
                        self.dispatch(&event, creeping)?;
                    }
                }
            } else if let Some(row) = self.rows.pop() {
                self.row_effort.measure(self.timed, &mut self.domains, |domains| self.rows.propagate(domains, row))?;
            } else if let Some(id) = self.queue.pop() {
                self.check_stop()?;
                self.run_propagator(id)?;
            } else if creeping
                && let Some(k) = self
                    .deferred
                    .iter()
                    .position(|&(var, level)| level == self.domains.level() && self.domains.is_fixed(var.into()))
            {
                // A fixed variable cannot creep, and its constraints must see its final value.
                let (var, _) = self.deferred.swap_remove(k);
                self.wake_subscribers(var);
            } else {
                return Ok(());
            }
        }
    }

    fn run_propagator(&mut self, id: u32) -> Outcome {
        // Stored reasons do not say who gave them, so each run's are checked on their own.
        if self.domains.debug_solution.is_some() {
            self.audit_trail(false);
        }
        self.running = Some(id);
        self.queue.run(id, &mut self.domains, &self.values, self.statistics.conflicts, self.timed)?;
        if self.domains.debug_solution.is_some() {
            self.audit_trail(false);
        }
        self.running = None;
        Ok(())
    }

    /// As many events as one level may have without any bound creeping.
    pub(super) fn ordinary_events(&self) -> usize {
        self.parameters().events_per_variable * self.domains.var_count()
    }

    /// Looks for the end of a propagation that has run long since trail position `start`.
    #[cold]
    fn cut_creeping_short(&mut self, start: usize) -> Outcome {
        let (trail, parameters) = (&self.domains.trail, self.parameters());
        let before = |event: &Event| trail.get(event.previous as usize).filter(|_| event.previous as usize >= start);
        let creeps = |event: &&Event| (0..parameters.creep_pushes).try_fold(*event, |event, _| before(event)).is_some();
        let creeping = trail[start..].iter().rev().take(parameters.cycle_window).find(creeps).map(|event| event.var);
        let Some(var) = creeping else { return self.sum_cycle(false) };
        // This rule reads the latest event of each variable, so it goes before the others add theirs.
        self.shift_creeping(var, start)?;
        self.sum_cycle(true)?;
        self.round_to_strides(start)
    }

    fn check_stop(&self) -> Result<(), Halt> {
        if self.stop.load(Ordering::Relaxed) { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// Channels and implications run ahead of the watches, which then find more clauses satisfied.
    fn propagate_clauses(&mut self) -> Outcome {
        let Engine { clauses, values, clause_head, statistics, .. } = self;
        let mut ahead = *clause_head;
        self.clause_effort.measure(self.timed, &mut self.domains, |domains| {
            while let Some(&watched) = domains.trail.get(*clause_head) {
                while let Some(&event) = domains.trail.get(ahead) {
                    ahead += 1;
                    statistics.propagations += 1;
                    values.propagate(domains, &event)?;
                    clauses.implications.propagate(domains, &event, &mut clauses.visits)?;
                }
                *clause_head += 1;
                clauses.propagate(domains, &watched)?;
            }
            Ok(())
        })
    }

    /// Tells the subscribers of an event. While `creeping`, a variable that keeps moving wakes
    /// nobody until the next propagation, so that search can bisect it instead.
    #[inline]
    fn dispatch(&mut self, event: &Event, creeping: bool) -> Outcome {
        let wake = !(creeping && self.defer(event));
        let Engine { domains, rows, queue, .. } = self;
        let is_latest = domains.bound(event.var) == event.new;
        let subscribers = &self.subscribers[event.var.index()];
        rows.visits += subscribers.len() as u64;
        for &subscriber in subscribers {
            match subscriber {
                Subscriber::Difference { term, row, target, offset, condition } if is_latest && wake => {
                    let pushed = target.at_least(event.new + i64::from(offset));
                    if domains.is_true(pushed) {
                        continue;
                    }
                    if domains.is_true(condition.atom()) {
                        domains.set(pushed, Reason::Row { row, term: term.into() })?;
                    } else if domains.is_false(pushed) {
                        domains.set(!condition.atom(), Rows::condition_reason(row))?;
                    }
                }
                Subscriber::Row { row, guard } if wake && !domains.is_false(guard.atom()) => rows.enqueue(row),
                Subscriber::LongRow { row, weight } => {
                    let may_prune = rows.consume(domains, row, weight * (event.new - event.old));
                    if may_prune && wake {
                        rows.enqueue(row);
                    }
                }
                Subscriber::Wake(propagator) if wake => queue.wake(propagator),
                Subscriber::TaggedBound { propagator, tag, guard } if wake && !domains.is_false(guard.atom()) => {
                    queue.notify(propagator, tag)
                }
                Subscriber::TaggedAtom { propagator, tag, threshold }
                    if event.old < threshold && threshold <= event.new =>
                {
                    queue.notify(propagator, tag);
                }
                Subscriber::Graph { view, tag, threshold } if event.old < threshold && threshold <= event.new => {
                    queue.notify_graph(view, tag, domains);
                }
                _ => {}
            }
        }
        Ok(())
    }

    #[cold]
    fn defer(&mut self, event: &Event) -> bool {
        let level = self.domains.level();
        let moved_before =
            self.domains.trail.get(event.previous as usize).is_some_and(|before| before.level as usize == level);
        let creeps = moved_before && !self.domains.is_fixed(event.var.into());
        if creeps && !self.deferred.contains(&(event.var, level)) {
            self.deferred.push((event.var, level));
        }
        creeps
    }

    #[cold]
    fn wake_subscribers(&mut self, var: Var) {
        for &subscriber in &self.subscribers[var.index()] {
            match subscriber {
                Subscriber::Difference { row, .. } | Subscriber::Row { row, .. } | Subscriber::LongRow { row, .. } => {
                    self.rows.enqueue(row)
                }
                Subscriber::Wake(propagator) => self.queue.wake(propagator),
                Subscriber::TaggedBound { propagator, tag, .. } => self.queue.notify(propagator, tag),
                Subscriber::TaggedAtom { .. } | Subscriber::Graph { .. } => {}
            }
        }
    }

    /// An unfixed variable whose bound was creeping. Search should bisect it before all else.
    pub fn creeping_var(&self) -> Option<Var> {
        self.deferred.iter().map(|&(var, _)| var).find(|&var| !self.domains.is_fixed(var.into()))
    }
}
