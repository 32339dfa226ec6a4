//! The matching and flow globals, through MiniZinc.

use std::collections::BTreeSet;

use crate::support::*;

/// Odd index sets, an enum, negative values, a hole and a value outside the cost matrix.
const DECLARATIONS: &str = "include \"globals.mzn\"; include \"bosquet.mzn\";
    enum Kind = {A, B}; array[Kind] of int: cover = [1, -1];
    array[Kind] of int: low = [1, 0]; array[Kind] of int: high = [2, 1];
    array[-1..1] of var -1..2: x; var {0, 1, 3, 4}: t;
    array[int, int] of int: cost = array2d(-1..1, -1..1, [0, 2, 1, 1, -1, 3, 2, 0, 1]);";
/// The assignments of `x` and `t`.
const ASSIGNMENTS: usize = 256;

/// A call, the constraint that it flattens to, and the same thing said without globals.
const CALLS: [(&str, &str, &str); 16] = [
    ("all_different(x)", "all_different", "DISTINCT"),
    ("alldifferent_except(x, {-1, 2})", "all_different_except", "forall(v in 0..1)(sum(y in x)(y = v) <= 1)"),
    ("alldifferent_except_0(x)", "all_different_except", "forall(v in {-1, 1, 2})(sum(y in x)(y = v) <= 1)"),
    ("symmetric_all_different(x)", "symmetric_all_different", "forall(i in -1..1)(x[x[i]] = i)"),
    (
        "inverse(array1d(3..4, [x[0], x[1]]), array1d(0..1, [t, x[-1] + 3]))",
        "inverse",
        "x[0] = 0 /\\ x[1] = 1 /\\ t = 3 /\\ x[-1] = 1 \\/ x[0] = 1 /\\ x[1] = 0 /\\ t = 4 /\\ x[-1] = 0",
    ),
    (
        "global_cardinality(x, [2, 0], [t, x[0]])",
        "global_cardinality",
        "t = sum(y in x)(y = 2) /\\ x[0] = sum(y in x)(y = 0)",
    ),
    ("global_cardinality(x, cover, low, high)", "global_cardinality_low_up", "COUNTED"),
    (
        "global_cardinality_closed(x, [2, 0], [t, 2])",
        "global_cardinality",
        "t = 1 /\\ sum(y in x)(y = 2) = 1 /\\ sum(y in x)(y = 0) = 2",
    ),
    (
        "global_cardinality_closed(x, cover, low, high)",
        "global_cardinality_low_up",
        "COUNTED /\\ forall(y in x)(abs(y) = 1)",
    ),
    ("all_different_cost(x, cost, t)", "all_different_cost", "DISTINCT /\\ PRICED"),
    ("global_cardinality_cost(x, cover, low, high, cost, t)", "global_cardinality_cost", "COUNTED /\\ PRICED"),
    (
        "all_different_sum(x, array1d(-1..1, [2, -1, 1]), t)",
        "all_different_sum",
        "DISTINCT /\\ t = 2 * x[-1] - x[0] + x[1]",
    ),
    (
        "soft_all_different_pairs(x, t)",
        "soft_all_different_pairs",
        "t = (x[-1] = x[0]) + (x[0] = x[1]) + (x[-1] = x[1])",
    ),
    (
        "global_sequence(x, cover, low, high, 2, 1, 1)",
        "global_sequence",
        "COUNTED /\\ forall(i in 0..1)(abs(x[i - 1]) = 1 xor abs(x[i]) = 1)",
    ),
    ("all_min_dist(2, [x[0], x[1], t])", "all_min_dist", "min([abs(x[0] - x[1]), abs(x[0] - t), abs(x[1] - t)]) >= 2"),
    (
        "inequality_sum(x, [-1, 1], [0, 0], [-1, 1], t)",
        "inequality_sum",
        "t = sum(x) /\\ x[0] < x[-1] /\\ x[0] <= x[1] + 1",
    ),
];

fn model(constraint: &str) -> String {
    let constraint = constraint
        .replace("DISTINCT", "x[-1] != x[0] /\\ x[0] != x[1] /\\ x[-1] != x[1]")
        .replace("COUNTED", "sum(y in x)(y = 1) in 1..2 /\\ sum(y in x)(y = -1) <= 1")
        .replace("PRICED", "t = cost[-1, x[-1]] + cost[0, x[0]] + cost[1, x[1]]");
    format!("{DECLARATIONS} constraint {constraint};")
}

#[test]
fn globals_are_routed_and_mean_what_they_say() {
    for (call, native, plain) in CALLS {
        assert!(flattened_constraints(&model(call)).contains(&format!("fzn_bosquet_{native}")), "{call}");
        let solutions = all_solutions(&model(call), &[]);
        assert!(!solutions.is_empty(), "{call}");
        assert_eq!(solutions, all_solutions(&model(plain), &[]), "{call}");
    }
}

