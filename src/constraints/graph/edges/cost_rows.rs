//! Finds the linear constraints that weigh the edges of a tree, path or forest, and adds a cost bound for each.

use std::sync::Arc;

use hashbrown::HashMap;

use super::ascent_bound::AscentBound;
use super::side_rows::{EdgeSum, MOST_WEIGHT};
use super::spanning_bound::SpanningBound;
use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Bounds, GraphVar, Int, Var};
use crate::lowering::structure::{EdgeCostRow, Shape, ShapedGraph};
use crate::lowering::{Builder, Sum};
use crate::model::LIMIT;

pub fn add_cost_bounds(builder: &mut Builder) {
    let objective = if builder.structure.shaped_graphs.is_empty() { None } else { builder.objective_sum() };
    for k in 0..builder.structure.shaped_graphs.len() {
        let ShapedGraph { graph, shape, .. } = builder.structure.shaped_graphs[k].clone();
        builder.structure.shaped_graphs[k].cost_rows = bound_shape(builder, &graph, &shape, objective.as_ref());
    }
}

/// Returns the rows that it has bounded, the objective's first.
fn bound_shape(
    builder: &mut Builder,
    graph: &Arc<GraphVar>,
    shape: &Shape,
    objective: Option<&Sum>,
) -> Vec<EdgeCostRow> {
    let edges = Edges::new(builder, graph);
    let is_spanning = graph.is_spanning(builder);
    let goal = objective.map(|sum| edges.split(sum)).filter(|goal| !goal.edges.is_empty());
    let is_goal = |row: &EdgeSum| goal.as_ref().is_some_and(|goal| row.is_multiple_of(goal));
    let is_cost_row = |row: &EdgeSum| {
        let weights = || row.edges.iter().map(|term| i128::from(term.1));
        // A forest bounds its own count, but a tree's count needs a bound to prove an objective.
        let only_counts = row.edges.len() == edges.by_var.len()
            && weights().min() == weights().max()
            && !(is_goal(row) && matches!(shape, Shape::Tree { .. }));
        2 * row.edges.len() >= edges.by_var.len().max(3)
            && weights().map(i128::abs).sum::<i128>() <= MOST_WEIGHT.into()
            && if is_spanning { !only_counts } else { weights().any(|weight| weight > 0) }
    };
    let mut rows = Vec::new();
    for row in builder.structure.rows.iter().filter(|row| row.sum.terms.iter().any(|term| edges.has(term.1))) {
        let sides = [edges.split(&row.sum), edges.split(&row.sum.negated())];
        // Of the equation that defines the objective, only the side that the search presses against is kept.
        let kept = [!(row.is_equation && is_goal(&sides[1])), row.is_equation && !is_goal(&sides[0])];
        rows.extend(sides.into_iter().zip(kept).filter_map(|(side, kept)| kept.then_some(side)));
    }
    if let Some((goal, objective)) = goal.as_ref().zip(builder.objective).filter(|_| !rows.iter().any(is_goal)) {
        let mut row = goal.clone();
        let terms: Vec<(i64, Int)> = row.rest.terms.iter().map(|&(weight, var)| (weight, var.into())).collect();
        let constant = row.rest.constant;
        row.rest = builder.sum(terms.into_iter().chain([(-1, objective)]));
        row.rest.constant += constant;
        rows.push(row);
    }
    rows.sort_by_key(|row| !is_goal(row));
    let (most, mut cost_rows) = (builder.parameters().edge_cost_bounds, Vec::new());
    let bounded: Vec<usize> = (0..rows.len()).filter(|&k| is_cost_row(&rows[k])).take(most).collect();
    // The engine asks the latest propagator for a hint first.
    for &k in bounded.iter().rev() {
        let Some(total) = total_of(builder, graph, &rows[k]) else { continue };
        let mut weights = vec![0; graph.arcs.len()];
        rows[k].edges.iter().for_each(|&(edge, weight)| weights[edge] = weight);
        let row = EdgeCostRow { weights, total, guides_search: builder.objective.is_none() || is_goal(&rows[k]) };
        let others = rows.iter().filter(|row| row.edges.len() >= 2 && !row.is_multiple_of(&rows[k]));
        let sides: Vec<EdgeSum> = others.cloned().chain(edges.clauses(builder, graph)).collect();
        let prices_sides = is_spanning && !matches!(shape, Shape::Tree { directed: true, .. });
        let is_whole_goal = is_goal(&rows[k]) && goal.as_ref().is_some_and(|goal| goal.rest.terms.is_empty());
        if is_whole_goal && (prices_sides || sides.is_empty()) {
            builder.structure.objective_is_bounded = true;
        }
        post_bound(builder, graph, shape, &row, sides);
        cost_rows.insert(0, row);
    }
    cost_rows
}

