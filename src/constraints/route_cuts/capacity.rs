//! Rounded capacity cuts, for each quantity that never falls along a route and needs more than one route.

use fastrand::Rng;

use super::view::View;
use crate::algorithms::lp::{Point, Range};
use crate::algorithms::separation::{Demands, overloaded_sets};
use crate::engine::Bounds;
use crate::lowering::structure::{HEAVIEST_ARC, Network, Quantity};
use crate::relaxation::{CutPool, Separator, Writer};

struct Capacity {
    view: View,
    demands: Demands,
    tries: usize,
    most: usize,
    rng: Rng,
}

/// A visit's demand is its least step out, or else in. The capacity is the most that those steps can sum to.
fn demands(network: &Network, quantity: &Quantity, bounds: &impl Bounds, is_step_out: bool) -> Option<Demands> {
    let (circuit, Quantity { windows, carries, steps, .. }) = (&network.routes.circuit, quantity);
    let mut least_steps: Vec<Option<i64>> = vec![None; circuit.node_count()];
    network.visits.iter().for_each(|&node| least_steps[node] = Some(i64::MAX));
    let (mut floor, mut ceiling) = (i128::MAX, i128::MIN);
    for ((tail, head, _), &step) in circuit.graph.triples().zip(steps).filter(|(arc, _)| !bounds.is_false(arc.2)) {
        let (start, end) = (if carries[tail] { windows[tail].0 } else { 0 }, windows[head].1);
        let (start, end, rise) = (i128::from(start), i128::from(end), i128::from(step));
        match (least_steps[tail].is_some(), least_steps[head].is_some()) {
            (false, true) if is_step_out => floor = floor.min((start + rise).max(windows[head].0.into())),
            (false, true) => floor = floor.min(start),
            (true, false) if is_step_out => ceiling = ceiling.max(end),
            (true, false) => ceiling = ceiling.max((end - rise).min(windows[tail].1.into())),
            _ => {}
        }
        if let Some(least) = &mut least_steps[if is_step_out { tail } else { head }] {
            *least = step.min(*least);
        }
    }
    let capacity = i64::try_from(ceiling.checked_sub(floor)?).ok().filter(|room| (1..=HEAVIEST_ARC).contains(room))?;
    let amount =
        |node: usize| least_steps[node].filter(|_| !circuit.can_skip(node)).map_or(0, |least| least.min(capacity));
    let only_rises = network.visits.iter().all(|&node| carries[node] && least_steps[node] >= Some(0));
    only_rises.then(|| Demands { amounts: (0..circuit.node_count()).map(amount).collect(), capacity })
}

pub fn register(writer: &mut Writer, view: &View) {
    let (builder, network) = (writer.builder, &view.network);
    let load = |demands: &Demands| demands.amounts.iter().sum::<i64>() as f64 / demands.capacity as f64;
    for quantity in network.routes.quantities.iter().filter(|_| !network.is_tour) {
        let readings = [true, false].into_iter().filter_map(|is_out| demands(network, quantity, builder, is_out));
        if let Some(demands) = readings.max_by(|a, b| load(a).total_cmp(&load(b))).filter(|best| load(best) > 1.0) {
            let (tries, most) = (builder.parameters().capacity_cut_tries, view.round_size(builder.parameters()));
            let rng = writer.fork_rng();
            writer.add_separator(Capacity { view: view.clone(), demands, tries, most, rng });
        }
    }
}

impl Separator for Capacity {
    fn name(&self) -> &'static str {
        "capacity cut"
    }

    fn is_structural(&self) -> bool {
        true
    }

    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool) {
        let (edges, mut work) = (self.view.support(point, bounds, cuts), 0);
        let sets =
            overloaded_sets(&edges, self.view.network.depot, &self.demands, self.tries, &mut self.rng, &mut work);
        for set in sets.iter().take(self.most) {
            self.view.offer([&set[..]], &[], set.len() as i64 - self.demands.routes_for(set), cuts);
        }
        cuts.charge(work);
    }
}
