//! The globals on successor variables, and their examples.

use std::collections::BTreeSet;
use std::process::Command;

use crate::support::*;

/// Calls on `succ`, over four nodes, each with its native name and its number of solutions.
const CALLS: [(&str, &str, usize); 8] = [
    ("tree(2, succ)", "tree", 48),
    ("proper_tree(2, succ)", "proper_tree", 12),
    ("path(2, succ)", "path", 36),
    ("cycle(2, succ)", "cycle", 11),
    ("map(2, 1, succ)", "map", 60),
    ("circuit(succ)", "circuit", 6),
    ("subcircuit(succ)", "subcircuit", 21),
    ("extended_tree(1, 1, succ, at(-1, {2}), at(0, {2}), at(0, {1}), children)", "extended_tree", 6),
];

/// The successors have one value beyond the nodes.
fn model(constraint: &str) -> String {
    format!(
        "include \"bosquet.mzn\"; include \"circuit.mzn\"; include \"subcircuit.mzn\";
         set of int: N = -1..2; array[N] of var -1..3: succ;
         array[N] of var int: children = array1d(N, [sum(i in N where i != j)(succ[i] = j) | j in N]);
         function array[int] of set of int: at(int: node, set of int: s) =
           array1d(N, [if i = node then s else {{}} endif | i in N]);
         constraint {constraint}; solve satisfy; output [show([s | s in succ]), \"\\n\"];"
    )
}

#[test]
fn each_global_is_native_and_agrees_with_its_decomposition() {
    for (call, name, count) in CALLS {
        assert!(flattened_constraints(&model(call)).contains(&format!("fzn_bosquet_{name}")), "{call}");
        assert_eq!(agrees_with_decomposition(&model(call)), count, "{call}");
    }
}

#[test]
fn each_global_can_be_negated_and_reified() {
    for (call, _, count) in CALLS {
        let failing = all_solutions(&model(&format!("not {call}")), &[]);
        assert_eq!(failing.len(), 625 - count, "{call}");
        let holding = all_solutions(&model(&format!("{call} \\/ sum(succ) * succ[0] = 23")), &[]);
        assert_eq!(holding.len(), count, "{call}");
        assert!(holding.is_disjoint(&failing), "{call}");
    }
}

#[test]
fn empty_arrays_enums_and_the_standard_overloads() {
    let model = "include \"bosquet.mzn\"; include \"globals.mzn\";
        enum E = {A, B, C}; array[E] of var E: succ; array[1..0] of var int: none; var -1..1: k; var bool: b;
        array[1..0] of set of int: no_sets = [];
        constraint tree(k, none) /\\ proper_tree(k, none) /\\ path(k, none) /\\ cycle(k, none) /\\ map(k, k, none);
        constraint extended_tree(k, k, none, no_sets, no_sets, no_sets, none) /\\ (b <-> tree(0, none));
        constraint extended_tree(1, 1, [2, 2], [{}, {}], [1..0 | i in 1..2], [{}, {}], [0, 1]);
        constraint tree(1, succ) /\\ tree(2, 1, [1], [2], 1, [true, true], [true]);
        solve satisfy;";
    assert_eq!(all_solutions(model, &[]).len(), 9);
}

#[test]
fn bad_relations_are_refused_and_cyclic_ones_unsatisfiable() {
    let with =
        |precedes: &str| model(&format!("extended_tree(1, 1, succ, {precedes}, at(0, {{}}), at(0, {{}}), children)"));
    let message = refusal(&with("at(0, {7})"));
    assert!(message.contains("precedes[0] = 7..7 names a node outside") && message.contains("model.mzn"), "{message}");
    assert!(refusal(&with("[{}]")).contains("precedes must have the index set of succ"));
    assert!(all_solutions(&with("array1d(N, [{0}, {-1}, {}, {}])"), &[]).is_empty());
}

/// The cheapest tour, by Held and Karp's dynamic programme.
fn cheapest_tour(costs: &[Vec<i64>]) -> i64 {
    let n = costs.len();
    let mut best = vec![vec![i64::MAX / 2; n]; 1 << n];
    best[1][0] = 0;
    for visited in (1..1 << n).step_by(2) {
        for (last, next) in (0..n * n).map(|k| (k / n, k % n)).filter(|&(_, next)| visited >> next & 1 == 0) {
            best[visited | 1 << next][next] =
                best[visited | 1 << next][next].min(best[visited][last] + costs[last][next]);
        }
    }
    (1..n).map(|last| best[(1 << n) - 1][last] + costs[last][0]).min().unwrap()
}

#[test]
fn weighted_circuits_are_bounded_and_solved_to_the_optimum() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..8 {
        let mut costs: Vec<Vec<i64>> = (0..13).map(|_| (0..13).map(|_| rng.i64(-20..100)).collect()).collect();
        if round % 2 == 0 {
            (0..13 * 13).for_each(|k| costs[k / 13][k % 13] = costs[k % 13][k / 13]);
        }
        let total = ["sum(i in N)(d[i, x[i]])", "sum(i, j in N)(d[i, j] * (x[i] = j))"][round / 2 % 2];
        let model = format!(
            "include \"circuit.mzn\"; set of int: N = 1..13; array[N, N] of int: d = array2d(N, N, {:?});
             array[N] of var N: x; var int: total = {total}; constraint circuit(x);
             solve minimize total; output [\"total \\(total)\\n\"];",
            costs.concat()
        );
        let text = solve(&model, &["-s", "-f"][..1 + round / 4]);
        assert!(text.contains(&format!("total {}\n----------\n==========", cheapest_tour(&costs))), "{text}");
        assert!(numbers(text.split_once("failures=").unwrap().1)[0] < 300, "{text}");
    }
}

fn example(folder: &str, model: &str, data: &str) -> String {
    let path = |file: &str| format!("examples/{folder}/{file}");
    let drawn = stdout_of(minizinc().args(["-f", "--json-stream", &path("draw.mzn"), &path(data)]));
    assert!(drawn.contains("vis_network.html"), "{drawn}");
    let text = stdout_of(minizinc().args(["-f", &path(model), &path(data)]));
    text.trim_end_matches("==========\n").strip_suffix("----------\n").expect("a solution").into()
}

fn numbers(text: &str) -> Vec<usize> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|word| word.parse().ok()).collect()
}

