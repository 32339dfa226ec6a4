//! Random models that join a few small problems by arithmetic, reified comparisons and clauses.

use std::ops::RangeInclusive;

use super::draft::{Draft, Variable, list};

/// Adds a problem of about this size, and returns a variable that is worth minimising.
type Part = fn(&mut Draft, usize) -> Variable;

const PARTS: &[Part] = &[tour, assignment, schedule, knapsack, cover, colouring, counts, steiner_tree, clique, word];
const LINKS: &[fn(&mut Draft)] = &[comparison, comparison, clause, clause, clause, inequality, arithmetic, table];

/// The successors of a random cycle.
fn successors(draft: &mut Draft, n: usize) -> Vec<Variable> {
    let (order, mut planted) = (draft.permutation(n), vec![0; n]);
    (0..n).for_each(|k| planted[order[k] as usize - 1] = order[(k + 1) % n]);
    draft.ints(1..=n as i64, &planted)
}

/// The sum of `costs[k][xs[k]]`, for values from 1.
fn looked_up(draft: &mut Draft, xs: &[Variable], costs: &[Vec<i64>]) -> Variable {
    let mut terms = Vec::new();
    for (x, row) in xs.iter().zip(costs) {
        let cost = draft.int(0..=30, row[x.planted as usize - 1]);
        draft.builtin(format!("array_int_element({x},{},{cost})", list(row)));
        terms.push((1, cost));
    }
    draft.total(&terms)
}

fn weighted(draft: &mut Draft, weights: &[i64], truths: &[Variable]) -> Variable {
    let terms: Vec<_> = weights.iter().zip(truths).map(|(&weight, &truth)| (weight, draft.as_int(truth))).collect();
    draft.total(&terms)
}

fn tour(draft: &mut Draft, n: usize) -> Variable {
    let (next, is_symmetric) = (successors(draft, n), draft.rng.bool());
    let name = if draft.rng.u32(..5) == 0 { "subcircuit" } else { "circuit" };
    draft.global(format!("fzn_bosquet_{name}({},1)", list(&next)), format!("{name}({})", list(&next)));
    let mut costs: Vec<Vec<i64>> = (0..n).map(|_| draft.numbers(n, 0..=30)).collect();
    for (from, to) in (0..n).flat_map(|from| (0..from).map(move |to| (from, to))).filter(|_| is_symmetric) {
        costs[from][to] = costs[to][from];
    }
    if draft.rng.bool() {
        // A position for each node, and an order between two of them.
        let (mut planted, mut node) = (vec![0; n], 0);
        for position in 0..n as i64 {
            (planted[node], node) = (position, next[node].planted as usize - 1);
        }
        let positions = draft.ints(0..=n as i64 - 1, &planted);
        draft.builtin(format!("int_eq({},0)", positions[0]));
        for node in (0..n).filter(|&node| planted[node] + 1 < n as i64) {
            let reached = draft.int(0..=n as i64 - 1, planted[node] + 1);
            draft.builtin(format!("array_var_int_element({},{},{reached})", next[node], list(&positions)));
            draft.builtin(format!("int_plus({},1,{reached})", positions[node]));
        }
        let [a, b] = [(); 2].map(|()| positions[draft.rng.usize(..n)]);
        draft.builtin(if a.planted <= b.planted { format!("int_le({a},{b})") } else { format!("int_lt({b},{a})") });
    }
    looked_up(draft, &next, &costs)
}

fn assignment(draft: &mut Draft, n: usize) -> Variable {
    let planted = draft.permutation(n);
    let xs = draft.ints(1..=n as i64, &planted);
    if draft.rng.bool() {
        draft.global(format!("fzn_bosquet_all_different({})", list(&xs)), format!("all_different({})", list(&xs)));
    } else {
        let places: Vec<i64> =
            (1..=n as i64).map(|value| 1 + planted.iter().take_while(|&&x| x != value).count() as i64).collect();
        let (f, g) = (list(&xs), list(draft.ints(1..=n as i64, &places)));
        draft.global(format!("fzn_bosquet_inverse({f},1,{g},1)"), format!("inverse({f},{g})"));
    }
    let costs: Vec<Vec<i64>> = (0..n).map(|_| draft.numbers(n, 0..=30)).collect();
    looked_up(draft, &xs, &costs)
}

