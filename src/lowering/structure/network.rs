//! Routes as their linear relaxation sees them: all depots are one node, and arcs that it cannot tell apart are
//! one link. So it is blind to the order of the routes and, where costs are symmetric, to their directions.

use std::sync::Arc;

use super::routes::Routes;
use super::row::Sum;
use crate::engine::{Atom, Int, TrailedInt};

/// It stands for some arcs of equal weight, and counts how many of them are chosen.
#[derive(Clone, Copy)]
pub struct Link {
    /// The same for the loop of a skipped node, and for an arc between depots.
    pub tail: u32,
    pub head: u32,
    pub weight: i64,
    pub taken: Atom,
    /// Whether a route may go out and back on it. The count is then the variable of `taken`, in `0..=2`.
    pub is_double: bool,
}

/// Its nodes are numbered as in the circuit. The depots other than `depot` have no links.
pub struct Network {
    pub routes: Arc<Routes>,
    /// A node that is always visited, whether or not the routes have ends.
    pub depot: usize,
    pub visits: Vec<usize>,
    /// Whether every solution is one cycle through the depot and all visits, of which there are two or more.
    pub is_tour: bool,
    /// Whether links stand for arcs of both directions.
    pub is_symmetric: bool,
    pub links: Vec<Link>,
    /// For each budget of the routes, by link: the least weight of its arcs.
    pub budgets: Vec<Vec<i64>>,
    /// `weight of the links + rest <= limit`
    pub rest: Sum,
    pub limit: Int,
}

/// How the strategy of branch and cut and its relaxation signal to each other. Both cells change only at the root.
#[derive(Clone, Copy)]
pub struct Lead {
    /// 0 if there is no such strategy, and otherwise `WAITING` or `LEADING`.
    pub turn: TrailedInt,
    /// 1 while the root has yet to be solved, or has not shown a relaxation on probation to be strong.
    pub is_opening: TrailedInt,
    /// It keeps to its share of the work like any other, and leads only once it has proved strong.
    pub is_on_probation: bool,
}

impl Lead {
    pub const WAITING: i64 = 1;
    pub const LEADING: i64 = 2;
}
