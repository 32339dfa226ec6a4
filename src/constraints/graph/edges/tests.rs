use crate::constraints::harness::{Case, FailingCase, check, seeds};
use crate::constraints::lower;
use crate::constraints::specialist_tests::{add_side_constraints, check_specialist, minimize_sum};
use crate::engine::Bounds;
use crate::model::{IntSet, LIMIT, Value, VarId};
use crate::parameters::Parameters;
use crate::presolve::Problem;
use crate::relaxation::tests::{CutCounts, check_contributors};

/// A random multigraph with loops. Unless it is `mixed`, its Booleans are distinct.
struct Drawn {
    n: i64,
    ends: [Value; 2],
    edges: Vec<Value>,
    incident: Vec<Vec<Value>>,
    mixed: bool,
}

impl Drawn {
    fn new(case: &mut Case, most_nodes: i64, most_edges: usize, mixed: bool) -> Drawn {
        let n = if case.rng.u32(..4) == 0 { case.rng.i64(0..=most_nodes) } else { most_nodes };
        let m = if n == 0 { 0 } else { case.rng.usize(..=most_edges).max(case.rng.usize(..=most_edges)) };
        let pairs: Vec<[i64; 2]> = (0..m as i64)
            .map(|k| {
                let is_tree_edge = k + 2 <= n && case.rng.u32(..6) != 0;
                let pair =
                    if is_tree_edge { [case.rng.i64(1..k + 2), k + 2] } else { [0; 2].map(|_| case.rng.i64(1..=n)) };
                if case.rng.u32(..6) == 0 { [pair[1], pair[0]] } else { pair }
            })
            .collect();
        let ends = [0, 1].map(|side| case.constants(&pairs.iter().map(|pair| pair[side]).collect::<Vec<_>>()));
        let edges = if mixed { case.mixed_bools(m) } else { case.bools(m) };
        let at = |node| pairs.iter().zip(&edges).filter(|edge| edge.0.contains(&node)).map(|edge| *edge.1).collect();
        Drawn { n, ends, incident: (1..=n).map(at).collect(), edges, mixed }
    }

    fn any(case: &mut Case, most_nodes: i64, most_edges: usize) -> Drawn {
        let mixed = case.rng.u32(..3) == 0;
        Drawn::new(case, most_nodes, most_edges, mixed)
    }

    fn nodes(&self, case: &mut Case) -> Vec<Value> {
        let mut nodes = if self.mixed { case.mixed_bools(self.n as usize) } else { case.bools(self.n as usize) };
        nodes.iter_mut().filter(|_| case.rng.u32(..5) == 0).for_each(|node| *node = Value::bool(true));
        nodes
    }

    fn all_nodes(&self) -> Vec<Value> {
        vec![Value::bool(true); self.n as usize]
    }

    fn node(&self, case: &mut Case) -> Value {
        match case.rng.u32(..6) {
            0 => case.var(0..=self.n + 1),
            1 | 2 => case.var(1..=self.n.max(1)),
            3 => Value::int(case.rng.i64(1..=self.n.max(1))),
            _ => Value::int(1),
        }
    }

    fn post(&self, case: &mut Case, name: &str, nodes: &[Value], rest: &[Value]) {
        let graph = [self.ends[0], self.ends[1], case.array(nodes), case.array(&self.edges)];
        case.post(&format!("fzn_bosquet_{name}"), &[&graph, rest].concat());
    }

    fn post_forest(&self, case: &mut Case, count: Value, is_proper: bool) {
        let mut arguments = vec![count, Value::int(self.n), self.ends[0], self.ends[1], case.array(&self.edges)];
        if !is_proper {
            let resources: Vec<i64> = (1..=self.n).filter(|_| case.rng.bool()).collect();
            arguments.push(case.set(resources));
        }
        case.post(if is_proper { "fzn_bosquet_proper_forest" } else { "fzn_bosquet_resource_forest" }, &arguments);
    }

