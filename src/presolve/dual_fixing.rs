//! Makes a Boolean that nobody observes as true as it can be.
//!
//! A literal with no lock is fixed. If its only lock is `b -> c`, `b -> x = v` or `b -> x <= v`, that
//! becomes an equivalence, and `b` needs no variable of its own.

use super::Problem;
use super::locks::MANY;
use super::variables::Lit;

impl Problem<'_> {
    pub(super) fn raise_unlocked(&mut self) {
        let mut locks = self.locks_beside_clauses();
        self.clauses.iter().flatten().for_each(|&lit| locks[self.vars.resolve(!lit).index()] += 1);
        // A variable is moved by one rule only: raising both of its literals would over-constrain.
        let mut claim = |lit: Lit, expected: u32| {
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
            {
                equal.extend([(!a, b), (!b, a)].into_iter().find(|pair| claim(pair.0, 1)));
            }
        }
        self.raise_debug_solution(&equal);
        equal.into_iter().for_each(|(a, b)| self.vars.equate(a, b));
        self.audit("dual fixing");
    }
}
