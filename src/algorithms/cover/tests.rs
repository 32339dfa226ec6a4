use fastrand::Rng;

use super::*;
use crate::algorithms::graph::BitMatrix;
use crate::algorithms::knapsacks::{Knapsack, Knapsacks};
use crate::algorithms::progress::Progress;

struct Unknown;

impl State for Unknown {
    fn status(&self, _set: usize) -> Status {
        Status::Open
    }

    fn has(&self, _entry: usize) -> bool {
        true
    }
}

fn instance_of(rows: &[Vec<usize>], costs: &[f64]) -> Instance {
    let mut instance = Instance::default();
    instance.clear(costs.len());
    rows.iter().enumerate().for_each(|(label, row)| instance.add_row(label, row.iter().copied()));
    instance.finish(|set| costs[set]);
    instance
}

fn random_rows(rng: &mut Rng, rows: usize, sets: usize) -> Vec<Vec<usize>> {
    let mut row = |kept| (0..sets).filter(|&set| set == kept || rng.u32(..4) == 0).collect();
    (0..rows).map(|k| row(k % sets)).collect()
}

fn optimum(rows: &[Vec<usize>], costs: &[f64]) -> f64 {
    let covers =
        (0..1u32 << costs.len()).filter(|mask| rows.iter().all(|row| row.iter().any(|set| mask >> set & 1 == 1)));
    covers
        .map(|mask| (0..costs.len()).map(|set| costs[set] * f64::from(mask >> set & 1)).sum())
        .fold(f64::MAX, f64::min)
}

/// The bound that `prices` prove.
fn bound(instance: &Instance, prices: &[f64]) -> f64 {
    let reduced = |set| instance.costs[set] - instance.members.of(set).map(|row| prices[row]).sum::<f64>();
    prices.iter().sum::<f64>() + (0..instance.sets()).map(|set| reduced(set).min(0.0)).sum::<f64>()
}

#[test]
fn the_linear_bound_lies_between_the_others_and_the_optimum() {
    let (mut rng, mut prices, mut independent) = (Rng::with_seed(1), Vec::new(), Independent::default());
    for _ in 0..300 {
        let rows = random_rows(&mut rng, 9, 8);
        let costs: Vec<f64> = (0..8).map(|_| f64::from(rng.u32(1..6))).collect();
        let (instance, best) = (instance_of(&rows, &costs), optimum(&rows, &costs));
        Linear::new(&instance).solve(&instance, &Unknown, f64::MAX, usize::MAX, &mut prices);
        let linear = bound(&instance, &prices);
        assert!(linear <= best + 1e-4);
        for method in 0..4 {
            match method {
                0 => independent.ordered_intervals(&instance, &mut prices),
                1 => independent.turan(&instance, &mut prices),
                2 => independent.minimum_degree(&instance, None, &mut prices),
                _ => EdgeCover::default().solve(&instance, &mut prices),
            };
            let sum: f64 = prices.iter().sum();
            assert!(
                sum > 0.0 && sum <= linear + 1e-4 && (bound(&instance, &prices) - sum).abs() < 1e-6,
                "method {method}"
            );
        }
        Lagrangian::default().solve(&instance, best, 200, &Default::default(), &mut prices);
        assert!((0.95 * linear..linear + 1e-4).contains(&bound(&instance, &prices)));
    }
}

#[test]
fn two_set_cover_is_exact_on_bipartite_graphs_as_they_change() {
    // Rows 0 to 2 are on one side and rows 3 to 5 on the other. The first graph teaches the sides.
    let (mut rng, mut prices, mut edge_cover) = (Rng::with_seed(2), Vec::new(), EdgeCover::default());
    for mask in (1..512u32).rev().chain((0..500).map(|seed| Rng::with_seed(seed).u32(1..512))) {
        let edges =
            |row: usize| (0..9).filter(move |edge| mask >> edge & 1 == 1 && [edge / 3, 3 + edge % 3].contains(&row));
        let rows: Vec<Vec<usize>> = (0..6).map(|row| edges(row).collect()).collect();
        if rows.iter().all(|row| !row.is_empty()) {
            let costs: Vec<f64> = (0..9).map(|_| f64::from(rng.u32(1..9))).collect();
            edge_cover.solve(&instance_of(&rows, &costs), &mut prices);
            assert!((prices.iter().sum::<f64>() - optimum(&rows, &costs)).abs() < 1e-6, "{rows:?} {costs:?}");
        }
    }
}

#[test]
fn the_interval_bound_is_exact_on_all_small_families_of_intervals() {
    let intervals: Vec<Vec<usize>> =
        (0..4).flat_map(|first| (first..4).map(move |last| (first..=last).collect())).collect();
    let mut prices = Vec::new();
    for mask in 0..1 << intervals.len() {
        let rows: Vec<Vec<usize>> =
            (0..intervals.len()).filter(|k| mask >> k & 1 == 1).map(|k| intervals[k].clone()).collect();
        Independent::default().ordered_intervals(&instance_of(&rows, &[1.0; 4]), &mut prices);
        assert_eq!(prices.iter().sum::<f64>(), optimum(&rows, &[1.0; 4]));
    }
}

