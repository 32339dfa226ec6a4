//! A routing problem as local search sees it.
//!
//! The visits are the first nodes. After them come the start and the end of each route in turn.

use std::ops::{Index, IndexMut};

/// The cost of an arc that may not be taken. Real costs are far smaller, and a few thousand of these fit an `i64`.
pub const FORBIDDEN: i64 = 1 << 49;
/// More nodes than this could overflow a sum of costs.
pub const MOST_NODES: usize = 6000;

/// A number for each ordered pair of nodes.
#[derive(Clone)]
pub struct Matrix<T = i64> {
    size: usize,
    cells: Vec<T>,
}

impl<T: Clone> Matrix<T> {
    pub fn filled(size: usize, value: T) -> Matrix<T> {
        Matrix { size, cells: vec![value; size * size] }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn row(&self, from: usize) -> &[T] {
        &self.cells[from * self.size..][..self.size]
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;
    #[inline]
    fn index(&self, (from, to): (usize, usize)) -> &T {
        &self.cells[from * self.size + to]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (from, to): (usize, usize)) -> &mut T {
        &mut self.cells[from * self.size + to]
    }
}

/// A load or a time. Along each arc `level[to] >= level[from] + step`, and each level lies in its node's window.
#[derive(Clone)]
pub struct Resource {
    /// Within ±2^62, and the windows within ±2^61.
    pub steps: Matrix,
    pub windows: Vec<(i64, i64)>,
}

impl Resource {
    /// The least level at `to`, after `level` at `from`. It may be beyond the window.
    #[inline]
    pub fn reach(&self, level: i64, from: usize, to: usize) -> i64 {
        (level + self.steps[(from, to)]).max(self.windows[to].0)
    }
}

/// A limit on a sum over all routes. The diagonal holds the weight of skipping a visit.
#[derive(Clone)]
pub struct Budget {
    pub weights: Matrix,
    pub limit: i64,
}

#[derive(Clone)]
pub struct Instance {
    pub visit_count: usize,
    /// The diagonal holds the cost of skipping a visit.
    pub costs: Matrix,
    pub resources: Vec<Resource>,
    /// Resources that fall along a route, as the negation of a load that must reach a least value. A partial route may
    /// miss their windows though its completion does not, so no move checks them.
    pub quotas: Vec<Resource>,
    pub budgets: Vec<Budget>,
    /// `(a, b)`: the visit `a` comes before `b`. With several routes, the two must be in one group.
    pub precedences: Vec<(usize, usize)>,
    /// Disjoint sets of visits that must share a route.
    pub groups: Vec<Vec<usize>>,
    /// For each visit, by route: whether the route may not serve it. Empty if all may.
    pub barred: Vec<Vec<bool>>,
    /// For each visit: sets of other visits, with all of which it may not share a route.
    pub rivals: Vec<Vec<Vec<usize>>>,
}

impl Instance {
    /// An instance in which every arc is forbidden.
    pub fn new(visit_count: usize, route_count: usize) -> Instance {
        Instance {
            visit_count,
            costs: Matrix::filled(visit_count + 2 * route_count, FORBIDDEN),
            resources: Vec::new(),
            quotas: Vec::new(),
            budgets: Vec::new(),
            precedences: Vec::new(),
            groups: Vec::new(),
            barred: vec![Vec::new(); visit_count],
            rivals: vec![Vec::new(); visit_count],
        }
    }

    pub fn node_count(&self) -> usize {
        self.costs.size()
    }

    pub fn route_count(&self) -> usize {
        (self.node_count() - self.visit_count) / 2
    }

    /// The start and the end of a route.
    pub fn depots(&self, route: usize) -> [usize; 2] {
        [self.visit_count + 2 * route, self.visit_count + 2 * route + 1]
    }

    /// `(route, from, to)` for each arc of the plan in which each route serves these visits.
    pub fn arcs<'a>(&'a self, visits: &'a [Vec<usize>]) -> impl Iterator<Item = (usize, usize, usize)> + 'a {
        visits.iter().enumerate().flat_map(move |(route, visits)| {
            let [start, end] = self.depots(route);
            let (tails, heads) =
                ([start].into_iter().chain(visits.iter().copied()), visits.iter().copied().chain([end]));
            tails.zip(heads).map(move |(from, to)| (route, from, to))
        })
    }

    /// The arcs of a plan, and a loop for each visit that it does not serve.
    pub fn arcs_and_loops(&self, visits: &[Vec<usize>]) -> Vec<(usize, usize)> {
        let mut is_skipped = vec![true; self.visit_count];
        visits.iter().flatten().for_each(|&visit| is_skipped[visit] = false);
        let loops = (0..self.visit_count).filter(|&visit| is_skipped[visit]).map(|visit| (visit, visit));
        self.arcs(visits).map(|arc| (arc.1, arc.2)).chain(loops).collect()
    }

    #[inline]
    pub fn is_optional(&self, visit: usize) -> bool {
        self.costs[(visit, visit)] < FORBIDDEN
    }

    #[inline]
    pub fn is_barred(&self, visit: usize, route: usize) -> bool {
        self.barred[visit].get(route) == Some(&true)
    }

    /// Whether `visit` may join a route that holds the visits for which `is_there` is true.
    #[inline]
    pub fn tolerates(&self, visit: usize, is_there: impl Fn(usize) -> bool) -> bool {
        self.rivals[visit].iter().all(|rivals| !rivals.iter().all(|&rival| is_there(rival)))
    }

    /// Whether two routes cost and take the same for every sequence of visits.
    pub fn are_twins(&self, a: usize, b: usize) -> bool {
        let ([start, end], [other_start, other_end]) = (self.depots(a), self.depots(b));
        let is_alike = |matrix: &Matrix| {
            let agree =
                |v| matrix[(start, v)] == matrix[(other_start, v)] && matrix[(v, end)] == matrix[(v, other_end)];
            matrix[(start, end)] == matrix[(other_start, other_end)] && (0..self.visit_count).all(agree)
        };
        let has_same_windows = |r: &Resource| r.windows[start..=end] == r.windows[other_start..=other_end];
        is_alike(&self.costs)
            && self.budgets.iter().all(|budget| is_alike(&budget.weights))
            && self
                .resources
                .iter()
                .chain(&self.quotas)
                .all(|resource| has_same_windows(resource) && is_alike(&resource.steps))
    }
}
