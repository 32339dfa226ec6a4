//! The successor view of an order: an `all_different` permutation with legs `matrix[x[k], x[k + 1]]`.
//!
//! The view is a real circuit, with `successor[x[k]] = x[k + 1]`. An open path is closed through one more node. Each
//! node gets the cost of its own arc, which adds up to the same as the legs.

use hashbrown::HashMap;

use super::arc_functions::{Identity, View};
use crate::constraints::arithmetic::{element, look_up};
use crate::constraints::graph::successors::circuit;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::Builder;
use crate::lowering::structure::HEAVIEST_ARC;
use crate::model::definitions::Arithmetic;
use crate::model::{IntSet, Value, VarId};

/// `cells[first + from * strides[0] + to * strides[1]]`, for nodes that count from 0.
#[derive(Clone, Copy, PartialEq)]
struct Matrix<'a> {
    cells: &'a [Value],
    first: usize,
    strides: [usize; 2],
}

impl Matrix<'_> {
    fn at(&self, from: usize, to: usize) -> i64 {
        self.cells[self.first + from * self.strides[0] + to * self.strides[1]].term().1
    }
}

/// The lookups in one matrix: by position, the number of the call and its result.
struct Legs<'a> {
    matrix: Matrix<'a>,
    calls: Vec<Option<(usize, Int)>>,
}

/// The legs between consecutive variables, of which the last is followed by the first. `order` counts nodes from 0.
fn legs<'a>(builder: &mut Builder<'a>, order: &[Int]) -> Vec<Legs<'a>> {
    let (problem, n) = (builder.problem, order.len());
    let open = order.iter().enumerate().filter(|(_, x)| !builder.is_fixed(**x));
    let positions: HashMap<Var, usize> = open.map(|(position, x)| (x.var, position)).collect();
    let mut found: Vec<Legs> = Vec::new();
    for (number, call) in problem.calls.iter().enumerate().filter(|(_, call)| call.predicate == Arithmetic::Element2d) {
        let args = problem.model.args(call);
        let (cells, width) = (args.array(2), args.int(6) as usize);
        // The position of an index, and the row or column of node 0, if the matrix has one for every node.
        let mut index = |k: usize, size: usize| {
            let x = builder.int(&args, k) + -args.int(4 + k);
            let position = *positions.get(&x.var)?;
            Some((position, usize::try_from(x.offset - order[position].offset).ok().filter(|first| first + n <= size)?))
        };
        let Some(((a, row), (b, column))) = index(0, cells.len() / width).zip(index(1, width)) else { continue };
        let (position, strides) = match () {
            _ if (a + 1) % n == b => (a, [width, 1]),
            _ if (b + 1) % n == a => (b, [1, width]),
            _ => continue,
        };
        let matrix = Matrix { cells, first: row * width + column, strides };
        let is_same = |other: &Matrix| {
            (other.first, other.strides) == (matrix.first, strides)
                && (std::ptr::eq(other.cells, cells) || other.cells == cells)
        };
        let family = found.iter().position(|legs| is_same(&legs.matrix)).unwrap_or(found.len());
        if family == found.len() {
            found.push(Legs { matrix, calls: vec![None; n] });
        }
        found[family].calls[position].get_or_insert((number, builder.int(&args, 3)));
    }
    let is_light = |cell: &Value| cell.term().0 == VarId::ZERO && cell.term().1.abs() <= HEAVIEST_ARC;
    let has_all = |legs: &Legs| {
        (0..n - 1).all(|k| legs.calls[k].is_some() || builder.is_fixed(order[k]) || builder.is_fixed(order[k + 1]))
    };
    found.retain(|legs| has_all(legs) && legs.matrix.cells.iter().all(is_light));
    found
}

