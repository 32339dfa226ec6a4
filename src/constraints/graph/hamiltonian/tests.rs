use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use crate::constraints::harness::{Case, FailingCase, check, seeds};
use crate::constraints::lower;
use crate::engine::{Bounds, Trial};
use crate::lowering::HeuristicCall;
use crate::model::Value;
use crate::parameters::Parameters;
use crate::presolve::Problem;

fn post_circuit(case: &mut Case, n: usize, arcs: &BTreeSet<(usize, usize)>) -> Vec<Value> {
    let heads = |node: usize| arcs.range((node, 0)..(node + 1, 0)).map(|arc| arc.1 as i64).collect();
    let succ: Vec<Value> = (0..n).map(|node| case.var_in(heads(node))).collect();
    let arguments = [case.array(&succ), Value::int(0)];
    case.post("fzn_bosquet_circuit", &arguments);
    succ
}

/// A ring with chords, of which a few arcs are missing, and perhaps a row that depends on the direction.
fn small_circuit(case: &mut Case) {
    let (n, mut arcs) = (case.rng.usize(3..=8), BTreeSet::new());
    for k in 0..(2 * n).min(14) {
        let (u, v) = if k < n { (k, (k + 1) % n) } else { (case.rng.usize(..n), case.rng.usize(..n)) };
        arcs.extend([(u, v)].into_iter().chain((case.rng.u32(..8) > 0).then_some((v, u))));
    }
    let succ = post_circuit(case, n, &arcs);
    if case.rng.bool() {
        let weights: Vec<i64> = succ.iter().map(|_| case.rng.i64(-1..=1)).collect();
        let row = [case.constants(&weights), case.array(&succ), Value::int(case.rng.i64(-3..=3))];
        case.post("int_lin_le", &row);
    }
    let drawn = Parameters::drawn(&mut case.rng);
    case.parameters = Parameters {
        hamiltonian_nodes: 3,
        hamiltonian_degree: 8,
        hamiltonian_symmetry: 0.0,
        hamiltonian_side_share: 1.0,
        ..drawn
    };
}

#[test]
fn circuits_on_edges() {
    check(400, |case| {
        case.expects("circuit_cut_sets");
        small_circuit(case);
    });
}

/// Runs the edge search alone, at most `runs` times. Returns whether it solved the case, and its rejections.
fn search_edges(case: &Case, runs: usize, rng: &mut Rng) -> (bool, usize) {
    let problem = Problem::new(&case.model, &Arc::new(case.parameters.clone()), true).unwrap();
    let mut builder = lower(&problem, 0);
    let search = builder.heuristics.drain(..).find(|heuristic| heuristic.name() == "edge search");
    let ((mut engine, mapping), mut rejections) = (builder.finish(), 0);
    let Some(mut search) = search else { return (false, 0) };
    for _ in 0..runs {
        if engine.propagate().is_err() {
            break;
        }
        let domains = engine.domains();
        let Some(atoms) = search.run(&mut HeuristicCall { domains, incumbent: None, rng, budget: 100_000 }) else {
            continue;
        };
        if let Some(Trial::Fails(nogood)) = engine.try_all(&atoms) {
            search.rejected(&nogood);
            rejections += 1;
        } else {
            assert!(atoms.iter().all(|&atom| engine.is_true(atom)));
            let assignment = mapping.assignment(&problem, &engine);
            assert!(case.model.constraints.iter().all(|constraint| case.model.holds(constraint, &assignment)));
            return (true, rejections);
        }
    }
    (false, rejections)
}

#[test]
fn the_edge_search_learns_from_side_constraints() {
    let (mut solvable, mut solved, mut solved_after_rejections) = (0, 0, 0);
    for seed in seeds(400) {
        let case = &mut Case::new(seed);
        small_circuit(case);
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let (is_solved, rejections) = search_edges(case, 200, &mut Rng::with_seed(seed));
        solvable += usize::from(!case.enumerate().is_empty());
        solved += usize::from(is_solved);
        solved_after_rejections += usize::from(is_solved && rejections >= 2);
    }
    assert!(100 * solved >= 95 * solvable, "only {solved} of {solvable}");
    assert!(solved_after_rejections >= 3, "only {solved_after_rejections}");
}

/// The generalised Petersen graph GP(n, 2) has a Hamiltonian cycle unless n is 5 modulo 6 (Bondy, 1972).
#[test]
fn the_edge_search_tells_the_hamiltonian_petersen_graphs() {
    for n in 15..=26 {
        let edges = (0..n).flat_map(|k| [(k, (k + 1) % n), (k, n + k), (n + k, n + (k + 2) % n)]);
        let case = &mut Case::new(0);
        post_circuit(case, 2 * n, &edges.flat_map(|(u, v)| [(u, v), (v, u)]).collect());
        assert_eq!(search_edges(case, 50, &mut Rng::with_seed(0)), (n % 6 != 5, 0), "GP({n}, 2)");
    }
}
