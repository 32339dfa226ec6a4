//! The public API: a thin, checked layer over the model and the search.

use std::borrow::Cow;
use std::fmt;
use std::ops::{ControlFlow, RangeInclusive};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::algorithms::interval::Interval;
use crate::flatzinc::{is_float_builtin, post_float_builtin, translate_floats};
use crate::model::memory::{self, Pressure};
use crate::model::{self, IntSet, LIMIT, Objective, Output, Tolerance, Value};
use crate::search::{self, Ending, Failure, SharedState};

const MEMORY_POLL: Duration = Duration::from_millis(10);

/// An integer variable of one [`Model`]. An `i64` or a [`BoolVar`] converts into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntVar(Term);

/// A Boolean variable of one [`Model`]. A `bool` converts into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoolVar(Term);

/// A float variable of one [`Model`]. An `f64` converts into it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatVar(FloatTerm);

#[derive(Clone, Copy, Debug, PartialEq)]
enum FloatTerm {
    Constant(f64),
    Var { model: u64, index: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Term {
    Int(i64),
    Bool(bool),
    Var { model: u64, value: Value },
}

/// An argument of [`Model::post`]. Numbers, Booleans, variables, and slices of them convert into it.
#[derive(Clone, Debug)]
pub struct Argument(Shape);

#[derive(Clone, Debug)]
enum Shape {
    Scalar(Term),
    Float(FloatTerm),
    Set(Vec<i64>),
    Array(Vec<Argument>),
}

impl Argument {
    /// A constant set.
    pub fn set(elements: impl IntoIterator<Item = i64>) -> Argument {
        Argument(Shape::Set(elements.into_iter().collect()))
    }
}

impl From<i64> for IntVar {
    fn from(value: i64) -> IntVar {
        IntVar(Term::Int(value))
    }
}

impl From<BoolVar> for IntVar {
    fn from(var: BoolVar) -> IntVar {
        IntVar(var.0)
    }
}

impl From<bool> for BoolVar {
    fn from(value: bool) -> BoolVar {
        BoolVar(Term::Bool(value))
    }
}

impl<T: Into<IntVar>> From<T> for Argument {
    fn from(scalar: T) -> Argument {
        Argument(Shape::Scalar(scalar.into().0))
    }
}

impl From<bool> for Argument {
    fn from(value: bool) -> Argument {
        BoolVar::from(value).into()
    }
}

impl From<f64> for FloatVar {
    fn from(value: f64) -> FloatVar {
        FloatVar(FloatTerm::Constant(value))
    }
}

impl From<FloatVar> for Argument {
    fn from(var: FloatVar) -> Argument {
        Argument(Shape::Float(var.0))
    }
}

impl From<f64> for Argument {
    fn from(value: f64) -> Argument {
        FloatVar::from(value).into()
    }
}

impl<T: Clone + Into<Argument>> From<&[T]> for Argument {
    fn from(elements: &[T]) -> Argument {
        Argument(Shape::Array(elements.iter().cloned().map(Into::into).collect()))
    }
}

/// Why a model was refused, or its search failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// Limits and settings of one search. Start from `Options::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Stop after this long.
    pub time_limit: Option<Duration>,
    /// How many threads search; 0 means 1.
    pub threads: usize,
    /// The seed of all random choices.
    pub seed: u64,
    /// The relative gap within which a continuous optimum is proved; `None` means 10^-6.
    pub float_tolerance: Option<f64>,
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Every solution was yielded or, with an objective, the last one is optimal.
    Complete,
    /// There is no solution.
    Unsatisfiable,
    /// The time limit, a lack of memory or the caller stopped the search, or it could prove nothing.
    Stopped,
    /// The objective improves without end.
    Unbounded,
}

/// What a search did, over all its threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Branching decisions.
    pub nodes: u64,
    /// Conflicts.
    pub failures: u64,
    /// Returns to the root.
    pub restarts: u64,
    /// Calls of propagators.
    pub propagations: u64,
    /// A measure of time that is the same on every machine, with one thread.
    pub work: u64,
    /// No solution has a better objective than this. A float objective, or continuous floats, give none.
    pub objective_bound: Option<i64>,
}

