//! Lower bounds on the fewest items that meet every group of a family.

use super::{Independent, Instance};

/// Covers the rounding of a sum of prices, which is far smaller.
const ROUNDING: f64 = 1e-6;

/// A family of groups. Reusing one allocates nothing once it has grown.
#[derive(Default)]
pub struct HittingSet {
    instance: Instance,
    independent: Independent,
    prices: Vec<f64>,
}

impl HittingSet {
    /// Starts an empty family over the items `0..items`.
    pub fn clear(&mut self, items: usize) {
        self.instance.clear(items);
    }

    /// Adds a group of distinct items. Groups are numbered from 0; an empty one is ignored by the bounds.
    pub fn add(&mut self, group: impl IntoIterator<Item = usize>) {
        self.instance.add_row(self.instance.rows(), group);
    }

    /// The numbers of some pairwise disjoint groups, taken by minimum degree. Each needs its own item.
    pub fn disjoint_groups(&mut self) -> impl Iterator<Item = usize> + '_ {
        self.instance.finish(|_| 1.0);
        self.independent.minimum_degree(&self.instance, None, &mut self.prices);
        (0..self.prices.len()).filter(|&group| self.prices[group] > 0.0)
    }

    /// The better of the disjoint groups, and of sharing each item among the groups that it meets.
    /// It stays valid when groups lose items or are added.
    pub fn lower_bound(&mut self) -> usize {
        let disjoint = self.disjoint_groups().count();
        let Instance { holders, members, .. } = &self.instance;
        let widest = |group| holders.of(group).map(|item| members.of(item).len()).max();
        let shares: f64 = (0..holders.len()).filter_map(widest).map(|met| 1.0 / met as f64).sum();
        disjoint.max((shares * (1.0 - ROUNDING)).ceil() as usize)
    }
}
