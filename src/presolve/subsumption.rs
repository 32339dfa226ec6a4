//! Drops a clause that holds all of another, and shortens one that does so but for the sign of one literal
//! (Eén and Biere, SAT 2005).

use super::Problem;
use super::variables::Lit;

impl Problem<'_> {
    /// No clause may have a variable twice.
    pub(super) fn subsume(&mut self) {
        let clauses = &self.clauses;
        let occurrences = clauses.occurrences(self.vars.count());
        // By clause: `TRUE` if it goes, a literal that it loses, or `FALSE`. A clause that is changed takes no further
        // part, so each step rests on one that stands at the time.
        let mut changes = vec![Lit::FALSE; clauses.len()];
        let mut is_marked = vec![false; 2 * self.vars.count()];
        let (budget, mut work) = (self.parameters.subsumption_work * clauses.len(), 0);
        for (k, clause) in clauses.iter().enumerate() {
            let count = |&&lit: &&Lit| occurrences.of(lit).len() + occurrences.of(!lit).len();
            let Some(&rarest) = clause.iter().min_by_key(count).filter(|_| changes[k] == Lit::FALSE) else { continue };
            if work >= budget {
                break;
            }
            clause.iter().for_each(|lit| is_marked[lit.index()] = true);
            for other in [rarest, !rarest].into_iter().flat_map(|lit| occurrences.of(lit)).map(|&other| other as usize)
            {
                let lits = clauses.get(other);
                work += lits.len();
                if other == k || lits.len() < clause.len() || changes[other] != Lit::FALSE {
                    continue;
                }
                changes[other] = match clause.len() - lits.iter().filter(|lit| is_marked[lit.index()]).count() {
                    0 => Lit::TRUE,
                    1 => lits.iter().copied().find(|&lit| is_marked[(!lit).index()]).unwrap_or(Lit::FALSE),
                    _ => Lit::FALSE,
                };
            }
            clause.iter().for_each(|lit| is_marked[lit.index()] = false);
        }
        self.vars.changes += changes.iter().filter(|&&change| change != Lit::FALSE).count() as u64;
        let mut changes = changes.into_iter();
        self.clauses.rewrite(|clause| {
            let change = changes.next();
            clause.retain(|&lit| Some(lit) != change);
            change != Some(Lit::TRUE)
        });
        self.audit("subsumption");
    }
}
