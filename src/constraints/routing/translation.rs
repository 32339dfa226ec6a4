//! Turns `Routes` into an instance for local search, and plans into arcs and back.

use crate::algorithms::routing::{Budget, FORBIDDEN, Instance, Matrix, Resource, Visits};
use crate::engine::{Atom, Bounds};
use crate::lowering::structure::{HEAVIEST_ARC, Quantity, Routes, Weights};

/// A step that no window can feel.
const NO_STEP: i64 = -(1 << 62);

pub struct Translation {
    /// The circuit's node for each of the instance's. A depot may stand for a start, an end, or several of both.
    nodes: Vec<usize>,
    visit_count: usize,
    /// The instance's nodes for each of the circuit's.
    copies: Vec<Vec<usize>>,
    /// Otherwise the atom of an arc says that the successor is at least its head.
    has_literals: bool,
}

/// The budget that only counts the routes out of the hub, as the most routes that it allows.
fn fleet_limit(routes: &Routes, weights: &Weights, limit: i64) -> Option<usize> {
    let leaving = routes.circuit.leaving(routes.hub?);
    let weight = *weights.arcs.get(leaving.start).filter(|&&weight| weight > 0)?;
    let is_count =
        weights.arcs.iter().enumerate().all(|(arc, &w)| w == if leaving.contains(&arc) { weight } else { 0 });
    (is_count && weights.loops.iter().all(|&w| w == 0)).then(|| (limit / weight).max(1) as usize)
}

/// The start and the end of each route. The depots keep one order round the circuit, in which their vehicles match.
fn depots(routes: &Routes, bounds: &impl Bounds) -> Vec<[usize; 2]> {
    let circuit = &routes.circuit;
    if let Some(hub) = routes.hub {
        let limits = routes.budgets.iter().filter_map(|budget| fleet_limit(routes, &budget.weights, budget.limit));
        return vec![[hub; 2]; limits.fold(circuit.leaving(hub).len().max(1), usize::min)];
    }
    let suits = |&node: &usize| (circuit.can_skip(node), circuit.forced_successor(node).is_none());
    let origin = routes.ends.first().copied().or_else(|| (0..circuit.node_count()).min_by_key(suits)).unwrap_or(0);
    let (mut unused, mut depots, mut end) =
        (routes.ends.iter().skip(1).copied().collect::<Vec<_>>(), Vec::new(), origin);
    while depots.len() < routes.ends.len().max(1) {
        let start = routes.start_after(end).unwrap_or(end);
        let matches = |&end: &usize| routes.vehicles.as_ref().is_some_and(|v| bounds.lb(v[start]) == bounds.lb(v[end]));
        end = if unused.is_empty() { origin } else { unused.remove(unused.iter().position(matches).unwrap_or(0)) };
        depots.push([start, end]);
    }
    depots.sort_unstable();
    depots
}

