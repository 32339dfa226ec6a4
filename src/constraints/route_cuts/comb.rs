//! Blossom and comb cuts. They follow from the degrees and the subtour cuts of their nodes, so unless the routes are
//! one tour they leave out the depot.

use fastrand::Rng;

use super::view::View;
use crate::algorithms::lp::{Point, Range};
use crate::algorithms::separation::violated_combs;
use crate::relaxation::{CutPool, Separator, Writer};

struct Combs {
    view: View,
    depth: usize,
    most: usize,
    rng: Rng,
}

pub fn register(writer: &mut Writer, view: &View) {
    let (parameters, rng) = (writer.builder.parameters(), writer.fork_rng());
    writer.add_separator(Combs {
        view: view.clone(),
        depth: parameters.comb_depth,
        most: view.round_size(parameters),
        rng,
    });
}

impl Separator for Combs {
    fn name(&self) -> &'static str {
        "comb cut"
    }

    fn is_structural(&self) -> bool {
        true
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let (edges, mut work) = (self.view.support(point, bounds, cuts), 0);
        let depot = (!self.view.network.is_tour).then_some(self.view.network.depot);
        let combs = violated_combs(self.view.node_count(), &edges, depot, self.depth, &mut self.rng, &mut work);
        for comb in combs.iter().take(self.most) {
            self.view.offer(comb.teeth.iter().chain([&comb.handle]).map(|set| &set[..]), &[], comb.limit(), cuts);
        }
        cuts.charge(work);
    }
}