/// All that [`Model::solve_assuming`] found out, beside its solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// How the search ended.
    pub status: Status,
    /// If it is [`Status::Unsatisfiable`], assumptions that cannot hold together. They need not be a minimal set.
    pub core: Vec<BoolVar>,
    /// What it did.
    pub statistics: Statistics,
}

/// A checked assignment of all variables.
#[derive(Clone, Debug)]
pub struct Solution {
    model: u64,
    assignment: Vec<i64>,
    floats: Vec<f64>,
}

impl Solution {
    /// The value of a variable; a Boolean's is 0 or 1.
    ///
    /// # Panics
    /// If the variable belongs to another model, or was made after the search.
    pub fn value(&self, var: impl Into<IntVar>) -> i64 {
        match var.into().0 {
            Term::Int(value) => value,
            Term::Bool(value) => value.into(),
            Term::Var { model, value } => {
                assert_eq!(model, self.model, "the variable belongs to another model");
                self.assignment[value.term().0.index()]
            }
        }
    }

    /// The value of a float variable.
    ///
    /// # Panics
    /// If the variable belongs to another model, or was made after the search.
    pub fn float_value(&self, var: FloatVar) -> f64 {
        match var.0 {
            FloatTerm::Constant(value) => value,
            FloatTerm::Var { model, index } => {
                assert_eq!(model, self.model, "the variable belongs to another model");
                self.floats[index as usize]
            }
        }
    }
}

/// Variables, constraints and an optional objective.
pub struct Model {
    id: u64,
    inner: model::Model,
}

impl Default for Model {
    fn default() -> Model {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Model { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), inner: model::Model::default() }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "Model with {} variables and {} constraints",
            self.inner.domains.len() - 1 + self.inner.declared_floats.vars.len(),
            self.inner.constraints.len() + self.inner.declared_floats.constraints.len()
        )
    }
}

fn within_limit(value: i64) -> Result<i64, Error> {
    if (-LIMIT..=LIMIT).contains(&value) {
        Ok(value)
    } else {
        Err(Error(format!("{value} is beyond the limit of ±10^18")))
    }
}

impl Model {
    /// An empty model.
    pub fn new() -> Model {
        Model::default()
    }

    /// Reads FlatZinc, as text or JSON.
    ///
    /// ```
    /// let error = bosquet::Model::from_flatzinc(b"constraint int_le(x, 1);").unwrap_err();
    /// assert!(error.to_string().starts_with("FlatZinc:1:19: `x` is not declared"));
    /// ```
    pub fn from_flatzinc(bytes: &[u8]) -> Result<Model, Error> {
        let inner = crate::flatzinc::parse("FlatZinc", bytes).map_err(|error| Error(error.to_string()))?;
        Ok(Model { inner, ..Model::default() })
    }

    fn output_values(&self, name: &str) -> Option<&[Value]> {
        let output = self.inner.outputs.iter().find(|output| output.name == name)?;
        Some(if output.dimensions.is_empty() {
            std::slice::from_ref(&output.value)
        } else {
            self.inner.elements(output.value)
        })
    }

    /// The float that FlatZinc outputs under this name, or the elements of that array.
    pub fn float_output(&self, name: &str) -> Option<Vec<FloatVar>> {
        let as_var = |&value: &Value| match value.kind() {
            model::Kind::FloatVar(index) => Some(FloatVar(FloatTerm::Var { model: self.id, index })),
            model::Kind::Float(_) => self.inner.constant_number(value).map(FloatVar::from),
            _ => None,
        };
        self.output_values(name)?.iter().map(as_var).collect()
    }

