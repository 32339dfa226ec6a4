use fastrand::Rng;

use super::exchange::best_exchange;
use super::insertion::Inserter;
use super::layout::Layout;
use super::lin_kernighan::LinKernighan;
use super::moves::Trade;
use super::plan::Plan;
use super::prices::Prices;
use super::{Budget, FORBIDDEN, Instance, Matrix, Resource, Restrictions, Search, Visits};
use crate::parameters::Parameters;

fn matrix(size: usize, mut cell: impl FnMut(usize, usize) -> i64) -> Matrix {
    let mut matrix = Matrix::filled(size, 0);
    (0..size * size).for_each(|k| matrix[(k / size, k % size)] = cell(k / size, k % size));
    matrix
}

/// Asymmetric costs alone.
fn plain(visits: usize, routes: usize, rng: &mut Rng) -> Instance {
    let costs = matrix(visits + 2 * routes, |a, b| if a == b { FORBIDDEN } else { rng.i64(-5..50) });
    Instance { costs, ..Instance::new(visits, routes) }
}

/// With a load, a time, and some of the other constraints.
fn constrained(visits: usize, routes: usize, rng: &mut Rng) -> Instance {
    let (mut instance, size) = (plain(visits, routes, rng), visits + 2 * routes);
    let demands: Vec<i64> = (0..size).map(|node| if node < visits { rng.i64(1..4) } else { 0 }).collect();
    let capacity = 3 * visits.div_ceil(routes) as i64;
    instance.resources.push(Resource { steps: matrix(size, |a, _| demands[a]), windows: vec![(0, capacity); size] });
    let window = |node: usize| if node < visits { (rng.i64(0..10), rng.i64(15..40)) } else { (0, 45) };
    instance
        .resources
        .push(Resource { windows: (0..size).map(window).collect(), steps: matrix(size, |_, _| rng.i64(0..7)) });
    if rng.bool() {
        instance.precedences = vec![(0, 1)];
        instance.precedences.extend((routes == 1).then_some((1, 3)));
        instance.groups.extend((routes > 1).then(|| vec![0, 1]));
    }
    if rng.bool() {
        instance.costs[(2, 2)] = rng.i64(0..40);
        instance.budgets.push(Budget { weights: matrix(size, |_, _| rng.i64(0..5)), limit: 2 * size as i64 });
    }
    if rng.u32(..4) == 0 {
        let windows = (0..size)
            .map(|node| {
                if node >= visits && (node - visits).is_multiple_of(2) {
                    (0, 0)
                } else {
                    (-50, -i64::from(node >= visits))
                }
            })
            .collect();
        instance.quotas.push(Resource { steps: matrix(size, |a, _| -demands[a]), windows });
    }
    if routes > 1 && rng.bool() {
        (instance.rivals[0], instance.rivals[3]) = (vec![vec![3]], vec![vec![0]]);
    }
    instance.barred[4] = vec![routes > 1 && rng.bool()];
    instance
}

fn cost(instance: &Instance, visits: &Visits) -> i64 {
    instance.arcs(visits).map(|(_, from, to)| instance.costs[(from, to)]).sum()
}

/// Whether the routes meet their windows, orders, groups and bars, worked out from nothing.
fn is_sound(instance: &Instance, visits: &Visits) -> bool {
    let place = |visit: usize| (0..visits.len()).find_map(|r| Some((r, visits[r].iter().position(|&v| v == visit)?)));
    let is_punctual = |resource: &Resource| {
        let mut level = 0;
        instance.arcs(visits).all(|(_, from, to)| {
            let left = if from < instance.visit_count { level } else { resource.windows[from].0 };
            level = resource.windows[to].0.max(left + resource.steps[(from, to)]);
            level <= resource.windows[to].1
        })
    };
    instance.resources.iter().all(is_punctual)
        && visits.iter().all(|route| route.iter().all(|&visit| instance.tolerates(visit, |v| route.contains(&v))))
        && instance.precedences.iter().all(|&(a, b)| place(a).zip(place(b)).is_none_or(|(a, b)| a < b))
        && instance.groups.iter().all(|group| place(group[0]).zip(place(group[1])).is_none_or(|(a, b)| a.0 == b.0))
        && (0..instance.visit_count).all(|visit| place(visit).is_none_or(|place| !instance.is_barred(visit, place.0)))
}

