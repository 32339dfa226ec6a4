//! The globals on edge Booleans and neighbour sets, through MiniZinc.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::{
    agrees_with_decomposition, all_solutions, flattened_constraints, minizinc, refusal, solve, stdout_of,
};

/// Each call, on the graph of `random_graph`, and the constraint that it flattens to. `SIZE` marks the calls that
/// have both a form with the sizes and a form for any index sets.
const STANDARD: [(&str, &str); 16] = [
    ("subgraph(SIZE from, to, ns, es)", "subgraph"),
    ("dag(from, to, ns, es)", "dag"),
    ("connected(from, to, ns, es)", "connected"),
    ("dconnected(from, to, ns, es)", "dreachable"),
    ("reachable(SIZE from, to, s, ns, es)", "reachable"),
    ("dreachable(SIZE from, to, s, ns, es)", "dreachable"),
    ("tree(SIZE from, to, s, ns, es)", "utree"),
    ("dtree(SIZE from, to, s, ns, es)", "dtree"),
    ("path(SIZE from, to, s, t, ns, es)", "upath"),
    ("dpath(SIZE from, to, s, t, ns, es)", "dpath"),
    ("bounded_path(SIZE from, to, w, s, t, ns, es, k)", "bounded_path"),
    ("bounded_dpath(SIZE from, to, w, s, t, ns, es, k)", "bounded_dpath"),
    ("steiner(4, 5, from, to, w, ns, es, k)", "steiner"),
    ("dsteiner(4, 5, from, to, w, s, ns, es, k)", "dsteiner"),
    ("weighted_spanning_tree(4, 5, from, to, w, es, k)", "steiner"),
    ("d_weighted_spanning_tree(4, 5, from, to, w, s, es, k)", "dsteiner"),
];

const FORESTS: [(&str, &str); 2] = [
    ("proper_forest(k, 4, from, to, es)", "proper_forest"),
    ("resource_forest(k, 4, from, to, es, {1, 4})", "resource_forest"),
];

/// Four nodes and five edges, of which three span it and the others may be loops or parallel. Only the variables
/// that `call` names are declared.
fn random_graph(rng: &mut Rng, nodes: [&str; 4], call: &str) -> String {
    let mut edges: Vec<[usize; 2]> = (1..4).map(|node| [rng.usize(..node), node]).collect();
    edges.extend([(); 2].map(|()| [rng.usize(..4), rng.usize(..4)]));
    let [from, to] = [0, 1].map(|side| edges.iter().map(|edge| nodes[edge[side]]).collect::<Vec<_>>().join(", "));
    let node_type = if nodes[0] == "A" {
        "enum V = {A, B, C, D}".into()
    } else {
        format!("set of int: V = {}..{}", nodes[0], nodes[3])
    };
    let weights = [(); 5].map(|()| rng.i64(-1..=2));
    let variables = [("array[V] of var bool", "ns"), ("var V", "s"), ("var V", "t"), ("var -3..6", "k")];
    let is_named = |name: &str| call.split(['(', ')', ',', ' ']).any(|word| word == name);
    let declared: String =
        variables.iter().filter(|entry| is_named(entry.1)).map(|(kind, name)| format!("{kind}: {name};\n")).collect();
    let library = if call.contains("forest") { "bosquet" } else { "globals" };
    format!(
        "include \"{library}.mzn\";\n{node_type};\narray[1..5] of V: from = [{from}];\narray[1..5] of V: to = [{to}];\n\
         array[1..5] of int: w = {weights:?};\narray[1..5] of var bool: es;\n{declared}"
    )
}

const NUMBERS: [&str; 4] = ["1", "2", "3", "4"];

