use super::critical_nodes::CriticalNodeLocalSearch;
use super::forests::{Forests, ONE};
use crate::algorithms::graph::UnionFind;
use crate::constraints::harness::{Case, check, seeds};
use crate::constraints::lower;
use crate::engine::{Bounds, State};
use crate::model::{IntSet, Value};
use crate::parameters::Parameters;
use crate::presolve::Problem;

pub const COUNTS: [&str; 6] = ["narc", "nvertex", "ncc", "nscc", "nsink", "nsource"];

/// The first two arguments of every predicate here, for arcs between nodes numbered from 0.
pub fn ends(case: &mut Case, arcs: &[(usize, usize)]) -> [Value; 2] {
    let (from, to): (Vec<i64>, Vec<i64>) = arcs.iter().map(|&(from, to)| (from as i64 + 1, to as i64 + 1)).unzip();
    [case.constants(&from), case.constants(&to)]
}

pub fn post_on(case: &mut Case, name: &str, graph: &[Value], count: Option<Value>) {
    case.post(&format!("fzn_bosquet_graph_{name}"), &[graph, count.as_slice()].concat());
}

fn random_arcs(case: &mut Case, n: usize, most: usize) -> Vec<(usize, usize)> {
    let count = if n == 0 { 0 } else { case.rng.usize(most / 3..=most) };
    (0..count).map(|_| (case.rng.usize(..n), case.rng.usize(..n))).collect()
}

/// The arguments that describe a random subgraph, and its Booleans.
fn subgraph(case: &mut Case, most_nodes: usize, most_arcs: usize, mixed: bool) -> ([Value; 4], Vec<Value>) {
    let n = case.rng.usize(..=most_nodes).max(case.rng.usize(..=most_nodes));
    let arcs = random_arcs(case, n, most_arcs);
    let bools = if mixed { case.mixed_bools(n + arcs.len()) } else { case.bools(n + arcs.len()) };
    let [from, to] = ends(case, &arcs);
    ([from, to, case.array(&bools[..n]), case.array(&bools[n..])], bools)
}

fn check_count(name: &str) {
    check(300, |case| {
        case.expects("graph counts");
        let mixed = case.rng.u32(..3) == 0;
        let (graph, _) = subgraph(case, 5, 7, mixed);
        let count = case.mixed_vars(1, -1..=4)[0];
        post_on(case, name, &graph, Some(count));
        if case.rng.bool() {
            post_on(case, "no_isolated", &graph, None);
        }
    });
}

#[test]
fn arcs_and_nodes() {
    check_count("narc");
    check_count("nvertex");
}

#[test]
fn components() {
    check_count("ncc");
    check_count("nscc");
}

#[test]
fn sinks_and_sources() {
    check_count("nsink");
    check_count("nsource");
}

#[test]
fn no_isolated_is_domain_consistent() {
    check(100, |case| {
        let (graph, bools) = subgraph(case, 5, 6, false);
        post_on(case, "no_isolated", &graph, None);
        case.claim_domain(&bools);
    });
}

#[test]
fn connectivity_is_domain_consistent() {
    check(300, |case| {
        case.expects("graph counts");
        let (graph, bools) = subgraph(case, 5, 7, false);
        let count = case.var_in(IntSet::range(0, 1));
        post_on(case, "ncc", &graph, Some(count));
        case.claim_domain(&bools);
    });
}

#[test]
fn a_strong_component_for_each_node_is_domain_consistent() {
    check(100, |case| {
        case.expects("graph counts");
        let arcs = random_arcs(case, 5, 10);
        let ([from, to], present) = (ends(case, &arcs), case.bools(arcs.len()));
        let graph = [from, to, case.array(&[Value::bool(true); 5]), case.array(&present)];
        post_on(case, "nscc", &graph, Some(Value::int(5)));
        case.claim_domain(&present);
    });
}

#[test]
fn counts_on_one_graph_are_linked() {
    check(400, |case| {
        case.expects("graph counts");
        case.parameters = Parameters::drawn(&mut case.rng.clone());
        let (graph, _) = subgraph(case, 4, 4, false);
        for _ in 0..3 {
            let (name, count) = (COUNTS[case.rng.usize(..6)], case.var_in(IntSet::range(0, 4)));
            post_on(case, name, &graph, Some(count));
        }
        if case.rng.bool() {
            post_on(case, "no_isolated", &graph, None);
        }
    });
}

