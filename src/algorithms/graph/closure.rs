//! The transitive closure and reduction, on bit sets: n^2 / 8 bytes, and O(m n / 64) time.

use super::{BitMatrix, Components, Direction, Graph};

#[derive(Clone, Debug)]
pub struct Closure {
    reached: BitMatrix,
    components: Components,
    /// The arcs that leave one component, as `(component entered, arc)`.
    leaving: Vec<(u32, u32)>,
    reduction: Vec<u32>,
}

impl Closure {
    /// Serves graphs of up to this size.
    pub fn new(node_count: usize, arc_count: usize) -> Closure {
        Closure {
            reached: BitMatrix::new(node_count, node_count),
            components: Components::new(node_count),
            leaving: Vec::with_capacity(arc_count),
            reduction: Vec::with_capacity(arc_count),
        }
    }

    pub fn run(&mut self, graph: &Graph, mut usable: impl FnMut(usize) -> bool) {
        let Closure { reached, components, leaving, reduction } = self;
        components.strong(graph, &mut usable);
        reached.clear();
        reduction.clear();
        for component in (0..components.count()).rev() {
            let mut members = components.members(component);
            let Some(first) = members.next() else { continue };
            for (arc, next) in components.members(component).flat_map(|node| graph.around(node, Direction::Forward)) {
                match components.of(next) {
                    _ if !usable(arc) => {}
                    entered if entered == component => reached.insert(first, next),
                    entered => leaving.push((entered as u32, arc as u32)),
                }
            }
            // In topological order, an arc is implied exactly when its head is reached already.
            leaving.sort_unstable();
            for (_, arc) in leaving.drain(..) {
                let head = graph.head(arc as usize);
                if !reached.contains(first, head) {
                    reached.insert(first, head);
                    reached.merge_rows(first, head);
                    reduction.push(arc);
                }
            }
            members.for_each(|node| reached.merge_rows(node, first));
        }
    }

    /// Whether a path of one or more arcs leads from `from` to `to`.
    #[inline]
    pub fn reaches(&self, from: usize, to: usize) -> bool {
        self.reached.contains(from, to)
    }

    /// The strong components, in topological order.
    pub fn components(&self) -> &Components {
        &self.components
    }

    /// A least set of arcs between strong components that keeps the closure.
    #[cfg_attr(not(test), expect(dead_code, reason = "it comes free with the closure, and no propagator reads it"))]
    pub fn reduction(&self) -> impl Iterator<Item = usize> + '_ {
        self.reduction.iter().map(|&arc| arc as usize)
    }
}