#[test]
fn each_global_is_native_and_agrees_with_its_decomposition() {
    let mut rng = Rng::with_seed(1);
    for (call, native) in STANDARD.into_iter().chain(FORESTS) {
        let sized = format!("{}constraint {};", random_graph(&mut rng, NUMBERS, call), call.replace("SIZE", "4, 5,"));
        assert_eq!(flattened_constraints(&sized), BTreeSet::from([format!("fzn_bosquet_{native}")]), "{call}");
        let mut solutions = agrees_with_decomposition(&sized);
        if !call.contains("4,") {
            // MiniZinc 2.6's own decompositions are ill-typed on an enum, so the same graph is also given by numbers.
            let [shifted, named] = [["-1", "0", "1", "2"], ["A", "B", "C", "D"]].map(|nodes| {
                format!("{}constraint {};", random_graph(&mut rng.clone(), nodes, call), call.replace("SIZE", ""))
            });
            let count = agrees_with_decomposition(&shifted);
            assert_eq!(all_solutions(&named, &[]).len(), count, "{named}");
            solutions += count;
        }
        assert!(solutions > 0, "{sized}");
    }
}

#[test]
fn reified_globals_are_true_exactly_on_their_solutions() {
    let mut rng = Rng::with_seed(2);
    for (call, _) in STANDARD.into_iter().chain(FORESTS) {
        let is_sized = call.contains("4,") || rng.bool();
        let graph = random_graph(&mut rng, if is_sized { NUMBERS } else { ["A", "B", "C", "D"] }, call);
        // To keep the enumeration short: each variable's restriction, and how many values that leaves.
        let restrictions = [
            ("ns,", "ns[min(V)]", 8),
            (" s,", "s in {min(V), max(V)}", 2),
            (" t,", "t > min(V)", 3),
            ("k", "k in 1..2", 2),
        ];
        let named = || restrictions.iter().filter(|entry| call.contains(entry.0));
        let tie: String = named().map(|entry| format!("constraint {};\n", entry.1)).collect();
        let assignments = 32 * named().map(|entry| entry.2).product::<usize>();
        let call = call.replace("SIZE", if is_sized { "4, 5," } else { "" });
        let holding = all_solutions(&format!("{graph}{tie}constraint {call};"), &[]);
        let reified = all_solutions(&format!("{graph}{tie}var bool: z;\nconstraint z <-> {call};"), &[]);
        let with = |line: &str| -> BTreeSet<String> {
            reified.iter().filter(|text| text.contains(line)).map(|text| text.replace(line, "")).collect()
        };
        assert_eq!(with("z = true;\n"), holding, "{call}");
        if reified.len() <= 512 {
            let failing = all_solutions(&format!("{graph}{tie}constraint not {call};"), &[]);
            assert_eq!(with("z = false;\n"), failing, "{call}");
        }
        assert_eq!(reified.len(), assignments, "{call}");
    }
}

#[test]
fn neighbour_sets_take_any_index_set() {
    // Four nodes have 16 spanning trees and 3 perfect matchings; 8 forests of two trees separate two given nodes.
    for (nodes, resources) in [("set of int: V = 0..3", "{0, 3}"), ("enum V = {A, B, C, D}", "{A, D}")] {
        let graph = format!("include \"bosquet.mzn\"; {nodes}; array[V] of var set of V: near; var 0..4: k;");
        let count = |call: &str| agrees_with_decomposition(&format!("{graph} constraint {call};"));
        assert_eq!(count("proper_forest(k, near)"), 16 + 3);
        assert_eq!(count(&format!("resource_forest(k, near, {resources})")), 16 + 8);
    }
    let pair = "include \"bosquet.mzn\"; array[1..2] of var set of 1..3: near;";
    assert_eq!(all_solutions(&format!("{pair} constraint not proper_forest(1, near);"), &[]).len(), 63);
}

#[test]
fn roots_and_counts_need_no_declared_bounds() {
    let graph = "include \"bosquet.mzn\"; include \"tree.mzn\"; array[1..2] of var bool: es; var int: k;";
    for call in
        ["tree(3, 2, [1, 2], [2, 3], k, [true, true, true], es)", "resource_forest(k, 3, [1, 2], [2, 3], es, {1, 3})"]
    {
        assert_eq!(all_solutions(&format!("{graph} constraint {call};"), &[]).len(), 3);
    }
}

