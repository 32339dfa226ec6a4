//! Lowers a problem onto a new engine. The same problem always gives the same variables, so atoms
//! mean the same in every engine built from it.
//!
//! Nothing is propagated until the builder is finished: its bounds are those known so far.

mod cliques;
mod encoding;
mod heuristic;
mod knapsacks;
mod linear;
mod objective;
mod scopes;
pub mod structure;
mod symbols;
mod wide_row;

use fastrand::Rng;
use hashbrown::{HashMap, HashSet};

pub use encoding::Encoded;
pub use heuristic::{Assignment, HeuristicCall, PrimalHeuristic};
pub use knapsacks::Selection;
pub use objective::TwoValuedTerms;
pub use structure::{Row, Structure, Sum};

use crate::engine::{Atom, Bounds, Engine, Int, Propagator, Throttle, TrailedInt, TrailedVec, Var};
use crate::model::definitions::Relation;
use crate::model::{Args, IntSet, Objective, Value, VarId};
use crate::parameters::Parameters;
use crate::presolve::{Lit, Problem, View};

/// What stands for a root variable of the problem in the engine.
#[derive(Clone, Copy)]
enum Source {
    Int(Var),
    Atom(Atom),
    /// The greater of the variable's two values if the atom holds, and otherwise the lesser.
    Switch(Atom),
}

pub struct Builder<'a> {
    pub problem: &'a Problem<'a>,
    /// What to minimise; a maximised objective is negated.
    pub objective: Option<Int>,
    pub structure: Structure,
    /// Free search gives each of them turns.
    pub heuristics: Vec<Box<dyn PrimalHeuristic>>,
    pub engine: Engine,
    /// Heuristics fork their generators from this one. No variable may depend on it.
    pub rng: Rng,
    sources: Vec<Source>,
    /// By root variable of the problem.
    symbols: Vec<bool>,
    /// The variables with gaps in their domains, by positive variable.
    gapped: HashMap<Var, IntSet>,
    pub flags: HashMap<(Var, i64), Var>,
    /// The positive variables that have an atom for every value.
    encoded: HashSet<Var>,
    /// The 0/1 variables made for atoms that were needed as integers.
    pub indicators: HashMap<Atom, Var>,
    pub cell_indices: HashMap<[Int; 4], Int>,
    /// Set when a constraint cannot be represented; the model is then refused.
    pub refusal: Option<String>,
}

/// Reads the model's variables from an engine.
pub struct Mapping {
    sources: Vec<Source>,
}

impl Bounds for Builder<'_> {
    fn bound(&self, var: Var) -> i64 {
        self.engine.bound(var)
    }
}

