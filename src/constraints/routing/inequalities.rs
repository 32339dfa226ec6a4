//! The model's short linear constraints in one form, with the conditions under which they hold.

use hashbrown::HashMap;

use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::{Builder, Sum};
use crate::model::definitions::Arithmetic;
use crate::model::definitions::Relation;
use crate::presolve::Lit;

/// No step along a route is written with more variables.
const MOST_TERMS: usize = 6;
/// A condition that more atoms imply is not the condition of one arc.
const MOST_TRIGGERS: usize = 4;

/// `condition -> sum <= 0`.
pub struct Inequality {
    pub condition: Atom,
    pub sum: Sum,
}

/// `condition -> a + b + gap <= 0`, where `b` may be `Var::ZERO`.
#[derive(Clone, Copy)]
pub struct Difference {
    pub condition: Atom,
    pub vars: [Var; 2],
    pub gap: i128,
}

pub struct Inequalities {
    all: Vec<Inequality>,
    /// Those in which the variable has the weight 1, the unconditional ones first.
    containing: HashMap<Var, Vec<usize>>,
    /// The model's binary clauses, in both directions, as premise and conclusion.
    implications: Vec<(Atom, Atom)>,
}

impl Inequalities {
    pub fn new(builder: &mut Builder) -> Inequalities {
        let mut all = Vec::new();
        let mut add = |condition, sum| all.push(Inequality { condition, sum });
        for row in builder.structure.rows.iter().filter(|row| row.sum.terms.len() <= MOST_TERMS) {
            add(Atom::TRUE, row.sum.clone());
            if row.is_equation {
                add(Atom::TRUE, row.sum.negated());
            }
        }
        let problem = builder.problem;
        for call in problem.calls.iter().filter(|call| call.predicate == Arithmetic::IntMax) {
            let [a, b, greater] = [0, 1, 2].map(|k| builder.int(&problem.model.args(call), k));
            [a, b].into_iter().for_each(|x| add(Atom::TRUE, builder.sum([(1, x), (-1, greater)])));
        }
        let pairs = problem.clauses.iter().filter(|clause| clause.len() == 2);
        let pairs = pairs.map(|clause| (builder.literal(clause[0]), builder.literal(clause[1])));
        let implications: Vec<(Atom, Atom)> = pairs.flat_map(|(a, b)| [(!a, b), (!b, a)]).collect();
        let mut premises: HashMap<Atom, Vec<Atom>> = HashMap::new();
        implications.iter().for_each(|&(premise, conclusion)| premises.entry(conclusion).or_default().push(premise));
        let premises_of = |atom: Atom| {
            premises.get(&atom).filter(|atoms| atoms.len() <= MOST_TRIGGERS).into_iter().flatten().copied()
        };
        for linear in problem.linears.iter().filter(|linear| linear.condition != Lit::TRUE) {
            if !(2..=MOST_TERMS).contains(&linear.terms.len()) {
                continue;
            }
            let terms = linear.terms.iter().map(|&(weight, var)| Some((weight, builder.existing_int(var)?)));
            let Some(terms) = terms.collect::<Option<Vec<(i64, Int)>>>() else { continue };
            let (mut sum, holds) = (builder.sum(terms), builder.literal(linear.condition));
            sum.constant -= linear.right;
            let mut above = sum.negated();
            above.constant += 1;
            let cases = match (linear.relation, linear.equivalent) {
                (Relation::Le, false) => vec![(holds, sum)],
                (Relation::Le, true) => vec![(holds, sum), (!holds, above)],
                (Relation::Eq, _) => vec![(holds, sum.negated()), (holds, sum)],
                (Relation::Ne, true) => vec![(!holds, sum.negated()), (!holds, sum)],
                (Relation::Ne, false) => Vec::new(),
            };
            for (condition, sum) in cases {
                let further = premises_of(condition).flat_map(|premise| premises_of(premise).chain([premise]));
                further.chain([condition]).for_each(|condition| add(condition, sum.clone()));
            }
        }
        let mut containing: HashMap<Var, Vec<usize>> = HashMap::new();
        for (k, inequality) in all.iter().enumerate() {
            let units = inequality.sum.terms.iter().filter(|term| term.0 == 1);
            units.for_each(|term| containing.entry(term.1).or_default().push(k));
        }
        Inequalities { all, containing, implications }
    }

    /// Those that say `var >= the other terms`.
    pub fn raising(&self, var: Var) -> impl Iterator<Item = &Inequality> {
        self.containing.get(&-var).into_iter().flatten().map(|&k| &self.all[k])
    }

    /// Those on at most two integers. A Boolean with a large weight counts as a condition.
    pub fn differences(&self, bounds: &impl Bounds) -> Vec<Difference> {
        let is_boolean = |var: Var| bounds.ub(var.into()) - bounds.lb(var.into()) == 1;
        let mut found = Vec::new();
        let mut add = |condition, terms: &[(i64, Var)], gap| match *terms {
            [(1, a)] => found.push(Difference { condition, vars: [a, Var::ZERO], gap }),
            [(1, a), (1, b)] => found.push(Difference { condition, vars: [a, b], gap }),
            _ => {}
        };
        for Inequality { condition, sum } in &self.all {
            add(*condition, &sum.terms, sum.constant);
            if *condition == Atom::TRUE && sum.terms.len() <= 3 {
                for (k, &(weight, var)) in sum.terms.iter().enumerate().filter(|(_, term)| is_boolean(term.1)) {
                    let (high, mut others) = (bounds.ub(var.into()), sum.terms.clone());
                    others.remove(k);
                    add(var.at_least(high), &others, sum.constant + i128::from(weight) * i128::from(high));
                }
            }
        }
        for &(premise, conclusion) in self.implications.iter().filter(|pair| !is_boolean(pair.1.var)) {
            add(premise, &[(1, -conclusion.var)], conclusion.bound.into());
        }
        found
    }
}
