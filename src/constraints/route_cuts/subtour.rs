//! Subtour cuts. A set of visits holds fewer links than nodes, counting the loops of all its nodes but one.

use super::view::View;
use crate::algorithms::lp::{Point, Range};
use crate::algorithms::separation::subtours;
use crate::relaxation::{CutPool, Separator, Writer};

struct Subtours {
    view: View,
}

pub fn register(writer: &mut Writer, view: &View) {
    writer.add_separator(Subtours { view: view.clone() });
}

impl Separator for Subtours {
    fn name(&self) -> &'static str {
        "subtour cut"
    }

    fn is_structural(&self) -> bool {
        true
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let (edges, mut work) = (self.view.support(point, bounds, cuts), 0);
        let (view, network) = (&self.view, &self.view.network);
        let loops = |node: usize| view.leaving(node, move |head| head == node);
        let mut visits = vec![0.0; view.node_count()];
        for &node in &network.visits {
            visits[node] =
                1.0 - if network.is_tour { 0.0 } else { loops(node).map(|term| term.at(point.values)).sum() };
        }
        for mut set in subtours(&edges, &visits, network.depot, &mut work) {
            // In a tour the other side gives the same cut.
            if network.is_tour && 2 * set.len() > network.visits.len() + 1 {
                set.sort_unstable();
                let others = network.visits.iter().copied().filter(|node| set.binary_search(node).is_err());
                set = others.chain([network.depot]).collect();
            }
            let skips: Vec<_> = set[1..].iter().filter(|_| !network.is_tour).flat_map(|&node| loops(node)).collect();
            view.offer([&set[..]], &skips, set.len() as i64 - 1, cuts);
        }
        cuts.charge(work);
    }
}