fn post_bound(builder: &mut Builder, graph: &Arc<GraphVar>, shape: &Shape, row: &EdgeCostRow, mut sides: Vec<EdgeSum>) {
    match shape {
        Shape::Tree { directed: false, roots, sinks } if graph.is_spanning(builder) => {
            if !sinks.is_empty() {
                sides.extend((0..graph.nodes.len()).map(|node| {
                    let ends = [roots[node], sinks[node]].map(|end| (1, builder.as_int(end)));
                    let rest = builder.sum(ends.into_iter().chain([(-2, Int::constant(1))]));
                    EdgeSum {
                        edges: graph.around(node, Direction::Undirected).map(|(arc, _)| (arc, 1)).collect(),
                        rest,
                    }
                }));
            }
            SpanningBound::post(builder, graph, vec![0], row, sides);
        }
        Shape::Tree { directed, roots, sinks } => {
            AscentBound::post(builder, graph, *directed, roots, sinks, row);
        }
        Shape::Forest { count, resources } => {
            let n = graph.node_count();
            for sign in [1, -1] {
                let rest = builder.sum([(sign, *count + -(n as i64))]);
                sides.push(EdgeSum { edges: (0..graph.arcs.len()).map(|edge| (edge, sign)).collect(), rest });
            }
            if resources.is_none() {
                sides.extend((0..n).map(|node| EdgeSum {
                    edges: graph.around(node, Direction::Undirected).map(|(arc, _)| (arc, -1)).collect(),
                    rest: Sum { terms: Vec::new(), constant: 1 },
                }));
            }
            SpanningBound::post(builder, graph, resources.clone().unwrap_or_else(|| (0..n).collect()), row, sides);
        }
    }
}

/// An integer that is at least the weight of the edges in `row`, and passes its bounds to the rest of the row.
fn total_of(builder: &mut Builder, graph: &Arc<GraphVar>, row: &EdgeSum) -> Option<Int> {
    let offset = i64::try_from(-row.rest.constant).ok().filter(|offset| offset.abs() <= LIMIT)?;
    match row.rest.terms[..] {
        [] => return Some(Int::constant(offset)),
        [(1, var)] => return Some(Int { var: -var, offset }),
        _ => {}
    }
    let weights = || row.edges.iter().map(|term| term.1);
    let total = builder.new_int(weights().filter(|&w| w < 0).sum(), weights().filter(|&w| w > 0).sum());
    let weighed = row.edges.iter().map(|&(edge, weight)| (weight, builder.as_int(graph.arcs[edge])));
    let definition: Vec<(i64, Int)> = weighed.chain([(-1, total)]).collect();
    builder.linear_eq(Atom::TRUE, &definition, 0);
    let rest: Vec<(i64, Int)> =
        row.rest.terms.iter().map(|&(weight, var)| (weight, var.into())).chain([(1, total)]).collect();
    builder.linear_le(Atom::TRUE, &rest, offset);
    Some(total)
}

/// Reads sums and clauses in terms of a graph's open edges.
struct Edges {
    /// By positive variable: the first edge on it, and that edge as a 0/1 integer.
    by_var: HashMap<Var, (usize, Int)>,
}

impl Edges {
    fn new(builder: &mut Builder, graph: &Arc<GraphVar>) -> Edges {
        let mut by_var = HashMap::new();
        for (edge, atom) in graph.arcs.iter().copied().enumerate() {
            if builder.is_open(atom) {
                let x = builder.as_int(atom);
                by_var.entry(x.var.positive()).or_insert((edge, x));
            }
        }
        Edges { by_var }
    }

    fn has(&self, var: Var) -> bool {
        self.by_var.contains_key(&var.positive())
    }

    fn split(&self, sum: &Sum) -> EdgeSum {
        let mut split = EdgeSum { edges: Vec::new(), rest: Sum { terms: Vec::new(), constant: sum.constant } };
        for &(weight, var) in &sum.terms {
            if let Some(&(edge, x)) = self.by_var.get(&var.positive()) {
                let weight = if x.var == var { weight } else { -weight };
                split.edges.push((edge, weight));
                split.rest.constant -= i128::from(weight) * i128::from(x.offset);
            } else {
                split.rest.terms.push((weight, var));
            }
        }
        split
    }

    /// The model's clauses that speak of edges alone, each as `1 - (its true literals) <= 0`.
    fn clauses(&self, builder: &Builder, graph: &Arc<GraphVar>) -> Vec<EdgeSum> {
        let term = |&literal: &Atom| {
            let &(edge, _) = self.by_var.get(&literal.var.positive())?;
            let atom = graph.arcs[edge];
            (literal == atom || literal == !atom).then_some((edge, if literal == atom { -1 } else { 1 }))
        };
        let clauses = builder.model_clauses().filter_map(|clause| clause.iter().map(term).collect::<Option<Vec<_>>>());
        clauses
            .map(|edges| {
                let constant = 1 - edges.iter().filter(|term| term.1 > 0).count() as i128;
                EdgeSum { edges, rest: Sum { terms: Vec::new(), constant } }
            })
            .collect()
    }
}
