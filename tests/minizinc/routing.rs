//! Routes as modellers write them: what `-v` finds, and the optimum.

use crate::support::{minizinc, output_of, stdout_of};

const PLACES: usize = 7;

fn distance(a: usize, b: usize) -> usize {
    if a == b { 0 } else { (a * b + 3 * b * b + a) % 17 + 1 }
}

/// The shortest way from `at` through all of `left`, and then back to place 1 if `returns`.
fn shortest(at: usize, left: &[usize], returns: bool) -> usize {
    let via = |&next: &usize| {
        let rest: Vec<usize> = left.iter().copied().filter(|&place| place != next).collect();
        distance(at, next) + shortest(next, &rest, returns)
    };
    left.iter().map(via).min().unwrap_or(if returns { distance(at, 1) } else { 0 })
}

/// Each body defines `total`, the length of a tour or of a path from place 1.
#[test]
fn each_formulation_is_recognised_and_solved() {
    let legs = "total = sum(i in N)(d[i, s[i]])";
    let steps = "sum(k in 1..n - 1)(d[s[k], s[k + 1]])";
    let formulations = [
        (true, format!("circuit(s) /\\ {legs}")),
        (true, format!("subcircuit(s) /\\ forall(i in N)(s[i] != i) /\\ {legs}")),
        (true, format!("cycle(1, s) /\\ {legs}")),
        (true, "circuit(s) /\\ inverse(s, u) /\\ total = sum(i in N)(d[u[i], i])".into()),
        (true, format!("all_different(s) /\\ s[1] = 1 /\\ total = {steps} + d[s[n], s[1]]")),
        (false, format!("all_different(s) /\\ s[1] = 1 /\\ total = {steps}")),
        (false, format!("path(1, s) /\\ forall(i in 2..n)(s[i] != 1) /\\ s[1] != 1 /\\ {legs}")),
        (
            true,
            "forall(i in N)(not x[i, i] /\\ sum(x[i, ..]) = 1 /\\ sum(x[.., i]) = 1)
             /\\ forall(i, j in 2..n where i != j)(x[i, j] -> u[j] >= u[i] + 1)
             /\\ total = sum(i, j in N)(d[i, j] * x[i, j])"
                .into(),
        ),
        (
            false,
            "bounded_dpath(n, n * n, [i | i, j in N], [j | i, j in N], array1d(d), 1, s[1], [true | i in N],
                           array1d(x), total)"
                .into(),
        ),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (returns, body) in formulations {
        let cells: Vec<usize> = (1..=PLACES).flat_map(|a| (1..=PLACES).map(move |b| distance(a, b))).collect();
        let model = format!(
            "include \"globals.mzn\"; include \"bosquet.mzn\";
             int: n = {PLACES}; set of int: N = 1..n; array[N, N] of int: d = array2d(N, N, {cells:?});
             array[N] of var N: s; array[N] of var N: u; array[N, N] of var bool: x; var 0..200: total;
             constraint {body};
             solve minimize total; output [\"\\(total)\\n\"];"
        );
        let file = folder.path().join("model.mzn");
        std::fs::write(&file, model).unwrap();
        let output = output_of(minizinc().args(["-f", "--verbose-solving"]).arg(&file));
        let (text, log) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        let optimum = shortest(1, &(2..=PLACES).collect::<Vec<_>>(), returns);
        assert_eq!(text, format!("{optimum}\n----------\n==========\n"), "{body}\n{log}");
        assert!(log.contains("arc costs that are the objective"), "{body}\n{log}");
    }
}

#[test]
fn the_deliveries_example_keeps_fish_from_flowers() {
    let run = |model: &str, flags: &[&str]| {
        let files = [model, "morning.dzn"].map(|file| format!("examples/deliveries/{file}"));
        stdout_of(minizinc().arg("-f").args(flags).args(files))
    };
    assert!(run("draw.mzn", &["--json-stream"]).contains("vis_network.html"));
    let text = run("deliveries.mzn", &[]);
    assert!(text.ends_with("driving = 276\n----------\n==========\n"), "{text}");
    let has_any = |van: &str, shops: [&str; 3]| shops.iter().any(|shop| van.contains(shop));
    let mixes = |van: &str| has_any(van, ["Docks", "Harbour", "Kiln"]) && has_any(van, ["Bridge", "Elm", "Green"]);
    assert!(!text.lines().any(mixes), "{text}");
}
