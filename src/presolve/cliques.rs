//! Clique merging: grows binary clauses into groups of literals of which at most one holds.
//!
//! Only the Booleans of long weighted sums take part, as lowering gives each of their groups one variable.

use hashbrown::HashSet;

use super::Problem;
use super::variables::Lit;

impl Problem<'_> {
    /// Disjoint groups, each of three or more.
    pub fn merged_cliques(&self, is_taken: impl Fn(Lit) -> bool) -> Vec<Vec<Lit>> {
        let mut weights = vec![0; self.vars.count()];
        for linear in self.linears.iter().filter(|linear| linear.terms.len() > self.parameters.fewest_folded_literals) {
            if linear.terms.iter().any(|term| term.0.abs() != 1) {
                linear.terms.iter().for_each(|term| weights[term.1.index()] = term.0.abs());
            }
        }
        let is_free = |lit: &Lit| weights[lit.var().index()] > 0 && !is_taken(*lit);
        let pairs = self.clauses.iter().filter_map(|clause| <[Lit; 2]>::try_from(clause).ok()).map(|[a, b]| [!a, !b]);
        let mut conflicts: Vec<[Lit; 2]> =
            pairs.filter(|pair| pair.iter().all(is_free)).flat_map(|[a, b]| [[a, b], [b, a]]).collect();
        conflicts.sort_unstable_by_key(|pair| pair.map(|lit| (-weights[lit.var().index()], lit)));
        let known: HashSet<[Lit; 2]> = conflicts.iter().copied().collect();
        let (mut used, mut cliques) = (HashSet::new(), Vec::new());
        for around in conflicts.chunk_by(|a, b| a[0] == b[0]) {
            let mut clique = vec![around[0][0]];
            for &[first, other] in around.iter().filter(|pair| pair.iter().all(|lit| !used.contains(&lit.var()))) {
                if other != first && clique.iter().all(|&member| known.contains(&[member, other])) {
                    clique.push(other);
                }
            }
            if clique.len() >= 3 {
                used.extend(clique.iter().map(|lit| lit.var()));
                cliques.push(clique);
            }
        }
        cliques
    }
}
