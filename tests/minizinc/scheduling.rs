//! The standard scheduling and packing globals.

use crate::meanings::means;
use crate::support::agrees_with_decomposition;

const TASKS: &str = "array[0..2] of var 0..2: s; var 0..2: e; array[0..2] of var int: d = array1d(0..2, [2, e, 1]);";
const OPTIONAL_TASKS: &str = "array[1..3] of var opt 1..3: s; var 0..1: e; array[1..3] of var int: d = [2, e, 1];";

#[test]
fn cumulative() {
    means(
        "cumulative",
        &format!("{TASKS} var 1..3: c; array[0..2] of int: r = array1d(0..2, [1, 3, 1]);"),
        "cumulative(s, d, r, c)",
        "forall(t in 0..4)(sum(k in 0..2)(r[k] * (s[k] <= t /\\ t < s[k] + d[k])) <= c)",
    );
    means(
        "cumulative",
        OPTIONAL_TASKS,
        "cumulative(s, d, [1, 2, 1], 2)",
        "forall(t in 1..5)(sum(k in 1..3)([1, 2, 1][k] * (occurs(s[k]) /\\ deopt(s[k]) <= t /\\ t < deopt(s[k]) + d[k])) <= 2)",
    );
}

#[test]
fn an_empty_task_uses_nothing_over_a_long_horizon() {
    let declarations = "var {0, 9000}: s; var 0..1: d; var 0..1: r;";
    means("cumulative", declarations, "cumulative([0, s, 1], [2, d, 1], [1, 3, r], 2)", "d = 0");
}

#[test]
fn disjunctive() {
    let apart = "deopt(s[i]) + d[i] <= deopt(s[j]) \\/ deopt(s[j]) + d[j] <= deopt(s[i])";
    let pairs = "forall(i, j in index_set(s) where i < j)";
    means("disjunctive", TASKS, "disjunctive(s, d)", &format!("{pairs}(d[i] * d[j] = 0 \\/ {apart})"));
    let strict = format!("{pairs}(absent(s[i]) \\/ absent(s[j]) \\/ {apart})");
    means("disjunctive", OPTIONAL_TASKS, "disjunctive_strict(s, d)", &strict);
}

#[test]
fn rectangles_and_tasks_agree_with_the_standard_library() {
    let sizes = "var 0..4: x; var 0..3: y; var 0..2: w; var 0..1: h;";
    for (declarations, call) in [
        (sizes, "diffn([1, x], [1, y], [3, w], [2, h])"),
        (sizes, "diffn_nonstrict([1, x], [1, y], [3, w], [2, h])"),
        (TASKS, "disjunctive_strict(s, d)"),
        (OPTIONAL_TASKS, "disjunctive(s, d)"),
    ] {
        assert!(agrees_with_decomposition(&format!("include \"globals.mzn\"; {declarations} constraint {call};")) > 0);
    }
}