/// The cost of a plan that meets every constraint.
fn value(instance: &Instance, visits: &Visits) -> Option<i64> {
    let skipped = (0..instance.visit_count).filter(|visit| !visits.concat().contains(visit));
    let arcs: Vec<_> =
        instance.arcs(visits).map(|arc| (arc.1, arc.2)).chain(skipped.map(|visit| (visit, visit))).collect();
    let weigh = |weights: &Matrix| arcs.iter().map(|&arc| weights[arc]).sum::<i64>();
    let with_quotas = Instance { resources: [&instance.resources[..], &instance.quotas].concat(), ..instance.clone() };
    let is_feasible = is_sound(&with_quotas, visits) && instance.budgets.iter().all(|b| weigh(&b.weights) <= b.limit);
    Some(weigh(&instance.costs)).filter(|&cost| is_feasible && cost < FORBIDDEN / 2)
}

/// Every plan that inserts `visit` into `visits`.
fn insertions(visits: &Visits, visit: usize) -> Vec<Visits> {
    let places = (0..visits.len()).flat_map(|route| (0..=visits[route].len()).map(move |position| (route, position)));
    let insert = |(route, position): (usize, usize)| {
        let mut more = visits.clone();
        more[route].insert(position, visit);
        more
    };
    places.map(insert).collect()
}

fn optimum(instance: &Instance) -> Option<i64> {
    let mut plans = vec![vec![Vec::new(); instance.route_count()]];
    for visit in 0..instance.visit_count {
        let without = if instance.is_optional(visit) { plans.clone() } else { Vec::new() };
        plans = plans.iter().flat_map(|plan| insertions(plan, visit)).chain(without).collect();
    }
    plans.iter().filter_map(|plan| value(instance, plan)).min()
}

/// Calls `test` with sound plans that serve the visits from `first` on, as far as they fit.
fn for_plans(routes: usize, first: usize, mut test: impl FnMut(&Instance, &Layout, Plan, &mut Rng)) {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let instance = constrained(8, routes, rng);
        let mut visits = vec![Vec::new(); routes];
        for visit in first..8 {
            let sound: Vec<Visits> =
                insertions(&visits, visit).into_iter().filter(|v| is_sound(&instance, v)).collect();
            visits = rng.choice(sound).unwrap_or(visits);
        }
        let layout = Layout::new(&instance, 8);
        test(&instance, &layout, Plan::new(&instance, &layout, &visits), rng);
    }
}

#[test]
fn the_best_insertion_is_that_of_enumeration() {
    for (routes, is_pair) in [(1, false), (3, false), (3, true)] {
        let mut found = 0;
        for_plans(routes, 1 + usize::from(is_pair), |instance, layout, mut plan, rng| {
            if !instance.budgets.is_empty()
                || (is_pair && instance.groups.is_empty())
                || (!is_pair && plan.places[1].is_none())
            {
                return;
            }
            let (prices, before) = (Prices::new(instance, 1.0), plan.visits());
            let inserter = Inserter { instance, layout, prices: &prices, blink_rate: 0.0 };
            let mut all = insertions(&before, 0);
            let best = if is_pair {
                all = all.iter().flat_map(|visits| insertions(visits, 1)).collect();
                inserter.best_for_pair(&mut plan, [0, 1], rng)
            } else {
                inserter.best_for_one(&mut plan, 0, rng)
            };
            let least =
                all.iter().filter(|visits| is_sound(instance, visits)).map(|visits| cost(instance, visits)).min();
            assert_eq!(best.map(|best| cost(instance, &before) + best.delta as i64), least);
            inserter.insert(&mut plan, 0, true, rng);
            assert!(
                is_sound(instance, &plan.visits()) && least.is_none_or(|least| least == cost(instance, &plan.visits()))
            );
            found += usize::from(best.is_some());
        });
        assert!(found > 20);
    }
}

#[test]
fn trades_are_priced_and_checked_as_by_recomputation() {
    let mut verdicts = [0, 0];
    for_plans(3, 0, |instance, layout, mut plan, _| {
        let (places, before) = (plan.places.iter().flatten().copied().collect::<Vec<_>>(), (plan.visits(), plan.cost));
        for (&a, &b) in places.iter().flat_map(|a| places.iter().map(move |b| (a, b))).filter(|(a, b)| a.0 != b.0) {
            for trade in Trade::joining(&plan, a, b).into_iter().filter(|trade| trade.from[1] > 0) {
                let (delta, is_allowed) = (trade.delta(&plan, instance), trade.is_allowed(&plan, instance, layout));
                trade.apply(&mut plan, instance);
                assert_eq!(cost(instance, &plan.visits()) - cost(instance, &before.0), delta, "{trade:?}");
                assert_eq!(
                    (plan.cost - before.1, is_allowed),
                    (delta, is_sound(instance, &plan.visits())),
                    "{trade:?}"
                );
                verdicts[usize::from(is_allowed)] += 1;
                plan.revert(instance);
                assert_eq!((plan.visits(), plan.cost), before);
            }
        }
    });
    assert!(verdicts.iter().all(|&count| count > 1000));
}

