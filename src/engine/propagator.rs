//! What a propagator is, and what it may do while it runs.

use std::sync::Arc;

use super::atom::{Atom, Bounds, Int, Var};
use super::debug_solution::DebugSolution;
use super::domains::{Domains, Outcome, Past, Reason, TrailedInt};
use super::graph_var::GraphVar;
use super::graph_view::GraphView;
use super::values::Values;
use crate::parameters::Parameters;

/// Clauses and linear rows reach a fixpoint before any propagator runs, and each priority before
/// the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Priority {
    Cheap,
    Global,
    Graph,
    Relaxation,
}

pub(super) const PRIORITIES: usize = 4;

/// `sum(weight * var) <= limit`, wherever all of `conditions` hold. Weights are positive.
pub struct LinearReason {
    pub conditions: Vec<Atom>,
    pub terms: Vec<(i64, Var)>,
    pub limit: i128,
}

impl LinearReason {
    /// The row `sum(weight * x) <= 0`, for weights of any sign.
    pub fn new(conditions: Vec<Atom>, terms: [(i64, Int); 2]) -> LinearReason {
        let limit = -terms.iter().map(|&(weight, x)| i128::from(weight) * i128::from(x.offset)).sum::<i128>();
        let signed = |&(weight, x): &(i64, Int)| (weight.abs(), if weight > 0 { x.var } else { -x.var });
        LinearReason { conditions, terms: terms.iter().filter(|term| term.0 != 0).map(signed).collect(), limit }
    }

    pub fn weight_of(&self, var: Var) -> Option<i64> {
        self.terms.iter().find(|term| term.1 == var).map(|term| term.0)
    }
}

/// What becomes of a node where only continuous variables are open.
pub enum Completion {
    /// These values for them make a solution. They need not lie within the node's bounds.
    Values(Vec<(Int, i64)>),
    /// This open atom is to be decided.
    Split(Atom),
    /// The propagator's next run fails.
    Refuted,
}

/// A filtering algorithm that explains itself.
///
/// It runs once at the root and then whenever a subscription fires, its own inferences included.
/// It must fail on any full assignment that violates its constraint.
pub trait Propagator: Send {
    /// The kind of constraint, for the profile.
    fn name(&self) -> &'static str;

    fn priority(&self) -> Priority;

    /// Called once, when the propagator joins an engine.
    fn subscribe(&self, subscriptions: &mut Subscriptions);

    fn propagate(&mut self, context: &mut Context) -> Outcome;

    /// Appends atoms that hold in `past` and, with the constraint, imply `needed`.
    ///
    /// `payload` is the one given to `infer_lazily` or `fail_lazily`. `needed` is on the inferred
    /// atom's signed variable, but may be weaker; it is `Atom::FALSE` for a failure.
    fn explain(&mut self, _payload: u32, _needed: Atom, _past: &Past, _out: &mut Vec<Atom>) {
        unreachable!("{} made a lazy inference that it cannot explain", self.name())
    }

    /// Whether `explain` costs little enough to be called for shortening learnt clauses too.
    fn is_cheap_to_explain(&self) -> bool {
        self.priority() == Priority::Cheap
    }

    /// A row that the constraint implies, and by which it may have raised `pushed` lately. It lets the
    /// engine see cycles of bounds that pass through this propagator.
    fn linear_reason(&self, _pushed: Var, _domains: &Domains) -> Option<LinearReason> {
        None
    }

    /// For the same purpose: integers, one of which is at most `pushed` wherever the true atoms that this
    /// appends to `conditions` hold. Returning none says nothing.
    fn least_of(&self, _pushed: Var, _domains: &Domains, _conditions: &mut Vec<Atom>) -> Vec<Int> {
        Vec::new()
    }

    /// Whether `hint` is worth calling.
    fn has_hints(&self) -> bool {
        false
    }

    /// An open atom that leads towards the solution of the propagator's own relaxation, for free search to decide.
    /// Called only at a fixpoint.
    fn hint(&mut self, _domains: &Domains) -> Option<Atom> {
        None
    }

    /// Appends the variables on which the latest solution of its relaxation differs from `solution`.
    fn dispute(&self, _solution: &dyn Bounds, _out: &mut Vec<Var>) {}

    /// For the propagator of `Engine::add_completer`. Called only at a fixpoint.
    fn complete(&mut self, _domains: &Domains) -> Completion {
        unreachable!("{} has no continuous variables", self.name())
    }
}

pub(super) enum Subscription {
    Bound(Var),
    TaggedBound(Var, u32, Atom),
    Atom(Atom, u32),
    Graph(Arc<GraphVar>),
}

/// The events that wake a propagator.
#[derive(Default)]
pub struct Subscriptions(pub(super) Vec<Subscription>);

impl Subscriptions {
    pub fn lower_bound(&mut self, x: Int) {
        self.0.push(Subscription::Bound(x.var));
    }

    pub fn upper_bound(&mut self, x: Int) {
        self.lower_bound(-x);
    }

