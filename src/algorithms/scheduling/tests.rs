use fastrand::Rng;

use super::generation::Generator;
use super::*;
use crate::parameters::Parameters;

/// Up to six activities. With `machines`, tabu search applies.
fn random_instance(rng: &mut Rng, machines: bool) -> Instance {
    let (n, capacities) = (rng.usize(1..=6), if machines { vec![1; 3] } else { vec![3, 4] });
    let activity = |_| {
        let (offset, mut uses) = (rng.i64(-2..=2), Vec::new());
        for (resource, &capacity) in capacities.iter().enumerate() {
            let used = Use { resource, offset, duration: rng.i64(1..=6), demand: rng.i64(1..=capacity) };
            uses.extend(rng.bool().then_some(used));
        }
        Activity { release: rng.i64(0..4), deadline: rng.i64(5..20), uses }
    };
    let activities: Vec<Activity> = (0..n).map(activity).collect();
    let mut lags: Vec<_> = (0..n).map(|_| (rng.usize(..n), rng.usize(..n), rng.i64(4..8))).collect();
    lags.retain(|&(a, b, _)| a < b);
    Instance::new(activities, capacities, &lags).unwrap()
}

fn assert_feasible(instance: &Instance, times: &[i64]) {
    let mut loads = std::collections::BTreeMap::new();
    for (a, activity) in instance.activities.iter().enumerate() {
        assert!(times[a] >= activity.release);
        assert!(instance.predecessors[a].iter().all(|&(b, lag)| times[b] + lag <= times[a]));
        for used in &activity.uses {
            for moment in (0..used.duration).map(|k| times[a] + used.offset + k) {
                let load = loads.entry((used.resource, moment)).or_insert(0);
                *load += used.demand;
                assert!(*load <= instance.capacities[used.resource]);
            }
        }
    }
}

/// Some list of the activities generates a best schedule.
fn least_lateness(instance: &Instance, keys: &mut [i64], fixed: usize) -> i64 {
    if fixed == keys.len() {
        let times = Generator::default().schedule(instance, keys);
        return instance.lateness(&times);
    }
    (fixed..keys.len()).fold(i64::MAX, |least, k| {
        keys.swap(fixed, k);
        let lateness = least_lateness(instance, keys, fixed + 1);
        keys.swap(fixed, k);
        least.min(lateness)
    })
}

#[test]
fn search_meets_the_tightest_deadlines_that_can_be_met() {
    let parameters = Parameters { tabu_patience: 20, ..Parameters::default() };
    for seed in 0..100 {
        let (mut rng, machines) = (Rng::with_seed(seed), seed % 2 == 0);
        let instance = random_instance(&mut rng, machines);
        let least = least_lateness(&instance, &mut Vec::from_iter(0..instance.activities.len() as i64), 0);
        let mut search = Search::new(instance.clone(), &parameters);
        assert!(search.has_only_machines() || !machines);
        search.run(500, &parameters, &mut rng);
        instance.activities.iter().enumerate().for_each(|(a, own)| search.set_deadline(a, own.deadline + least));
        search.run(60_000, &parameters, &mut rng);
        let times = search.punctual().unwrap_or_else(|| panic!("seed {seed}"));
        assert_feasible(&instance, times);
        assert_eq!(instance.lateness(times), least);
    }
}

#[test]
fn every_tabu_step_keeps_the_schedule_feasible() {
    let mut steps = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let instance = random_instance(&mut rng, true);
        let mut tabu = tabu::Tabu::new(&instance, 2, 1000).unwrap();
        tabu.load(&instance, &Vec::from_iter(instance.activities.iter().map(|_| rng.i64(0..9))));
        for _ in 0..20 {
            tabu.best_lateness = i64::MAX;
            if tabu.step(&mut rng) && tabu.best_lateness < i64::MAX {
                steps += 1;
                assert_feasible(&instance, &tabu.best);
                assert_eq!(instance.lateness(&tabu.best), tabu.best_lateness);
            }
        }
    }
    assert!(steps > 500);
}

#[test]
fn a_cycle_loses_its_negative_lags() {
    let with = |lags: &[(usize, usize, i64)]| Instance::new(vec![Activity::default(); 2], Vec::new(), lags);
    assert_eq!(with(&[(0, 1, 3), (1, 0, -5)]).unwrap().earliest(), [0, 3]);
    assert!(with(&[(0, 1, 3), (1, 0, 0)]).is_none());
}

#[test]
fn packed_rectangles_keep_to_their_ranges_and_apart() {
    let mut rng = Rng::with_seed(1);
    let rectangle = |_| Rectangle { x: rng.i64(0..3)..=20, y: 1..=40, width: rng.i64(1..5), height: rng.i64(1..5) };
    let rectangles: Vec<Rectangle> = (0..80).map(rectangle).collect();
    let mut cells = std::collections::BTreeSet::new();
    for (rectangle, place) in rectangles.iter().zip(pack(&rectangles, &mut 0)) {
        let (x, y) = place.unwrap();
        assert!(rectangle.x.contains(&x) && rectangle.y.contains(&y));
        assert!((x..x + rectangle.width).all(|x| (y..y + rectangle.height).all(|y| cells.insert((x, y)))));
    }
}

#[test]
fn the_theta_tree_agrees_with_a_scan() {
    let rng = &mut fastrand::Rng::with_seed(0);
    for _ in 0..500 {
        let mut tasks = Vec::from_iter((0..rng.usize(2..9)).map(|_| (rng.i64(-9..20), rng.i64(1..6), rng.u32(..3))));
        tasks.sort_unstable();
        tasks[0].2 = 0;
        let mut tree = super::ThetaTree::default();
        tree.reset(tasks.len());
        for (leaf, &(release, work, kind)) in tasks.iter().enumerate() {
            tree.insert(leaf, release, work);
            match kind {
                1 => tree.make_grey(leaf, release, work),
                2 => tree.remove(leaf),
                _ => {}
            }
        }
        // Of the set, with this leaf taken in or out.
        let end = |flipped: usize| {
            let members = tasks.iter().enumerate().filter(|&(leaf, task)| (task.2 == 0) != (leaf == flipped));
            members.fold(-9, |end, (_, task)| task.0.max(end) + task.1)
        };
        assert_eq!(tree.end(), end(usize::MAX));
        (0..tasks.len())
            .filter(|&leaf| tasks[leaf].2 == 0)
            .for_each(|leaf| assert_eq!(tree.end_without(leaf).max(-9), end(leaf)));
        let time = tree.end() + rng.i64(0..5);
        let is_beyond = |leaf: usize| tasks[leaf].2 == 1 && end(leaf) > time;
        assert_eq!(tree.grey_beyond(time).map(is_beyond), (0..tasks.len()).any(is_beyond).then_some(true));
    }
}
