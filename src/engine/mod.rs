//! The lazy-clause-generation engine: bound atoms on one trail, clauses, linear rows, propagators
//! and conflict analysis. It knows nothing of models or of search strategies.

mod analysis;
mod atom;
mod audit;
mod clauses;
mod cycles;
mod debug_solution;
mod domains;
mod fixpoint;
mod graph_var;
mod graph_view;
mod history;
mod implications;
mod learn;
mod minimise;
mod order;
mod posting;
mod propagator;
mod queue;
mod reduce;
mod rows;
mod shifts;
mod shrink;
mod strides;
mod throttle;
mod trailed;
mod trial;
mod values;
mod watches;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use thin_vec::ThinVec;

pub use atom::{Atom, Bounds, Int, Var};
pub use domains::{Conflict, Domains, Outcome, Past, Reason, TrailedInt};
pub use graph_var::{Change, GraphVar};
pub use graph_view::{GraphView, State};
pub use learn::SharedClause;
pub use order::Order;
pub use propagator::{Completion, Context, LinearReason, Priority, Propagator, Subscriptions};
pub use queue::Effort;
pub use rows::row_fits;
pub use throttle::Throttle;
pub use trailed::TrailedVec;
pub use trial::Trial;
pub use values::Values;

use crate::parameters::Parameters;

/// Why propagation ended before a fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Conflict,
    Stopped,
}

impl From<Conflict> for Halt {
    fn from(_: Conflict) -> Halt {
        Halt::Conflict
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub decisions: u64,
    pub conflicts: u64,
    pub propagations: u64,
    pub learnt_clauses: u64,
    pub learnt_atoms: u64,
    /// The sum of the glues of the learnt clauses.
    pub glue: u64,
    /// Conflicts that undid more than one level.
    pub backjumps: u64,
    pub peak_depth: u64,
}

pub struct Engine {
    domains: Domains,
    clauses: clauses::Clauses,
    values: Values,
    rows: rows::Rows,
    queue: queue::PropagationQueue,
    analysis: analysis::Analysis,
    subscribers: Vec<ThinVec<fixpoint::Subscriber>>,
    /// The first events that clauses, and that subscribers, have yet to see.
    clause_head: usize,
    subscriber_head: usize,
    /// Creeping variables whose subscribers were not woken, each with the level at which it crept.
    deferred: Vec<(Var, usize)>,
    infeasible: bool,
    /// The propagator that is running, or that found the latest conflict.
    running: Option<u32>,
    /// The propagator that gives the continuous variables their values.
    completer: Option<u32>,
    /// The values that activity search has removed by decision since the last backjump.
    quiet_removals: u32,
    clause_limits: learn::ClauseLimits,
    selectors: trial::Selectors,
    clause_effort: Effort,
    row_effort: Effort,
    pub order: Order,
    pub statistics: Statistics,
    /// The glue of the clause learnt last.
    pub last_glue: u32,
    /// When off, a conflict only flips the last decision.
    pub learning: bool,
    /// Whether to time each kind of constraint.
    pub timed: bool,
    /// Once set, propagation halts soon.
    pub stop: Arc<AtomicBool>,
    /// If present, collects the learnt clauses that are worth sharing.
    pub exports: Option<Vec<SharedClause>>,
}

impl Bounds for Engine {
    #[inline]
    fn bound(&self, var: Var) -> i64 {
        self.domains.bound(var)
    }
}

impl Engine {
    pub fn new(parameters: Arc<Parameters>) -> Engine {
        let mut engine = Engine {
            clause_limits: learn::ClauseLimits::new(&parameters),
            domains: Domains::new(parameters),
            clauses: clauses::Clauses { bump: 1.0, ..Default::default() },
            values: Values::default(),
            rows: rows::Rows::default(),
            queue: queue::PropagationQueue::default(),
            analysis: analysis::Analysis::default(),
            subscribers: Vec::new(),
            clause_head: 0,
            subscriber_head: 0,
            deferred: Vec::new(),
            infeasible: false,
            running: None,
            completer: None,
            quiet_removals: 0,
            selectors: trial::Selectors::default(),
            clause_effort: Effort::default(),
            row_effort: Effort::default(),
            order: Order::new(),
            statistics: Statistics::default(),
            last_glue: 0,
            learning: true,
            timed: false,
            stop: Arc::default(),
            exports: None,
        };
        let zero = engine.new_var(0, 0);
        debug_assert_eq!(zero, Var::ZERO);
        engine
    }

    pub fn parameters(&self) -> &Parameters {
        self.domains.parameters()
    }

    pub fn domains(&self) -> &Domains {
        &self.domains
    }

    pub fn values(&self) -> &Values {
        &self.values
    }

    pub fn level(&self) -> usize {
        self.domains.level()
    }

    /// Whether a contradiction is known at the root.
    pub fn is_infeasible(&self) -> bool {
        self.infeasible
    }

    pub fn propagator_count(&self) -> usize {
        self.queue.entries.len() + self.rows.rows.len()
    }

