use fastrand::Rng;

use crate::constraints::harness::{Case, check, seeds};
use crate::constraints::lower;
use crate::engine::{Bounds, Engine, Int};
use crate::model::{IntSet, LIMIT, Value};
use crate::parameters::Parameters;
use crate::presolve::Problem;

/// Distinct variables over up to `degree` nodes each. `loops` is the chance of a loop, in tenths.
fn sparse(case: &mut Case, n: usize, first: i64, degree: usize, loops: u32) -> Vec<Value> {
    let nodes = first..first + n as i64;
    let draw = |own: i64| {
        let mut heads: Vec<i64> = (0..degree).map(|_| case.rng.i64(nodes.clone())).collect();
        heads.extend((case.rng.u32(..10) < loops).then_some(own));
        case.var_in(heads.into_iter().collect())
    };
    nodes.clone().map(draw).collect()
}

/// Up to `most` successors and the first node: a sparse digraph, or a small one with all that is awkward.
fn successors(case: &mut Case, most: usize) -> (Vec<Value>, i64) {
    let first = case.rng.i64(-2..=2);
    if case.rng.u32(..3) == 0 {
        let n = case.rng.usize(0..=4);
        return (case.mixed_vars(n, first - 1..=first + n as i64), first);
    }
    let (n, loops) = (case.rng.usize(3..=most), case.rng.u32(..=10));
    (sparse(case, n, first, 3, loops), first)
}

fn post_counted(case: &mut Case, name: &str, count: Value, succ: &[Value], first: i64) {
    let arguments = [count, case.array(succ), Value::int(first)];
    case.post(name, &arguments);
}