    fn weights(&self, case: &mut Case, least: i64, most: i64) -> Vec<i64> {
        self.edges.iter().map(|_| case.rng.i64(least..=most)).collect()
    }

    /// `sum(weights * edges) + extra <= limit`.
    fn limit(&self, case: &mut Case, weights: &[i64], extra: &[(i64, Value)], limit: i64) {
        let (factors, vars): (Vec<i64>, Vec<Value>) = extra.iter().copied().unzip();
        let terms = [case.constants(&[weights, &factors].concat()), case.array(&[&self.edges[..], &vars].concat())];
        case.post("int_lin_le", &[terms[0], terms[1], Value::int(limit)]);
    }

    fn limit_degrees(&self, case: &mut Case) {
        for edges in &self.incident {
            let row =
                [case.constants(&vec![1; edges.len()]), case.array(edges), Value::int(case.rng.i64(1..=4).max(2))];
            case.post("int_lin_le", &row);
        }
    }
}

#[test]
fn forests_are_domain_consistent() {
    check(500, |case| {
        case.expects("acyclic");
        case.expects("connected");
        case.expects("fewest_trees");
        case.expects("proper_trees");
        case.expects("resource_trees");
        let size = case.rng.i64(4..=8);
        let drawn = Drawn::any(case, size, 10);
        let is_proper = case.rng.bool();
        let count = if is_proper && !drawn.mixed { case.interval(0..=4) } else { case.var(0..=4) };
        drawn.post_forest(case, count, is_proper);
        if !drawn.mixed {
            case.claim_domain(&[&drawn.edges[..], &[count]].concat());
        }
    });
}

#[test]
fn subgraphs_and_undirected_trees_are_domain_consistent() {
    check(400, |case| {
        case.expects("acyclic");
        case.expects("connected");
        case.expects("dag");
        let drawn = Drawn::any(case, 5, 6);
        let nodes = drawn.nodes(case);
        let name = case.rng.choice(["subgraph", "dag", "dag", "connected", "reachable", "utree", "utree"]).unwrap();
        let root = Vec::from_iter(matches!(name, "reachable" | "utree").then(|| drawn.node(case)));
        drawn.post(case, name, &nodes, &root);
        if !drawn.mixed && root.iter().all(|root| root.term().1 != 0) {
            case.claim_domain(&[nodes, drawn.edges].concat());
        }
    });
}

#[test]
fn directed_trees_are_domain_consistent_from_a_fixed_root() {
    check(400, |case| {
        case.expects("reachable");
        let drawn = Drawn::any(case, 5, 7);
        let (nodes, root) = (drawn.nodes(case), drawn.node(case));
        let name = case.rng.choice(["dreachable", "dtree"]).unwrap();
        drawn.post(case, name, &nodes, &[root]);
        if !drawn.mixed && root.term().1 != 0 {
            case.claim_domain(&[nodes, drawn.edges].concat());
        }
    });
}

#[test]
fn paths() {
    check(300, |case| {
        case.expects("acyclic");
        case.expects("connected");
        case.expects("reachable");
        let drawn = Drawn::any(case, 4, 7);
        let (nodes, ends) = (drawn.nodes(case), [drawn.node(case), drawn.node(case)]);
        let name = case.rng.choice(["upath", "dpath"]).unwrap();
        drawn.post(case, name, &nodes, &ends);
    });
}

#[test]
fn weighted_globals() {
    check(500, |case| {
        case.expects("ascent_bound");
        case.expects("spanning_bound");
        case.parameters = Parameters::drawn(&mut case.rng.clone());
        let drawn = Drawn::any(case, 4, 6);
        let nodes = if case.rng.u32(..3) == 0 { drawn.all_nodes() } else { drawn.nodes(case) };
        let (name, ends) =
            case.rng.choice([("steiner", 0), ("dsteiner", 1), ("bounded_path", 2), ("bounded_dpath", 2)]).unwrap();
        let least = case.rng.choice([-3, 0]).unwrap();
        let (weights, total) = (drawn.weights(case, least, 4), case.interval(least..=8));
        let mut rest: Vec<Value> = (0..ends).map(|_| drawn.node(case)).collect();
        rest.extend([case.constants(&weights), total]);
        drawn.post(case, name, &nodes, &rest);
        if case.rng.u32(..4) == 0 {
            case.minimize(total);
        }
    });
}

