//! The one property harness. A test draws small domains and posts predicates; their definitions in
//! `model::definitions` are the oracle. For each seed the harness checks that
//!
//! 1. the solutions equal those of enumeration, with learning and without;
//! 2. every explanation, at every strength that analysis could ask for and long after its
//!    inference, was true at the time and holds in every solution;
//! 3. the claimed consistency is reached at every fixpoint of random dives;
//! 4. over all seeds, each expected propagator was posted, and pruned or failed.
//!
//! `BOSQUET_SEEDS=n` multiplies the number of cases by `n`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use fastrand::Rng;

use super::lower;
use crate::engine::{Atom, Bounds, Engine, Int, Reason, Var};
use crate::lowering::Mapping;
use crate::model::{IntSet, Model, Objective, Output, Value};
use crate::parameters::Parameters;
use crate::presolve::Problem;

/// Enumeration refuses a case with more assignments than this.
const MOST_ASSIGNMENTS: u64 = 2_000_000;
const DIVES: usize = 12;

/// One random model under construction.
pub struct Case {
    pub rng: Rng,
    pub model: Model,
    /// Variables whose every value, or (if false) whose two bounds, must have a solution.
    claims: Vec<(Value, bool)>,
    description: Vec<String>,
    expected_propagators: Vec<&'static str>,
    /// They start as the defaults.
    pub parameters: Parameters,
}

impl Case {
    pub fn new(seed: u64) -> Case {
        Case {
            rng: Rng::with_seed(seed),
            model: Model::default(),
            claims: Vec::new(),
            description: Vec::new(),
            expected_propagators: Vec::new(),
            parameters: Parameters::default(),
        }
    }

    /// Every variable is output, so that presolve keeps all solutions.
    pub fn observe(&mut self, value: Value) -> Value {
        self.model.outputs.push(Output { name: String::new(), value, dimensions: Vec::new() });
        value
    }

    pub fn var_in(&mut self, domain: IntSet) -> Value {
        self.description.push(format!("variable {} in {domain}", self.model.domains.len()));
        let var = self.model.new_int(domain);
        self.observe(var.into())
    }

    /// A variable over a random, non-empty subset of `range`.
    pub fn var(&mut self, range: RangeInclusive<i64>) -> Value {
        let (kept, density) = (self.rng.i64(range.clone()), self.rng.u32(3..=10));
        let domain = range.filter(|&value| value == kept || self.rng.u32(..10) < density).collect();
        self.var_in(domain)
    }

    /// A variable over a random interval of `range`, often all of it.
    pub fn interval(&mut self, range: RangeInclusive<i64>) -> Value {
        let (a, b) = if self.rng.u32(..3) == 0 {
            (*range.start(), *range.end())
        } else {
            (self.rng.i64(range.clone()), self.rng.i64(range))
        };
        self.var_in(IntSet::range(a.min(b), a.max(b)))
    }

    /// `n` distinct variables.
    pub fn vars(&mut self, n: usize, range: RangeInclusive<i64>) -> Vec<Value> {
        (0..n).map(|_| self.var(range.clone())).collect()
    }

    pub fn bool(&mut self) -> Value {
        let var = self.model.new_bool();
        self.observe(var.into())
    }

    /// `n` distinct Booleans, a few of them constants.
    pub fn bools(&mut self, n: usize) -> Vec<Value> {
        (0..n).map(|_| if self.rng.u32(..8) == 0 { Value::bool(self.rng.bool()) } else { self.bool() }).collect()
    }

    /// `n` integers, with repeats and constants among them.
    pub fn mixed_vars(&mut self, n: usize, range: RangeInclusive<i64>) -> Vec<Value> {
        let mut values: Vec<Value> = Vec::new();
        for k in 0..n {
            values.push(match self.rng.u32(..8) {
                0 => Value::int(self.rng.i64(range.clone())),
                1 if k > 0 => values[self.rng.usize(..k)],
                _ => self.var(range.clone()),
            });
        }
        values
    }

    /// `n` Booleans, with repeats, negations, constants and bounds of one integer among them.
    pub fn mixed_bools(&mut self, n: usize) -> Vec<Value> {
        let mut values = self.bools(n);
        let shared = (n > 0 && self.rng.u32(..4) == 0).then(|| self.var_in(IntSet::range(0, 2)));
        for k in 0..n {
            match (self.rng.u32(..10), shared) {
                (0, _) if k > 0 => values[k] = values[self.rng.usize(..k)],
                (1, _) if k > 0 => {
                    let other = values[self.rng.usize(..k)];
                    self.post("bool_not", &[values[k], other]);
                }
                (2..5, Some(shared)) => {
                    let bound = Value::int(self.rng.i64(0..2));
                    self.post("int_le_reif", &[shared, bound, values[k]]);
                }
                _ => {}
            }
        }
        values
    }