#[test]
fn minimum_degree_reaches_turans_bound_on_all_small_graphs() {
    let pairs: Vec<[usize; 2]> = (0..5).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
    let (mut prices, mut independent) = (Vec::new(), Independent::default());
    for mask in 0..1u32 << pairs.len() {
        // A set for each edge, and one for each row alone.
        let edges = |row| {
            pairs.iter().zip(0..).filter(move |&(pair, k)| mask >> k & 1 == 1 && pair.contains(&row)).map(|(_, k)| k)
        };
        let rows: Vec<Vec<usize>> = (0..5).map(|row| edges(row).chain([10 + row]).collect()).collect();
        let instance = instance_of(&rows, &[1.0; 15]);
        independent.turan(&instance, &mut prices);
        let turan: f64 = prices.iter().sum();
        assert!(turan + 1e-9 >= 25.0 / f64::from(2 * mask.count_ones() + 5));
        independent.minimum_degree(&instance, None, &mut prices);
        assert!(prices.iter().sum::<f64>() + 1e-9 >= turan);
    }
}

#[test]
fn hitting_set_bounds_are_valid() {
    let (mut rng, mut family) = (Rng::with_seed(3), HittingSet::default());
    for _ in 0..300 {
        let rows = random_rows(&mut rng, 7, 8);
        family.clear(8);
        rows.iter().for_each(|row| family.add(row.iter().copied()));
        assert!((1.0..=optimum(&rows, &[1.0; 8])).contains(&(family.lower_bound() as f64)));
    }
}

#[test]
fn row_weighting_finds_small_optima() {
    let mut rng = Rng::with_seed(4);
    for seed in 0..200 {
        let rows = random_rows(&mut rng, 14, 10);
        let costs: Vec<f64> = (0..10).map(|_| f64::from(rng.u32(1..6))).collect();
        let (best, mut search) =
            (optimum(&rows, &costs), Weighting::new(instance_of(&rows, &costs), Rng::with_seed(seed)));
        let found: Vec<usize> = search.find(best, &mut 1_000_000).unwrap().collect();
        assert!(rows.iter().all(|row| row.iter().any(|set| found.contains(set))));
        assert_eq!(found.iter().map(|&set| costs[set]).sum::<f64>(), best);
        assert!(search.find(best - 1.0, &mut 10_000).is_none());
    }
}

#[test]
fn colouring_finds_a_planted_assignment() {
    let mut rng = Rng::with_seed(5);
    for seed in 0..50 {
        // Row `k` can always take set `k % 4`, and is apart only from rows of other residues.
        let rows: Vec<Vec<usize>> =
            (0..20).map(|k| (0..12).filter(|&set| set == k % 4 || rng.u32(..5) == 0).collect()).collect();
        let mut apart = BitMatrix::new(20, 20);
        for (a, b) in (0..20).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|(a, b)| a % 4 != b % 4 && rng.bool()) {
            apart.insert(a, b);
            apart.insert(b, a);
        }
        let mut search =
            Colouring::new(instance_of(&rows, &[1.0; 12]), &apart, Rng::with_seed(seed), &Default::default());
        let found: Vec<usize> = search.find(4.0, &mut 5_000_000).unwrap().collect();
        assert!(
            (0..20)
                .all(|row| rows[row].contains(&found[row]) && apart.ones(row).all(|other| found[other] != found[row]))
        );
        assert!((0..12).filter(|set| found.contains(set)).count() <= 4);
    }
}

/// Rows of a few nearby sets round some rings, so that parts fall off and borders stay short.
fn sparse_rows(rng: &mut Rng, sets: usize) -> Vec<Vec<usize>> {
    let (reach, ring) = (rng.usize(3..=sets), if rng.bool() { sets } else { sets / 2 });
    let row = |k: usize| {
        let near = (0..rng.usize(1..4)).map(|_| k / ring * ring + (k + rng.usize(1..reach)) % ring);
        Vec::from_iter(std::collections::BTreeSet::from_iter(near.chain([k])))
    };
    (0..2 * sets).map(|k| k % sets).map(row).collect()
}

