//! Precedence cuts. A network with precedences is directed.

use super::links::precedences;
use super::view::View;
use crate::algorithms::lp::{Point, Range};
use crate::algorithms::separation::Precedences;
use crate::relaxation::{CutPool, Separator, Writer};

struct PrecedenceCuts {
    view: View,
    order: Precedences,
}

pub fn register(writer: &mut Writer, view: &View) {
    if let Some(order) = precedences(&view.network.routes, &view.network.visits) {
        writer.add_separator(PrecedenceCuts { view: view.clone(), order });
    }
}

impl Separator for PrecedenceCuts {
    fn name(&self) -> &'static str {
        "precedence cut"
    }

    fn is_structural(&self) -> bool {
        true
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let (edges, mut work) = (self.view.support(point, bounds, cuts), 0);
        for cut in self.order.violated_cuts(&edges, self.view.network.depot, &mut work) {
            let tails = (0..self.view.node_count()).filter(|&node| cut.tails[node]);
            let terms = tails.flat_map(|tail| self.view.leaving(tail, |head| cut.heads[head]));
            cuts.add(terms.map(|term| (-1, term)), -1);
        }
        cuts.charge(work);
    }
}