    pub fn array(&mut self, values: &[Value]) -> Value {
        self.model.add_array(values).unwrap()
    }

    pub fn mixed_array(&mut self, n: usize, range: RangeInclusive<i64>) -> Value {
        let values = self.mixed_vars(n, range);
        self.array(&values)
    }

    /// Variables in `range`: either distinct, with domain consistency claimed, or mixed.
    pub fn word(&mut self, n: usize, range: RangeInclusive<i64>) -> Value {
        if self.rng.bool() {
            return self.mixed_array(n, range);
        }
        let xs = self.vars(n, range);
        self.claim_domain(&xs);
        self.array(&xs)
    }

    pub fn constants(&mut self, values: &[i64]) -> Value {
        self.array(&values.iter().map(|&value| Value::int(value)).collect::<Vec<_>>())
    }

    pub fn set(&mut self, elements: impl IntoIterator<Item = i64>) -> Value {
        self.model.add_set(elements.into_iter().collect())
    }

    pub fn post(&mut self, name: &str, arguments: &[Value]) {
        self.post_with(name, arguments, None);
    }

    /// Posts with an annotation such as `domain`.
    pub fn post_with(&mut self, name: &str, arguments: &[Value], strength: Option<&str>) {
        let shown: Vec<String> = arguments.iter().map(|&value| self.show(value)).collect();
        self.description.push(format!("{name}({}) {}", shown.join(", "), strength.unwrap_or("")));
        self.model.post(name, arguments, strength).unwrap();
    }

    fn show(&self, value: Value) -> String {
        use crate::model::Kind;
        match value.kind() {
            Kind::Array { .. } => format!(
                "[{}]",
                self.model.elements(value).iter().map(|&value| self.show(value)).collect::<Vec<_>>().join(" ")
            ),
            Kind::Set(_) => self.model.constant_set(value).to_string(),
            Kind::Var(var) => format!("v{}", var.0),
            Kind::Int(value) => value.to_string(),
            other => format!("{other:?}"),
        }
    }

    pub fn describe(&self) -> String {
        self.description.join("\n")
    }

    /// Claims that every value left to these variables is part of a solution.
    pub fn claim_domain(&mut self, vars: &[Value]) {
        self.claims.extend(vars.iter().map(|&var| (var, true)));
    }

    /// Claims that both bounds of these variables are part of a solution. Dives then move only their
    /// bounds, so give them intervals.
    pub fn claim_bounds(&mut self, vars: &[Value]) {
        self.claims.extend(vars.iter().map(|&var| (var, false)));
    }

    /// Gives half of the cases a random table. Thresholds may then weaken the filtering, so claim no consistency.
    pub fn draw_parameters(&mut self) {
        if self.rng.bool() {
            self.parameters = Parameters::drawn(&mut self.rng);
        }
    }

    /// Claims that, in some case of the test, the propagator with this `name()` is posted and then prunes or fails.
    pub fn expects(&mut self, name: &'static str) {
        self.expected_propagators.push(name);
    }

    /// With an objective, the engine must keep every solution without dominance, and an optimal one with it.
    pub fn minimize(&mut self, objective: Value) {
        self.description.push(format!("minimize {}", self.show(objective)));
        self.model.goal.objective = Objective::Minimize(objective);
    }

    /// Every solution, by the definitions alone.
    pub fn enumerate(&self) -> BTreeSet<Vec<i64>> {
        let model = &self.model;
        let domains: Vec<Vec<i64>> = model.domains.iter().map(|domain| domain.iter().collect()).collect();
        let count = domains.iter().fold(1u64, |count, domain| count.saturating_mul(domain.len() as u64));
        assert!(count <= MOST_ASSIGNMENTS, "{count} assignments are too many to enumerate");
        let mut solutions = BTreeSet::new();
        let mut assignment = vec![0; domains.len()];
        for mut number in 0..count as usize {
            for (value, domain) in assignment.iter_mut().zip(&domains) {
                *value = domain[number % domain.len()];
                number /= domain.len();
            }
            if model.constraints.iter().all(|constraint| model.holds(constraint, &assignment)) {
                solutions.insert(assignment.clone());
            }
        }
        solutions
    }
}

/// Names the failing case when a check, or the code under test, panics.
pub struct FailingCase(pub String);

impl Drop for FailingCase {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in the case with {}", self.0);
        }
    }
}

pub fn seeds(cases: u64) -> std::ops::Range<u64> {
    0..cases * std::env::var("BOSQUET_SEEDS").map_or(1, |factor| factor.parse().expect("BOSQUET_SEEDS is a number"))
}