#[test]
fn limits_on_trees_and_paths() {
    check(500, |case| {
        case.expects("ascent_bound");
        let drawn = Drawn::any(case, 5, 9);
        let mut nodes = drawn.all_nodes();
        (0..nodes.len().min(3)).for_each(|k| nodes[drawn.n as usize - 1 - k] = case.bool());
        let (name, ends) = case.rng.choice([("utree", 1), ("dtree", 1), ("upath", 2), ("dpath", 2)]).unwrap();
        let rest: Vec<Value> = [drawn.node(case), Value::int(drawn.n)][..ends].to_vec();
        drawn.post(case, name, &nodes, &rest);
        let least = case.rng.choice([-4, 0, 1]).unwrap();
        let (weights, limit) = (drawn.weights(case, least, 9), case.rng.i64(4..20));
        drawn.limit(case, &weights, &[], limit);
    });
}

#[test]
fn weighed_forests_with_side_rows() {
    check(500, |case| {
        case.expects("spanning_bound");
        case.parameters = Parameters::drawn(&mut case.rng.clone());
        let drawn = Drawn::any(case, 6, 9);
        let (count, is_proper) = (case.var(1..=3), case.rng.bool());
        drawn.post_forest(case, count, is_proper);
        drawn.limit_degrees(case);
        for _ in 0..case.rng.usize(1..=2) {
            let (weights, limit) = (drawn.weights(case, -2, 9), case.rng.i64(5..20));
            let extra = [(case.rng.i64(-2..=2), case.interval(0..=2))];
            drawn.limit(case, &weights, &extra, limit);
            if case.rng.u32(..6) == 0 {
                case.minimize(extra[0].1);
            }
        }
    });
}

#[test]
fn spanning_trees_under_a_limit_are_domain_consistent() {
    check(300, |case| {
        case.expects("spanning_bound");
        let drawn = Drawn::new(case, 5, 9, false);
        let weights: Vec<i64> = drawn.weights(case, -1, 3).into_iter().map(|weight| 2 * weight + 1).collect();
        let limit = case.rng.i64(0..16);
        let rest = [case.constants(&weights), case.var_in(IntSet::range(-9, limit))];
        drawn.post(case, "steiner", &drawn.all_nodes(), &rest);
        case.claim_domain(&drawn.edges);
    });
}

#[test]
fn huge_weights_do_not_overflow() {
    check(200, |case| {
        case.expects("ascent_bound");
        case.expects("spanning_bound");
        case.parameters = Parameters::drawn(&mut case.rng.clone());
        let drawn = Drawn::any(case, 4, 6);
        let unit = case.rng.choice([1 << 40, 1 << 49, 1 << 52, LIMIT / 4]).unwrap();
        let weights: Vec<i64> = drawn.weights(case, -3, 3).into_iter().map(|w| w * unit + w.abs() % 2).collect();
        let nodes = if case.rng.bool() { drawn.all_nodes() } else { drawn.nodes(case) };
        let (name, root) = (case.rng.choice(["utree", "dtree"]).unwrap(), drawn.node(case));
        drawn.post(case, name, &nodes, &[root]);
        drawn.limit_degrees(case);
        let slack = case.var_in(IntSet::from_iter([-LIMIT, 0, unit, LIMIT]));
        drawn.limit(case, &weights, &[(-1, slack)], 0);
    });
}