    /// The integer or Boolean that FlatZinc outputs under this name, or the elements of that array.
    pub fn output(&self, name: &str) -> Option<Vec<IntVar>> {
        let as_var = |&value: &Value| match value.kind() {
            model::Kind::Var(_) => Some(IntVar(Term::Var { model: self.id, value })),
            model::Kind::Int(_) | model::Kind::Bool(_) => Some(value.term().1.into()),
            _ => None,
        };
        self.output_values(name)?.iter().map(as_var).collect()
    }

    fn observed(&mut self, var: model::VarId) -> Term {
        self.inner.outputs.push(Output { name: String::new(), value: var.into(), dimensions: Vec::new() });
        Term::Var { model: self.id, value: var.into() }
    }

    /// A new integer variable. Bounds must lie within ±10^18.
    pub fn int_var(&mut self, range: RangeInclusive<i64>) -> Result<IntVar, Error> {
        let var = self.inner.new_int(IntSet::range(within_limit(*range.start())?, within_limit(*range.end())?));
        Ok(IntVar(self.observed(var)))
    }

    /// A new Boolean variable.
    pub fn bool_var(&mut self) -> BoolVar {
        let var = self.inner.new_bool();
        BoolVar(self.observed(var))
    }

    /// A new float variable. Its bounds may be infinite. `docs/floats.md` gives the semantics.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let mut model = bosquet::Model::new();
    /// let (side, area) = (model.float_var(0.0..=f64::INFINITY)?, model.float_var(0.0..=2.0)?);
    /// model.post("float_times", &[side.into(), side.into(), area.into()])?;
    /// model.maximize_float(side)?;
    /// let mut best = 0.0;
    /// model.solve(&Default::default(), |solution| {
    ///     best = solution.float_value(side);
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert!((best - 2f64.sqrt()).abs() < 2e-6);
    /// # Ok::<(), bosquet::Error>(())
    /// ```
    pub fn float_var(&mut self, range: RangeInclusive<f64>) -> Result<FloatVar, Error> {
        if range.start().is_nan() || range.end().is_nan() {
            return Err(Error("a bound of a float is not a number".into()));
        }
        let index = self.inner.declared_floats.vars.len() as u32;
        let value =
            self.inner.declared_floats.declare(&format!("float {index}"), Interval::new(*range.start(), *range.end()));
        self.inner.outputs.push(Output { name: String::new(), value, dimensions: Vec::new() });
        Ok(FloatVar(FloatTerm::Var { model: self.id, index }))
    }

    fn float(&mut self, term: FloatTerm) -> Result<Value, Error> {
        match term {
            FloatTerm::Constant(value) if value.is_finite() => Ok(self.inner.add_float(value)),
            FloatTerm::Constant(_) => Err(Error("a float constant must be finite".into())),
            FloatTerm::Var { model, index } if model == self.id => Ok(model::Kind::FloatVar(index).into()),
            FloatTerm::Var { .. } => Err(Error("a variable belongs to another model".into())),
        }
    }

    fn scalar(&self, term: Term) -> Result<Value, Error> {
        match term {
            Term::Int(value) => within_limit(value).map(Value::int),
            Term::Bool(value) => Ok(Value::bool(value)),
            Term::Var { model, value } if model == self.id => Ok(value),
            Term::Var { .. } => Err(Error("a variable belongs to another model".into())),
        }
    }

    fn lower(&mut self, argument: &Argument) -> Result<Value, Error> {
        match &argument.0 {
            Shape::Scalar(term) => self.scalar(*term),
            Shape::Float(term) => self.float(*term),
            Shape::Set(elements) => {
                Ok(self.inner.add_set(elements.iter().copied().map(within_limit).collect::<Result<_, _>>()?))
            }
            Shape::Array(elements) => {
                let values: Vec<Value> =
                    elements.iter().map(|element| self.lower(element)).collect::<Result<_, _>>()?;
                self.inner.add_array(&values).map_err(Error)
            }
        }
    }