/// Runs `cases` seeded cases drawn by `draw`. At least one in twenty must have a solution.
pub fn check(cases: u64, draw: impl Fn(&mut Case)) {
    let mut solvable = 0;
    let (mut expected_propagators, mut inferences) = (BTreeSet::<&str>::new(), Inferences::new());
    for seed in seeds(cases) {
        let mut case = Case::new(seed);
        draw(&mut case);
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let expected = case.enumerate();
        solvable += u64::from(!expected.is_empty());
        expected_propagators.extend(&case.expected_propagators);
        let mut rng = Rng::with_seed(seed);
        if case.parameters.dominance && matches!(case.model.goal.objective, Objective::Minimize(_)) {
            let problem = Problem::new(&case.model, &case.parameters.clone().into(), true).unwrap();
            let (mut engine, mapping) = lower(&problem, seed).finish();
            compare(&case, &problem, &mapping, &all_points(&mut engine, true, &mut rng), &expected);
            case.parameters.dominance = false;
        }
        check_case(&case, &expected, &mut rng, &mut inferences);
    }
    for name in expected_propagators {
        let count = inferences.get(name).unwrap_or_else(|| panic!("`{name}` was never posted: {inferences:?}"));
        assert!(*count > 0, "`{name}` never pruned or failed: {inferences:?}");
    }
    assert!(solvable * 20 >= seeds(cases).end, "only {solvable} cases had a solution");
}

/// The value of every variable of an engine.
struct Point(Vec<i64>);

impl Bounds for Point {
    fn bound(&self, var: Var) -> i64 {
        if var.is_negated() { -self.0[var.number()] } else { self.0[var.number()] }
    }
}

/// How often each kind of propagator pruned or failed.
type Inferences = BTreeMap<&'static str, u64>;

fn check_case(case: &Case, expected: &BTreeSet<Vec<i64>>, rng: &mut Rng, inferences: &mut Inferences) {
    let problem = Problem::new(&case.model, &case.parameters.clone().into(), true).unwrap();
    let seed = rng.u64(..);
    let build = || {
        let mut builder = lower(&problem, seed);
        assert_eq!(builder.refusal, None);
        let claimed: Vec<(Int, IntSet, bool)> = case
            .claims
            .iter()
            .map(|&(var, whole)| (builder.int_of(var), whole))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|(x, whole)| (x, builder.domain(x), whole))
            .collect();
        let (engine, mapping) = builder.finish();
        (engine, mapping, claimed)
    };
    let (mut engine, mapping, _) = build();
    let points = all_points(&mut engine, false, rng);
    for (name, effort) in engine.profile() {
        *inferences.entry(name).or_default() += effort.prunings + effort.conflicts;
    }
    engine.counts().iter().for_each(|(&name, count)| *inferences.entry(name).or_default() += count);
    compare(case, &problem, &mapping, &points, expected);
    compare(case, &problem, &mapping, &all_points(&mut build().0, true, rng), expected);
    let (mut engine, _, claimed) = build();
    if engine.propagate().is_ok() {
        for dive in 0..DIVES {
            run_dive(&mut engine, &points, if dive % 3 == 0 { &[] } else { &claimed }, rng);
            engine.backjump(0);
        }
    }
}

fn compare(case: &Case, problem: &Problem, mapping: &Mapping, points: &[Point], expected: &BTreeSet<Vec<i64>>) {
    let found: BTreeSet<Vec<i64>> = points.iter().map(|point| mapping.assignment(problem, point)).collect();
    assert_eq!(found.difference(expected).next(), None, "the engine accepts this assignment, which is no solution");
    if let (Objective::Minimize(objective), true) = (case.model.goal.objective, problem.parameters.dominance) {
        let (var, offset) = objective.term();
        let best =
            |solutions: &BTreeSet<Vec<i64>>| solutions.iter().map(|solution| solution[var.index()] + offset).min();
        assert_eq!(best(&found), best(expected), "the engine loses the optimum");
    } else {
        assert_eq!(expected.difference(&found).next(), None, "the engine loses this solution");
    }
}

