//! Finds the linear constraints that weigh the edges of a tree, path or forest, and adds a cost bound for each.

use hashbrown::HashMap;

use super::ascent_bound::AscentBound;
use super::network::Network;
use super::side_rows::EdgeSum;
use super::spanning_bound::SpanningBound;
use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::{Builder, Sum};
use crate::model::LIMIT;

/// The most cost bounds for one graph.
const MOST_BOUNDS: usize = 4;
/// Weights whose magnitudes add up to more are left to their row, so that the bounds can work in 64 bits.
pub const MOST_WEIGHT: i64 = 1 << 54;

/// What the chosen edges of a global form.
pub enum Shape {
    /// `roots` and `sinks` have an atom for each node, or none if the tree has no root or is no path.
    Tree { network: Network, directed: bool, roots: Vec<Atom>, sinks: Vec<Atom> },
    /// A proper forest has no `resources`.
    Forest { network: Network, count: Int, resources: Option<Vec<usize>> },
}

impl Shape {
    pub fn note(self, builder: &mut Builder) {
        builder.notes.push(Box::new(self));
    }

    fn network(&self) -> &Network {
        let (Shape::Tree { network, .. } | Shape::Forest { network, .. }) = self;
        network
    }
}

/// The weights of the chosen edges add up to at most `total`.
pub struct EdgeCostRow {
    pub weights: Vec<i64>,
    pub total: Int,
    /// Whether light solutions are what the search is after.
    pub suggests: bool,
}

pub fn add_cost_bounds(builder: &mut Builder) {
    let shapes: Vec<_> = builder.notes.extract_if(.., |note| note.is::<Shape>()).collect();
    let objective = if shapes.is_empty() { None } else { builder.objective_sum() };
    for shape in shapes.iter().filter_map(|note| note.downcast_ref::<Shape>()) {
        bound_shape(builder, shape, objective.as_ref());
    }
}

fn bound_shape(builder: &mut Builder, shape: &Shape, objective: Option<&Sum>) {
    let network = shape.network();
    let edges = Edges::new(builder, network);
    let is_spanning = network.is_spanning(builder);
    let goal = objective.map(|sum| edges.split(sum)).filter(|goal| !goal.edges.is_empty());
    let is_goal = |row: &EdgeSum| goal.as_ref().is_some_and(|goal| row.is_multiple_of(goal));
    let is_weighing = |row: &EdgeSum| {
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
    let weighings: Vec<usize> = (0..rows.len()).filter(|&k| is_weighing(&rows[k])).take(MOST_BOUNDS).collect();
    // The engine asks the latest propagator for a suggestion first.
    for &k in weighings.iter().rev() {
        let Some(total) = total_of(builder, network, &rows[k]) else { continue };
        let mut weights = vec![0; network.arcs.len()];
        rows[k].edges.iter().for_each(|&(edge, weight)| weights[edge] = weight);
        let weighing = EdgeCostRow { weights, total, suggests: builder.objective.is_none() || is_goal(&rows[k]) };
        let others = rows.iter().filter(|row| row.edges.len() >= 2 && !row.is_multiple_of(&rows[k]));
        let sides: Vec<EdgeSum> = others.cloned().chain(edges.clauses(builder, network)).collect();
        let prices_sides = is_spanning && !matches!(shape, Shape::Tree { directed: true, .. });
        let is_whole_goal = is_goal(&rows[k]) && goal.as_ref().is_some_and(|goal| goal.rest.terms.is_empty());
        if is_whole_goal && (prices_sides || sides.is_empty()) {
            builder.structure.objective_is_bounded = true;
        }
        post_bound(builder, shape, weighing, sides);
    }
}

fn post_bound(builder: &mut Builder, shape: &Shape, weighing: EdgeCostRow, mut sides: Vec<EdgeSum>) {
    match shape {
        Shape::Tree { network, directed: false, roots, sinks } if network.is_spanning(builder) => {
            if !sinks.is_empty() {
                let graph = network.graph();
                sides.extend((0..network.nodes.len()).map(|node| {
                    let ends = [roots[node], sinks[node]].map(|end| (1, builder.as_int(end)));
                    let rest = builder.sum(ends.into_iter().chain([(-2, Int::constant(1))]));
                    EdgeSum {
                        edges: graph.around(node, Direction::Undirected).map(|(arc, _)| (arc, 1)).collect(),
                        rest,
                    }
                }));
            }
            SpanningBound::post(builder, network, vec![0], weighing, sides);
        }
        Shape::Tree { network, directed, roots, sinks } => {
            AscentBound::post(builder, network, *directed, roots, sinks, weighing);
        }
        Shape::Forest { network, count, resources } => {
            let (n, graph) = (network.nodes.len(), network.graph());
            for sign in [1, -1] {
                let rest = builder.sum([(sign, *count + -(n as i64))]);
                sides.push(EdgeSum { edges: (0..network.arcs.len()).map(|edge| (edge, sign)).collect(), rest });
            }
            if resources.is_none() {
                sides.extend((0..n).map(|node| EdgeSum {
                    edges: graph.around(node, Direction::Undirected).map(|(arc, _)| (arc, -1)).collect(),
                    rest: Sum { terms: Vec::new(), constant: 1 },
                }));
            }
            SpanningBound::post(
                builder,
                network,
                resources.clone().unwrap_or_else(|| (0..n).collect()),
                weighing,
                sides,
            );
        }
    }
}

/// An integer that is at least the weight of the edges in `row`, and passes its bounds to the rest of the row.
fn total_of(builder: &mut Builder, network: &Network, row: &EdgeSum) -> Option<Int> {
    let offset = i64::try_from(-row.rest.constant).ok().filter(|offset| offset.abs() <= LIMIT)?;
    match row.rest.terms[..] {
        [] => return Some(Int::constant(offset)),
        [(1, var)] => return Some(Int { var: -var, offset }),
        _ => {}
    }
    let weights = || row.edges.iter().map(|term| term.1);
    let total = builder.new_int(weights().filter(|&w| w < 0).sum(), weights().filter(|&w| w > 0).sum());
    let weighed = row.edges.iter().map(|&(edge, weight)| (weight, builder.as_int(network.arcs[edge].2)));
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
    fn new(builder: &mut Builder, network: &Network) -> Edges {
        let mut by_var = HashMap::new();
        for (edge, atom) in network.arc_atoms().enumerate() {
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
    fn clauses(&self, builder: &Builder, network: &Network) -> Vec<EdgeSum> {
        let term = |&literal: &Atom| {
            let &(edge, _) = self.by_var.get(&literal.var.positive())?;
            let atom = network.arcs[edge].2;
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
