//! The clique table: literals of which at most one holds, and integers that all differ.

use std::cell::OnceCell;

use hashbrown::HashMap;

use crate::engine::{Int, Var};
use crate::presolve::Lit;

/// At most one of the literals holds.
pub struct Clique {
    pub literals: Vec<Lit>,
    /// Whether one must.
    pub is_exhaustive: bool,
}

#[derive(Default)]
pub struct CliqueTable {
    pub at_most_one: Vec<Clique>,
    first_cliques: HashMap<Lit, usize>,
    distinct: Vec<Vec<Int>>,
    /// For each signed variable: the groups of `distinct`, or their negated images, that hold it, and at what offset.
    places: OnceCell<HashMap<Var, Vec<(usize, i64)>>>,
}

impl CliqueTable {
    pub fn add(&mut self, clique: Clique) {
        clique.literals.iter().for_each(|&lit| _ = self.first_cliques.entry(lit).or_insert(self.at_most_one.len()));
        self.at_most_one.push(clique);
    }

    /// The first clique that holds `lit`. These partition the literals.
    pub fn first_with(&self, lit: Lit) -> Option<usize> {
        self.first_cliques.get(&lit).copied()
    }

    pub fn add_distinct(&mut self, xs: Vec<Int>) {
        self.distinct.push(xs);
        self.places.take();
    }

    /// Groups of two or more positions in `xs`, which has no repeats, whose values all differ.
    pub fn distinct_among(&self, xs: &[Int]) -> Vec<Vec<usize>> {
        let places = self.places.get_or_init(|| {
            let mut places: HashMap<Var, Vec<(usize, i64)>> = HashMap::new();
            for (number, group) in self.distinct.iter().enumerate() {
                for &x in group.iter().filter(|x| x.var.positive() != Var::ZERO) {
                    places.entry(x.var).or_default().push((2 * number, x.offset));
                    places.entry(-x.var).or_default().push((2 * number + 1, -x.offset));
                }
            }
            places
        });
        let mut found = Vec::new();
        for (k, x) in xs.iter().enumerate() {
            found.extend(places.get(&x.var).into_iter().flatten().map(|&(group, at)| ((group, x.offset - at), k)));
        }
        found.sort_unstable();
        found.dedup();
        let groups = found.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
        groups.map(|group| group.iter().map(|&(_, k)| k).collect()).collect()
    }
}
