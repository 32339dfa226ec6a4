//! The catalog's constraints, against their direct definitions in `catalog.mzn`.

use crate::support::{all_solutions, flattened_constraints, project_path, refusal};

/// Each solution lists the constraints whose two forms differ.
fn compare(variables: &str, flags: &[&str]) -> usize {
    let definitions = std::fs::read_to_string(project_path("tests/minizinc/catalog.mzn")).unwrap();
    let model = format!(
        "{definitions}{variables}
         array[int] of var int: graphs = [by_graph(name, x) | name in names];
         array[int] of var int: definitions = [by_definition(name, x) | name in names];
         output [show(x), show([names[k] | k in index_set(names) where fix(graphs[k]) != fix(definitions[k])])];"
    );
    let solutions = all_solutions(&model, flags);
    solutions.iter().for_each(|solution| assert!(solution.ends_with("][]\n"), "{solution}"));
    solutions.len()
}

#[test]
fn every_constraint_meets_its_definition() {
    assert_eq!(compare("array[1..4] of var 1..4: x;", &[]), 256);
    assert_eq!(compare("array[1..6] of var {1, 2, 5}: x; constraint x[1] = 2;", &[]), 243);
}

#[test]
fn so_does_its_portable_form() {
    assert_eq!(compare("array[1..2] of var 1..2: x;", &["-G", "std", "-I", "mznlib/portable"]), 4);
}

#[test]
fn the_parameters_are_native() {
    let model = "include \"graph_catalog.mzn\"; array[1..5] of var 0..1: x; constraint catalog_group(2, 3, x, {1});";
    let constraints = flattened_constraints(model);
    for name in ["ncc", "nvertex", "no_isolated"] {
        assert!(constraints.contains(&format!("fzn_bosquet_graph_{name}")), "{constraints:?}");
    }
}

#[test]
fn the_generators_make_their_arcs() {
    let model = "include \"graph_catalog.mzn\";
        output [show(array1d(arcs_cycle(3))), show(array1d(arcs_clique_ne(2))), show(array1d(arcs_path(1))),
                show(array1d(arcs_symmetric_product(1, 2))), show(k)];
        var int: k = final_ncc(arcs_path(0), []);";
    let expected = "[1, 2, 2, 3, 3, 1, 2, 1, 3, 2, 1, 3][1, 2, 2, 1][][1, 2, 1, 3, 2, 1, 3, 1]0\n";
    assert_eq!(all_solutions(model, &[]), [expected.into()].into());
}

#[test]
fn a_wrong_number_of_arc_constraints_is_refused() {
    let error = refusal("include \"graph_catalog.mzn\"; var bool: b; constraint final_ncc(arcs_path(3), [b]) = 1;");
    assert!(error.contains("there are 2 arcs, but 1 arc constraints"), "{error}");
}
