//! Globals on a graph given by edge Booleans. Nodes are numbered from 1.
//!
//! MiniZinc's own globals all start with `from, to, ns, es`. Their roots or ends follow, and then,
//! in the weighted ones, the weights and their total.

use super::definition::{Definition, holds, predicates};
use crate::model::{Args, Solved};

/// A forest's node count is a bare number, so it is capped to keep memory in check.
const MOST_NODES: i64 = 20_000_000;

const fn standard(test: fn(&Solved) -> bool) -> Definition {
    holds(test).validated(is_graph)
}

const fn weighted(test: fn(&Solved) -> bool) -> Definition {
    holds(test).validated(|args| is_graph(args).and_then(|()| args.same_length(&[3, args.values.len() - 2])))
}

predicates! {
    /// Shapes of a subgraph.
    Edges:

    ProperForest = fzn_bosquet_proper_forest(ntree: IntVar, n: Int, from: Ints, to: Ints, es: BoolVars)
        => holds(|s| {
            forest(s).is_some_and(|trees| trees.iter().all(|tree| tree.len() >= 2))
        })
        .validated(is_forest_graph);
    ResourceForest = fzn_bosquet_resource_forest(ntree: IntVar, n: Int, from: Ints, to: Ints, es: BoolVars,
        resources: Set)
        => holds(|s| {
            let resources = s.set(5);
            let has_resource = |tree: &Vec<usize>| tree.iter().any(|&node| resources.contains(node as i64 + 1));
            forest(s).is_some_and(|trees| trees.iter().all(has_resource))
        })
        .validated(is_forest_graph);
    Subgraph = fzn_bosquet_subgraph(from: Ints, to: Ints, ns: BoolVars, es: BoolVars)
        => standard(|s| Chosen::of(s).is_subgraph());
    Dag = fzn_bosquet_dag(from: Ints, to: Ints, ns: BoolVars, es: BoolVars) => standard(|s| Chosen::of(s).is_dag());
    Connected = fzn_bosquet_connected(from: Ints, to: Ints, ns: BoolVars, es: BoolVars)
        => standard(|s| Chosen::of(s).is_connected());
    Reachable = fzn_bosquet_reachable(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, root: IntVar)
        => standard(|s| Chosen::of(s).is_reached_from(s.int(4), false));
    Dreachable = fzn_bosquet_dreachable(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, root: IntVar)
        => standard(|s| Chosen::of(s).is_reached_from(s.int(4), true));
    Utree = fzn_bosquet_utree(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, root: IntVar)
        => standard(|s| Chosen::of(s).is_tree_from(s.int(4), false));
    Dtree = fzn_bosquet_dtree(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, root: IntVar)
        => standard(|s| Chosen::of(s).is_tree_from(s.int(4), true));
    Upath = fzn_bosquet_upath(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, source: IntVar, sink: IntVar)
        => standard(|s| Chosen::of(s).is_path(s.int(4), s.int(5), false));
    Dpath = fzn_bosquet_dpath(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, source: IntVar, sink: IntVar)
        => standard(|s| Chosen::of(s).is_path(s.int(4), s.int(5), true));
    Steiner = fzn_bosquet_steiner(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, w: Ints, weight_bound: IntVar)
        => weighted(|s| {
            let chosen = Chosen::of(s);
            chosen.is_tree_from(chosen.first_node(), false) && weighs(s, 4)
        });
    Dsteiner = fzn_bosquet_dsteiner(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, root: IntVar, w: Ints,
        weight_bound: IntVar) => weighted(|s| Chosen::of(s).is_tree_from(s.int(4), true) && weighs(s, 5));
    BoundedPath = fzn_bosquet_bounded_path(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, source: IntVar,
        sink: IntVar, w: Ints, weight_bound: IntVar)
        => weighted(|s| {
            Chosen::of(s).is_path(s.int(4), s.int(5), false) && weighs(s, 6)
        });
    BoundedDpath = fzn_bosquet_bounded_dpath(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, source: IntVar,
        sink: IntVar, w: Ints, weight_bound: IntVar)
        => weighted(|s| {
            Chosen::of(s).is_path(s.int(4), s.int(5), true) && weighs(s, 6)
        });
}

fn is_graph(args: &Args) -> Result<(), String> {
    args.same_length(&[0, 1, 3])?;
    [0, 1].into_iter().try_for_each(|k| args.all_within(k, 1, args.len(2) as i64))
}

fn is_forest_graph(args: &Args) -> Result<(), String> {
    if !(0..=MOST_NODES).contains(&args.int(1)) {
        return Err(format!("the number of nodes is {}, which is outside 0..{MOST_NODES}", args.int(1)));
    }
    args.same_length(&[2, 3, 4])?;
    [2, 3].into_iter().try_for_each(|k| args.all_within(k, 1, args.int(1)))
}

