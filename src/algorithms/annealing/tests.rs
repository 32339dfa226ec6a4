use fastrand::Rng;

use super::draft::{Draft, Node, Signal, Test};
use super::network::Network;

const DECISIONS: usize = 5;

fn random_network(rng: &mut Rng) -> Network {
    let mut draft = Draft::default();
    let mut signals: Vec<Signal> = (0..DECISIONS).map(|_| Signal::of(draft.decision(vec![(0, 3)]))).collect();
    for _ in 0..25 {
        let [a, b, c] = [(); 3].map(|()| {
            let signal = *rng.choice(&signals).unwrap();
            (if rng.bool() { signal.is(rng.i64(0..3)) } else { signal }).affine(rng.i64(-2..=2), rng.i64(-1..=1))
        });
        let signal = match rng.u8(..5) {
            0 => draft.element(a, [b, c]),
            1 => draft.formula(vec![a, b], Box::new(move |values, _| a.read(values).max(b.read(values)))),
            test => draft.sum([a, b, c], [Test::None, Test::AtMostZero, Test::IsZero][usize::from(test) - 2]),
        };
        if rng.bool() {
            draft.confine(signal, rng.i64(-2..=0), rng.i64(0..=2));
        }
        signals.extend(rng.bool().then_some(signal));
    }
    let mut network = Network::new(draft);
    network.states.iter_mut().for_each(|state| state.weight = rng.u8(1..5).into());
    network.reset();
    network
}

fn violations(network: &Network) -> (Vec<u32>, f64) {
    let distances = network.states.iter().zip(&network.values).map(|(state, &value)| {
        let nearest = value.max(state.range.0).min(state.range.1);
        let distance = (value - nearest).abs().max(state.range.0.saturating_sub(value));
        f64::from(state.weight) * (distance as f64).sqrt()
    });
    ((0..).zip(distances.clone()).filter(|entry| entry.1 > 0.0).map(|entry| entry.0).collect(), distances.sum())
}

#[test]
fn moves_that_are_kept_or_undone_leave_what_a_full_evaluation_gives() {
    let mut rises = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut network = random_network(&mut rng);
        for _ in 0..30 {
            let (before, penalty) = (network.values.clone(), violations(&network).1);
            let changes: Vec<(Node, i64)> =
                (1..=DECISIONS).map(|node| (node, rng.i64(-3..=3))).filter(|change| change.1 >= 0).collect();
            let rise = network.try_move(&changes);
            assert!((violations(&network).1 - penalty - rise).abs() < 1e-6, "seed {seed}");
            rises += usize::from(rise != 0.0);
            if rng.bool() {
                network.undo();
                assert_eq!(network.values, before, "seed {seed}");
                continue;
            }
            network.keep();
            let (values, mut violated) = (network.values.clone(), network.violated.clone());
            violated.sort_unstable();
            network.reset();
            assert_eq!((values, violated), (network.values.clone(), violations(&network).0), "seed {seed}");
        }
    }
    assert!(rises > 2000, "{rises}");
}
