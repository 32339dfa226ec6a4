//! What is left of a cover once some sets are taken, and the rules that shrink it.

use super::{Instance, dominated_sets, implied_rows};
use crate::algorithms::graph::UnionFind;
use crate::algorithms::progress::Progress;
use crate::parameters::Parameters;

/// A long chain shrinks by only a few rows in each pass over the whole instance, so a call makes about this many.
const MOST_PASSES: usize = 100;

/// The holders of its rows are ascending.
#[derive(Clone, Default)]
pub struct Residue {
    pub instance: Instance,
    /// The labels of the sets that have been taken, and their cost.
    pub taken: Vec<usize>,
    pub paid: i64,
}

impl Residue {
    /// With the sets of `added` taken, and only those that are `kept` left.
    pub fn after(&self, added: &[usize], kept: impl Fn(usize) -> bool) -> Residue {
        let instance = &self.instance;
        let mut is_open = vec![true; instance.rows()];
        added.iter().flat_map(|&set| instance.members.of(set)).for_each(|row| is_open[row] = false);
        Residue {
            instance: instance.restricted(|row| is_open[row], kept),
            taken: self.taken.iter().copied().chain(added.iter().map(|&set| instance.set_labels[set])).collect(),
            paid: self.paid + added.iter().map(|&set| instance.costs[set] as i64).sum::<i64>(),
        }
    }

    /// Takes the sets that are alone in a row. If it is `thorough`, it also drops implied rows and dominated sets, of
    /// those whose labels are free. `Exhausted` if some row has no holder. Otherwise each has two or more, even if
    /// the rules are `Unfinished`.
    pub fn reduce(
        &mut self,
        is_thorough: bool,
        is_free: impl Fn(usize) -> bool,
        parameters: &Parameters,
        work: &mut usize,
    ) -> Progress<()> {
        // Whether the rows, and the sets, may have changed since they were last compared.
        let (mut is_stale, mut passes) = ([is_thorough; 2], 0);
        loop {
            passes += 1;
            let instance = &self.instance;
            let rows = (0..instance.rows()).map(|row| instance.holders.of(row));
            if rows.clone().any(|holders| holders.len() == 0) {
                return Progress::Exhausted;
            }
            let mut forced: Vec<usize> = rows.filter(|holders| holders.len() == 1).flatten().collect();
            *work += instance.rows();
            if !forced.is_empty() {
                forced.sort_unstable();
                forced.dedup();
                *work += instance.size();
                (*self, is_stale[1]) = (self.after(&forced, |_| true), is_thorough);
            } else if passes > MOST_PASSES {
                return Progress::Unfinished;
            } else if std::mem::take(&mut is_stale[1]) {
                let costs: Vec<i64> = instance.costs.iter().map(|&cost| cost as i64).collect();
                let mut is_kept = vec![true; costs.len()];
                let free: Vec<bool> = instance.set_labels.iter().map(|&label| is_free(label)).collect();
                let dominated = dominated_sets(&instance.holders, &costs, &free, parameters);
                *work += 6 * instance.size();
                if !dominated.is_empty() {
                    dominated.into_iter().for_each(|set| is_kept[set] = false);
                    (self.instance, is_stale[0]) = (instance.restricted(|_| true, |set| is_kept[set]), true);
                }
            } else if std::mem::take(&mut is_stale[0]) {
                let is_implied = implied_rows(&instance.holders, instance.sets(), parameters);
                *work += 6 * instance.size();
                if is_implied.contains(&true) {
                    (self.instance, is_stale[1]) = (instance.restricted(|row| !is_implied[row], |_| true), true);
                }
            } else {
                return Progress::Found(());
            }
        }
    }
}

/// The rows of each part that shares no set with the others, the largest last.
pub fn components(instance: &Instance) -> Vec<Vec<usize>> {
    let mut joined = UnionFind::new(instance.rows());
    for set in 0..instance.sets() {
        instance.members.of(set).reduce(|first, row| if joined.union(first, row) { row } else { first });
    }
    let roots = (0..instance.rows()).filter(|&row| joined.find(row) == row);
    let mut parts: Vec<Vec<usize>> = roots.map(|root| joined.members(root).collect()).collect();
    parts.sort_by_key(Vec::len);
    parts
}
