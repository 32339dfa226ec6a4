//! Branch and cut for routes: a linear relaxation of their own, with degree rows and a separator for each kind of cut.
//!
//! It holds the routes alone. The engine enforces every other constraint, and learns from both.

mod capacity;
mod comb;
mod dynamic_programme;
mod links;
mod paths;
mod precedence;
mod subtour;
#[cfg(test)]
mod tests;
mod view;

use std::sync::Arc;

use crate::engine::{Atom, Int};
use crate::lowering::structure::Network;
use crate::lowering::{Builder, Sum};
use crate::relaxation::{self, LpModel, Term, Writer};
use view::View;

const SEPARATORS: [fn(&mut Writer, &View); 5] =
    [subtour::register, comb::register, capacity::register, precedence::register, paths::register];

/// Fewer nodes leave propagation nothing to miss.
const FEWEST_NODES: usize = 4;

/// Gives routes a network for their cost or, failing that, for their first budget.
pub fn add_networks(builder: &mut Builder) {
    for routes in builder.structure.routes.clone() {
        let cost = routes
            .cost
            .as_ref()
            .zip(builder.objective)
            .map(|(cost, objective)| (&cost.weights, cost.rest.clone(), objective));
        let budget =
            || routes.budgets.first().map(|budget| (&budget.weights, Sum::default(), Int::constant(budget.limit)));
        let Some((weights, rest, limit)) = cost.or_else(budget) else { continue };
        if routes.circuit.node_count() >= FEWEST_NODES
            && routes.circuit.graph.arc_count() <= builder.parameters().route_lp_arcs
            && let Some(network) = links::network(builder, &routes, weights, rest, limit)
        {
            builder.structure.networks.push(Arc::new(network));
        }
    }
}

/// Writes the rows and adds the separators. Returns how often each link is taken.
fn write(writer: &mut Writer, network: &Arc<Network>) -> Arc<[Term]> {
    let routes = &network.routes;
    let terms = network
        .links
        .iter()
        .map(|link| if link.is_double { writer.int_term(link.taken.var.into()) } else { writer.term(link.taken) });
    let terms: Arc<[Term]> = terms.collect();
    // Each node has a row for its links out and one for those in, or one for both.
    let mut rows = vec![Vec::new(); 2 * routes.circuit.node_count()];
    for (link, &term) in network.links.iter().zip(terms.iter()) {
        rows[2 * link.tail as usize].push(term);
        rows[2 * link.head as usize + usize::from(!network.is_symmetric)].push(term);
    }
    let depots = routes.hub.is_none().then(|| (network.depot, routes.circuit.node_count() - network.visits.len()));
    let sides = if network.is_symmetric { 1 } else { 2 };
    for (node, count) in network.visits.iter().map(|&node| (node, 1)).chain(depots) {
        for row in &rows[2 * node..][..sides] {
            let start = writer.constant(-((2 * count / sides) as i128));
            row.iter().fold(start, |sum, &term| sum.add(1, term)).end_row(Atom::TRUE, true);
        }
    }
    for (weights, budget) in network.budgets.iter().zip(&routes.budgets) {
        let start = writer.constant(-i128::from(budget.limit));
        weights.iter().zip(terms.iter()).fold(start, |sum, (&weight, &term)| sum.add(weight, term)).is_at_most_zero();
    }
    let view = View::new(network.clone(), terms.clone());
    SEPARATORS.iter().for_each(|register| register(writer, &view));
    terms
}

fn model(builder: &Builder, network: &Arc<Network>) -> Option<LpModel> {
    let mut writer = Writer::new(builder);
    let terms = write(&mut writer, network);
    network.links.iter().zip(terms.iter()).for_each(|(link, &term)| _ = writer.add(link.weight, term));
    let cost = writer.sum(&network.rest).take_sum()?;
    Some(writer.finish(network.limit, cost))
}

/// Gives the general relaxation the cuts of the routes that make up only a part of the objective.
pub fn contribute(writer: &mut Writer) {
    for network in writer.builder.structure.networks.iter().filter(|network| !network.rest.terms.is_empty()) {
        if writer.has_room(2 * network.links.len()) {
            write(writer, network);
        }
    }
}

pub fn solve_ordered_tours(builder: &mut Builder) {
    builder.structure.networks.clone().iter().for_each(|network| dynamic_programme::post(builder, network));
}

/// A relaxation whose links make up the whole objective replaces the general one, and may lead the search.
pub fn post_relaxations(builder: &mut Builder) {
    for network in builder.structure.networks.clone() {
        let is_whole = network.rest.terms.is_empty() && network.routes.cost.as_ref().is_some_and(|cost| cost.is_exact);
        if let Some(model) = model(builder, &network) {
            builder.structure.objective_is_bounded |= is_whole;
            relaxation::add(builder, model, is_whole && builder.structure.lead.is_none());
        }
    }
}