#[test]
fn empty_graphs() {
    let count = |call: &str| {
        all_solutions(
            &format!("include \"bosquet.mzn\"; include \"globals.mzn\"; var 0..1: k; constraint {call};"),
            &[],
        )
        .len()
    };
    assert_eq!(count("proper_forest(k, 0, [], [], [])"), 1);
    assert_eq!(count("not resource_forest(k, 1, [], [], [], {1})"), 1);
    assert_eq!(count("weighted_spanning_tree(1, 0, [], [], [], [], k)"), 1);
    assert_eq!(count("not tree(0, 0, [], [], k, [], [])"), 2);
}

#[test]
fn bad_arguments_are_refused_at_the_models_line() {
    for (call, message) in [
        ("proper_forest(1, 3, [1, 2], [2], es)", "must have the same index set"),
        ("proper_forest(1, 3, [1, 2], [2, 4], es)", "edge 2 joins 2 and 4"),
        ("resource_forest(1, 3, [1, 2], [2, 3], es, {5})", "are not nodes"),
        ("weighted_spanning_tree(3, 2, [1, 2], [2, 7], [1, 1], es, 2)", "edge 2 ends at 7"),
    ] {
        let includes = "include \"bosquet.mzn\"; include \"globals.mzn\";";
        let text = refusal(&format!("{includes} array[1..2] of var bool: es;\nconstraint {call};"));
        assert!(text.contains(message) && text.contains("model.mzn:2"), "{text}");
    }
}

/// Without the cost bounds, none of these optima is proved in any reasonable time.
#[test]
fn cost_bounds_close_a_grid() {
    let grid = "include \"globals.mzn\"; int: side = 9; int: n = side * side;
        array[int] of int: from = [v | v in 1..n where v mod side != 0] ++ [v | v in 1..n - side];
        array[int] of int: to = [v + 1 | v in 1..n where v mod side != 0] ++ [v + side | v in 1..n - side];
        int: m = length(from); array[1..m] of int: w = [if to[e] = from[e] + 1 then 2 else 5 endif | e in 1..m];
        array[1..n] of var bool: ns; array[1..m] of var bool: es; var int: k; solve minimize k; output [\"\\(k)\\n\"];";
    for (call, optimum) in [
        ("weighted_spanning_tree(n, m, from, to, w, es, k)", 9 * 8 * 2 + 8 * 5),
        ("d_weighted_spanning_tree(n, m, from, to, w, 1, es, k)", 9 * 8 * 2 + 8 * 5),
        ("bounded_path(n, m, from, to, w, 1, n, ns, es, k)", 8 * 2 + 8 * 5),
        ("dpath(n, m, from, to, 1, n, ns, es) /\\ k = sum(e in 1..m)(w[e] * es[e])", 8 * 2 + 8 * 5),
        ("steiner(n, m, from, to, w, ns, es, k) /\\ ns[1] /\\ ns[side] /\\ ns[n - 4]", 8 * 2 + 8 * 5),
    ] {
        let text = solve(&format!("{grid} constraint {call};"), &["-f", "-t", "20000"]);
        assert!(text.ends_with(&format!("{optimum}\n----------\n==========\n")), "{call}: {text}");
    }
}

#[test]
fn the_resource_network_example_is_solved_to_optimality() {
    let run = |model: &str, flags: &[&str]| {
        let files = [model, "office.dzn"].map(|file| format!("examples/resource_network/{file}"));
        stdout_of(minizinc().args(flags).args(files))
    };
    let native = run("network.mzn", &["-f"]);
    assert!(native.contains("total length: 39\n") && native.ends_with("==========\n"), "{native}");
    assert!(run("draw.mzn", &["-f"]).contains("total length: 39\n"));
}
