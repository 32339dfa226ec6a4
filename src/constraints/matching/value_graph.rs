//! Builds a value graph, and explains the loss of its edges.

use super::frequency::Frequency;
use crate::algorithms::flow::Bipartite;
use crate::engine::{Atom, Bounds, Int, Past, Subscriptions};
use crate::lowering::Builder;
use crate::lowering::structure::ValueGraph;
use crate::model::IntSet;

/// One value of a variable, or several that the constraint does not tell apart.
#[derive(Clone, Copy)]
pub struct Choice {
    pub right: usize,
    pub atom: Atom,
    /// The least and the greatest of its values.
    pub span: (i64, i64),
}

impl Choice {
    pub fn value(builder: &mut Builder, x: Int, value: i64, right: usize) -> Choice {
        Choice { right, atom: builder.equals(x, value), span: (value, value) }
    }

    /// `values` is a part of the domain of `x`. There is no choice if it is empty.
    pub fn among(builder: &mut Builder, x: Int, values: &IntSet, right: usize) -> Option<Choice> {
        let parts: Vec<Atom> = if values.is_empty() {
            return None;
        } else if values.len() == builder.size(x) {
            vec![Atom::TRUE]
        } else if values.is_range() && values.min() == builder.lb(x) {
            vec![x.at_most(values.max())]
        } else if values.is_range() && values.max() == builder.ub(x) {
            vec![x.at_least(values.min())]
        } else if values.len() <= builder.parameters().listed_set_values {
            values.iter().map(|value| builder.equals(x, value)).collect()
        } else {
            values.ranges().map(|(min, max)| builder.all_of(&[x.at_least(min), x.at_most(max)])).collect()
        };
        Some(Choice { right, atom: builder.any_of(&parts), span: (values.min(), values.max()) })
    }
}

/// The choices of `x`: each of the ascending `values` is the right node at its position, and all
/// other values together are the next one.
fn choices_among(builder: &mut Builder, x: Int, values: &[i64], listed: &IntSet) -> Vec<Choice> {
    let domain = builder.domain(x);
    let mut choices: Vec<Choice> = domain
        .intersection(listed)
        .iter()
        .map(|value| Choice::value(builder, x, value, values.partition_point(|&other| other < value)))
        .collect();
    choices.extend(Choice::among(builder, x, &domain.intersection(&listed.complement()), values.len()));
    choices
}

impl ValueGraph {
    pub fn new(xs: &[Int], rows: &[Vec<Choice>], rights: usize) -> ValueGraph {
        ValueGraph {
            xs: xs.to_vec(),
            graph: Bipartite::new(rows.iter().map(|row| row.iter().map(|choice| choice.right)), rights),
            atoms: rows.iter().flatten().map(|choice| choice.atom).collect(),
            spans: rows.iter().flatten().map(|choice| choice.span).collect(),
        }
    }

    /// The graph in which each of the ascending `values` is a right node, and all other values share
    /// one more.
    pub fn over(builder: &mut Builder, xs: &[Int], values: &[i64]) -> ValueGraph {
        let listed: IntSet = values.iter().copied().collect();
        let rows: Vec<Vec<Choice>> = xs.iter().map(|&x| choices_among(builder, x, values, &listed)).collect();
        ValueGraph::new(xs, &rows, values.len() + 1)
    }

    pub fn row(&self, left: usize) -> impl Iterator<Item = Choice> + '_ {
        let choice = |edge| Choice { right: self.graph.right(edge), atom: self.atoms[edge], span: self.spans[edge] };
        self.graph.edges_of_left(left).map(choice)
    }

    pub fn atoms_of_right(&self, right: usize) -> Vec<Atom> {
        self.graph.edges_of_right(right).map(|edge| self.atoms[edge]).collect()
    }

    /// The least value that an edge stands for.
    pub fn value(&self, edge: usize) -> i64 {
        self.spans[edge].0
    }

    #[inline]
    pub fn alive<'a>(&'a self, bounds: &'a impl Bounds) -> impl Fn(usize) -> bool + Copy + 'a {
        move |edge| !bounds.is_false(self.atoms[edge])
    }

    /// Throttled filtering promises no fixpoint, so it spares the engine a wake-up for each value.
    pub fn subscribe(&self, subscriptions: &mut Subscriptions, frequency: Frequency) {
        match frequency {
            Frequency::Always => self.atoms.iter().for_each(|&atom| subscriptions.when_true(!atom)),
            Frequency::Throttled => self.xs.iter().for_each(|&x| subscriptions.bounds(x)),
        }
    }

    /// Appends atoms that rule out the `dead` edges of `left`. `kept` is one of its other edges.
    pub fn explain_dead(
        &self,
        left: usize,
        dead: impl Iterator<Item = usize> + Clone,
        kept: Option<usize>,
        past: &Past,
        out: &mut Vec<Atom>,
    ) {
        let (x, root, start) = (self.xs[left], past.root(), out.len());
        let dead = dead.filter(|&edge| !root.is_false(self.atoms[edge]));
        let fewest = past.domains().parameters().fewest_merged_removals;
        past.charge(self.graph.edges_of_left(left).len());
        let (lb, ub) = (past.lb(x), past.ub(x));
        let (mut below, mut floor, mut above, mut ceiling) = (0, i64::MIN, 0, i64::MAX);
        for (min, max) in dead.clone().map(|edge| self.spans[edge]) {
            if max < lb {
                (below, floor) = (below + 1, floor.max(max + 1));
            } else if min > ub {
                (above, ceiling) = (above + 1, ceiling.min(min - 1));
            }
        }
        let (merges_below, merges_above) = (below >= fewest, above >= fewest);
        out.extend(merges_below.then(|| x.at_least(floor)));
        out.extend(merges_above.then(|| x.at_most(ceiling)));
        let is_merged = |(min, max): (i64, i64)| merges_below && max < lb || merges_above && min > ub;
        out.extend(dead.filter(|&edge| !is_merged(self.spans[edge])).map(|edge| !self.atoms[edge]));
        if out.len() - start >= fewest
            && let Some(taken) = kept.map(|edge| self.atoms[edge]).filter(|&atom| past.is_true(atom))
        {
            out.truncate(start);
            out.push(taken);
        }
    }
}