/// The species of each pair of brackets, the whole tree last.
fn clades(newick: &str) -> Vec<BTreeSet<&str>> {
    let (mut open, mut clades) = (Vec::new(), Vec::new());
    for (at, bracket) in newick.match_indices(['(', ')']) {
        if bracket == "(" {
            open.push(at);
        } else {
            let names = newick[open.pop().unwrap()..at].split(['(', ')', ',']);
            clades.push(names.filter(|name| name.contains('_')).collect());
        }
    }
    clades
}

#[test]
fn the_supertree_example_displays_every_source() {
    let read = |file: &str| std::fs::read_to_string(project_path("examples/supertree").join(file)).unwrap();
    let files = ["apes.nwk", "monkeys.nwk", "prosimians.nwk"];
    let mut script = Command::new("python3");
    let data = stdout_of(script.current_dir(project_path("examples/supertree")).arg("newick_to_dzn.py").args(files));
    assert_eq!(data, read("primates.dzn"));
    let answer = example("supertree", "supertree.mzn", "primates.dzn");
    for source in files.map(read) {
        let source = clades(&source);
        let shown: Vec<BTreeSet<&str>> = clades(&answer).iter().map(|clade| clade & source.last().unwrap()).collect();
        assert!(source.iter().all(|clade| shown.contains(clade)), "{answer}");
    }
}

#[test]
fn the_ordered_path_example_picks_up_before_it_delivers() {
    let route = numbers(&example("ordered_path", "ordered_path.mzn", "town.dzn"));
    let place = |junction| route.iter().position(|&other| other == junction).unwrap();
    assert!(route.windows(2).all(|step| [1, 6].contains(&step[0].abs_diff(step[1]))), "{route:?}");
    assert!([(1, 26), (26, 9), (11, 29), (21, 5), (5, 36)].iter().all(|&(a, b)| place(a) < place(b)), "{route:?}");
}

#[test]
fn the_hamiltonian_path_example_is_a_knights_tour() {
    let steps = numbers(&example("hamiltonian_path", "knight.mzn", "chessboard.dzn"));
    let squares: Vec<usize> = (1..=64).map(|step| steps.iter().position(|&other| other == step).unwrap()).collect();
    assert!(squares.windows(2).all(|hop| (hop[0] / 8).abs_diff(hop[1] / 8) * (hop[0] % 8).abs_diff(hop[1] % 8) == 2));
}

#[test]
fn a_supertree_can_be_binary_or_leave_species_out() {
    let folder = project_path("examples/supertree");
    let run = |flags: &[&str]| stdout_of(minizinc().current_dir(&folder).args(["-f", "supertree.mzn"]).args(flags));
    // A binary tree has one inner node fewer than it has leaves.
    assert_eq!(run(&["primates.dzn", "-D", "binary=true"]).matches('(').count(), 16);
    let files = ["newick_to_dzn.py", "apes.nwk", "monkeys.nwk", "prosimians.nwk", "dissent.nwk"];
    let data = stdout_of(Command::new("python3").current_dir(&folder).args(files));
    assert_eq!(run(&["-D", &data]), "=====UNSATISFIABLE=====\n");
    let largest = run(&["-D", &data, "-D", "keep_most=true"]);
    assert!(largest.ends_with("==========\n") && largest.matches("left out").count() == 1, "{largest}");
}

#[test]
fn the_forest_examples_reach_their_optima() {
    assert!(example("mission_planning", "mission.mzn", "town.dzn").ends_with("steps = 12\n"));
    assert!(example("sensor_networks", "sensors.mzn", "valley.dzn").ends_with("networks = 2\ncost = 202\n"));
    assert!(example("backup_groups", "backup.mzn", "servers.dzn").ends_with("groups = 5\nlatency = 18\n"));
}