#[test]
fn reified_and_negated_globals_mean_the_same() {
    let soft = ("soft_all_different_var(x, t)", "", "t = 3 - sum(v in -1..2)(exists(y in x)(y = v))");
    let each = |template: &str| {
        let calls = CALLS.into_iter().chain([soft]);
        calls.map(|(call, _, plain)| template.replace("CALL", call).replace("PLAIN", plain)).collect::<Vec<_>>()
    };
    assert_eq!(all_solutions(&model(&each("(CALL <-> (PLAIN))").join(" /\\ ")), &[]).len(), ASSIGNMENTS);
    assert!(all_solutions(&model(&each("(not CALL /\\ (PLAIN))").join(" \\/ ")), &[]).is_empty());
}

#[test]
fn the_portable_library_agrees() {
    let own = CALLS[9..].iter().map(|call| call.0).chain(["soft_all_different_var(x, t)"]);
    own.for_each(|call| assert!(agrees_with_decomposition(&model(call)) > 0, "{call}"));
}

#[test]
fn empty_arrays_are_accepted() {
    let calls =
        "all_different(none) /\\ inverse(none, none) /\\ symmetric_all_different(none) /\\ all_min_dist(3, none)
        /\\ all_different_cost(none, cost, t) /\\ all_different_sum(none, [], t) /\\ inequality_sum(none, [], [], [], t)
        /\\ global_cardinality_cost(none, [1], [0], [1], cost, t) /\\ global_sequence(none, [1], [0], [1], 2, 1, 1)
        /\\ soft_all_different_var(none, t) /\\ soft_all_different_pairs(none, t)
        /\\ not global_sequence(none, [1], [1], [1], 2, 0, 1)";
    assert_eq!(agrees_with_decomposition(&(model(calls) + "array[1..0] of var 1..2: none;")), ASSIGNMENTS / 4);
}

#[test]
fn annotations_reach_the_solver() {
    let flags = ["-c", "--output-fzn-to-stdout", "--no-output-ozn"];
    for call in ["all_different(x)", "global_cardinality_closed(x, cover, low, high)"] {
        let flat = solve(&model(&format!("{call} :: domain")), &flags);
        assert!(
            flat.lines().any(|line| line.starts_with("constraint fzn_bosquet") && line.contains("domain")),
            "{flat}"
        );
    }
}

#[test]
fn bad_arguments_are_named() {
    for (call, message) in [
        ("all_different_cost(x, [|1, 2|3, 4|], t)", "cost must have a row for each index of x"),
        ("all_different_sum(x, [1, 2, 3], t)", "weight must have an entry for each index of x"),
        ("global_cardinality_cost(x, [1], [0, 0], [1], cost, t)", "cover, low and high must have the same index set"),
        ("global_sequence(x, cover, low, high, -1, 0, 1)", "q must not be negative"),
        ("inequality_sum(x, [0], [2], [1], t)", "from and to must hold indices of x"),
    ] {
        assert!(refusal(&model(call)).contains(message), "{call}");
    }
}

#[test]
fn counting_arguments_need_no_search() {
    for text in [
        "array[1..41] of var 1..40: x; constraint all_different(x);",
        "array[1..41] of var 1..40000: x; constraint all_min_dist(1000, x);",
        "array[1..41] of var 1..41: x; constraint symmetric_all_different(x) /\\ forall(i in 1..41)(x[i] != i);",
        "array[1..40] of var 1..60: x; constraint all_different_sum(x, [1 | i in 1..40], 819);",
        "array[1..40] of var 1..10: x; constraint soft_all_different_pairs(x, 59);",
    ] {
        let output = solve(&format!("include \"globals.mzn\"; include \"bosquet.mzn\"; {text}"), &["-s"]);
        assert!(output.contains("=====UNSATISFIABLE=====") && output.contains("nodes=0\n"), "{text}\n{output}");
    }
}