impl Translation {
    pub fn new(routes: &Routes, bounds: &impl Bounds, has_literals: bool) -> Translation {
        let depots = depots(routes, bounds).concat();
        let mut nodes: Vec<usize> = (0..routes.circuit.node_count()).filter(|node| !depots.contains(node)).collect();
        let visit_count = nodes.len();
        nodes.extend(depots);
        let mut copies = vec![Vec::new(); routes.circuit.node_count()];
        nodes.iter().enumerate().for_each(|(copy, &node)| copies[node].push(copy));
        Translation { nodes, visit_count, copies, has_literals }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn has_visits(&self) -> bool {
        self.visit_count > 0
    }

    fn is_start(&self, node: usize) -> bool {
        node >= self.visit_count && (node - self.visit_count).is_multiple_of(2)
    }

    fn is_end(&self, node: usize) -> bool {
        node >= self.visit_count && !self.is_start(node)
    }

    /// `of_arc` of each of the circuit's arcs that a route can take, and `missing` elsewhere.
    fn matrix(&self, routes: &Routes, missing: i64, of_arc: impl Fn(usize, usize) -> i64) -> Matrix {
        let mut matrix = Matrix::filled(self.nodes.len(), missing);
        for (arc, (tail, head)) in routes.circuit.arcs().enumerate() {
            for &from in self.copies[tail].iter().filter(|&&from| !self.is_end(from)) {
                let heads = self.copies[head].iter().filter(|&&to| !self.is_start(to));
                heads.for_each(|&to| matrix[(from, to)] = of_arc(arc, from));
            }
        }
        matrix
    }

    /// The weights of the arcs from each route's end to the next start, which no route holds.
    fn between_routes(&self, routes: &Routes, weights: &Weights) -> i64 {
        let ends = self.nodes[self.visit_count..].chunks(2).map(|depots| depots[1]);
        ends.filter(|&end| routes.start_after(end).is_some())
            .map(|end| weights.arcs[routes.circuit.leaving(end).start])
            .sum()
    }

    /// `bounds` narrow the windows. They also rule out arcs, unless they `seek_better` and so may rule out the incumbent's.
    pub fn instance(&self, routes: &Routes, bounds: &impl Bounds, seek_better: bool) -> Instance {
        let (graph, visits) = (&routes.circuit.graph, 0..self.visit_count);
        let mut instance = Instance::new(self.visit_count, (self.nodes.len() - self.visit_count) / 2);
        // Without costs, short steps leave the most room.
        let is_light =
            |q: &&Quantity| q.steps.iter().all(|step| step.abs() <= HEAVIEST_ARC) && q.steps.iter().sum::<i64>() > 0;
        let guide = routes.quantities.iter().find(is_light).map(|quantity| &quantity.steps);
        let costs = routes.cost.as_ref().map(|cost| &cost.weights.arcs).or(guide);
        // An arc over a visit that must come between its ends is still needed while that visit is out.
        let is_out = |atom: Atom| !seek_better && routes.precedences.is_empty() && bounds.is_false(atom);
        let cost =
            |arc: usize, _| if is_out(graph.arcs[arc]) { FORBIDDEN } else { costs.map_or(0, |costs| costs[arc]) };
        instance.costs = self.matrix(routes, FORBIDDEN, cost);
        for visit in visits
            .clone()
            .filter(|&visit| routes.circuit.can_skip(self.nodes[visit]) && !is_out(!graph.nodes[self.nodes[visit]]))
        {
            instance.costs[(visit, visit)] =
                routes.cost.as_ref().map_or(0, |cost| cost.weights.loops[self.nodes[visit]]);
        }
        for route in (0..instance.route_count()).filter(|_| routes.hub.is_some()) {
            let [start, end] = instance.depots(route);
            instance.costs[(start, end)] = 0;
        }
        for quantity in &routes.quantities {
            let is_visit = |node: usize| self.copies[node][0] < self.visit_count;
            let falls = routes
                .circuit
                .arcs()
                .zip(&quantity.steps)
                .all(|((a, b), &step)| step <= 0 || !is_visit(a) || !is_visit(b));
            let kind = if falls { &mut instance.quotas } else { &mut instance.resources };
            kind.push(self.resource(routes, quantity, bounds));
        }
        for budget in routes.budgets.iter().filter(|b| fleet_limit(routes, &b.weights, b.limit).is_none()) {
            let mut weights = self.matrix(routes, 0, |arc, _| budget.weights.arcs[arc]);
            visits.clone().for_each(|visit| weights[(visit, visit)] = budget.weights.loops[self.nodes[visit]]);
            let limit = budget.limit.saturating_sub(self.between_routes(routes, &budget.weights));
            instance.budgets.push(Budget { weights, limit });
        }
        let pairs = routes.precedences.iter().chain(&routes.weak_precedences);
        instance.precedences = pairs.map(|&(a, b)| (self.copies[a][0], self.copies[b][0])).collect();
        self.add_vehicles(&mut instance, routes, bounds);
        instance
    }

    fn resource(&self, routes: &Routes, quantity: &Quantity, bounds: &impl Bounds) -> Resource {
        let window = |copy: usize| {
            let (node, is_depot) = (self.nodes[copy], copy >= self.visit_count);
            let ((low, high), x) = (quantity.windows[node], quantity.variables[node]);
            match () {
                _ if is_depot && self.is_start(copy) && !quantity.carries[node] => (0, 0),
                _ if bounds.lb(x) > high => (low, high),
                _ => (low.max(bounds.lb(x)), high.min(bounds.ub(x).max(low))),
            }
        };
        let windows: Vec<(i64, i64)> = (0..self.nodes.len()).map(window).collect();
        // A visit that does not carry is relaxed to one that takes off the most that it can have.
        let step = |arc: usize, from: usize| {
            quantity.steps[arc] - if quantity.carries[self.nodes[from]] { 0 } else { windows[from].1 }
        };
        Resource { steps: self.matrix(routes, NO_STEP, step), windows }
    }

    fn add_vehicles(&self, instance: &mut Instance, routes: &Routes, bounds: &impl Bounds) {
        let Some(vehicles) = &routes.vehicles else { return };
        let vehicle = |node: usize| vehicles[self.nodes[node]];
        let fleet: Vec<i64> =
            (0..instance.route_count()).map(|route| bounds.lb(vehicle(instance.depots(route)[1]))).collect();
        for (visit, barred) in instance.barred.iter_mut().enumerate() {
            let allowed = bounds.lb(vehicle(visit))..=bounds.ub(vehicle(visit));
            *barred = fleet.iter().map(|number| !allowed.contains(number)).collect();
        }
        let mut visits: Vec<usize> = (0..self.visit_count).collect();
        visits.sort_by_key(|&visit| vehicle(visit));
        let groups = visits.chunk_by(|&a, &b| vehicle(a) == vehicle(b)).filter(|group| group.len() > 1);
        instance.groups = groups.map(<[usize]>::to_vec).collect();
    }

    /// The plan of a solution, and how many arcs were read to find it.
    pub fn visits(&self, routes: &Routes, solution: &impl Bounds) -> (Visits, usize) {
        let circuit = &routes.circuit;
        // Without literals, the last arc whose atom holds is the one taken.
        let heads = |node| {
            circuit
                .leaving(node)
                .rev()
                .filter(|&arc| solution.is_true(circuit.graph.arcs[arc]))
                .map(|arc| circuit.graph.head(arc))
        };
        let as_visit = |node: usize| Some(self.copies[node][0]).filter(|&copy| copy < self.visit_count);
        let route = |(number, depots): (usize, &[usize])| {
            let first = heads(depots[0]).nth(if routes.hub.is_some() { number } else { 0 }).and_then(as_visit);
            std::iter::successors(first, |&visit| heads(self.nodes[visit]).next().and_then(as_visit)).collect()
        };
        (self.nodes[self.visit_count..].chunks(2).enumerate().map(route).collect(), circuit.graph.arc_count() / 2)
    }

    /// The atoms that give a visit the vehicle of a route, if the model has vehicles.
    pub fn assignment(
        &self,
        routes: &Routes,
        bounds: &impl Bounds,
        route: usize,
        visit: usize,
    ) -> impl Iterator<Item = Atom> {
        let nodes = [visit, self.visit_count + 2 * route + 1].map(|node| self.nodes[node]);
        let vehicle = routes.vehicles.as_ref().map(|vehicles| (vehicles[nodes[0]], bounds.lb(vehicles[nodes[1]])));
        vehicle.into_iter().flat_map(|(x, number)| [x.at_least(number), x.at_most(number)])
    }

    /// The atoms that take an arc of the instance, or skip a visit. An empty route through a hub needs none.
    pub fn atoms(&self, routes: &Routes, from: usize, to: usize) -> impl Iterator<Item = Atom> + use<> {
        let (circuit, tail, head) = (&routes.circuit, self.nodes[from], self.nodes[to]);
        let arc = circuit.graph.arc_between(tail, head).map(|arc| circuit.graph.arcs[arc]);
        let bound = (!self.has_literals).then(|| circuit.successors[tail].at_most(circuit.first + head as i64));
        [if from == to { Some(!circuit.graph.nodes[tail]) } else { arc }, bound].into_iter().flatten()
    }
}
