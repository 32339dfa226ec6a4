//! Adding variables and constraints to an engine. All of it happens at the root.
//!
//! A contradiction is remembered, and the next `propagate` reports it.

use thin_vec::ThinVec;

use super::Engine;
use super::atom::{Atom, Bounds, Packed, Var};
use super::clauses::PERMANENT;
use super::domains::{Outcome, Reason, TrailedInt};
use super::fixpoint::Subscriber;
use super::propagator::{Propagator, Subscription, Subscriptions};
use super::rows::row_fits;
use super::throttle::Throttle;

impl Engine {
    pub fn new_var(&mut self, min: i64, max: i64) -> Var {
        debug_assert!(min <= max && self.level() == 0);
        let var = self.domains.new_var(min, max);
        self.clauses.watches.add_var(var, max - min <= 1);
        self.values.add_var();
        self.order.add_var(var, 0.clamp(min, max));
        self.subscribers.extend([ThinVec::new(), ThinVec::new()]);
        var
    }

    pub fn new_trailed_int(&mut self, value: i64) -> TrailedInt {
        self.domains.new_trailed_int(value)
    }

    /// Ties each 0/1 variable in `flags` to its value of the positive `var`. Values ascend, strictly
    /// between `bounds`, which hold at the root; `complete` says that its domain has no others there.
    /// Call it before the first propagation.
    pub fn channel_values(&mut self, var: Var, bounds: (i64, i64), flags: &[(i64, Var)], complete: bool) {
        self.values.add(var, bounds, flags, complete);
    }

    /// Makes `Values::size` take constant time for `var`. Call it at a root fixpoint.
    pub fn track_size(&mut self, var: Var) {
        self.values.track_size(&mut self.domains, var);
    }

    pub fn add_fact(&mut self, atom: Atom) -> Outcome {
        debug_assert_eq!(self.level(), 0);
        self.audit_clause("a root fixing", &[atom]);
        self.domains.set(atom, Reason::None).inspect_err(|_| self.infeasible = true)
    }

    pub fn add_clause(&mut self, atoms: &[Atom]) {
        self.add_root_clause(atoms, PERMANENT);
    }

    /// Adds a clause that the others imply, and that may be forgotten.
    pub fn add_learnt_clause(&mut self, atoms: &[Atom], glue: u32) {
        self.add_root_clause(atoms, glue.max(1));
    }

    /// Returns the clause as a reason, if it was stored.
    pub(super) fn add_root_clause(&mut self, atoms: &[Atom], glue: u32) -> Reason {
        self.audit_clause("a clause", atoms);
        if atoms.iter().any(|&atom| self.is_true(atom)) {
            return Reason::None;
        }
        let mut clause = std::mem::take(&mut self.analysis.clause);
        clause.clear();
        clause.extend(atoms.iter().filter(|&&atom| !self.is_false(atom)));
        clause.sort_unstable();
        clause.dedup_by_key(|atom| atom.var);
        let is_tautology =
            clause.windows(2).any(|pair| pair[0].var == -pair[1].var && pair[0].bound + pair[1].bound <= 1);
        let mut stored = Reason::None;
        match clause[..] {
            [] => self.infeasible = true,
            [atom] => self.infeasible |= self.add_fact(atom).is_err(),
            _ if is_tautology => {}
            _ => stored = self.clauses.add(&clause, glue),
        }
        self.analysis.clause = clause;
        stored
    }

    /// Adds `condition -> sum(weight * var) <= limit`. Weights are positive, variables distinct, and
    /// `row_fits` holds.
    pub fn add_row(&mut self, condition: Atom, terms: &[(i64, Var)], limit: i64) {
        debug_assert!(self.level() == 0 && row_fits(&self.domains.root(), terms, limit.into()));
        let row = self.rows.add(&self.domains, condition, terms, limit);
        self.rows.enqueue(row);
        let guard = Packed::guard(condition);
        if !self.is_true(condition) {
            self.subscribers[condition.var.index()].push(Subscriber::Row { row, guard });
        }
        let terms = self.rows.terms(row);
        if let [a, b] = terms
            && (a.weight, b.weight) == (1, 1)
            && let (Ok(offset), Some(condition)) = (i32::try_from(-limit), Packed::narrow(condition))
        {
            for (source, pushed, term) in [(a, b, 1), (b, a, 0)] {
                self.subscribers[source.var.index()].push(Subscriber::Difference {
                    term,
                    row,
                    target: -pushed.var,
                    offset,
                    condition,
                });
            }
            return;
        }
        let is_long = self.rows.is_long(row);
        for term in terms {
            let subscriber =
                if is_long { Subscriber::LongRow { row, weight: term.weight } } else { Subscriber::Row { row, guard } };
            self.subscribers[term.var.index()].push(subscriber);
        }
    }

    pub fn add_propagator(&mut self, propagator: Box<dyn Propagator>) {
        let mut subscriptions = Subscriptions::default();
        propagator.subscribe(&mut subscriptions);
        let propagator = self.queue.add(propagator);
        for subscription in subscriptions.0 {
            let root = self.domains.root();
            let (var, subscriber) = match subscription {
                Subscription::Bound(var) => (var, Subscriber::Wake(propagator)),
                Subscription::TaggedBound(var, tag, guard) => {
                    (var, Subscriber::TaggedBound { propagator, tag, guard: Packed::guard(guard) })
                }
                Subscription::Graph(graph) => {
                    let cursor =
                        self.queue.graphs.subscribe(&graph, propagator, &mut self.domains, |atom, view, tag| {
                            self.subscribers[atom.var.index()].push(Subscriber::Graph {
                                view,
                                tag,
                                threshold: atom.bound,
                            });
                        });
                    self.queue.entries[propagator as usize].cursor = Some(cursor);
                    continue;
                }
                Subscription::Atom(atom, tag) if root.is_true(atom) => {
                    self.queue.notify(propagator, tag);
                    continue;
                }
                Subscription::Atom(atom, tag) => {
                    (atom.var, Subscriber::TaggedAtom { propagator, tag, threshold: atom.bound })
                }
            };
            let subscribers = &mut self.subscribers[var.index()];
            let is_repeat = matches!((subscribers.last(), subscriber), (Some(&Subscriber::Wake(last)), Subscriber::Wake(_)) if last == propagator);
            if !is_repeat && !root.is_fixed(var.into()) {
                subscribers.push(subscriber);
            }
        }
    }

    pub fn throttle_last_propagator(&mut self, throttle: Throttle) {
        self.queue.entries.last_mut().expect("a propagator was added").throttle = Some(Box::new(throttle));
    }

    /// Lays the watches out for search, once the model's constraints are in.
    pub fn finish_posting(&mut self) {
        self.clauses.watches.rebalance(self.domains.parameters());
    }
}