fn schedule(draft: &mut Draft, n: usize) -> Variable {
    let durations = draft.numbers(n, 1..=6);
    let horizon: i64 = durations.iter().sum();
    let planted: Vec<i64> = (0..n).map(|k| durations[..k].iter().sum()).collect();
    let (starts, makespan) = (draft.ints(0..=horizon, &planted), draft.int(0..=horizon, horizon));
    for k in 0..n {
        let later = starts.get(draft.rng.usize(k + 1..2 * n)).copied();
        for next in later.into_iter().chain([makespan]) {
            draft.builtin(format!("int_lin_le([1,-1],[{},{next}],{})", starts[k], -durations[k]));
        }
    }
    let (times, present) = (format!("{},{}", list(&starts), list(&durations)), list(vec![true; n]));
    let (demands, capacity) = (list(draft.numbers(n, 0..=4)), draft.rng.i64(4..=7));
    draft.global(
        format!("fzn_bosquet_cumulative({times},{present},{demands},{capacity})"),
        format!("cumulative({times},{demands},{capacity})"),
    );
    let (times, present) =
        (format!("{},{}", list(&starts[..n / 2]), list(&durations[..n / 2])), list(vec![true; n / 2]));
    draft.global(format!("fzn_bosquet_disjunctive({times},{present},0)"), format!("disjunctive({times})"));
    makespan
}

fn knapsack(draft: &mut Draft, n: usize) -> Variable {
    let (planted, most) = (draft.numbers(2 * n, 0..=1), draft.rng.i64(1..=2));
    let amounts = draft.ints(0..=most, &planted);
    for _ in 0..draft.rng.usize(1..=3) {
        let weights = draft.numbers(2 * n, 1..=20);
        let load: i64 = weights.iter().zip(&planted).map(|(weight, amount)| weight * amount).sum();
        draft.builtin(format!("int_lin_le({},{},{load})", list(&weights), list(&amounts)));
    }
    let terms: Vec<_> = draft.numbers(2 * n, -20..=-1).into_iter().zip(amounts).collect();
    draft.total(&terms)
}

fn cover(draft: &mut Draft, n: usize) -> Variable {
    let (chosen, costs) = (draft.bools(vec![true; 2 * n]), draft.numbers(2 * n, 1..=6));
    let rows: Vec<Vec<usize>> = (0..3 * n).map(|_| (0..3).map(|_| draft.rng.usize(..2 * n)).collect()).collect();
    let holders = |row: &Vec<usize>| list(row.iter().map(|&set| chosen[set]));
    if draft.rng.bool() {
        rows.iter().for_each(|row| draft.builtin(format!("bool_clause({},[])", holders(row))));
        return weighted(draft, &costs, &chosen);
    }
    let elements =
        |set| list((1..=rows.len()).filter(|&row| rows[row - 1].contains(&set))).replace('[', "{").replace(']', "}");
    let total = draft.int(0..=costs.iter().sum(), costs.iter().sum());
    let (sets, costs, all) = (list((0..2 * n).map(elements)), list(costs), list(&chosen));
    let covered = list(rows.iter().map(|row| format!("exists({})", holders(row))));
    draft.global(
        format!("fzn_bosquet_set_cover(1..{},{sets},{costs},{all},{total})", rows.len()),
        format!("forall({covered}) /\\ {total} = sum(k in 1..{})({costs}[k] * {all}[k])", 2 * n),
    );
    total
}

/// The pairs of nodes, each with this chance in ten.
fn random_pairs(draft: &mut Draft, n: usize, density: u32) -> Vec<(usize, usize)> {
    (0..n).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|_| draft.rng.u32(..10) < density).collect()
}

fn colouring(draft: &mut Draft, n: usize) -> Variable {
    let planted: Vec<i64> = (0..n as i64 + 2).map(|node| 1 + node % 5).collect();
    let (colours, used) = (draft.ints(1..=5, &planted), draft.int(1..=5, 5));
    for (a, b) in random_pairs(draft, n + 2, 5).into_iter().filter(|&(a, b)| planted[a] != planted[b]) {
        draft.builtin(format!("int_ne({},{})", colours[a], colours[b]));
    }
    draft
        .global(format!("fzn_bosquet_nvalue({used},{})", list(&colours)), format!("nvalue({used},{})", list(&colours)));
    used
}

fn counts(draft: &mut Draft, n: usize) -> Variable {
    let planted = draft.numbers(n, 1..=4);
    let xs = draft.ints(1..=4, &planted);
    let count = |value| planted.iter().filter(|&&x| x == value).count() as i64;
    let counts: Vec<Variable> =
        (1..=3).map(|value| draft.int((count(value) - 1).max(0)..=count(value) + 1, count(value))).collect();
    let arguments = format!("({},[1,2,3],{})", list(&xs), list(counts));
    draft.global(format!("fzn_bosquet_global_cardinality{arguments}"), format!("global_cardinality{arguments}"));
    let costs: Vec<Vec<i64>> = (0..n).map(|_| draft.numbers(4, 0..=30)).collect();
    looked_up(draft, &xs, &costs)
}

