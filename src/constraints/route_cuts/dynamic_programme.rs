//! Solves a tour with many precedences exactly, leaving aside all other constraints. That bounds its cost, and the
//! tour is proposed to the search.

use crate::algorithms::graph::ordered_tour::{MOST_NODES, cheapest_ordered_tour};
use crate::engine::{Atom, Bounds};
use crate::lowering::structure::{Link, Network};
use crate::lowering::{Builder, HeuristicCall, PrimalHeuristic};

struct OptimalOrder(Option<Vec<Atom>>);

impl PrimalHeuristic for OptimalOrder {
    fn name(&self) -> &'static str {
        "dynamic programme"
    }

    fn run(&mut self, _: &mut HeuristicCall) -> Option<Vec<Atom>> {
        self.0.take()
    }
}

pub fn post(builder: &mut Builder, network: &Network) {
    let (routes, n) = (&network.routes, network.visits.len() + 1);
    if !network.is_tour || routes.precedences.is_empty() || n > MOST_NODES {
        return;
    }
    let number = |node: usize| network.visits.binary_search(&node).map_or(0, |place| place + 1);
    let (mut lightest, mut at_depot): (Vec<Option<&Link>>, _) = (vec![None; n * n], 0);
    for link in &network.links {
        let cell = &mut lightest[number(link.tail as usize) * n + number(link.head as usize)];
        *cell = cell.filter(|other| other.weight <= link.weight).or(Some(link));
        if link.tail == link.head {
            at_depot += if builder.is_true(link.taken) { link.weight } else { link.weight.min(0) };
        }
    }
    let mut earlier = vec![0u128; n];
    routes.precedences.iter().for_each(|&(a, b)| earlier[number(b)] |= 1 << number(a));
    let weight = |tail: usize, head: usize| lightest[tail * n + head].map(|link| link.weight);
    let Some((cost, tour)) = cheapest_ordered_tour(weight, &earlier, builder.parameters().ordered_tour_sets) else {
        return;
    };
    let excess = network.rest.terms.iter().map(|&(weight, var)| (weight, var.into())).chain([(-1, network.limit)]);
    let excess = builder.sum(excess);
    builder.sum_at_most(Atom::TRUE, &excess, -network.rest.constant - i128::from(cost + at_depot));
    let links = (0..n).filter_map(|k| lightest[tour[k] * n + tour[(k + 1) % n]]);
    builder.add_heuristic(OptimalOrder(Some(links.map(|link| link.taken).collect())));
}
