//! Finds the colouring in a model.

use crate::algorithms::clique::{Instance, PhasedSearch};
use crate::algorithms::graph::BitMatrix;
use crate::engine::{Bounds, Int};
use crate::lowering::Builder;
use crate::model::Predicate;
use crate::model::definitions::Arithmetic;
use crate::parameters::Parameters;

/// How the objective counts the colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    /// By `nvalue`.
    Values,
    /// It is their maximum.
    Maximum,
    /// Each is at most the objective.
    Ceiling,
}

pub struct Palette {
    /// Distinct.
    pub xs: Vec<Int>,
    /// The pairs of them that differ.
    pub apart: BitMatrix,
    /// The least value of any.
    pub first: i64,
    /// The objective, shifted so that it is at least the number of their values.
    pub colours: Int,
    pub count: Count,
}

impl Palette {
    pub fn find(builder: &mut Builder) -> Option<Palette> {
        let objective = builder.objective.filter(|&objective| !builder.is_fixed(objective))?;
        let (mut xs, top, count) = by_nvalue(builder, objective)
            .or_else(|| by_maximum(builder, objective))
            .or_else(|| by_ceiling(builder, objective))?;
        xs.sort_unstable();
        xs.dedup();
        if xs.len() > builder.parameters().clique_matrix_nodes {
            return None;
        }
        let groups = builder.structure.cliques.distinct_among(&xs);
        let pairs = groups.iter().flat_map(|group| group.iter().flat_map(|&a| group.iter().map(move |&b| (a, b))));
        let (apart, first) = (BitMatrix::of_edges(xs.len(), pairs), xs.iter().map(|&x| builder.lb(x)).min()?);
        let coloured = (0..xs.len()).filter(|&node| apart.ones(node).next().is_some()).count();
        let colours = if count == Count::Values { top } else { top + (1 - first) };
        // One group of all the variables is a permutation, and no colouring.
        let is_graph = 2 * coloured > xs.len() && groups.iter().all(|group| group.len() < xs.len());
        is_graph.then_some(Palette { xs, apart, first, colours, count })
    }

    /// It is the same in every thread.
    pub fn large_clique(&self, parameters: &Parameters) -> Vec<usize> {
        let (n, mut clique) = (self.xs.len(), vec![0]);
        let mut search = PhasedSearch::new(Instance::unweighted(self.apart.clone(), n), fastrand::Rng::with_seed(0));
        let mut work = (parameters.clique_opening * n * n).min(parameters.specialist_opening_work);
        while let Some(larger) = search.find(clique.len() as i64 + 1, &mut work) {
            clique = larger;
        }
        clique
    }
}

/// The integers, what counts them, and how.
type Counted = (Vec<Int>, Int, Count);

fn by_nvalue(builder: &Builder, objective: Int) -> Option<Counted> {
    let mut covers = builder.structure.covers.iter();
    let cover = covers.find(|cover| cover.total.var == objective.var && !cover.variables.is_empty())?;
    Some((cover.variables.clone(), cover.total, Count::Values))
}

fn by_maximum(builder: &mut Builder, objective: Int) -> Option<Counted> {
    let problem = builder.problem;
    let maxima =
        problem.calls.iter().filter(|call| call.predicate == Predicate::Arithmetic(Arithmetic::ArrayIntMaximum));
    for args in maxima.map(|call| problem.model.args(call)) {
        let result = builder.int(&args, 0);
        if result.var == objective.var {
            return Some((builder.ints(&args, 1), result, Count::Maximum));
        }
    }
    None
}

/// From rows `x + shift <= objective` that all have the first one's shift.
fn by_ceiling(builder: &Builder, objective: Int) -> Option<Counted> {
    let rows = builder.structure.rows.iter().filter(|row| !row.is_equation);
    let below = rows.filter_map(|row| match row.sum.terms[..] {
        [(1, x), (1, top)] | [(1, top), (1, x)] if top == -objective.var => {
            Some((Int::from(x), i64::from(i32::try_from(row.sum.constant).ok()?)))
        }
        _ => None,
    });
    let shift = below.clone().next()?.1;
    let xs = below.filter(|row| row.1 == shift).map(|row| row.0).collect();
    Some((xs, Int::from(objective.var) + -shift, Count::Ceiling))
}