impl<'a> Builder<'a> {
    /// Makes the variables, and posts nothing yet.
    pub fn new(problem: &'a Problem<'a>, seed: u64) -> Builder<'a> {
        let mut builder = Builder {
            problem,
            objective: None,
            structure: Structure::default(),
            heuristics: Vec::new(),
            engine: Engine::new(problem.parameters.clone()),
            rng: Rng::with_seed(seed),
            sources: vec![Source::Int(Var::ZERO); problem.vars.count()],
            symbols: symbols::find_symbols(problem),
            gapped: HashMap::new(),
            flags: HashMap::new(),
            encoded: HashSet::new(),
            indicators: HashMap::new(),
            cell_indices: HashMap::new(),
            refusal: None,
        };
        if problem.vars.infeasible {
            builder.clause(&[]);
            return builder;
        }
        builder.make_variables();
        builder.objective = match problem.model.goal.objective {
            Objective::Satisfy => None,
            Objective::Minimize(value) => Some(builder.int_of(value)),
            Objective::Maximize(value) => Some(-builder.int_of(value)),
        };
        builder
    }

    /// A Boolean that is equivalent to a bound or a value of an integer becomes that atom.
    fn make_variables(&mut self) {
        let (vars, switches) = (&self.problem.vars, &self.problem.switches);
        let mut is_defined = vec![false; vars.count()];
        let mut definitions = Vec::new();
        for linear in self.problem.linears.iter().filter(|linear| linear.equivalent && linear.relation != Relation::Ne)
        {
            let defined = vars.resolve(linear.condition);
            if let [(weight @ (1 | -1), var)] = linear.terms[..]
                && !vars.is_bool(vars.view(var).var)
                && defined.var() != VarId::ZERO
                && !std::mem::replace(&mut is_defined[defined.var().index()], true)
            {
                definitions.push((defined, weight, var, linear));
            }
        }
        for var in vars
            .ids()
            .skip(1)
            .filter(|&var| vars.view(var).var == var && !is_defined[var.index()] && !switches.contains_key(&var))
        {
            self.sources[var.index()] = Source::Int(self.new_int_in(vars.domain(var)).var);
        }
        for (defined, weight, var, linear) in definitions {
            let x = self.int_of(var.into());
            let x = if weight > 0 { x } else { -x };
            let value = linear.right.clamp((-IntSet::INFINITY).into(), IntSet::INFINITY.into()) as i64;
            let atom = if linear.relation == Relation::Le { x.at_most(value) } else { self.equals(x, value) };
            self.sources[defined.var().index()] = Source::Atom(if defined.is_negated() { !atom } else { atom });
        }
        for (var, &switch) in switches {
            self.sources[var.index()] = Source::Switch(self.literal(switch));
        }
    }

    pub fn parameters(&self) -> &'a Parameters {
        &self.problem.parameters
    }

    pub fn finish(mut self) -> (Engine, Mapping) {
        self.install_domains();
        self.engine.finish_posting();
        (self.engine, Mapping { sources: self.sources })
    }

    fn view_int(&mut self, view: View) -> Int {
        let x = match self.sources[view.var.index()] {
            Source::Int(var) => var.into(),
            Source::Atom(atom) => self.as_int(atom),
            Source::Switch(atom) => {
                let x = self.new_int_in(self.problem.vars.domain(view.var));
                self.equivalent(atom, x.at_least(self.ub(x)));
                self.sources[view.var.index()] = Source::Int(x.var);
                x
            }
        };
        (if view.sign > 0 { x } else { -x }) + view.offset
    }

    /// An integer or Boolean of the model, as an integer.
    pub fn int_of(&mut self, value: Value) -> Int {
        self.view_int(self.problem.vars.view_of(value))
    }

    /// Whether the model asks for the very value of this integer, and not only for its bounds.
    pub fn is_symbol(&self, value: Value) -> bool {
        self.symbols[self.problem.vars.view_of(value).var.index()]
    }

    /// A variable of the model as an integer, unless it is only an atom.
    pub fn existing_int(&self, var: VarId) -> Option<Int> {
        let view = self.problem.vars.view(var);
        let Source::Int(root) = self.sources[view.var.index()] else { return None };
        Some(Int { var: if view.sign > 0 { root } else { -root }, offset: view.offset })
    }

    /// The atom that gives a root variable with two values the greater one.
    pub fn switch_of(&self, root: VarId) -> Atom {
        match self.sources[root.index()] {
            Source::Int(var) => var.at_least(self.problem.vars.domain(root).max()),
            Source::Atom(atom) | Source::Switch(atom) => atom,
        }
    }

    /// A Boolean of the model.
    pub fn atom_of(&self, value: Value) -> Atom {
        self.literal(Lit::of(value))
    }

    pub fn literal(&self, lit: Lit) -> Atom {
        literal(self.problem, &self.sources, lit)
    }

    /// Argument `k`, of type `IntVar`.
    pub fn int(&mut self, args: &Args, k: usize) -> Int {
        self.int_of(args.values[k])
    }

    pub fn ints(&mut self, args: &Args, k: usize) -> Vec<Int> {
        args.array(k).iter().map(|&value| self.int_of(value)).collect()
    }

    /// Argument `k`, of type `BoolVar`. It may be any atom: a constant, or a bound of an integer.
    pub fn atom(&self, args: &Args, k: usize) -> Atom {
        self.atom_of(args.values[k])
    }

    pub fn atoms(&self, args: &Args, k: usize) -> Vec<Atom> {
        args.array(k).iter().map(|&value| self.atom_of(value)).collect()
    }

    /// A new integer in `min..=max`. An empty range makes the problem infeasible.
    pub fn new_int(&mut self, min: i64, max: i64) -> Int {
        if min > max {
            self.clause(&[]);
        }
        if min >= max { Int::constant(min) } else { self.engine.new_var(min, max).into() }
    }

    pub fn new_int_in(&mut self, domain: &IntSet) -> Int {
        let x = self.new_int(domain.min(), domain.max());
        if !domain.is_range() {
            self.gapped.insert(x.var, domain.clone());
        }
        x
    }

    pub fn new_bool(&mut self) -> Atom {
        self.engine.new_var(0, 1).at_least(1)
    }

    pub fn new_trailed_int(&mut self, value: i64) -> TrailedInt {
        self.engine.new_trailed_int(value)
    }

    pub fn new_trailed_vec<T>(&mut self) -> TrailedVec<T> {
        TrailedVec::new(self.new_trailed_int(0))
    }

    /// An integer that is 1 when `atom` holds, and 0 otherwise.
    pub fn as_int(&mut self, atom: Atom) -> Int {
        if !self.is_open(atom) {
            return Int::constant(self.is_true(atom).into());
        }
        let x = Int::from(atom.var);
        if self.ub(x) - self.lb(x) == 1 {
            return x + -self.lb(x);
        }
        if atom.var.is_negated() {
            return -self.as_int(!atom) + 1;
        }
        if let Some(&indicator) = self.indicators.get(&atom) {
            return indicator.into();
        }
        let indicator = self.new_bool();
        self.equivalent(indicator, atom);
        self.indicators.insert(atom, indicator.var);
        indicator.var.into()
    }

    /// Whether a contradiction is known. A failed `restrict` leaves the old domain in place, so ask
    /// this before using values as indices.
    pub fn is_infeasible(&self) -> bool {
        self.engine.is_infeasible()
    }

    /// At least one of `atoms` holds.
    pub fn clause(&mut self, atoms: &[Atom]) {
        self.engine.add_clause(atoms);
    }

    pub fn fact(&mut self, atom: Atom) {
        self.clause(&[atom]);
    }

    pub fn implies(&mut self, premise: Atom, conclusion: Atom) {
        self.clause(&[!premise, conclusion]);
    }

    pub fn equivalent(&mut self, a: Atom, b: Atom) {
        self.implies(a, b);
        self.implies(b, a);
    }

    /// An atom that is equivalent to the disjunction of `atoms`.
    pub fn any_of(&mut self, atoms: &[Atom]) -> Atom {
        let mut open: Vec<Atom> = atoms.iter().copied().filter(|&atom| !self.is_false(atom)).collect();
        match open[..] {
            _ if open.iter().any(|&atom| self.is_true(atom)) => Atom::TRUE,
            [] => Atom::FALSE,
            [only] => only,
            _ => {
                let any = self.new_bool();
                open.iter().for_each(|&atom| self.implies(atom, any));
                open.push(!any);
                self.clause(&open);
                any
            }
        }
    }

    pub fn all_of(&mut self, atoms: &[Atom]) -> Atom {
        !self.any_of(&atoms.iter().map(|&atom| !atom).collect::<Vec<_>>())
    }

    pub fn add_heuristic(&mut self, heuristic: impl PrimalHeuristic + 'static) {
        self.heuristics.push(Box::new(heuristic));
    }

    pub fn add(&mut self, propagator: impl Propagator + 'static) {
        self.engine.add_propagator(Box::new(propagator));
    }

    /// Adds a propagator that runs only as often as it pays. Something else must enforce its constraint, and it
    /// must not rely on tags, as a skipped run drops them.
    pub fn add_throttled(&mut self, propagator: impl Propagator + 'static, throttle: Throttle) {
        self.add(propagator);
        self.engine.throttle_last_propagator(throttle);
    }
}

