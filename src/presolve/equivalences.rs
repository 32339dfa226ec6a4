//! Aliases the literals on a cycle of binary clauses: the strong components of their implication graph.

use super::Problem;
use super::variables::Lit;
use crate::algorithms::graph::{Components, Graph};

impl Problem<'_> {
    pub(super) fn merge_equivalent_literals(&mut self) {
        let pairs = self.clauses.iter().filter_map(|clause| <[Lit; 2]>::try_from(clause).ok());
        let arcs = pairs.flat_map(|[a, b]| [((!a).index(), b.index()), ((!b).index(), a.index())]);
        let graph = Graph::new(2 * self.vars.count(), arcs);
        let mut components = Components::new(graph.node_count());
        components.strong(&graph, |_| true);
        for component in 0..components.count() {
            let mut members = components.members(component).map(Lit::from_index);
            if let Some(first) = members.next() {
                members.for_each(|other| self.vars.equate(first, other));
            }
        }
        self.audit("the merging of equivalent literals");
    }
}