fn check_counted(name: &str, cases: u64, propagators: &[&'static str]) {
    check(cases, |case| {
        propagators.iter().for_each(|name| case.expects(name));
        let (succ, first) = successors(case, 6);
        let count = match case.rng.u32(..8) {
            0 if !succ.is_empty() => succ[0],
            1..4 => Value::int(case.rng.i64(1..=3)),
            _ => case.var(-1..=5),
        };
        post_counted(case, name, count, &succ, first);
    });
}

#[test]
fn trees() {
    check_counted("fzn_bosquet_tree", 400, &["tree"]);
}

#[test]
fn proper_trees() {
    check_counted("fzn_bosquet_proper_tree", 500, &["tree", "proper_tree", "successor_dominators"]);
}

#[test]
fn paths() {
    check_counted("fzn_bosquet_path", 600, &["tree", "successor_degrees", "successor_dominators", "path_count"]);
}

/// The root's lower bound on the number of paths, when every node may end one.
fn fewest_paths(n: usize, arcs: &[(usize, usize)]) -> i64 {
    let mut case = Case::new(0);
    let heads = |node| arcs.iter().filter(move |arc| arc.0 == node).map(|arc| arc.1).chain([node]);
    let succ: Vec<Value> = (0..n).map(|node| case.var_in(heads(node).map(|head| head as i64).collect())).collect();
    let count = case.var_in(IntSet::range(0, n as i64));
    post_counted(&mut case, "fzn_bosquet_path", count, &succ, 0);
    let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
    let mut builder = lower(&problem, 0);
    let count = builder.int_of(count);
    let (mut engine, _) = builder.finish();
    engine.propagate().unwrap();
    engine.lb(count)
}

#[test]
fn strong_components_bound_the_paths() {
    // Five pairs of nodes, each a cycle, and a node that leads to all and one that all lead to.
    let pairs = (0..5).flat_map(|k| [(2 * k, 2 * k + 1), (2 * k + 1, 2 * k), (10, 2 * k), (2 * k + 1, 11)]);
    let mut arcs: Vec<(usize, usize)> = pairs.collect();
    assert_eq!(fewest_paths(12, &arcs), 5);
    // This makes one component, which falls apart without either of the two. One path can take two pairs.
    arcs.push((11, 10));
    assert_eq!(fewest_paths(12, &arcs), 4);
}

#[test]
fn paths_through_cycles_that_share_a_node() {
    check(150, |case| {
        case.expects("path_count");
        let succ: Vec<Value> = (0..7)
            .map(|node: i64| {
                let mut heads = if node == 6 { vec![0, 2, 4] } else { vec![node ^ 1] };
                heads.extend([node, 6, case.rng.i64(0..7)].into_iter().filter(|_| case.rng.u32(..3) > 0));
                case.var_in(heads.into_iter().collect())
            })
            .collect();
        let count = case.interval(1..=3);
        post_counted(case, "fzn_bosquet_path", count, &succ, 0);
    });
}

#[test]
fn cycles() {
    check_counted("fzn_bosquet_cycle", 800, &["cycle"]);
}

#[test]
fn maps() {
    check(300, |case| {
        ["map", "tree", "cycle"].into_iter().for_each(|name| case.expects(name));
        let (succ, first) = successors(case, 5);
        let cycles = if case.rng.u32(..8) == 0 && !succ.is_empty() { succ[0] } else { case.interval(0..=3) };
        let arguments = [cycles, case.array(&succ), Value::int(first), case.interval(0..=3)];
        case.post("fzn_bosquet_map", &arguments);
    });
}

#[test]
fn tree_is_domain_consistent() {
    check(600, |case| {
        case.expects("tree");
        let (n, loops) = (case.rng.usize(1..=8), case.rng.u32(..7));
        let succ = sparse(case, n, 1, if n > 6 { 2 } else { 3 }, loops);
        let count = case.var(0..=5);
        post_counted(case, "fzn_bosquet_tree", count, &succ, 1);
        case.claim_domain(&[&succ[..], &[count]].concat());
    });
}

#[test]
fn wide_domains_are_cut_to_the_nodes() {
    for name in ["fzn_bosquet_tree", "fzn_bosquet_proper_tree", "fzn_bosquet_path", "fzn_bosquet_cycle"] {
        let mut case = Case::new(0);
        let vars: Vec<Value> = (0..4).map(|_| case.var_in(IntSet::range(-LIMIT, LIMIT))).collect();
        post_counted(&mut case, name, vars[0], &vars[1..], LIMIT - 2);
        assert_eq!(solve(&case, &vars, &mut Rng::with_seed(0), 1).0, 1, "{name}");
    }
}

/// Successors that admit a random tour through some of the nodes, or all.
fn around_a_tour(case: &mut Case, n: usize, first: i64, has_loops: bool) -> Vec<Value> {
    let mut order: Vec<i64> = (first..first + n as i64).collect();
    case.rng.shuffle(&mut order);
    let draw = |own: i64| {
        let next = order[(order.iter().position(|&node| node == own).unwrap() + 1) % n];
        let mut heads: Vec<i64> = (0..if n > 6 { 2 } else { 4 }).map(|_| order[case.rng.usize(..n)]).collect();
        heads.extend((has_loops && case.rng.u32(..3) > 0).then_some(own));
        case.var_in(heads.into_iter().chain([next]).collect())
    };
    (first..first + n as i64).map(draw).collect()
}

#[test]
fn circuits_and_subcircuits() {
    for (name, has_loops) in [("fzn_bosquet_circuit", false), ("fzn_bosquet_subcircuit", true)] {
        check(500, |case| {
            case.expects("circuit");
            case.expects("successor_dominators");
            case.parameters = Parameters::drawn(&mut case.rng.clone());
            let n = case.rng.usize(4..=8);
            let (succ, first) =
                if case.rng.bool() { successors(case, 6) } else { (around_a_tour(case, n, 0, has_loops), 0) };
            let arguments = [case.array(&succ), Value::int(first)];
            let strength = case.rng.choice([None, None, Some("value_propagation")]).unwrap();
            case.post_with(name, &arguments, strength);
        });
    }
}

/// A circuit and its cost, which is minimised or limited. Each arc costs one of two amounts, to keep cases small.
fn weighted_circuit(case: &mut Case) {
    case.expects("relaxation");
    let n = case.rng.usize(4..=5);
    let succ = if n == 4 { case.vars(n, 1..=4) } else { around_a_tour(case, n, 1, false) };
    let arguments = [case.array(&succ), Value::int(1)];
    case.post("fzn_bosquet_circuit", &arguments);
    let (mut weights, mut terms) = (Vec::new(), Vec::new());
    for &successor in &succ {
        weights.push(case.rng.choice([-1, 1, 1, 2]).unwrap());
        let (cheap, kind) = (case.rng.i64(-1..=1), case.rng.u32(..5));
        terms.push(match kind {
            0 => successor,
            1 => {
                let arguments = [successor, Value::int(case.rng.i64(1..=n as i64)), case.bool()];
                case.post("int_eq_reif", &arguments);
                arguments[2]
            }
            _ => {
                let cells: Vec<i64> = (0..n).map(|_| cheap + 2 * case.rng.i64(0..=1)).collect();
                let arguments =
                    [successor, case.constants(&cells), case.var_in([cheap, cheap + 2].into_iter().collect())];
                case.post("array_int_element", &arguments);
                arguments[2]
            }
        });
    }
    if case.rng.bool() {
        weights.push(1);
        terms.push(case.bool());
    }
    if case.rng.bool() {
        let arguments = [case.constants(&weights), case.array(&terms), Value::int(case.rng.i64(0..=10))];
        return case.post("int_lin_le", &arguments);
    }
    let total = case.var_in(IntSet::range(-2, 12));
    let arguments = [case.constants(&[&weights[..], &[-1]].concat()), case.array(&[&terms[..], &[total]].concat())];
    case.post("int_lin_eq", &[arguments[0], arguments[1], Value::int(0)]);
    case.minimize(total);
}

#[test]
fn weighted_circuits() {
    check(250, weighted_circuit);
}

fn relation(case: &mut Case, n: usize, first: i64) -> Value {
    let mut sets = vec![Vec::new(); n];
    for _ in 0..case.rng.usize(..=n.min(3)).saturating_sub(case.rng.usize(..2)) {
        sets[case.rng.usize(..n)].push(first + case.rng.i64(0..n as i64));
    }
    let sets: Vec<Value> = sets.into_iter().map(|set| case.set(set)).collect();
    case.array(&sets)
}

fn post_extended(case: &mut Case, counts: [Value; 2], succ: &[Value], first: i64, sets: [Value; 3], degrees: &[Value]) {
    let (succ, degrees) = (case.array(succ), case.array(degrees));
    let arguments = [counts[0], succ, Value::int(first), counts[1], sets[0], sets[1], sets[2], degrees];
    case.post("fzn_bosquet_extended_tree", &arguments);
}

#[test]
fn extended_trees_with_awkward_arguments() {
    check(600, |case| {
        case.expects("tree");
        let (n, first) = (case.rng.usize(0..=3), case.rng.i64(-2..=2));
        let (succ, degrees) = (case.mixed_vars(n, first - 1..=first + n as i64), case.mixed_vars(n, -1..=2));
        let counts = [case.interval(0..=3), case.interval(0..=1)];
        let sets = [(); 3].map(|()| relation(case, n, first));
        post_extended(case, counts, &succ, first, sets, &degrees);
    });
}

/// Each case admits a hidden forest, in which every node's parent is a higher node or itself.
#[test]
fn extended_trees_around_a_hidden_forest() {
    check(250, |case| {
        case.expects("ancestry");
        case.expects("successor_degrees");
        case.expects("successor_dominators");
        case.parameters = Parameters::drawn(&mut case.rng.clone());
        let (n, is_paths) = (case.rng.usize(4..=6), case.rng.bool());
        let mut draw_parent = |node| match case.rng.u32(..6) {
            _ if node == n - 1 => node,
            0 => node,
            _ if is_paths => node + 1,
            _ => case.rng.usize(node + 1..n),
        };
        let parents: Vec<usize> = (0..n).map(&mut draw_parent).collect();
        let is_below = |i: usize, j: usize| {
            i != j && std::iter::successors(Some(i), |&k| Some(parents[k])).take(n).any(|k| k == j)
        };
        let children = |node: usize| (0..n).filter(|&k| k != node && parents[k] == node).count() as i64;
        let (mut succ, mut degrees) = (Vec::new(), Vec::new());
        for (node, &parent) in parents.iter().enumerate() {
            let others: Vec<usize> = (n..8).map(|_| case.rng.usize(..n)).collect();
            succ.push(case.var_in(others.into_iter().chain([parent]).map(|node| node as i64).collect()));
            let least = if is_paths { 0 } else { (children(node) - case.rng.i64(0..=1)).max(0) };
            let is_known = case.rng.u32(..5) == 0;
            degrees.push(if is_known {
                Value::int(children(node))
            } else {
                case.var_in(IntSet::range(least, least + 1))
            });
        }
        let mut related = |fits: &dyn Fn(usize, usize) -> bool| {
            let mut draw = |i| {
                let set: Vec<usize> = (0..n).filter(|&j| fits(i, j) && case.rng.u32(..7) == 0).collect();
                case.set(set.into_iter().map(|j| j as i64))
            };
            let sets: Vec<Value> = (0..n).map(&mut draw).collect();
            case.array(&sets)
        };
        let sets = [
            related(&is_below),
            related(&|i, j| is_below(i, j) || (parents[i] == i && children(i) == 0)),
            related(&|i, j| !is_below(i, j) && !is_below(j, i)),
        ];
        let counts = [case.interval(1..=3), case.interval(1..=2)];
        post_extended(case, counts, &succ, 0, sets, &degrees);
    });
}

/// Searches at random without learning, for at most `wanted` solutions. Returns their number, and the failures.
fn solve(case: &Case, vars: &[Value], rng: &mut Rng, wanted: usize) -> (usize, usize) {
    let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
    let mut builder = lower(&problem, 0);
    let vars: Vec<Int> = vars.iter().map(|&var| builder.int_of(var)).collect();
    let (mut engine, mapping) = builder.finish();
    engine.learning = false;
    let (mut solutions, mut failures) = (0, 0);
    let branch = |engine: &Engine, rng: &mut Rng| {
        let start = rng.usize(..vars.len());
        let x = *vars[start..].iter().chain(&vars).find(|&&x| !engine.is_fixed(x))?;
        Some(rng.choice([x.at_most(engine.lb(x)), x.at_least(engine.ub(x)), !x.at_least(engine.ub(x))]).unwrap())
    };
    while solutions < wanted {
        if engine.propagate().is_err() {
            failures += usize::from(engine.level() > 0);
        } else if let Some(atom) = branch(&engine, rng) {
            engine.decide(atom);
            continue;
        } else {
            let assignment = mapping.assignment(&problem, &engine);
            assert!(case.model.constraints.iter().all(|constraint| case.model.holds(constraint, &assignment)));
            solutions += 1;
        }
        if engine.resolve_conflict().is_err() {
            break;
        }
    }
    (solutions, failures)
}

#[test]
fn enumerating_tree_never_fails() {
    let mut total = 0;
    for seed in seeds(300) {
        let mut case = Case::new(seed);
        let (n, degree, loops) = (case.rng.usize(5..60), case.rng.usize(2..5), case.rng.u32(..4));
        let mut vars = sparse(&mut case, n, 1, degree, loops);
        let count = case.var(1..=8);
        post_counted(&mut case, "fzn_bosquet_tree", count, &vars, 1);
        vars.push(count);
        let (solutions, failures) = solve(&case, &vars, &mut Rng::with_seed(seed), 200);
        assert_eq!(failures, 0, "seed {seed}");
        total += solutions;
    }
    assert!(total > 20_000, "only {total} solutions");
}

#[test]
fn a_decision_costs_far_less_than_a_pass_over_the_tree() {
    const N: usize = 2000;
    for loops in [1, 10] {
        let mut case = Case::new(0);
        let mut succ = sparse(&mut case, N, 1, 5, loops);
        succ[0] = case.var_in(IntSet::range(1, 5));
        post_counted(&mut case, "fzn_bosquet_tree", Value::int(1), &succ, 1);
        let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
        let mut builder = lower(&problem, 0);
        let succ: Vec<Int> = succ.iter().map(|&var| builder.int_of(var)).collect();
        let (mut engine, _) = builder.finish();
        for &x in &succ {
            engine.propagate().unwrap();
            if !engine.is_fixed(x) {
                engine.decide(x.at_least(engine.ub(x)));
            }
        }
        // A pass is charged 4 for each node and arc.
        let passes = engine.work() as usize / (4 * 6 * N);
        assert!(passes < N / 10, "the work of {passes} passes");
    }
}

#[test]
fn a_chain_of_a_million_nodes_overflows_no_stack() {
    const N: i64 = 1_000_000;
    let mut case = Case::new(0);
    let last = case.var_in([1, N / 2, N].into_iter().collect());
    let succ: Vec<Value> = (2..=N).map(Value::int).chain([last]).collect();
    let arguments = [Value::int(1), case.array(&succ), Value::int(1)];
    case.model.post("fzn_bosquet_tree", &arguments, None).unwrap();
    assert_eq!(solve(&case, &[last], &mut Rng::with_seed(0), 2), (1, 0));
}
