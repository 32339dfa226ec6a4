//! The counts of things in a subgraph, and `clique`.

use std::process::Command;

use crate::support::{
    agrees_with_decomposition, all_solutions, flattened_constraints, minizinc, project_path, refusal, solve, stdout_of,
};

const COUNTS: [&str; 6] = ["narc", "nvertex", "ncc", "nscc", "nsink", "nsource"];

/// A circuit with a chord and a loop, whose nodes and arcs are not numbered from 1. It has 1,024 assignments.
const GRAPH: &str = "include \"bosquet.mzn\";
    array[0..5] of int: from = array1d(0..5, [-1, 0, 1, 0, 2, 1]);
    array[0..5] of int: to = array1d(0..5, [0, 1, -1, -1, 2, 2]);
    array[-1..2] of var bool: ns;
    array[0..5] of var bool: es;\n";

fn each_count(text: impl Fn(&str) -> String) -> String {
    COUNTS.map(text).concat()
}

fn all_counts() -> String {
    each_count(|name| format!("var -1..7: {name}; constraint graph_{name}(from, to, ns, es, {name});\n"))
}

#[test]
fn every_global_is_native() {
    let model = format!(
        "{GRAPH}{} constraint graph_no_isolated(from, to, ns, es); var int: k; constraint clique(from, to, ns, k);",
        all_counts()
    );
    let names = COUNTS.iter().chain(&["no_isolated"]).map(|name| format!("fzn_bosquet_graph_{name}"));
    assert_eq!(flattened_constraints(&model), names.chain(["fzn_bosquet_clique".into()]).collect());
}

#[test]
fn counts_agree_with_their_decompositions() {
    let model = format!("{GRAPH}{}", all_counts());
    // The sum, over the sets of nodes, of 2 to the number of arcs among them.
    assert_eq!(agrees_with_decomposition(&model), 126);
    assert_eq!(agrees_with_decomposition(&format!("{model} constraint graph_no_isolated(from, to, ns, es);")), 64);
}

#[test]
fn reified_counts_tell_the_truth() {
    let lies = each_count(|name| format!("graph_{name}(from, to, ns, es, 2) != ({name} = 2) \\/ "));
    assert!(all_solutions(&format!("{GRAPH}{} constraint {lies} false;", all_counts()), &[]).is_empty());
}

#[test]
fn a_global_and_its_negation_share_out_all_assignments() {
    let calls = COUNTS.map(|name| format!("graph_{name}(from, to, ns, es, 1)"));
    for call in
        calls.iter().map(String::as_str).chain(["graph_no_isolated(from, to, ns, es)", "clique(from, to, ns, 2)"])
    {
        let [holds, fails] = ["", "not"].map(|sign| all_solutions(&format!("{GRAPH} constraint {sign} {call};"), &[]));
        assert!(holds.is_disjoint(&fails) && holds.len() + fails.len() == 1024, "{call}");
    }
}

#[test]
fn clique_takes_enums() {
    let model = "include \"bosquet.mzn\"; enum N = {A, B, C, D}; array[N] of var bool: ns; var 0..9: k;
        constraint clique([A, B, C, C, D, B], [B, C, A, D, D, A], ns, k);";
    assert_eq!(agrees_with_decomposition(model), 1 + 4 + 4 + 1);
}

#[test]
fn weighted_clique_agrees_with_its_decomposition() {
    let call = "weighted_clique(from, to, array1d(-1..2, [4, -1, 0, 2]), array1d(0..5, [1, 5, -2, 3, 7, 2]), ns, k)";
    let model =
        |constraint: &str| format!("{GRAPH} var -9..20: k; constraint not exists(es); constraint {constraint};");
    assert!(flattened_constraints(&model(call)).contains("fzn_bosquet_weighted_clique"));
    // The empty set, four nodes, four edges and a triangle.
    assert_eq!(agrees_with_decomposition(&model(call)), 10);
    assert_eq!(all_solutions(&model(&format!("not {call}")), &[]).len(), 16 * 30 - 10);
    assert!(solve(&format!("{} solve maximize k;", model(call)), &[]).contains("k = 11;"));
}

#[test]
fn the_empty_graph_counts_zero() {
    let counts = each_count(|name| format!("constraint graph_{name}([], [], [], [], k);"));
    let model = format!(
        "include \"bosquet.mzn\"; var -1..1: k; {counts}
         constraint graph_no_isolated([], [], [], []) /\\ clique([], [], [], k);"
    );
    assert_eq!(agrees_with_decomposition(&model), 1);
    assert!(solve(&model, &[]).contains("k = 0;"));
}

#[test]
fn bad_arguments_are_named_at_the_models_line() {
    for (call, message) in [
        ("graph_ncc([1], [2, 1], ns, [true], 1)", "graph_ncc: from, to and es must have the same index set"),
        ("graph_no_isolated([1], [3], ns, [true])", "graph_no_isolated: arc 1 joins 1 and 3, but the nodes are 1..2"),
        ("clique([1], [2, 1], ns, 1)", "clique: from and to must have the same index set"),
    ] {
        let error = refusal(&format!("include \"bosquet.mzn\";\narray[1..2] of var bool: ns;\nconstraint {call};"));
        assert!(error.contains(message) && error.contains("model.mzn:3"), "{error}");
    }
}

fn assert_optimum(arguments: &[&str], last_line: &str) {
    for flags in [&[][..], &["-f"]] {
        let text = stdout_of(minizinc().args(flags).args(arguments));
        assert!(text.ends_with(&format!("{last_line}\n----------\n==========\n")), "{text}");
    }
}

#[test]
fn examples_reach_their_optima() {
    assert_optimum(&["examples/catalog/roster.mzn", "examples/catalog/fortnight.dzn"], "changes = 6");
    assert_optimum(&["examples/soft_group/soft_group.mzn", "examples/soft_group/day.dzn"], "violation = 3");
    assert_optimum(&["examples/critical_nodes/critical_nodes.mzn", "examples/critical_nodes/network.dzn"], "parts = 6");
}

#[test]
fn the_clique_example_reads_dimacs() {
    let folder = project_path("examples/max_clique");
    let data = stdout_of(Command::new("python3").current_dir(folder).args(["dimacs_to_dzn.py", "johnson.clq"]));
    assert_optimum(&["examples/max_clique/max_clique.mzn", "-D", &data], "size = 4");
}