/// Whether the weights at `k`, over the chosen edges, add up to the argument after them.
fn weighs(solved: &Solved, k: usize) -> bool {
    let total: i128 = solved.each(k).zip(solved.each(3)).map(|(weight, chosen)| i128::from(weight * chosen)).sum();
    total == solved.int(k + 1).into()
}

fn chosen_edges(solved: &Solved, from: usize, es: usize) -> Vec<(usize, usize)> {
    let ends = solved.each(from).zip(solved.each(from + 1));
    ends.zip(solved.each(es)).filter(|edge| edge.1 != 0).map(|((u, v), _)| (u as usize - 1, v as usize - 1)).collect()
}

/// The nodes of each tree, if the chosen edges are a forest with the stated number of trees.
fn forest(solved: &Solved) -> Option<Vec<Vec<usize>>> {
    let n = solved.int(1) as usize;
    let chosen = Chosen { nodes: vec![true; n], edges: chosen_edges(solved, 2, 4) };
    let (next, mut seen) = (chosen.neighbours(false), vec![false; n]);
    let trees: Vec<_> = (0..n).map(|node| flood(&next, node, &mut seen)).filter(|tree| !tree.is_empty()).collect();
    (trees.len() as i64 == solved.int(0) && trees.len() + chosen.edges.len() == n).then_some(trees)
}

/// Marks and lists the unseen nodes that `start` reaches.
fn flood(next: &[Vec<usize>], start: usize, seen: &mut [bool]) -> Vec<usize> {
    let (mut found, mut pending) = (Vec::new(), vec![start]);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            found.push(node);
            pending.extend(&next[node]);
        }
    }
    found
}

/// The chosen nodes and edges, with nodes counted from 0.
struct Chosen {
    nodes: Vec<bool>,
    edges: Vec<(usize, usize)>,
}

impl Chosen {
    fn of(solved: &Solved) -> Chosen {
        Chosen { nodes: solved.bools(2), edges: chosen_edges(solved, 0, 3) }
    }

    fn neighbours(&self, directed: bool) -> Vec<Vec<usize>> {
        let mut next = vec![Vec::new(); self.nodes.len()];
        for &(u, v) in &self.edges {
            next[u].push(v);
            if !directed {
                next[v].push(u);
            }
        }
        next
    }

    fn node_count(&self) -> usize {
        self.nodes.iter().filter(|&&chosen| chosen).count()
    }

    fn has(&self, node: i64) -> bool {
        node >= 1 && self.nodes.get(node as usize - 1) == Some(&true)
    }

    /// Counted from 1, and 0 if no node is chosen.
    fn first_node(&self) -> i64 {
        self.nodes.iter().position(|&chosen| chosen).map_or(0, |node| node as i64 + 1)
    }

    fn is_subgraph(&self) -> bool {
        self.edges.iter().all(|&(u, v)| self.nodes[u] && self.nodes[v])
    }

    fn is_connected(&self) -> bool {
        self.is_reached_from(self.first_node(), false)
    }

    fn is_reached_from(&self, root: i64, directed: bool) -> bool {
        let mut seen = vec![false; self.nodes.len()];
        self.has(root)
            && self.is_subgraph()
            && flood(&self.neighbours(directed), root as usize - 1, &mut seen).len() == self.node_count()
    }

    fn is_tree_from(&self, root: i64, directed: bool) -> bool {
        self.is_reached_from(root, directed) && self.edges.len() + 1 == self.node_count()
    }

    /// A tree from `source` in which no node has two children, and `sink` has none.
    fn is_path(&self, source: i64, sink: i64, directed: bool) -> bool {
        let fits = |(next, node): (&Vec<usize>, i64)| {
            next.len() <= usize::from(node != sink) + usize::from(!directed && node != source)
        };
        self.is_tree_from(source, directed) && self.has(sink) && self.neighbours(directed).iter().zip(1..).all(fits)
    }

    /// As in MiniZinc's decomposition, a chosen arc needs its head chosen, but not its tail.
    fn is_dag(&self) -> bool {
        let next = self.neighbours(true);
        let mut waiting = vec![0; self.nodes.len()];
        self.edges.iter().for_each(|&(_, v)| waiting[v] += 1);
        let mut ready: Vec<usize> = (0..waiting.len()).filter(|&node| waiting[node] == 0).collect();
        while let Some(node) = ready.pop() {
            for &v in &next[node] {
                waiting[v] -= 1;
                if waiting[v] == 0 {
                    ready.push(v);
                }
            }
        }
        self.edges.iter().all(|&(_, v)| self.nodes[v] && waiting[v] == 0)
    }
}