#[test]
fn wide_domains_are_not_encoded() {
    let text = "include \"globals.mzn\"; array[1..50] of var 1..1000000000: x;
        constraint all_different(x); solve minimize max(x); output [\"\\(max(x))\"];";
    assert_eq!(solve(text, &[]), "50\n----------\n==========\n");
}

/// What an example prints in free search.
fn example(name: &str, data: &str) -> String {
    stdout_of(minizinc().args(["-f", &format!("examples/{name}/{name}.mzn"), &format!("examples/{name}/{data}.dzn")]))
}

#[test]
fn the_cars_overload_no_station() {
    let output = example("car_sequencing", "forty_cars");
    let rows: Vec<&str> = output.lines().skip(1).filter_map(|line| Some(line.split_once(' ')?.0)).collect();
    assert_eq!(rows.len(), 5);
    for (row, (capacity, window)) in rows.into_iter().zip([(1, 2), (2, 3), (1, 3), (2, 5), (1, 5)]) {
        assert_eq!(row.len(), 40);
        assert!(row.as_bytes().windows(window).all(|cars| cars.iter().filter(|&&car| car == b'#').count() <= capacity));
    }
}

fn assert_is_fair_round_robin(output: &str, teams: usize) {
    let (mut pairs, mut appearances) = (BTreeSet::new(), vec![vec![0; teams / 2]; teams + 1]);
    for week in output.strip_suffix("----------\n").expect(output).lines() {
        let playing: Vec<usize> = week.split([' ', '-']).map(|team| team.parse().unwrap()).collect();
        assert_eq!(playing.iter().copied().collect::<BTreeSet<_>>(), (1..=teams).collect(), "{week}");
        for (period, game) in playing.chunks(2).enumerate() {
            assert!(pairs.insert((game[0].min(game[1]), game[0].max(game[1]))), "{output}");
            game.iter().for_each(|&team| appearances[team][period] += 1);
        }
    }
    assert!(pairs.len() == teams * (teams - 1) / 2 && appearances.concat().iter().all(|&count| count <= 2), "{output}");
}

#[test]
fn every_model_of_the_tournament_is_fair() {
    for (model, data, teams) in [
        ("sports_scheduling", "", 8),
        ("teams_and_games", "", 8),
        ("fixed_weeks", "mirrored = false;", 10),
        ("fixed_weeks", "mirrored = true;", 16),
    ] {
        let (model, data) = (format!("examples/sports_scheduling/{model}.mzn"), format!("teams = {teams}; {data}"));
        assert_is_fair_round_robin(&stdout_of(minizinc().args(["-f", &model, "-D", &data])), teams);
    }
}

#[test]
fn each_option_of_the_network_binds() {
    let run = |options: &str, more: &str| {
        let folder = project_path("examples/network_design");
        let model = format!("include {:?}; options = {{{options}}}; {more}", folder.join("network_design.mzn"));
        solve(&model, &["-f", folder.join("six_sites.dzn").to_str().unwrap()])
    };
    let all = "sec, nomult, symdem, bmax, pmax, tmax";
    for (options, cost) in
        [("", 97), ("sec", 123), ("nomult", 110), ("bmax", 109), ("pmax", 110), ("tmax", 111), (all, 163)]
    {
        let output = run(options, "");
        assert!(output.ends_with(&format!("cost = {cost}\n----------\n==========\n")), "{options}: {output}");
    }
    // Demands 2 and 9 are each other's reverse.
    let asymmetry = "constraint hops[2] = 1 /\\ hops[9] = 2;";
    assert!(run("", asymmetry).contains("cost = "));
    assert_eq!(run("symdem", asymmetry), "=====UNSATISFIABLE=====\n");
}

#[test]
fn the_roster_and_the_ranking_are_optimal() {
    assert!(example("roster", "one_week").ends_with("penalty = 26\n----------\n==========\n"));
    assert!(example("ranking", "season").ends_with("upsets = 8\n----------\n==========\n"));
}

#[test]
fn disjoint_sets_agree_with_their_decompositions() {
    let sets = "include \"globals.mzn\"; array[0..2] of var set of 1..4: s; constraint card(s[1]) = 1;";
    for (call, count) in [("all_disjoint(s)", 108), ("partition_set([s[0], s[1], s[2], {2, 7}], 1..4 union {7})", 12)] {
        assert_eq!(agrees_with_decomposition(&format!("{sets} constraint {call};")), count, "{call}");
    }
}

#[test]
fn too_many_disjoint_pairs_fail_at_the_root() {
    let model = "include \"all_disjoint.mzn\"; array[1..12] of var set of 1..23: s;
        constraint forall(pair in s)(card(pair) = 2) /\\ all_disjoint(s);";
    let output = solve(model, &["-s"]);
    assert!(output.contains("=====UNSATISFIABLE=====") && output.contains("nodes=0\n"), "{output}");
}

#[test]
fn fixed_search_bounds_the_violations_of_an_objective() {
    let model = "array[1..30, 1..3] of var 1..6: x;
        var int: violated = sum(i in 1..3, c in 1..30)(x[c, i] >= x[c, i mod 3 + 1]);
        solve :: int_search(x, input_order, indomain_min) minimize violated;";
    let output = solve(model, &["-s", "--fzn-flags", "--work-limit 3000000"]);
    assert!(output.contains("objectiveBound=30\n"), "{output}");
}

#[test]
fn placement_finds_each_solution_once() {
    let model = "include \"globals.mzn\"; array[1..6] of var 1..3: x; var 1..2: free;
        constraint global_cardinality(x, [1, 2, 3], [2, 2, 2]) /\\ x[1] + free != x[2];";
    let output = solve(model, &["-a", "-f", "--non-unique", "--fzn-flags", "--set first_turn=50"]);
    // Of the 90 words, 24 have x[2] one above x[1], and 12 have it two above.
    assert_eq!(output.matches("----------").count(), 2 * 90 - 24 - 12);
}