fn literal(problem: &Problem, sources: &[Source], lit: Lit) -> Atom {
    let lit = problem.vars.resolve(lit);
    let atom = match sources[lit.var().index()] {
        Source::Int(Var::ZERO) => Atom::FALSE,
        Source::Int(var) => var.at_least(1),
        Source::Atom(atom) | Source::Switch(atom) => atom,
    };
    if lit.is_negated() { !atom } else { atom }
}

impl Mapping {
    pub fn literal(&self, problem: &Problem, lit: Lit) -> Atom {
        literal(problem, &self.sources, lit)
    }

    /// The engine's variable for a root variable, or else the atom that gives it the greater of its two values.
    pub fn root(&self, root: VarId) -> Result<Var, Atom> {
        match self.sources[root.index()] {
            Source::Int(var) => Ok(var),
            Source::Atom(atom) | Source::Switch(atom) => Err(atom),
        }
    }

    /// The value of each variable of the model. Every variable of the engine must be fixed.
    pub fn assignment(&self, problem: &Problem, bounds: &impl Bounds) -> Vec<i64> {
        let vars = &problem.vars;
        let root_value = |(root, &source): (VarId, &Source)| match source {
            Source::Int(var) => bounds.bound(var),
            Source::Atom(atom) => bounds.is_true(atom).into(),
            Source::Switch(atom) if bounds.is_true(atom) => vars.domain(root).max(),
            Source::Switch(_) => vars.domain(root).min(),
        };
        let mut roots: Vec<i64> = vars.ids().zip(&self.sources).map(root_value).collect();
        problem.repair(&mut roots);
        problem.model.var_ids().map(|var| vars.view(var).value(&roots)).collect()
    }

    /// Atoms that give the problem's variables these values.
    pub fn atoms_of(&self, problem: &Problem, values: &[i64]) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for (root, (&source, &value)) in problem.vars.ids().zip(self.sources.iter().zip(values)) {
            match source {
                Source::Int(Var::ZERO) => {}
                Source::Int(var) => atoms.extend([var.at_least(value), var.at_most(value)]),
                Source::Atom(atom) | Source::Switch(atom) => {
                    atoms.push(if value == problem.vars.domain(root).max() { atom } else { !atom })
                }
            }
        }
        atoms
    }

    /// Appends the atoms that give a fixed variable of the model its value.
    pub fn fixing_atoms(&self, problem: &Problem, bounds: &impl Bounds, var: VarId, out: &mut Vec<Atom>) {
        match self.sources[problem.vars.view(var).var.index()] {
            Source::Int(var) => out.extend([bounds.lb_atom(var.into()), bounds.ub_atom(var.into())]),
            Source::Atom(atom) | Source::Switch(atom) => out.push(if bounds.is_true(atom) { atom } else { !atom }),
        }
    }
}
