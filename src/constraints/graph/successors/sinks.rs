//! The strong components that no arc leaves. Whatever is chosen, each holds a root or a cycle.

use crate::algorithms::graph::{Components, Direction, Graph};
use crate::engine::{Atom, Bounds, Domains, GraphVar, Past};

pub struct Sinks {
    pub components: Components,
    is_sink: Vec<bool>,
    /// The components that are sinks, and that `retain` has kept.
    list: Vec<usize>,
}

impl Sinks {
    pub fn new(node_count: usize) -> Sinks {
        Sinks {
            components: Components::new(node_count),
            is_sink: vec![false; node_count],
            list: Vec::with_capacity(node_count),
        }
    }

    pub fn find(&mut self, graph: &Graph, usable: impl Fn(usize) -> bool) {
        self.components.strong(graph, &usable);
        self.list.clear();
        let components = &self.components;
        for component in 0..components.count() {
            let mut arcs = components.members(component).flat_map(|node| graph.around(node, Direction::Forward));
            self.is_sink[component] = !arcs.any(|(arc, head)| components.of(head) != component && usable(arc));
            self.list.extend(self.is_sink[component].then_some(component));
        }
    }

    pub fn list(&self) -> &[usize] {
        &self.list
    }

    pub fn contains(&self, node: usize) -> bool {
        self.is_sink[self.components.of(node)]
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Components, usize) -> bool) {
        self.list.retain(|&sink| {
            self.is_sink[sink] = keep(&self.components, sink);
            self.is_sink[sink]
        });
    }

    /// Appends why no arc leaves any of the `count` smallest sinks.
    pub fn explain(&mut self, graph: &GraphVar, past: &Past, count: usize, out: &mut Vec<Atom>) {
        let (components, root) = (&self.components, past.root());
        self.list.sort_unstable_by_key(|&sink| components.size(sink));
        for node in self.list[..count].iter().flat_map(|&sink| components.members(sink)) {
            let start = out.len();
            past.charge(1 + graph.degree(node, Direction::Forward));
            let mut taken = Some(!graph.nodes[node]).filter(|&atom| past.is_true(atom));
            for (arc, head) in graph.around(node, Direction::Forward) {
                let atom = graph.arcs[arc];
                if components.of(head) != components.of(node) {
                    out.extend((!root.is_false(atom)).then_some(!atom));
                } else if past.is_true(atom) {
                    taken = Some(atom);
                }
            }
            shorten(out, start, taken);
        }
    }
}

/// The present bounds, in the form that explanations take.
pub fn present(domains: &Domains) -> Past<'_> {
    domains.before(domains.trail().len())
}

/// Replaces the atoms from `start` on, which all rule out other choices of one node, by the choice it has taken.
pub fn shorten(reason: &mut Vec<Atom>, start: usize, taken: Option<Atom>) {
    if let Some(taken) = taken.filter(|_| reason.len() > start + 1) {
        reason.truncate(start);
        reason.push(taken);
    }
}