    /// Posts a FlatZinc builtin, or a global, by name. `docs/rust.md` lists the globals' arguments.
    ///
    /// ```
    /// # let mut model = bosquet::Model::new();
    /// let (x, y) = (model.int_var(0..=9)?, model.int_var(0..=9)?);
    /// model.post("int_times", &[x.into(), y.into(), 12.into()])?;
    /// model.post("all_different", &[[x, y][..].into()])?;
    /// assert!(model.post("int_times", &[x.into()]).is_err());
    /// # Ok::<(), bosquet::Error>(())
    /// ```
    pub fn post(&mut self, name: &str, arguments: &[Argument]) -> Result<(), Error> {
        let values: Vec<Value> = arguments.iter().map(|argument| self.lower(argument)).collect::<Result<_, _>>()?;
        if is_float_builtin(name) {
            return post_float_builtin(&mut self.inner, name, &values).map_err(Error);
        }
        let global = format!("fzn_bosquet_{name}");
        self.inner
            .post(if model::forms_named(&global).is_empty() { name } else { &global }, &values, None)
            .map_err(Error)
    }

    /// Asks for solutions with ever smaller `objective`.
    pub fn minimize(&mut self, objective: IntVar) -> Result<(), Error> {
        self.set_objective(Objective::Minimize(self.scalar(objective.0)?));
        Ok(())
    }

    /// Asks for solutions with ever greater `objective`.
    pub fn maximize(&mut self, objective: IntVar) -> Result<(), Error> {
        self.set_objective(Objective::Maximize(self.scalar(objective.0)?));
        Ok(())
    }

    /// Asks for solutions with ever smaller `objective`.
    pub fn minimize_float(&mut self, objective: FloatVar) -> Result<(), Error> {
        self.float(objective.0).map(|objective| self.set_objective(Objective::Minimize(objective)))
    }

    /// Asks for solutions with ever greater `objective`.
    pub fn maximize_float(&mut self, objective: FloatVar) -> Result<(), Error> {
        self.float(objective.0).map(|objective| self.set_objective(Objective::Maximize(objective)))
    }

    fn set_objective(&mut self, objective: Objective) {
        self.inner.goal.objective = objective;
    }

