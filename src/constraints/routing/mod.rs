//! Finds the routes in a model, however it writes them, and searches them locally.

mod arc_functions;
mod detection;
mod inequalities;
mod lookups;
mod quantities;

use std::sync::Arc;

use crate::lowering::Builder;
use crate::lowering::structure::Routes;
use detection::Detector;

/// Fewer nodes leave no order to choose.
const FEWEST_NODES: usize = 3;

/// Records each circuit that has a cost or a quantity in `builder.structure.routes`.
pub fn detect(builder: &mut Builder) {
    let mut circuits = builder.structure.circuits.clone();
    circuits.retain(|circuit| circuit.node_count() >= FEWEST_NODES);
    if circuits.is_empty() {
        return;
    }
    let detector = Detector::new(builder);
    for circuit in circuits {
        let routes = detector.describe(builder, circuit, &[], None);
        if routes.cost.is_some() || !routes.quantities.is_empty() {
            log::info!("{}", summary(&routes));
            builder.structure.routes.push(Arc::new(routes));
        }
    }
}

fn summary(routes: &Routes) -> String {
    let n = routes.circuit.node_count();
    let mut parts = vec![format!("{n} nodes"), format!("{} arcs", routes.circuit.graph.arc_count())];
    parts.extend(routes.hub.map(|_| "one depot for all routes".into()));
    parts.extend(routes.cost.as_ref().map(|cost| match cost.is_exact && cost.rest.terms.is_empty() {
        true => "arc costs that are the objective".into(),
        false => "arc costs that bound the objective".into(),
    }));
    let counts = [
        ("routes", if routes.ends.len() > 1 { routes.ends.len() } else { 0 }),
        ("optional visits", (0..n).filter(|&node| routes.circuit.can_skip(node)).count()),
        ("quantities", routes.quantities.len()),
        ("precedences", routes.precedences.len() + routes.weak_precedences.len()),
        ("budgets", routes.budgets.len()),
    ];
    parts.extend(counts.iter().filter(|count| count.1 > 0).map(|(name, count)| format!("{name}: {count}")));
    parts.extend(routes.vehicles.as_ref().map(|_| "a vehicle for each visit".into()));
    format!("Routes: {}", parts.join(", "))
}