fn ends(pairs: &[(usize, usize)]) -> String {
    format!("{},{}", list(pairs.iter().map(|pair| pair.0 + 1)), list(pairs.iter().map(|pair| pair.1 + 1)))
}

fn steiner_tree(draft: &mut Draft, n: usize) -> Variable {
    let mut pairs: Vec<_> = (1..n).map(|node| (draft.rng.usize(..node), node)).collect();
    pairs.extend(random_pairs(draft, n, 3));
    let (nodes, edges) = (draft.bools(vec![true; n]), draft.bools((0..pairs.len()).map(|edge| edge < n - 1)));
    nodes.iter().step_by(draft.rng.usize(1..=3)).for_each(|node| draft.builtin(format!("bool_eq({node},true)")));
    let (graph, chosen) = (ends(&pairs), format!("{},{}", list(&nodes), list(&edges)));
    let (native, standard) =
        draft.rng.choice([("utree", "tree"), ("dtree", "dtree"), ("dreachable", "dreachable")]).unwrap();
    draft.global(
        format!("fzn_bosquet_{native}({graph},{chosen},1)"),
        format!("{standard}({n},{},{graph},1,{chosen})", pairs.len()),
    );
    let weights = draft.numbers(pairs.len(), 1..=9);
    weighted(draft, &weights, &edges)
}

fn clique(draft: &mut Draft, n: usize) -> Variable {
    let (pairs, nodes) = (random_pairs(draft, 2 * n, 7), draft.bools((0..2 * n).map(|node| node == 0)));
    let size = draft.int(0..=2 * n as i64, 1);
    let apart = random_pairs(draft, 2 * n, 10).into_iter().filter(|pair| !pairs.contains(pair));
    let clauses = list(apart.map(|(a, b)| format!("not ({} /\\ {})", nodes[a], nodes[b])).chain(["true".into()]));
    draft.global(
        format!("fzn_bosquet_clique({},{},{size})", ends(&pairs), list(&nodes)),
        format!("forall({clauses}) /\\ {size} = sum({})", list(&nodes)),
    );
    draft.total(&[(-3, size)])
}

fn word(draft: &mut Draft, n: usize) -> Variable {
    let (planted, mut moves, mut state) = (draft.numbers(n, 1..=3), draft.numbers(12, 0..=4), 1);
    for symbol in &planted {
        let next = &mut moves[(3 * state + symbol - 4) as usize];
        *next = (*next).max(1);
        state = *next;
    }
    let xs = draft.ints(1..=3, &planted);
    let (word, moves) = (list(&xs), list(moves));
    draft.global(
        format!("fzn_bosquet_regular({word},1,3,{moves},1,{{{state}}})"),
        format!("regular({word},4,3,array2d(1..4,1..3,{moves}),1,{{{state}}})"),
    );
    let halves =
        if planted[..n / 2] <= planted[n / 2..] { [&xs[..n / 2], &xs[n / 2..]] } else { [&xs[n / 2..], &xs[..n / 2]] };
    let halves = format!("({},{})", list(halves[0]), list(halves[1]));
    draft.global(format!("fzn_bosquet_lex_lesseq{halves}"), format!("lex_lesseq{halves}"));
    let costs: Vec<Vec<i64>> = (0..n).map(|_| draft.numbers(3, 0..=30)).collect();
    looked_up(draft, &xs, &costs)
}

/// A random sum, as the first two arguments of a linear constraint, and its planted value.
fn random_sum(draft: &mut Draft, most_terms: usize) -> (String, i64) {
    let vars: Vec<Variable> = (0..draft.rng.usize(1..=most_terms)).map(|_| draft.any_int()).collect();
    let weights: Vec<i64> = vars.iter().map(|_| draft.rng.choice([-3, -1, -1, 1, 1, 2]).unwrap()).collect();
    (
        format!("{},{}", list(&weights), list(&vars)),
        weights.iter().zip(vars).map(|(weight, x)| weight * x.planted).sum(),
    )
}

