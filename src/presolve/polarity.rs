//! Makes a Boolean that nobody observes as true as it can be.
//!
//! A *lock* on a literal is a constraint that its becoming true could violate. With none, the literal
//! is fixed. If the only one is `b -> c`, `b -> x = v` or `b -> x <= v`, that becomes an equivalence,
//! and `b` needs no variable of its own.

use super::Problem;
use super::variables::Lit;
use crate::model::Value;
use crate::model::definitions::Relation;

/// Enough locks to leave a literal alone.
const MANY: u8 = 2;

impl Problem<'_> {
    /// By literal.
    fn count_locks(&self) -> Vec<u8> {
        let mut locks = vec![0; 2 * self.vars.count()];
        let mut lock = |lit: Lit, both_ways: bool| {
            if self.vars.is_bool(self.vars.view(lit.var()).var) {
                let lit = self.vars.resolve(lit);
                locks[lit.index()] = (locks[lit.index()] + 1).min(MANY);
                if both_ways {
                    (locks[lit.index()], locks[(!lit).index()]) = (MANY, MANY);
                }
            }
        };
        self.clauses.iter().flatten().for_each(|&lit| lock(!lit, false));
        for linear in &self.linears {
            lock(linear.condition, linear.equivalent);
            for &(weight, var) in &linear.terms {
                let view = self.vars.view(var);
                let rising = Lit::positive(view.var).negated_if((weight < 0) != (view.sign < 0));
                lock(rising, linear.equivalent || linear.relation != Relation::Le);
            }
        }
        let mut pin = |value: Value| {
            self.model.visit_vars(value, &mut |var| {
                let root = self.vars.view(var).var;
                lock(self.switches.get(&root).copied().unwrap_or(Lit::positive(root)), true);
            });
        };
        self.calls.iter().flat_map(|call| self.model.args(call).values).copied().for_each(&mut pin);
        self.model.visit_observed(&mut pin);
        lock(Lit::TRUE, true);
        locks
    }

    pub(super) fn raise_unlocked(&mut self) {
        let mut locks = self.count_locks();
        // A variable is moved by one rule only: raising both of its literals would over-constrain.
        let mut claim = |lit: Lit, expected: u8| {
            let is_free = locks[lit.index()] == expected;
            if is_free {
                (locks[lit.index()], locks[(!lit).index()]) = (MANY, MANY);
            }
            is_free
        };
        let vars = &self.vars;
        let roots = vars.ids().filter(|&var| vars.is_bool(var) && vars.view(var).var == var);
        let lits = roots.flat_map(|var| [!Lit::positive(var), Lit::positive(var)]);
        let mut equal: Vec<(Lit, Lit)> = lits.filter(|&lit| claim(lit, 0)).map(|lit| (lit, Lit::TRUE)).collect();
        for linear in self.linears.iter_mut().filter(|linear| linear.terms.len() == 1) {
            linear.equivalent |=
                !vars.is_bool(vars.view(linear.terms[0].1).var) && claim(vars.resolve(linear.condition), 1);
        }
        for clause in self.clauses.iter() {
            if let &[a, b] = clause
                && let [a, b] = [a, b].map(|lit| vars.resolve(lit))
                && a.var() != b.var()
                && (claim(!a, 1) || claim(!b, 1))
            {
                equal.push((!a, b));
            }
        }
        equal.into_iter().for_each(|(a, b)| self.vars.equate(a, b));
    }
}