/// A random open atom: a bound, on any variable or on one of `claimed`, or a value of the latter.
fn random_decision(engine: &Engine, claimed: &[(Int, IntSet, bool)], rng: &mut Rng) -> Option<Atom> {
    let (x, by_value) = if claimed.is_empty() {
        let count = engine.domains().var_count();
        let first = rng.usize(..count);
        (
            (first..count)
                .chain(0..first)
                .map(|number| Int::from(Var::from_number(number)))
                .find(|&x| !engine.is_fixed(x))?,
            false,
        )
    } else {
        rng.choice(
            claimed
                .iter()
                .filter(|claim| !engine.is_fixed(claim.0))
                .map(|claim| (claim.0, claim.2))
                .collect::<Vec<_>>(),
        )?
    };
    let value = rng.i64(engine.lb(x) + 1..=engine.ub(x));
    let atom =
        engine.values().flag(x, value).filter(|&flag| by_value && engine.is_open(flag)).unwrap_or(x.at_least(value));
    Some(if rng.bool() { atom } else { !atom })
}

/// Every full assignment that the engine accepts. Without learning, no explanation is involved.
fn all_points(engine: &mut Engine, learning: bool, rng: &mut Rng) -> Vec<Point> {
    engine.learning = learning;
    let mut points = Vec::new();
    loop {
        let progress = if engine.propagate().is_err() {
            engine.resolve_conflict()
        } else if let Some(atom) =
            engine.hinted_decision().filter(|_| rng.bool()).or_else(|| random_decision(engine, &[], rng))
        {
            engine.decide(atom);
            Ok(())
        } else {
            assert!(points.len() < MOST_ASSIGNMENTS as usize, "the engine has too many free variables to enumerate");
            points.push(Point(
                (0..engine.domains().var_count()).map(|number| engine.bound(Var::from_number(number))).collect(),
            ));
            if learning {
                engine.forbid(&(1..=engine.level()).map(|level| engine.domains().decision(level)).collect::<Vec<_>>())
            } else {
                engine.resolve_conflict()
            }
        };
        if progress.is_err() {
            return points;
        }
    }
}

fn run_dive(engine: &mut Engine, points: &[Point], claimed: &[(Int, IntSet, bool)], rng: &mut Rng) {
    let mut undone = 0;
    loop {
        check_consistency(engine, points, claimed);
        let decision = random_decision(engine, claimed, rng);
        let failed = decision.is_some_and(|atom| {
            engine.decide(atom);
            engine.propagate().is_err()
        });
        if failed {
            let mut conflict = Vec::new();
            engine.explain_conflict(&mut conflict);
            assert!(conflict.iter().all(|&atom| engine.is_true(atom)), "the conflict {conflict:?} is not true");
            assert_implies(points, &conflict, Atom::FALSE, "a conflict");
        }
        if failed || decision.is_none() {
            check_explanations(engine, points);
            undone += 1;
            if undone == 2 || engine.level() == 0 {
                return;
            }
            engine.backjump(rng.usize(..engine.level()));
        }
    }
}

fn assert_implies(points: &[Point], reason: &[Atom], conclusion: Atom, what: &str) {
    if let Some(point) =
        points.iter().find(|point| !point.is_true(conclusion) && reason.iter().all(|&atom| point.is_true(atom)))
    {
        panic!(
            "{what}: {reason:?} does not imply {conclusion:?}, as the solution {:?} shows (a signed Var(n) is entry n / 2)",
            point.0
        );
    }
}

fn check_explanations(engine: &mut Engine, points: &[Point]) {
    for position in 0..engine.domains().trail().len() {
        let event = engine.domains().trail()[position];
        if matches!(event.reason, Reason::None) {
            continue;
        }
        for bound in BTreeSet::from([event.old + 1, (event.old + 1).midpoint(event.new), event.new]) {
            let mut reason = Vec::new();
            engine.explain_event(position, bound, &mut reason);
            let past = engine.domains().before(position);
            assert!(reason.iter().all(|&atom| past.is_true(atom)), "{reason:?} was not true before {event:?}");
            assert_implies(points, &reason, event.var.at_least(bound), &format!("{event:?}"));
        }
    }
}

fn check_consistency(engine: &Engine, points: &[Point], claimed: &[(Int, IntSet, bool)]) {
    let decisions: Vec<Atom> = (1..=engine.level()).map(|level| engine.domains().decision(level)).collect();
    let alive: Vec<&Point> = points.iter().filter(|point| decisions.iter().all(|&atom| point.is_true(atom))).collect();
    for &(x, ref domain, whole) in claimed {
        let (lb, ub) = (engine.lb(x), engine.ub(x));
        let is_left = |&value: &i64| {
            (lb..=ub).contains(&value) && engine.values().flag(x, value).is_none_or(|flag| !engine.is_false(flag))
        };
        let values: Vec<i64> = if whole { domain.iter().filter(is_left).collect() } else { vec![lb, ub] };
        for value in values {
            assert!(
                alive.iter().any(|point| point.lb(x) == value),
                "{x:?} keeps the value {value} without a solution, after {decisions:?}"
            );
        }
    }
}