    /// Each `condition -> sum(weight * var) <= limit`.
    pub fn rows(&self) -> impl Iterator<Item = (Atom, &[rows::Term], i64)> {
        self.rows.rows.iter().zip(0..).map(|(row, id)| (row.condition, self.rows.terms(id), row.limit))
    }

    /// A deterministic measure of the time spent, in units of about one memory access.
    pub fn work(&self) -> u64 {
        4 * self.statistics.propagations
            + 20 * self.statistics.decisions
            + self.clauses.visits
            + self.rows.visits
            + self.queue.work
            + self.analysis.work
            + self.domains.charged.get()
    }

    /// Opens a level with the open `atom`. The engine must be at a fixpoint.
    pub fn decide(&mut self, atom: Atom) {
        debug_assert!(self.is_open(atom) && self.subscriber_head == self.domains.trail.len());
        self.domains.push_level();
        self.rows.push_level();
        self.statistics.decisions += 1;
        self.statistics.peak_depth = self.statistics.peak_depth.max(self.level() as u64);
        self.domains.set(atom, Reason::None).expect("a decision is open");
    }

    /// Undoes the levels above `level`, if there are any.
    pub fn backjump(&mut self, level: usize) {
        if level < self.level() {
            self.domains.undo_to(level, |var, value| self.order.release(var, value));
            self.order.unpark(level);
            self.rows.undo_to(level);
            self.queue.clear();
            self.quiet_removals = 0;
            self.deferred.retain(|&(_, crept_at)| crept_at <= level);
            self.rewind_heads();
        }
    }

    /// Returns to the root without saving phases.
    pub fn undo_probe(&mut self) {
        self.order.saves_phases = false;
        self.backjump(0);
        self.order.saves_phases = true;
    }

    /// Sets a cell until the current level is undone.
    pub fn put(&mut self, cell: TrailedInt, value: i64) {
        self.domains.put(cell, value);
    }

    /// Books one use of a technique, for the profile.
    pub fn count(&mut self, technique: &'static str) {
        self.domains.count(technique);
    }

    /// How often each technique was used.
    pub fn counts(&self) -> &BTreeMap<&'static str, u64> {
        &self.domains.counts
    }

    /// Adds work done outside the engine to its counter.
    pub fn charge(&mut self, work: usize) {
        self.queue.work += work as u64;
    }

    pub fn last_clause(&self) -> &[Atom] {
        &self.analysis.clause
    }

    /// A decision on the most active unfixed variable, towards its value in `targets` or else its
    /// saved phase. `None` means that every variable is fixed, or continuous.
    pub fn active_decision(&mut self, targets: &[i64]) -> Option<Atom> {
        let is_quiet = self.quiet_removals > self.parameters().most_quiet_removals;
        let decision = self.order.decision(&self.domains, |order, var| {
            // With no conflict to go by, give the integer a value rather than remove its values one by one.
            let owner = self.values.meaning(var).filter(|_| is_quiet || order.activity(var) == 0.0);
            let var = owner.map_or(var, |(owner, _)| owner);
            order.towards(&self.domains, var, targets.get(var.number()).copied().unwrap_or_else(|| order.phase(var)))
        })?;
        self.quiet_removals += u32::from(decision.var.is_negated() && self.values.meaning(decision.var).is_some());
        Some(decision)
    }

    /// Adds the one propagator that is asked to `complete` each solution.
    pub fn add_completer(&mut self, propagator: Box<dyn Propagator>) {
        self.completer = Some(self.queue.entries.len() as u32);
        self.add_propagator(propagator);
    }

    /// What to do once there is no decision left.
    pub fn completion(&mut self) -> Completion {
        let Some(id) = self.completer else { return Completion::Values(Vec::new()) };
        let completion = self.queue.entries[id as usize].propagator.complete(&self.domains);
        if matches!(completion, Completion::Refuted) {
            self.queue.wake(id);
        }
        completion
    }

    pub fn has_hints(&self) -> bool {
        self.queue.hinting.iter().any(|&id| self.queue.entries[id as usize].propagator.has_hints())
    }

    /// Has the propagators that give hints run again, so that they may go on with work that they broke off.
    pub fn wake_hinting(&mut self) {
        self.queue.hinting.clone().into_iter().for_each(|id| self.queue.wake(id));
    }

    /// A decision that leads towards the solution of some propagator's relaxation.
    pub fn hinted_decision(&mut self) -> Option<Atom> {
        self.queue.hint(&self.domains)
    }

    /// The variables on which the solution of some propagator's relaxation differs from `solution`.
    pub fn disputed(&self, solution: &dyn Bounds) -> Vec<Var> {
        let mut vars = Vec::new();
        self.queue
            .hinting
            .iter()
            .for_each(|&id| self.queue.entries[id as usize].propagator.dispute(solution, &mut vars));
        self.domains.charge(vars.len());
        vars
    }

    /// The effort spent on each kind of constraint.
    pub fn profile(&self) -> BTreeMap<&'static str, Effort> {
        let mut profile = BTreeMap::from([("clause", self.clause_effort), ("linear", self.row_effort)]);
        for entry in &self.queue.entries {
            profile.entry(entry.propagator.name()).or_default().add(&entry.effort);
        }
        profile
    }
}