fn comparison(draft: &mut Draft) {
    let ((sum, value), gap) = (random_sum(draft, 3), draft.rng.i64(-2..=2));
    let (relation, holds) =
        draft.rng.choice([("le", gap >= 0), ("le", gap >= 0), ("eq", gap == 0), ("ne", gap != 0)]).unwrap();
    let truth = draft.bool(holds);
    draft.builtin(format!("int_lin_{relation}_reif({sum},{},{truth})", value + gap));
}

/// One in thirty is not made to hold, so that some models have no solution.
fn clause(draft: &mut Draft) {
    let mut sides = [Vec::new(), Vec::new()];
    for k in 0..draft.rng.usize(2..=3) {
        let truth = draft.any_bool();
        sides[usize::from(if k == 0 && draft.rng.u32(..30) > 0 { truth.planted == 0 } else { draft.rng.bool() })]
            .push(truth);
    }
    draft.builtin(format!("bool_clause({},{})", list(&sides[0]), list(&sides[1])));
}

fn inequality(draft: &mut Draft) {
    let ((sum, value), slack) = (random_sum(draft, 6), draft.rng.i64(-1..=20));
    draft.builtin(format!("int_lin_le({sum},{})", value + slack));
}

fn arithmetic(draft: &mut Draft) {
    let (x, y, divisor) = (draft.any_int(), draft.any_int(), draft.rng.i64(2..=5));
    let (call, planted) = match draft.rng.u32(..6) {
        0 if (x.planted * y.planted).abs() < 1000 => (format!("int_times({x},{y}"), x.planted * y.planted),
        1 => (format!("int_max({x},{y}"), x.planted.max(y.planted)),
        2 => (format!("int_min({x},{y}"), x.planted.min(y.planted)),
        3 => (format!("int_mod({x},{divisor}"), x.planted % divisor),
        4 => (format!("int_div({x},{divisor}"), x.planted / divisor),
        _ => (format!("int_abs({x}"), x.planted.abs()),
    };
    let width = draft.rng.choice([3, 20, 500]).unwrap();
    let result = draft.int(planted - width..=planted + width, planted);
    draft.builtin(format!("{call},{result})"));
    if draft.rng.u32(..6) == 0 {
        draft.costs.push((1, result));
    }
}

fn table(draft: &mut Draft) {
    let vars = [draft.any_int(), draft.any_int()];
    let mut cells: Vec<i64> = vars.iter().map(|x| x.planted).collect();
    cells.extend((0..40).map(|k| draft.rng.i64(vars[k % 2].min..=vars[k % 2].max)));
    let (vars, cells) = (list(vars), list(cells));
    draft.global(format!("fzn_bosquet_table({vars},{cells})"), format!("table({vars},array2d(1..21,1..2,{cells}))"));
}

fn annotation(draft: &mut Draft) -> String {
    let Draft { rng, ints, .. } = draft;
    let select = rng.choice(["input_order", "first_fail", "smallest", "dom_w_deg", "max_regret"]).unwrap();
    let choose = rng.choice(["indomain_min", "indomain_max", "indomain_split", "indomain_median"]).unwrap();
    let restart = rng.choice(["", "", ":: restart_luby(10)"]).unwrap();
    format!("{restart} :: int_search({},{select},{choose},complete)", list(ints.iter().take(30).filter(|_| rng.bool())))
}

/// The FlatZinc and the MiniZinc of a model of about `size` variables. Its problems have a number of `orders` of nodes, tasks or the like.
pub fn model(seed: u64, size: usize, orders: RangeInclusive<usize>) -> (String, String) {
    let mut draft = Draft::new(seed);
    draft.bools([true, false]);
    for _ in 0..3 {
        let (part, n) = (PARTS[draft.rng.usize(..PARTS.len())], draft.rng.usize(orders.clone()));
        let cost = part(&mut draft, n);
        draft.costs.push((1, cost));
        if 2 * draft.var_count >= size {
            break;
        }
    }
    while draft.var_count < size {
        LINKS[draft.rng.usize(..LINKS.len())](&mut draft);
    }
    let (annotation, costs) = (annotation(&mut draft), draft.costs.clone());
    let (goal, sign) = draft
        .rng
        .choice([("minimize", 1), ("minimize", 1), ("minimize", 1), ("maximize", -1), ("satisfy", 1)])
        .unwrap();
    let total = draft.total(&costs.iter().map(|&(weight, x)| (sign * weight, x)).collect::<Vec<_>>());
    if goal == "satisfy" {
        let limit = total.planted - draft.rng.i64(0..=(total.planted - total.min) * 2 / 3);
        draft.builtin(format!("int_le({total},{limit})"));
    }
    draft.finish(&annotation, goal, (goal != "satisfy").then_some(total))
}