/// The least total, by enumeration, is the root bound, and the hints reach it without a failure.
#[test]
fn spanning_trees_arborescences_and_shortest_paths_need_no_search() {
    let mut solved = 0;
    for seed in seeds(200) {
        let case = &mut Case::new(seed);
        let mut drawn = Drawn::new(case, 5, 8, false);
        drawn.edges.iter_mut().filter(|edge| edge.term().0 == VarId::ZERO).for_each(|edge| *edge = case.bool());
        let shapes = [("steiner", 0), ("dsteiner", 1), ("bounded_path", 2), ("bounded_dpath", 2)];
        let (name, ends) = case.rng.choice(shapes).unwrap();
        let nodes = if ends == 2 { (0..drawn.n).map(|_| case.bool()).collect() } else { drawn.all_nodes() };
        let weights: Vec<i64> =
            drawn.weights(case, -1, 4).iter().map(|&w| if w == 0 || ends == 2 { w + 2 } else { w }).collect();
        let total = case.var_in(IntSet::range(-4, 14));
        let mut rest = [Value::int(1), Value::int(drawn.n)][..ends].to_vec();
        rest.extend([case.constants(&weights), total]);
        drawn.post(case, name, &nodes, &rest);
        case.minimize(total);
        let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
        let Some(least) = case.enumerate().iter().map(|solution| solution[total.term().0.index()]).min() else {
            continue;
        };
        let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
        let mut builder = lower(&problem, 0);
        let (total, mut engine) = (builder.int_of(total), builder.finish().0);
        assert!(engine.propagate().is_ok());
        assert_eq!(engine.lb(total), least);
        while let Some(atom) = engine.hinted_decision() {
            engine.decide(atom);
            assert!(engine.propagate().is_ok());
        }
        assert_eq!(engine.ub(total), least);
        solved += 1;
    }
    assert!(solved >= 50);
}

#[test]
fn the_steiner_specialist_finds_and_proves_the_optimum() {
    check_specialist("Steiner search", 150, |case| {
        let pairs = (1..=6).flat_map(|a| (1..a).map(move |b| (a, b)));
        let (from, to): (Vec<i64>, Vec<i64>) = case.rng.choose_multiple(pairs, 8).into_iter().unzip();
        let (edges, nodes) = (case.bools(8), [vec![Value::bool(true); 3], case.bools(3)].concat());
        let weights: Vec<i64> = (0..8).map(|_| case.rng.i64(0..5)).collect();
        let total = case.var_in(IntSet::range(0, 16));
        let [from, to, weights] = [from, to, weights].map(|values| case.constants(&values));
        let arguments = [from, to, case.array(&nodes), case.array(&edges), weights, total];
        case.post("fzn_bosquet_steiner", &arguments);
        case.minimize(total);
        add_side_constraints(case, &edges);
    });
}

#[test]
fn connectivity_cuts_hold_in_every_solution() {
    let trees = [[("utree", 1), ("upath", 2)], [("dtree", 1), ("dpath", 2)]];
    for shapes in [&[("connected", 0)][..], &[("dreachable", 1)], &trees[0], &trees[1]] {
        let mut counts = CutCounts::new();
        for (&(name, ends), seed) in shapes.iter().flat_map(|shape| seeds(100).map(move |seed| (shape, seed))) {
            let case = &mut Case::new(seed);
            let drawn = Drawn::new(case, 6, 10, seed % 4 == 0);
            let (nodes, ends) = (drawn.nodes(case), Vec::from_iter((0..ends).map(|_| drawn.node(case))));
            drawn.post(case, name, &nodes, &ends);
            let mut costs = drawn.weights(case, -3, 5);
            costs.extend(nodes.iter().map(|_| case.rng.i64(-6..=3)));
            minimize_sum(case, &costs, &[drawn.edges, nodes].concat());
            check_contributors(case, &[super::cuts::contribute], seed, &mut counts);
        }
        assert!(counts.keys().any(|kind| ["directed cut", "generalised subtour cut"].contains(&kind.0)), "{shapes:?}");
    }
}