#[test]
fn exchanges_keep_precedences_and_are_priced_as_by_recomputation() {
    let mut found = 0;
    for_plans(1, 0, |instance, layout, plan, _| {
        let (route, relaxed) = (&plan.routes[0], Instance { resources: Vec::new(), ..instance.clone() });
        for (pivot, is_backward) in (0..route.stops.len()).flat_map(|pivot| [(pivot, false), (pivot, true)]) {
            let Some(exchange) = best_exchange(route, instance, layout, pivot, is_backward, &mut 0) else { continue };
            let mut stops = route.stops.clone();
            exchange.apply(&mut stops);
            let after = vec![stops[1..stops.len() - 1].to_vec()];
            assert!(exchange.delta < 0 && is_sound(&relaxed, &after));
            assert_eq!(cost(instance, &after) - cost(instance, &plan.visits()), exchange.delta);
            found += 1;
        }
    });
    assert!(found > 500);
}

#[test]
fn lin_kernighan_keeps_a_tour_and_its_cost() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let (n, parameters) = (rng.usize(4..30), Parameters::drawn(rng));
        let mut instance = plain(n, 1, rng);
        for (a, b) in (0..n + 2).flat_map(|a| (0..n + 2).map(move |b| (a, b))) {
            let is_unused = b == n || a == n + 1;
            instance.costs[(a, b)] = if is_unused {
                FORBIDDEN
            } else {
                instance.costs[if a < n && b < a && seed % 2 == 0 { (b, a) } else { (a, b) }]
            };
        }
        let mut tours = LinKernighan::new(&instance, &parameters);
        tours.start(&(0..n).collect::<Vec<_>>());
        for _ in 0..50 {
            let (before, tolerance) = (tours.cost, rng.i64(0..20));
            tours.kick(tolerance, &parameters, rng);
            assert_eq!(value(&instance, &vec![tours.visits()]), Some(tours.cost));
            assert!(tours.visits().len() == n && tours.cost <= before + tolerance);
        }
    }
}

#[test]
fn search_reports_true_costs_with_any_parameters_and_finds_small_optima_by_default() {
    let mut optimal = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let instance = if seed % 3 == 0 { plain(6, 1, rng) } else { constrained(5, 1 + seed as usize % 2, rng) };
        for parameters in [Parameters::drawn(rng), Parameters::default()] {
            let mut search = Search::new(instance.clone(), &parameters, rng);
            search.run(100_000, &parameters, rng);
            let cost = search.best.as_ref().map(|best| best.0);
            assert_eq!(cost, search.best.as_ref().and_then(|best| value(&instance, &search.packed(&best.1))));
            optimal += usize::from(parameters == Parameters::default() && cost == optimum(&instance));
        }
    }
    assert!(optimal >= 57, "{optimal} of 60");
}

#[test]
fn rejections_restrict_the_instance_until_an_anchor_or_time_lifts_them() {
    let rng = &mut Rng::with_seed(0);
    let (original, mut restrictions) = (plain(4, 2, rng), Restrictions::default());
    let mut instance = original.clone();
    restrictions.follow(&mut instance, &[vec![0, 1], vec![2, 3]]);
    assert!(!restrictions.reject_visits(&mut instance, &[(0, 0), (1, 2)]));
    assert!(restrictions.reject_visits(&mut instance, &[(1, 0), (0, 2)]));
    assert_eq!(instance.barred, [vec![false, true], vec![], vec![true, false], vec![]]);
    assert!(restrictions.reject_visits(&mut instance, &[(0, 1), (0, 3)]));
    assert_eq!(instance.rivals, [vec![], vec![vec![3]], vec![], vec![vec![1]]]);
    restrictions.reject_arcs(&mut instance, vec![(0, 1), (3, 2)], rng);
    restrictions.reject_arcs(&mut instance, vec![(1, 0)], rng);
    assert_eq!([instance.costs[(3, 2)], instance.costs[(1, 0)]], [FORBIDDEN; 2]);
    restrictions.follow(&mut instance, &[vec![1, 3, 2], vec![0]]);
    assert_eq!((instance.is_barred(0, 0), instance.costs[(3, 2)]), (true, original.costs[(3, 2)]));
    restrictions.relax(&mut instance, 1.0, rng);
    assert_eq!(instance.costs[(1, 0)], original.costs[(1, 0)]);
    assert_eq!((instance.barred, instance.rivals), (original.barred, original.rivals));
}
