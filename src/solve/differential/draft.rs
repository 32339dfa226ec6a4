//! A random model in the making, written both as FlatZinc and as standard MiniZinc.
//!
//! Every variable has a planted value, and constraints are drawn so that those values satisfy them.

use std::fmt::{self, Display, Write};
use std::ops::RangeInclusive;

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Variable {
    number: usize,
    pub planted: i64,
    pub min: i64,
    pub max: i64,
}

impl Display for Variable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "v{}", self.number)
    }
}

pub fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

pub struct Draft {
    pub rng: Rng,
    /// The variables that later constraints may be on.
    pub ints: Vec<Variable>,
    pub bools: Vec<Variable>,
    /// The terms of the objective.
    pub costs: Vec<(i64, Variable)>,
    pub var_count: usize,
    declarations: String,
    flatzinc: String,
    minizinc: String,
}

impl Draft {
    pub fn new(seed: u64) -> Draft {
        let (ints, bools, costs) = Default::default();
        let [declarations, flatzinc, minizinc] = Default::default();
        Draft { rng: Rng::with_seed(seed), ints, bools, costs, var_count: 0, declarations, flatzinc, minizinc }
    }

    fn declare(&mut self, of: &str, range: RangeInclusive<i64>, planted: i64, is_output: bool) -> Variable {
        let var = Variable { number: self.var_count, planted, min: *range.start(), max: *range.end() };
        self.var_count += 1;
        writeln!(self.declarations, "var {of}: {var}{};", if is_output { " :: output_var" } else { "" }).unwrap();
        var
    }

    pub fn int(&mut self, range: RangeInclusive<i64>, planted: i64) -> Variable {
        let var = self.declare(&format!("{}..{}", range.start(), range.end()), range, planted, true);
        self.ints.push(var);
        var
    }

    pub fn ints(&mut self, range: RangeInclusive<i64>, planted: &[i64]) -> Vec<Variable> {
        planted.iter().map(|&value| self.int(range.clone(), value)).collect()
    }

    /// Half of the Booleans are not output, so that presolve may move them.
    pub fn bool(&mut self, planted: bool) -> Variable {
        let is_output = self.rng.bool();
        let var = self.declare("bool", 0..=1, planted.into(), is_output);
        self.bools.push(var);
        var
    }

    pub fn bools(&mut self, planted: impl IntoIterator<Item = bool>) -> Vec<Variable> {
        planted.into_iter().map(|value| self.bool(value)).collect()
    }

    pub fn as_int(&mut self, truth: Variable) -> Variable {
        let number = self.declare("0..1", 0..=1, truth.planted, false);
        self.builtin(format!("bool2int({truth},{number})"));
        number
    }

    /// `count` random numbers of the range.
    pub fn numbers(&mut self, count: usize, range: RangeInclusive<i64>) -> Vec<i64> {
        (0..count).map(|_| self.rng.i64(range.clone())).collect()
    }

    /// The numbers from 1 to `count`, in a random order.
    pub fn permutation(&mut self, count: usize) -> Vec<i64> {
        let mut numbers: Vec<i64> = (1..=count as i64).collect();
        self.rng.shuffle(&mut numbers);
        numbers
    }

    pub fn any_int(&mut self) -> Variable {
        self.ints[self.rng.usize(..self.ints.len())]
    }

    pub fn any_bool(&mut self) -> Variable {
        self.bools[self.rng.usize(..self.bools.len())]
    }

    pub fn builtin(&mut self, call: String) {
        self.global(call.clone(), call);
    }

    /// Posts a native constraint, and what it means in MiniZinc's standard library.
    pub fn global(&mut self, native: String, standard: String) {
        writeln!(self.flatzinc, "constraint {native};").unwrap();
        writeln!(self.minizinc, "constraint {standard};").unwrap();
    }

    /// A variable that equals the sum.
    pub fn total(&mut self, terms: &[(i64, Variable)]) -> Variable {
        let sum = |value: fn(i64, Variable) -> i64| terms.iter().map(|&(weight, x)| weight * value(weight, x)).sum();
        let min = sum(|weight, x| if weight > 0 { x.min } else { x.max });
        let total = self.int(min..=sum(|weight, x| if weight > 0 { x.max } else { x.min }), sum(|_, x| x.planted));
        let (weights, vars) = (terms.iter().map(|term| term.0), terms.iter().map(|term| term.1));
        self.builtin(format!("int_lin_eq({},{},0)", list(weights.chain([-1])), list(vars.chain([total]))));
        total
    }

    /// The FlatZinc, and the MiniZinc, which prints the objective alone.
    pub fn finish(self, annotation: &str, goal: &str, objective: Option<Variable>) -> (String, String) {
        let Draft { declarations, flatzinc, minizinc, .. } = self;
        let (plain, shown) = (declarations.replace(" :: output_var", ""), objective.map(|x| x.to_string()));
        let goal = format!("{goal} {}", shown.as_deref().unwrap_or(""));
        (
            format!("{declarations}{flatzinc}solve {annotation} {goal};\n"),
            format!(
                "include \"globals.mzn\";\n{plain}{minizinc}solve {goal};\noutput [show({})];\n",
                shown.unwrap_or("0".into())
            ),
        )
    }
}
