//! Booleans that say which nodes lie above which, for search to learn on (Lorca 2007, sections 5.3 to 5.6).
//!
//! Write `i < j` when `j` is an ancestor of `i`. There is a Boolean for each node `i` and each *landmark* `j`.
//! The propagator stands for these clauses, which are too many to post:
//! 1. `i < j` and `j < k` give `i < k`, and never `i < i`.
//! 2. `s < u` and `s < v` give `u < v` or `v < u`.
//! 3. With an arc from `i` to `k`, `i < j` exactly when `k < j`, for any other `j`.
//!
//! Read in every direction, they remove the arcs of Algorithms 10, 12 and 13, derive the precedences of
//! Algorithm 14 that come from incomparabilities, and hand incomparabilities down to descendants.
//! Each Boolean costs O(n) when it is decided. Reasons have at most three atoms.

use std::sync::Arc;

use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Bounds, Context, GraphVar, Outcome, Priority, Propagator, Subscriptions, TrailedVec};
use crate::lowering::Builder;

pub struct Ancestors {
    pub landmarks: Vec<usize>,
    /// For a landmark, whether each node lies below it. Empty for any other node.
    below: Vec<Vec<Atom>>,
}

impl Ancestors {
    /// `node < landmark`.
    #[inline]
    pub fn above(&self, node: usize, landmark: usize) -> Atom {
        self.below[landmark][node]
    }

    pub fn below(&self, landmark: usize) -> &[Atom] {
        &self.below[landmark]
    }

    #[inline]
    pub fn is_landmark(&self, node: usize) -> bool {
        !self.below[node].is_empty()
    }
}

struct Ancestry {
    graph: Arc<GraphVar>,
    ancestors: Arc<Ancestors>,
    /// The true Booleans that have been dealt with, by lower node and by landmark. They are few, so a
    /// false Boolean looks only at these.
    higher: Vec<Vec<usize>>,
    lower: Vec<Vec<usize>>,
    log: TrailedVec<(usize, usize)>,
}

pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, landmarks: Vec<usize>) -> Arc<Ancestors> {
    let n = graph.node_count();
    let mut below = vec![Vec::new(); n];
    for &landmark in &landmarks {
        below[landmark] = (0..n).map(|node| if node == landmark { Atom::FALSE } else { builder.new_bool() }).collect();
        (0..n).for_each(|node| builder.implies(!graph.nodes[node], !below[landmark][node]));
    }
    for (tail, head, atom) in graph.triples().filter(|arc| !below[arc.1].is_empty()) {
        builder.implies(atom, below[head][tail]);
    }
    let ancestors = Arc::new(Ancestors { landmarks, below });
    let ancestry = Ancestry {
        graph: graph.clone(),
        ancestors: ancestors.clone(),
        higher: vec![Vec::new(); n],
        lower: vec![Vec::new(); n],
        log: builder.new_trailed_vec(),
    };
    builder.add(ancestry);
    ancestors
}

/// Propagates `given and a -> b`, where `given` is true.
#[inline]
fn entail(context: &mut Context, given: Atom, a: Atom, b: Atom) -> Outcome {
    if context.is_true(a) {
        context.infer(b, &[given, a])
    } else if context.is_false(b) {
        context.infer(!a, &[given, !b])
    } else {
        Ok(())
    }
}

impl Ancestry {
    /// Rule 2, where `s < u` is true.
    #[inline]
    fn order(&self, context: &mut Context, s: usize, u: usize, v: usize) -> Outcome {
        let above = |node, landmark| self.ancestors.above(node, landmark);
        let (given, also, rising, falling) = (above(s, u), above(s, v), above(u, v), above(v, u));
        match (context.is_true(also), context.is_false(rising), context.is_false(falling)) {
            (_, true, true) => context.infer(!also, &[given, !rising, !falling]),
            (true, true, _) => context.infer(falling, &[given, also, !rising]),
            (true, _, true) => context.infer(rising, &[given, also, !falling]),
            _ => Ok(()),
        }
    }