    /// The model with its floats translated. That is done anew for each search, as more may be posted in between.
    fn translated(&self, options: &Options) -> Result<Cow<'_, model::Model>, Error> {
        let tolerance = options.float_tolerance.map_or(Ok(Tolerance::default()), Tolerance::new).map_err(Error)?;
        let mut inner = Cow::Borrowed(&self.inner);
        if inner.has_floats() {
            translate_floats(inner.to_mut(), tolerance).map_err(Error)?;
        }
        Ok(inner)
    }

    /// Has the search try these values first, in place of any given before. Those that conflict are passed over.
    pub fn warm_start(&mut self, values: &[(IntVar, i64)]) -> Result<(), Error> {
        let checked = |&(var, value): &(IntVar, i64)| Ok((self.scalar(var.0)?, within_limit(value)?));
        let mut values = values.iter().map(checked).collect::<Result<Vec<_>, Error>>()?;
        values.retain(|(var, _)| matches!(var.kind(), model::Kind::Var(_)));
        self.inner.goal.warm_start = values;
        Ok(())
    }

    /// Yields each solution (each better one, with an objective) to `on_solution`, on the calling
    /// thread, until it breaks.
    pub fn solve(
        &self,
        options: &Options,
        on_solution: impl FnMut(Solution) -> ControlFlow<()>,
    ) -> Result<Status, Error> {
        self.solve_assuming(&[], options, on_solution).map(|outcome| outcome.status)
    }

    /// [`Model::solve`] for the solutions in which all `assumptions` are true, with a core and statistics. The model
    /// stays as it is, and nothing that was learnt is kept for the next search.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// let mut model = bosquet::Model::new();
    /// let (a, b) = (model.bool_var(), model.bool_var());
    /// model.post("bool_not", &[a.into(), b.into()])?;
    /// let outcome = model.solve_assuming(&[a, b], &Default::default(), |_| ControlFlow::Continue(()))?;
    /// assert_eq!((outcome.status, outcome.core), (bosquet::Status::Unsatisfiable, vec![a, b]));
    /// # Ok::<(), bosquet::Error>(())
    /// ```
    pub fn solve_assuming(
        &self,
        assumptions: &[BoolVar],
        options: &Options,
        mut on_solution: impl FnMut(Solution) -> ControlFlow<()>,
    ) -> Result<Outcome, Error> {
        let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let mut inner = self.translated(options)?;
        // A core names each by its position, which no name from FlatZinc looks like.
        for (position, assumption) in assumptions.iter().enumerate() {
            inner.to_mut().goal.assumptions.push((self.scalar(assumption.0)?, position.to_string()));
        }
        let inner = &*inner;
        let settings = search::Options {
            all_solutions: true,
            free: true,
            threads: options.threads.max(1),
            seed: options.seed,
            ..Default::default()
        };
        let (sender, receiver) = mpsc::sync_channel(0);
        let pass_on = sender.clone();
        let shared = SharedState::new(move |found, _| {
            pass_on
                .send(ControlFlow::Continue(found.assignment.to_vec()))
                .map_or(ControlFlow::Break(()), ControlFlow::Continue)
        });
        let mut has_solution = false;
        let ending = std::thread::scope(|scope| {
            // Dropped on every way out, a panic included, which releases a waiting worker.
            let (receiver, _interrupt) = (receiver, InterruptOnDrop(&shared));
            let (shared, settings) = (&shared, &settings);
            scope.spawn(move || sender.send(ControlFlow::Break(crate::solve::solve(inner, settings, shared))).ok());
            loop {
                let remaining =
                    deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()));
                match if remaining.is_zero() {
                    Err(RecvTimeoutError::Timeout)
                } else {
                    receiver.recv_timeout(remaining.min(MEMORY_POLL))
                } {
                    Ok(ControlFlow::Break(ending)) => return ending,
                    Ok(ControlFlow::Continue(assignment)) => {
                        has_solution = true;
                        let floats = inner.all_floats(&assignment);
                        if on_solution(Solution { model: self.id, assignment, floats }).is_break() {
                            return Ok(Ending::Incomplete);
                        }
                    }
                    Err(RecvTimeoutError::Timeout)
                        if !remaining.is_zero() && !matches!(memory::pressure(0), Pressure::Spent(_)) => {}
                    Err(_) => return Ok(Ending::Incomplete),
                }
            }
        });
        let names = if let Ok(Ending::Core(names)) = &ending { &names[..] } else { &[] };
        let core = names.iter().filter_map(|name| assumptions.get(name.parse::<usize>().ok()?)).copied().collect();
        let progress = shared.progress();
        let status = match ending {
            Ok(Ending::Exhausted) if has_solution => Ok(Status::Complete),
            Ok(Ending::Exhausted | Ending::Core(_)) => Ok(Status::Unsatisfiable),
            Ok(Ending::Unbounded) => Ok(Status::Unbounded),
            Ok(Ending::Incomplete) => Ok(Status::Stopped),
            Err(Failure::Refused(cause)) => Err(Error(cause)),
            Err(Failure::Internal(cause)) => Err(Error(format!("internal error: {cause}"))),
        }?;
        let bound = if status == Status::Complete { progress.objective } else { progress.bound };
        let is_exact = inner.goal.scale.is_none() && inner.floats.continuous.is_none();
        let statistics = Statistics {
            nodes: progress.total(|worker| worker.engine.decisions),
            failures: progress.total(|worker| worker.engine.conflicts),
            restarts: progress.total(|worker| worker.restarts),
            propagations: progress.total(|worker| worker.engine.propagations),
            work: progress.total(|worker| worker.work),
            objective_bound: bound.filter(|_| is_exact && inner.rounding_doubt(progress.objective).is_none()),
        };
        Ok(Outcome { status, core, statistics })
    }
}

struct InterruptOnDrop<'a>(&'a SharedState<'a>);

impl Drop for InterruptOnDrop<'_> {
    fn drop(&mut self) {
        self.0.interrupt();
    }
}