#[test]
fn dense_and_symmetric_graphs() {
    check(150, |case| {
        case.expects("graph density");
        let is_symmetric = case.rng.bool();
        let arcs: Vec<(usize, usize)> = (0..9).map(|k| (k / 3, k % 3)).collect();
        let mut present: Vec<Value> = Vec::new();
        for &(a, b) in &arcs {
            let reverse = (is_symmetric && b < a).then(|| present[3 * b + a]);
            present.push(reverse.unwrap_or_else(|| case.bools(1)[0]));
        }
        let ([from, to], nodes) = (ends(case, &arcs), case.bools(3));
        let graph = [from, to, case.array(&nodes), case.array(&present)];
        let count = Value::int(case.rng.i64(1..=7));
        post_on(case, "narc", &graph, Some(count));
        for _ in 0..2 {
            let (name, count) = (COUNTS[case.rng.usize(2..6)], case.interval(0..=3));
            post_on(case, name, &graph, Some(count));
        }
    });
}

/// The graph that joins the equal ones of `xs`, or most of them, and its number of strong components.
fn classes_of(case: &mut Case, xs: &[Value], is_whole: bool) -> ([Value; 4], Value) {
    let has_loops = case.rng.bool();
    let (mut arcs, mut present) = (Vec::new(), Vec::new());
    for (a, b) in (0..xs.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        if a == b && has_loops {
            arcs.push((a, a));
            present.push(Value::bool(true));
        } else if a != b && (is_whole || case.rng.u32(..8) > 0) {
            let (same, name) =
                (case.bool(), if is_whole || case.rng.u32(..8) > 0 { "int_eq_reif" } else { "int_ne_reif" });
            case.post(name, &[xs[a], xs[b], same]);
            arcs.extend([(a, b), (b, a)]);
            present.extend([same; 2]);
        }
    }
    let [from, to] = ends(case, &arcs);
    let graph = [from, to, case.array(&vec![Value::bool(true); xs.len()]), case.array(&present)];
    let count = case.var_in(IntSet::range(0, xs.len() as i64));
    post_on(case, "nscc", &graph, Some(count));
    (graph, count)
}

#[test]
fn graphs_of_equalities() {
    check(60, |case| {
        let xs = case.mixed_vars(4, 0..=3);
        classes_of(case, &xs, false);
    });
}

#[test]
fn few_equal_pairs_need_many_classes() {
    let mut case = Case::new(0);
    let xs: Vec<Value> = (0..9).map(|_| case.var_in(IntSet::range(1, 9))).collect();
    let (graph, classes) = classes_of(&mut case, &xs, true);
    // Three classes of three have 18 arcs beside their loops.
    let loops = case.model.elements(graph[0]).len() as i64 - 72;
    post_on(&mut case, "narc", &graph, Some(Value::int(16 + loops)));
    let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
    let mut builder = lower(&problem, 0);
    let classes = builder.int_of(classes);
    let (mut engine, _) = builder.finish();
    engine.propagate().unwrap();
    assert_eq!(engine.lb(classes), 4);
}

#[test]
fn weighted_cliques() {
    check(400, |case| {
        case.expects("weighted_clique");
        case.draw_parameters();
        let n = case.rng.usize(0..=7);
        let (arcs, least) = (random_arcs(case, n, 30), case.rng.i64(-3..=0));
        let weighs_nodes = case.rng.u32(..4) == 0;
        let nodes = if case.rng.u32(..4) == 0 { case.mixed_bools(n) } else { case.bools(n) };
        let [of_nodes, of_edges] = [(n, (1, 5)), (arcs.len(), (0, 0))].map(|(count, plain)| {
            let (least, most) = if weighs_nodes { plain } else { (least, case.rng.choice([0, 3, 5]).unwrap()) };
            let weights: Vec<i64> = (0..count).map(|_| case.rng.i64(least..=most)).collect();
            case.constants(&weights)
        });
        let ([from, to], total) = (ends(case, &arcs), case.interval(-6..=20));
        let arguments = [from, to, case.array(&nodes), of_nodes, of_edges, total];
        case.post("fzn_bosquet_weighted_clique", &arguments);
    });
}