#[test]
fn branching_and_dynamic_programming_reach_the_optimum() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let parameters =
            if seed % 3 == 0 { Default::default() } else { crate::parameters::Parameters::drawn(&mut rng) };
        let (rows, most) = (sparse_rows(&mut rng, 12), rng.choice([1, 9, 1 << 30]).unwrap());
        let costs: Vec<f64> = (0..12).map(|_| f64::from(rng.u32(1..=most))).collect();
        let (instance, optimum) = (instance_of(&rows, &costs), optimum(&rows, &costs) as i64);
        let cost_of = |sets: &[usize]| {
            assert!(rows.iter().all(|row| row.iter().any(|set| sets.contains(set))), "seed {seed}");
            sets.iter().map(|&set| costs[set] as i64).sum::<i64>()
        };
        let (mut search, mut limit) =
            (CoverSearch::new(&instance, Knapsacks::default(), rng.fork()).unwrap(), optimum + rng.i64(0..3));
        loop {
            match search.run(limit, &mut 500, &parameters) {
                Progress::Found(sets) => limit = cost_of(&sets) - 1,
                Progress::Exhausted => break,
                Progress::Unfinished => assert!(search.floor <= optimum, "seed {seed}"),
            }
        }
        assert_eq!(limit + 1, optimum, "seed {seed}");
        if rows.iter().all(|row| row.len() > 1) {
            let parameters = Default::default();
            let mut tables = decomposition::Decomposition::new(&instance, &mut rng, &parameters, &mut 0).unwrap();
            let mut steps = std::iter::repeat_with(|| tables.step(&parameters, &mut 0));
            let found = steps.find(|step| *step != Progress::Unfinished).unwrap();
            let cost = found.map(|sets| cost_of(&sets.iter().map(|&set| instance.set_labels[set]).collect::<Vec<_>>()));
            assert_eq!(cost, Progress::Found(optimum), "seed {seed}");
        }
    }
}

/// Too large to enumerate, and large enough for components and their cache.
#[test]
fn branching_agrees_with_dynamic_programming_on_larger_covers() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let row = |k: usize| vec![k % 60, (k + rng.usize(1..3)) % 60, (k + rng.usize(3..7)) % 60];
        let rows: Vec<Vec<usize>> = (0..90).map(row).collect();
        let costs: Vec<f64> = (0..60).map(|_| f64::from(rng.u32(3..5))).collect();
        let optima = [0, usize::MAX / 2].map(|cover_tables_after| {
            let parameters =
                crate::parameters::Parameters { cover_tables_after, cover_rounds: 1, ..Default::default() };
            let (mut search, mut limit) =
                (CoverSearch::new(&instance_of(&rows, &costs), Knapsacks::default(), rng.fork()).unwrap(), 999);
            while let Progress::Found(sets) = search.run(limit, &mut (1 << 40), &parameters) {
                limit = sets.iter().map(|&set| costs[set] as i64).sum::<i64>() - 1;
            }
            limit
        });
        assert_eq!(optima[0], optima[1], "seed {seed}");
    }
}

#[test]
fn branching_reaches_the_optimum_within_knapsacks() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let parameters =
            if seed % 2 == 0 { Default::default() } else { crate::parameters::Parameters::drawn(&mut rng) };
        let (rows, costs) = (sparse_rows(&mut rng, 12), Vec::from_iter((0..12).map(|_| f64::from(rng.u32(1..9)))));
        let budget = Knapsack { sizes: (0..12).map(|set| (set, rng.i64(1..9))).collect(), capacity: rng.i64(15..35) };
        let conflicts = (0..seed % 4).map(|_| Knapsack::at_most(1, rng.choose_multiple(0..12, 2)));
        let limits = Knapsacks::new(conflicts.chain([budget]));
        let cost_of = |sets: &[usize]| {
            let mut limits = limits.clone();
            sets.iter().for_each(|&set| limits.select(set));
            let is_cover = !limits.is_overfull() && rows.iter().all(|row| row.iter().any(|set| sets.contains(set)));
            is_cover.then(|| sets.iter().map(|&set| costs[set] as i64).sum::<i64>())
        };
        let subsets = (0..1 << 12).map(|mask| Vec::from_iter((0..12).filter(|set| mask >> set & 1 == 1)));
        let covers = subsets.filter(|sets| rows.iter().all(|row| row.iter().any(|set| sets.contains(set))));
        let optimum = covers.filter_map(|sets| cost_of(&sets)).min();
        let (mut search, mut best) =
            (CoverSearch::new(&instance_of(&rows, &costs), limits.clone(), rng).unwrap(), None);
        while let Progress::Found(sets) = search.run(best.unwrap_or(100) - 1, &mut (1 << 40), &parameters) {
            best = Some(cost_of(&sets).unwrap());
        }
        assert_eq!(best, optimum, "seed {seed}");
    }
}

#[test]
fn the_reductions_of_a_long_path_can_be_stopped_and_resumed() {
    let n: usize = 900;
    let rows = Vec::from_iter((0..n).map(|k| Vec::from_iter(k.saturating_sub(1)..n.min(k + 2))));
    let instance = instance_of(&rows, &vec![1.0; n]);
    let mut search = CoverSearch::new(&instance, Knapsacks::default(), Rng::with_seed(0)).unwrap();
    assert_eq!(search.run(n as i64, &mut 1, &Default::default()), Progress::Unfinished);
    assert_eq!(search.run(300, &mut (1 << 40), &Default::default()).map(|sets| sets.len()), Progress::Found(300));
}
