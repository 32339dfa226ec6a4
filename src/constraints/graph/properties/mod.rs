//! Counts of things in a subgraph, and cliques.
//!
//! The calls are only recorded at first. Those on the same graph are then posted together, so that they share one
//! state, know whether isolated nodes are banned, and are linked by invariants.

mod budget;
mod classes;
mod components;
mod counts;
mod critical_nodes;
mod density;
mod forests;
mod fragmentation;
mod goal;
mod invariants;
#[cfg(test)]
mod sharpness;
mod sinks;
mod sizes;
mod snapshot;
mod strong;
mod subgraph;
#[cfg(test)]
mod tests;
mod weighted_clique;

use crate::constraints::cliques;
use crate::constraints::graph::arguments::ends;
use crate::constraints::handler::{ConstraintHandler, Detector};
use crate::lowering::Builder;
use crate::lowering::structure::Count;
use crate::model::Args;
use crate::model::definitions::Properties;
use subgraph::record_count;

impl ConstraintHandler for Properties {
    const DETECTORS: &[Detector] = &[subgraph::post_counts, fragmentation::detect];

    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::GraphNarc => record_count(builder, args, Count::Arcs),
            Self::GraphNvertex => record_count(builder, args, Count::Nodes),
            Self::GraphNcc => record_count(builder, args, Count::Components),
            Self::GraphNscc => record_count(builder, args, Count::StrongComponents),
            Self::GraphNsink => record_count(builder, args, Count::Sinks),
            Self::GraphNsource => record_count(builder, args, Count::Sources),
            Self::GraphNoIsolated => subgraph::record_no_isolated(builder, args),
            Self::WeightedClique => weighted_clique::post(builder, args),
            Self::Clique => {
                let (nodes, size) = (builder.atoms(args, 2), builder.int(args, 3));
                let is_wanted = goal::is_wanted_high(builder, size);
                cliques::post(builder, ends(args, 0).collect(), nodes, size, is_wanted)
            }
        }
    }
}
