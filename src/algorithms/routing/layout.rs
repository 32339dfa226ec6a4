//! What local search works out from an instance once: who is near whom, and who must come before or with whom.

use super::instance::{FORBIDDEN, Instance, Matrix, Resource};

/// The typical change of cost is read from this many nearest neighbours.
const NEIGHBOURS_FOR_SCALE: usize = 8;

pub struct Layout {
    /// For each visit, some other visits, the nearest first.
    pub nearest: Vec<Vec<usize>>,
    /// What a small change to a route typically costs. At least 1.
    pub scale: f64,
    /// Whether the first visit must come before the second, directly or through others. Absent if none must.
    pub precedes: Option<Matrix<bool>>,
    pub group_of: Vec<Option<usize>>,
    /// The other visit, for a pickup and a delivery that are tied to nothing else.
    pub partner: Vec<Option<usize>>,
    /// For each route, the first that is its twin.
    pub kind: Vec<usize>,
    /// By resource and visit: no insertion of the visit adds less to the steps.
    pub least_detour: Vec<Vec<i64>>,
}

impl Layout {
    pub fn new(instance: &Instance, neighbours: usize) -> Layout {
        let n = instance.visit_count;
        let nearest: Vec<Vec<usize>> = (0..n).map(|visit| nearest(instance, visit, neighbours)).collect();
        let mut group_of = vec![None; n];
        for (group, members) in instance.groups.iter().enumerate() {
            members.iter().for_each(|&visit| group_of[visit] = Some(group));
        }
        let mut ties = vec![0; n];
        instance.precedences.iter().flat_map(|&(a, b)| [a, b]).for_each(|visit| ties[visit] += 1);
        let mut partner = vec![None; n];
        for &(a, b) in instance.precedences.iter().filter(|&&(a, b)| ties[a] == 1 && ties[b] == 1) {
            if group_of[a].is_none_or(|group| instance.groups[group].len() == 2) {
                (partner[a], partner[b]) = (Some(b), Some(a));
            }
        }
        let mut kind: Vec<usize> = Vec::new();
        for route in 0..instance.route_count() {
            let twin = (0..route).find(|&other| kind[other] == other && instance.are_twins(other, route));
            kind.push(twin.unwrap_or(route));
        }
        let detours = |resource| if kind.len() > 1 { least_detours(instance, resource) } else { vec![i64::MIN; n] };
        Layout {
            scale: scale(instance, &nearest),
            precedes: (!instance.precedences.is_empty()).then(|| closure(instance)),
            least_detour: instance.resources.iter().map(detours).collect(),
            nearest,
            group_of,
            partner,
            kind,
        }
    }

    #[inline]
    pub fn must_precede(&self, a: usize, b: usize) -> bool {
        self.precedes.as_ref().is_some_and(|precedes| precedes[(a, b)])
    }
}

fn nearest(instance: &Instance, visit: usize, count: usize) -> Vec<usize> {
    let distance = |other: usize| {
        let arc = if instance.costs[(visit, other)] < FORBIDDEN { (visit, other) } else { (other, visit) };
        // Ties go round from the visit, so that equal costs do not make the same few nodes everyone's neighbours.
        let turn = (other + instance.visit_count - visit) % instance.visit_count;
        (instance.costs[arc], instance.budgets.first().map_or(0, |budget| budget.weights[arc]), turn, other)
    };
    let mut others: Vec<_> = (0..instance.visit_count).filter(|&other| other != visit).map(distance).collect();
    if others.len() > count {
        others.select_nth_unstable(count);
        others.truncate(count);
    }
    others.sort_unstable();
    others.into_iter().map(|other| other.3).collect()
}

/// The median spread among a visit's cheapest ways on, or the mean if that is zero.
fn scale(instance: &Instance, nearest: &[Vec<usize>]) -> f64 {
    let spread = |(visit, near): (usize, &Vec<usize>)| {
        let heads = near.iter().take(NEIGHBOURS_FOR_SCALE).chain([&visit]);
        let costs = heads.map(|&head| instance.costs[(visit, head)]).filter(|&cost| cost < FORBIDDEN);
        costs.clone().max().unwrap_or(0) - costs.min().unwrap_or(0)
    };
    let mut spreads: Vec<i64> = nearest.iter().enumerate().map(spread).collect();
    spreads.sort_unstable();
    match spreads.get(spreads.len() / 2) {
        Some(&median @ 1..) => median as f64,
        _ => (spreads.iter().sum::<i64>() as f64 / spreads.len().max(1) as f64).max(1.0),
    }
}

/// Visits that would have to precede each other are left unordered.
fn closure(instance: &Instance) -> Matrix<bool> {
    let mut later = vec![Vec::new(); instance.visit_count];
    instance.precedences.iter().for_each(|&(a, b)| later[a].push(b));
    let mut precedes = Matrix::filled(instance.node_count(), false);
    for first in 0..instance.visit_count {
        let mut pending = vec![first];
        while let Some(visit) = pending.pop() {
            let unseen = later[visit].iter().filter(|&&next| !std::mem::replace(&mut precedes[(first, next)], true));
            pending.extend(unseen);
        }
    }
    for (a, b) in (0..instance.visit_count).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        if precedes[(a, b)] && precedes[(b, a)] {
            (precedes[(a, b)], precedes[(b, a)]) = (false, false);
        }
    }
    precedes
}

/// Bounds `step(a, v) + step(v, b) - step(a, b)`. It is exact for a load, whose steps depend on one end only.
fn least_detours(instance: &Instance, resource: &Resource) -> Vec<i64> {
    let nodes = 0..instance.node_count();
    let bound = |flip: bool| -> Vec<i64> {
        let step = |a: usize, b: usize| {
            let arc = if flip { (b, a) } else { (a, b) };
            (a != b && instance.costs[arc] < FORBIDDEN).then(|| resource.steps[arc])
        };
        let longest: Vec<i64> =
            nodes.clone().map(|a| nodes.clone().filter_map(|b| step(a, b)).max().unwrap_or(0)).collect();
        let detour = |v: usize| {
            let entering = nodes.clone().filter_map(|a| Some(step(a, v)?.saturating_sub(longest[a]))).min()?;
            Some(entering.saturating_add(nodes.clone().filter_map(|b| step(v, b)).min()?))
        };
        (0..instance.visit_count).map(|visit| detour(visit).unwrap_or(i64::MIN)).collect()
    };
    bound(false).into_iter().zip(bound(true)).map(|(a, b)| a.max(b)).collect()
}
