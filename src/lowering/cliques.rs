//! Fills the clique table from the linear constraints. `all_different` adds its own groups.

use hashbrown::HashSet;

use super::Builder;
use super::structure::Clique;
use crate::model::definitions::Relation;
use crate::presolve::{Linear, Lit, Variables};

impl Builder<'_> {
    /// The values of one integer come first, then the rows, then the clauses.
    pub fn find_cliques(&mut self) {
        let (vars, linears) = (&self.problem.vars, &self.problem.linears);
        let (mut value_literals, mut seen) = (Vec::new(), HashSet::new());
        for linear in linears.iter().filter(|linear| linear.equivalent && linear.relation == Relation::Eq) {
            if let [(1, var)] = linear.terms[..]
                && vars.view(var).var == var
                && i64::try_from(linear.right).is_ok_and(|value| vars.domain(var).contains(value))
                && seen.insert((var, linear.right))
            {
                value_literals.push((var, linear.condition));
            }
        }
        value_literals.sort_by_key(|&(var, _)| var);
        for values in value_literals.chunk_by(|a, b| a.0 == b.0) {
            let is_exhaustive = values.len() as u64 == vars.domain(values[0].0).len();
            self.structure
                .cliques
                .add(Clique { literals: values.iter().map(|value| value.1).collect(), is_exhaustive });
        }
        for linear in linears.iter().filter(|linear| linear.condition == Lit::TRUE) {
            if linear.relation != Relation::Ne {
                stated_clique(vars, linear).into_iter().for_each(|clique| self.structure.cliques.add(clique));
            } else if let [(a @ (1 | -1), x), (b @ (1 | -1), y)] = linear.terms[..]
                && let Ok(right) = i32::try_from(linear.right)
            {
                let (x, y) = (self.int_of(x.into()), self.int_of(y.into()));
                let pair = vec![if a > 0 { x } else { -x }, (if b > 0 { -y } else { y }) + right.into()];
                self.structure.cliques.add_distinct(pair);
            }
        }
        let cliques = &mut self.structure.cliques;
        for literals in
            self.problem.merged_cliques(|lit| [lit, !lit].iter().any(|&lit| cliques.first_with(lit).is_some()))
        {
            cliques.add(Clique { literals, is_exhaustive: false });
        }
    }
}

/// The clique that a row on three or more Booleans states. A pair would keep its literals from a larger one.
fn stated_clique(vars: &Variables, linear: &Linear) -> Option<Clique> {
    let is_count = linear.terms.iter().all(|&(weight, var)| weight.abs() == 1 && vars.is_bool(var));
    let negated = linear.terms.iter().filter(|term| term.0 < 0).count() as i128;
    (linear.terms.len() > 2 && is_count && linear.right + negated == 1).then(|| Clique {
        literals: linear.terms.iter().map(|&(weight, var)| Lit::positive(var).negated_if(weight < 0)).collect(),
        is_exhaustive: linear.relation == Relation::Eq,
    })
}
