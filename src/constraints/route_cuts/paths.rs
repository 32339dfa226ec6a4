//! Infeasible-path cuts, for each quantity of a directed network whose visits have windows of their own.

use super::view::View;
use crate::algorithms::lp::{Point, Range};
use crate::algorithms::separation::infeasible_paths;
use crate::relaxation::{CutPool, Separator, Writer};

struct Paths {
    view: View,
    quantity: usize,
    longest: usize,
}

pub fn register(writer: &mut Writer, view: &View) {
    let (network, longest) = (&view.network, writer.builder.parameters().infeasible_path_nodes);
    // A path of nodes must name its arcs.
    let arcs = || network.routes.circuit.arcs();
    if network.is_symmetric || longest == 0 || arcs().zip(arcs().skip(1)).any(|(arc, next)| arc == next) {
        return;
    }
    for (quantity, described) in network.routes.quantities.iter().enumerate() {
        let windows = || network.visits.iter().map(|&node| described.windows[node]);
        let has_windows = windows().map(|window| window.0).max() > windows().map(|window| window.1).min();
        if has_windows {
            writer.add_separator(Paths { view: view.clone(), quantity, longest });
        }
    }
}

impl Separator for Paths {
    fn name(&self) -> &'static str {
        "infeasible-path cut"
    }

    fn is_structural(&self) -> bool {
        true
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let (edges, mut work) = (self.view.support(point, bounds, cuts), 0);
        let (routes, depot) = (&self.view.network.routes, self.view.network.depot);
        let quantity = &routes.quantities[self.quantity];
        let arcs: Vec<_> = edges.into_iter().filter(|arc| arc.0 != depot && arc.1 != depot).collect();
        let advance = |tail: usize, level: i64, head: usize| {
            let (step, (earliest, latest)) =
                (quantity.steps[routes.circuit.graph.arc_between(tail, head)?], quantity.windows[head]);
            let level = step.saturating_add(if quantity.carries[tail] { level } else { 0 });
            (level <= latest).then_some(level.max(earliest))
        };
        let earliest: Vec<i64> = quantity.windows.iter().map(|window| window.0).collect();
        for path in infeasible_paths(&arcs, &earliest, advance, self.longest, &mut work) {
            let later = |place: usize| &path[place + 1..];
            let forward =
                (0..path.len()).flat_map(|k| self.view.leaving(path[k], move |head| later(k).contains(&head)));
            cuts.add(forward.map(|term| (1, term)), path.len() as i64 - 2);
        }
        cuts.charge(work);
    }
}