    /// Rule 3 for the arcs at `node`, whose Boolean for `landmark` is decided.
    fn follow_arcs(&self, context: &mut Context, node: usize, landmark: usize, is_below: bool) -> Outcome {
        let (graph, below) = (context.graph_view().possible(), self.ancestors.below(landmark));
        let alike = |other: usize| if is_below { below[other] } else { !below[other] };
        context.charge(graph.degree(node, Direction::Undirected));
        for (arc, other) in graph.around(node, Direction::Undirected) {
            if other != landmark || graph.head(arc) != landmark {
                entail(context, alike(node), self.graph.arcs[arc], alike(other))?;
            }
        }
        Ok(())
    }

    fn became_true(&mut self, context: &mut Context, i: usize, j: usize) -> Outcome {
        self.higher[i].push(j);
        self.lower[j].push(i);
        self.log.push(context, (i, j));
        let ancestors = &*self.ancestors;
        let given = ancestors.above(i, j);
        context.charge(ancestors.landmarks.len() + self.lower.len());
        for &k in ancestors.landmarks.iter().filter(|&&k| k != j) {
            entail(context, given, ancestors.above(j, k), ancestors.above(i, k))?;
            if k != i {
                self.order(context, i, j, k)?;
            }
        }
        for (&below_i, &below_j) in ancestors.below(i).iter().zip(ancestors.below(j)) {
            entail(context, given, below_i, below_j)?;
        }
        self.follow_arcs(context, i, j, true)
    }

    fn became_false(&self, context: &mut Context, i: usize, k: usize) -> Outcome {
        let ancestors = &*self.ancestors;
        let given = !ancestors.above(i, k);
        context.charge(self.higher[i].len() + self.lower[i].len() + self.lower[k].len());
        for &j in &self.higher[i] {
            context.infer(!ancestors.above(j, k), &[given, ancestors.above(i, j)])?;
        }
        for &j in &self.lower[k] {
            if ancestors.is_landmark(j) {
                context.infer(!ancestors.above(i, j), &[given, ancestors.above(j, k)])?;
            }
            if ancestors.is_landmark(i) {
                self.order(context, j, k, i)?;
            }
        }
        self.lower[i].iter().try_for_each(|&s| self.order(context, s, i, k))?;
        self.follow_arcs(context, i, k, false)
    }

    fn arc_chosen(&self, context: &mut Context, arc: usize) -> Outcome {
        let ((tail, head), given) = (self.graph.ends(arc), self.graph.arcs[arc]);
        context.charge(self.ancestors.landmarks.len());
        for &landmark in self.ancestors.landmarks.iter().filter(|&&landmark| landmark != head) {
            let below = self.ancestors.below(landmark);
            entail(context, given, below[tail], below[head])?;
            entail(context, given, below[head], below[tail])?;
        }
        Ok(())
    }
}

impl Propagator for Ancestry {
    fn name(&self) -> &'static str {
        "ancestry"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        let atoms = self.ancestors.landmarks.iter().flat_map(|&landmark| self.ancestors.below(landmark));
        for (k, &atom) in atoms.enumerate().filter(|&(_, &atom)| atom != Atom::FALSE) {
            let tag = 2 * k as u32;
            subscriptions.tagged(atom, tag);
            subscriptions.tagged(!atom, tag + 1);
        }
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        while let Some((node, landmark)) = self.log.pop_undone(context.domains()) {
            self.higher[node].pop();
            self.lower[landmark].pop();
        }
        context.graph_view().newly_chosen().try_for_each(|arc| self.arc_chosen(context, arc))?;
        while let Some(tag) = context.next_event() {
            let (tag, n) = (tag as usize, self.lower.len());
            let (node, landmark) = (tag / 2 % n, self.ancestors.landmarks[tag / 2 / n]);
            if tag.is_multiple_of(2) {
                self.became_true(context, node, landmark)?;
            } else {
                self.became_false(context, node, landmark)?;
            }
        }

        Ok(())
    }
}