#[test]
fn induced_components_within_a_budget() {
    check(300, |case| {
        case.expects("graph fragmentation");
        case.parameters = Parameters::drawn(&mut case.rng.clone());
        let n = case.rng.usize(3..=6);
        let arcs = random_arcs(case, n, 7);
        let nodes = if case.rng.u32(..4) == 0 { case.mixed_bools(n) } else { case.bools(n) };
        let present: Vec<Value> = arcs.iter().map(|_| case.bool()).collect();
        for (&(a, b), &arc) in arcs.iter().zip(&present) {
            if case.rng.u32(..8) > 0 {
                case.post("bool_and", &[nodes[a], nodes[b], arc]);
            }
        }
        let unit = [1, 1, 1_000_000_007][case.rng.usize(..3)];
        let mut weights: Vec<i64> = (0..n).map(|_| -unit * case.rng.i64(1..=3)).collect();
        let limit = Value::int(weights.iter().sum::<i64>() + case.rng.i64(0..=5 * unit));
        weights.push(unit);
        let terms = [&nodes[..], &[case.interval(0..=1)]].concat();
        let row = [case.constants(&weights), case.array(&terms), limit];
        case.post("int_lin_le", &row);
        let [from, to] = ends(case, &arcs);
        let graph = [from, to, case.array(&nodes), case.array(&present)];
        let count = case.interval(1..=5);
        post_on(case, "ncc", &graph, Some(count));
    });
}

#[test]
fn cliques() {
    check(500, |case| {
        case.expects("clique");
        case.parameters = Parameters::drawn(&mut case.rng.clone());
        let n = case.rng.usize(..=9);
        let most = case.rng.usize(..=2 * n * n);
        let edges = random_arcs(case, n, most);
        let nodes = if case.rng.bool() { case.mixed_bools(n) } else { case.bools(n) };
        let [from, to] = ends(case, &edges);
        let arguments = [from, to, case.array(&nodes), case.mixed_vars(1, -1..=6)[0]];
        case.post("fzn_bosquet_clique", &arguments);
    });
}

#[test]
fn cliques_in_graphs_too_large_for_a_bit_matrix() {
    check(40, |case| {
        let edges = random_arcs(case, 5, 15);
        let nodes = case.bools(5);
        case.parameters.clique_matrix_nodes = 4;
        let [from, to] = ends(case, &edges);
        let arguments = [from, to, case.array(&nodes), case.var_in(IntSet::range(1, 4))];
        case.post("fzn_bosquet_clique", &arguments);
    });
}

/// One mixture is carried through unrelated states, as it is through backjumps.
#[test]
fn the_forests_and_the_local_search_enclose_the_most_pieces() {
    let (mut states, mut closed) = (0, 0);
    for seed in seeds(100) {
        let (case, n) = (&mut Case::new(seed), 10);
        let mut edges = random_arcs(case, n, 20);
        edges.retain(|&(a, b)| a != b);
        let costs: Vec<i64> = (0..n).map(|_| case.rng.i64(0..4)).collect();
        let (mut weights, mut search) = (vec![0; edges.len()], CriticalNodeLocalSearch::new(n, &edges, 6));
        let mut forests = Forests::new(edges.clone(), costs.clone(), 0.3);
        for _ in 0..4 {
            let draw = |_| *[State::Removed, State::Chosen].get(case.rng.usize(..8)).unwrap_or(&State::Open);
            let drawn: Vec<State> = (0..n).map(draw).collect();
            let cost = |removed: &[bool]| (0..n).filter(|&node| removed[node]).map(|node| costs[node]).sum::<i64>();
            let gone: Vec<bool> = drawn.iter().map(|&state| state == State::Removed).collect();
            let limit = cost(&gone) + case.rng.i64(0..6);
            forests.load(drawn.into_iter(), limit);
            forests.bound(&weights);
            forests.improve(&mut weights, 4, 40);
            let bound = forests.bound(&weights) / ONE;
            search.search(&forests, 60, bound, &mut case.rng);
            let pieces = |removed: &[bool]| {
                let fits = (0..n).all(|node| forests.states[node] == State::Open || removed[node] == gone[node]);
                let mut sets = UnionFind::new(n);
                let joins = edges.iter().filter(|&&(a, b)| !removed[a] && !removed[b] && sets.union(a, b)).count();
                (fits && cost(removed) <= limit).then(|| (removed.iter().filter(|&&gone| !gone).count() - joins) as i64)
            };
            let most =
                (0..1 << n).filter_map(|set| pieces(&(0..n).map(|k| set >> k & 1 == 1).collect::<Vec<_>>())).max();
            assert!(Some(bound) >= most, "seed {seed}");
            assert_eq!(pieces(&search.best), Some(search.pieces), "seed {seed}");
            states += 1;
            closed += usize::from(search.pieces == bound);
        }
    }
    assert!(2 * closed > states, "they meet in only {closed} of {states} states");
}