    pub fn bounds(&mut self, x: Int) {
        self.lower_bound(x);
        self.upper_bound(x);
    }

    /// Wakes when `atom` becomes true (and on other rises of its variable).
    pub fn when_true(&mut self, atom: Atom) {
        self.lower_bound(atom.var.into());
    }

    pub fn when_decided(&mut self, atom: Atom) {
        self.bounds(atom.var.into());
    }

    /// Wakes when an arc or node is decided, and provides `Context::graph_view`. A propagator reads one graph.
    pub fn graph(&mut self, graph: &Arc<GraphVar>) {
        self.0.push(Subscription::Graph(graph.clone()));
    }

    /// Delivers `tag` through `Context::next_event`, exactly once each time `atom` becomes true.
    /// An atom that already holds at the root is delivered in the first run.
    pub fn tagged(&mut self, atom: Atom, tag: u32) {
        self.0.push(Subscription::Atom(atom, tag));
    }

    /// Delivers `tag` through `Context::next_event` for each rise of the lower bound of `x`.
    pub fn tagged_lower_bound(&mut self, x: Int, tag: u32) {
        self.tagged_lower_bound_while(Atom::TRUE, x, tag);
    }

    /// The same, but rises may go undelivered while `guard` is false.
    pub fn tagged_lower_bound_while(&mut self, guard: Atom, x: Int, tag: u32) {
        self.0.push(Subscription::TaggedBound(x.var, tag, guard));
    }
}

/// A propagator's access to the engine during one run.
pub struct Context<'a> {
    pub(super) domains: &'a mut Domains,
    pub(super) values: &'a Values,
    pub(super) graph_view: Option<&'a GraphView>,
    pub(super) propagator: u32,
    pub(super) events: &'a [u32],
    pub(super) work: &'a mut u64,
    pub(super) conflicts: u64,
}

impl Bounds for Context<'_> {
    #[inline]
    fn bound(&self, var: Var) -> i64 {
        self.domains.bound(var)
    }
}

impl<'a> Context<'a> {
    #[inline]
    pub fn graph_view(&self) -> &'a GraphView {
        self.graph_view.expect("the propagator subscribes to a graph")
    }

    #[inline]
    pub fn domains(&self) -> &Domains {
        self.domains
    }

    #[inline]
    pub fn values(&self) -> &Values {
        self.values
    }

    #[inline]
    pub fn parameters(&self) -> &Parameters {
        self.domains.parameters()
    }

    /// Books one use of a technique, for the profile.
    pub fn count(&mut self, technique: &'static str) {
        self.domains.count(technique);
    }

    /// The known solution that no inference may cut off, when one is being checked against.
    #[inline]
    pub fn debug_solution(&self) -> Option<&DebugSolution> {
        self.domains.debug_solution.as_deref()
    }

    /// How many conflicts the engine has had, for propagators that pace themselves.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The next tag since the previous run, in trail order. Tags of undone events never arrive, and
    /// those that a run leaves unread are dropped. The run's own inferences arrive in the next run.
    #[inline]
    pub fn next_event(&mut self) -> Option<u32> {
        self.events.split_off_first().copied()
    }

    /// Makes `atom` true because all of `reason` is.
    #[inline]
    pub fn infer(&mut self, atom: Atom, reason: &[Atom]) -> Outcome {
        if self.is_true(atom) {
            return Ok(());
        }
        let reason = self.domains.store_reason(reason);
        self.domains.set(atom, reason)
    }

    /// Stores a reason once, for several calls of `infer_shared` in this run.
    pub fn share_reason(&mut self, reason: &[Atom]) -> Reason {
        self.domains.store_reason(reason)
    }

    #[inline]
    pub fn infer_shared(&mut self, atom: Atom, reason: Reason) -> Outcome {
        self.domains.set(atom, reason)
    }

    /// Makes `atom` true, to be explained by `Propagator::explain` if analysis asks.
    #[inline]
    pub fn infer_lazily(&mut self, atom: Atom, payload: u32) -> Outcome {
        self.domains.set(atom, Reason::Lazy { propagator: self.propagator, payload })
    }

    /// Reports that the atoms of `reason` cannot all hold. Always an error.
    pub fn fail(&mut self, reason: &[Atom]) -> Outcome {
        self.infer(Atom::FALSE, reason)
    }

    pub fn fail_lazily(&mut self, payload: u32) -> Outcome {
        self.infer_lazily(Atom::FALSE, payload)
    }

    #[inline]
    pub fn get(&self, cell: TrailedInt) -> i64 {
        self.domains.get(cell)
    }

    /// Sets a cell until the current level is undone. To undo a structure of your own, keep the
    /// length of its log in a cell, and roll back to that length at the start of each run.
    #[inline]
    pub fn put(&mut self, cell: TrailedInt, value: i64) {
        self.domains.put(cell, value);
    }

    /// Adds to the deterministic work counter: about one unit for each item visited.
    #[inline]
    pub fn charge(&mut self, work: usize) {
        *self.work += work as u64;
    }
}