/// Posts the view if `xs` is such an order, and adds to `lowered` the calls that it has posted in another way.
pub fn view(builder: &mut Builder, xs: &[Int], lowered: &mut Vec<usize>) -> Option<View> {
    let (n, least) = (xs.len(), xs.iter().map(|&x| builder.lb(x)).min()?);
    if xs.iter().any(|&x| builder.ub(x) - least >= n as i64) {
        return None;
    }
    let mut order: Vec<Int> = xs.iter().map(|&x| x + -least).collect();
    let mut families = legs(builder, &order);
    let is_closed =
        |legs: &Legs| legs.calls[n - 1].is_some() || builder.is_fixed(order[0]) || builder.is_fixed(order[n - 1]);
    if !is_closed(families.first()?) {
        families.iter_mut().for_each(|legs| legs.calls[n - 1] = None);
        order.push(Int::constant(n as i64));
    } else {
        families.retain(is_closed);
    }
    let (successors, predecessors) = successors(builder, &order);
    let is_placed: Vec<bool> = predecessors.iter().map(Option::is_some).collect();
    let circuit = circuit(builder, successors.clone(), 0, false, None);
    let mut identities = Vec::new();
    for Legs { matrix, calls } in families {
        if builder.is_infeasible() {
            return None;
        }
        // A leg to or from a node whose position is fixed is a lookup on one variable, and needs no view.
        let cost = |from: usize, to: usize| if is_placed[from] || is_placed[to] { 0 } else { matrix.at(from, to) };
        let own_leg = |from: usize| {
            let cells: Vec<(i64, i64)> =
                builder.domain(successors[from]).iter().map(|to| (to, cost(from, to as usize))).collect();
            let leg = builder.new_int_in(&cells.iter().map(|cell| cell.1).collect());
            look_up(builder, successors[from], &cells, leg);
            leg
        };

        let by_node: Vec<Int> = (0..order.len()).map(own_leg).collect();
        let mut terms = Vec::new();
        for (position, (number, leg)) in calls.into_iter().enumerate().filter_map(|(k, call)| Some((k, call?))) {
            terms.push((1, leg));
            // A literal for each pair of nodes at each position would take memory that is cubic in the nodes.
            if n >= builder.parameters().order_lookup_nodes {
                element(builder, order[position], &by_node, leg);
                lowered.push(number);
            }
        }
        let weights = circuit.arcs().map(|(from, to)| cost(from, to)).enumerate().collect();
        identities.push(Identity { sum: builder.sum(terms.iter().copied()), weights });
        terms.extend(by_node.iter().map(|&leg| (-1, leg)));
        builder.linear_eq(Atom::TRUE, &terms, 0);
    }
    let predecessors = predecessors.into_iter().map(|x| x.unwrap_or(Int::constant(0))).collect();
    Some(View { circuit, hub: None, predecessors, identities })
}

/// The successor of each node, and the predecessor of each node whose position is fixed. Those of such a node are the
/// order's own variables.
fn successors(builder: &mut Builder, order: &[Int]) -> (Vec<Int>, Vec<Option<Int>>) {
    let n = order.len();
    let (mut successors, mut predecessors) = (vec![None; n], vec![None; n]);
    let (fixed, open): (Vec<usize>, Vec<usize>) = (0..n).partition(|&position| builder.is_fixed(order[position]));
    for position in fixed {
        let node = builder.lb(order[position]) as usize;
        (successors[node], predecessors[node]) = (Some(order[(position + 1) % n]), Some(order[(position + n - 1) % n]));
    }
    let others = |node: usize| {
        IntSet::range(node as i64, node as i64).complement().intersection(&IntSet::range(0, n as i64 - 1))
    };
    let successors: Vec<Int> =
        (0..n).map(|node| successors[node].unwrap_or_else(|| builder.new_int_in(&others(node)))).collect();
    for position in open {
        let (here, next) = (order[position], order[(position + 1) % n]);
        if builder.is_fixed(next) {
            for (node, &successor) in successors.iter().enumerate() {
                let (is_here, leads_on) =
                    (builder.equals(here, node as i64), builder.equals(successor, builder.lb(next)));
                builder.equivalent(is_here, leads_on);
            }
        } else {
            element(builder, here, &successors, next);
        }
    }
    (successors, predecessors)
}
