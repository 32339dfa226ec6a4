//! Inequalities that link the counts of any one graph (Beldiceanu, Petit and Rochart, section 3.2).

use crate::engine::Atom;
use crate::lowering::Builder;
use crate::lowering::structure::Count::{self, Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use crate::lowering::structure::CountedGraph;

/// The sum of the first counts is at most the sum of the second.
type Inequality = (&'static [Count], &'static [Count]);

const ALWAYS: &[Inequality] = &[
    (&[Components], &[StrongComponents]),
    (&[Components], &[Nodes]),
    (&[StrongComponents], &[Nodes]),
    // A sink is a strong component by itself, and only an isolated node is both a sink and a source.
    (&[Sinks], &[StrongComponents]),
    (&[Sources], &[StrongComponents]),
    (&[Sinks, Sources], &[StrongComponents, Components]),
    // Each component has a spanning tree, and each node but a sink has an arc of its own.
    (&[Nodes], &[Arcs, Components]),
    (&[Nodes], &[Arcs, StrongComponents]),
    (&[Nodes], &[Arcs, Sinks]),
    (&[Nodes], &[Arcs, Sources]),
];

const WITHOUT_ISOLATED_NODES: &[Inequality] = &[
    (&[Nodes], &[Arcs, Arcs]),
    (&[Components], &[Arcs]),
    (&[Sinks], &[Arcs]),
    (&[Sources], &[Arcs]),
    (&[Sinks, Sources], &[StrongComponents]),
    (&[Sinks, Sources], &[Nodes]),
    // Each component has a node that is no sink.
    (&[Sinks, Components], &[StrongComponents]),
    (&[Sources, Components], &[StrongComponents]),
    (&[Sinks, Components], &[Nodes]),
    (&[Sources, Components], &[Nodes]),
];

/// Posts those whose counts are all taken.
pub fn post(builder: &mut Builder, counted: &CountedGraph) {
    for (small, large) in ALWAYS.iter().chain(if counted.is_proper { WITHOUT_ISOLATED_NODES } else { &[] }) {
        let signed = small.iter().map(|&kind| (1, kind)).chain(large.iter().map(|&kind| (-1, kind)));
        let terms: Option<Vec<_>> = signed.map(|(sign, kind)| Some((sign, counted.count(kind)?))).collect();
        if let Some(terms) = terms {
            builder.linear_le(Atom::TRUE, &terms, 0);
        }
    }
    // A graph with a node has a component.
    for kind in [Components, StrongComponents] {
        if let Some((nodes, count)) = counted.count(Nodes).zip(counted.count(kind)) {
            builder.implies(nodes.at_least(1), count.at_least(1));
        }
    }
}
