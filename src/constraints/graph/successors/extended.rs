//! Lowers `extended_tree` (Lorca 2007, chapter 5), and `path` as its special case.

use std::sync::Arc;

use super::ancestry::{self, Ancestors};
use super::clades::Clades;
use super::digraph::{digraph, entering, loops};
use super::dominator_reachability::{self, WalkOptions};
use super::ordered_path::OrderedPathHeuristic;
use super::walk::{Goal, Walk};
use super::{degrees, path_count, proper, tree};
use crate::algorithms::graph::{Direction, UnionFind};
use crate::engine::{Atom, Bounds, GraphVar, Int};
use crate::lowering::Builder;
use crate::model::{Args, IntSet};

/// A model that needs more ancestor Booleans than this is refused.
const MOST_ANCESTOR_BOOLEANS: usize = 20_000_000;

pub fn post_path(builder: &mut Builder, graph: &Arc<GraphVar>, count: Int) {
    let degrees: Vec<Int> = (0..graph.node_count()).map(|_| builder.new_int(0, 1)).collect();
    count_children(builder, graph, &degrees);
    tree::post(builder, graph, count, false);
    degrees::post(builder, graph, &degrees, count, true);
    walk_both_ways(builder, graph, &degrees);
    path_count::post(builder, graph, count);
}

fn count_children(builder: &mut Builder, graph: &Arc<GraphVar>, degrees: &[Int]) {
    for (node, &degree) in degrees.iter().enumerate() {
        let atoms = entering(graph, node);
        builder.restrict(degree, 0, atoms.len() as i64);
        builder.weighted_count(atoms.into_iter().map(|atom| (1, atom)), degree);
    }
}

/// On paths, each node reaches a root, and backwards a node without a child.
fn walk_both_ways(builder: &mut Builder, graph: &Arc<GraphVar>, degrees: &[Int]) {
    let starts: Vec<Atom> = degrees.iter().map(|degree| degree.at_most(0)).collect();
    let walks = vec![Walk::to_ends(Direction::Forward, &loops(graph)), Walk::to_ends(Direction::Backward, &starts)];
    dominator_reachability::post(
        builder,
        graph,
        walks,
        WalkOptions { has_single_children: true, ..WalkOptions::default() },
    );
}

/// As many paths of two or more nodes start as end, and each of their nodes is reached from a start.
fn count_starts(builder: &mut Builder, graph: &Arc<GraphVar>, degrees: &[Int], engaged: &[Atom], count: Int) {
    let nodes = 0..graph.node_count();
    let starts: Vec<Atom> = nodes.map(|k| builder.all_of(&[graph.nodes[k], degrees[k].at_most(0)])).collect();
    builder.weighted_count(starts.iter().map(|&atom| (1, atom)), count);
    let (active, goal) = (engaged.to_vec(), Goal::Marked(starts));
    let walk = Walk { direction: Direction::Backward, active, goal, arcs_activate: true };
    dominator_reachability::post(
        builder,
        graph,
        vec![walk],
        WalkOptions { has_single_children: true, ..WalkOptions::default() },
    );
}

/// The pairs of nodes that one of the constraint's arrays of sets relates.
fn pairs(sets: &[&IntSet], first: i64) -> Vec<(usize, usize)> {
    sets.iter().enumerate().flat_map(|(i, set)| set.iter().map(move |j| (i, (j - first) as usize))).collect()
}

fn nodes_of(pairs: &[(usize, usize)]) -> Vec<usize> {
    let mut nodes: Vec<usize> = pairs.iter().flat_map(|&(i, j)| [i, j]).collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

pub fn post(builder: &mut Builder, args: &Args) {
    let (trees, successors, first) = (builder.int(args, 0), builder.ints(args, 1), args.int(2));
    let (proper_trees, degrees) = (builder.int(args, 3), builder.ints(args, 7));
    let [precedes, conditional, incomparable] = [4, 5, 6].map(|k| pairs(&args.sets(k), first));
    let n = successors.len();
    let childless = (0..n).filter(|&node| builder.ub(degrees[node]) <= 0);
    let parents = childless.map(|node| first + node as i64).collect::<IntSet>().complement();
    for (node, &successor) in successors.iter().enumerate() {
        let own = first + node as i64;
        builder.restrict_to(successor, &IntSet::from_ranges(parents.ranges().chain([(own, own)])));
    }
    let graph = digraph(builder, &successors, first);
    count_children(builder, &graph, &degrees);
    if degrees.iter().any(|&degree| builder.lb(degree) < 0 || builder.ub(degree) > n as i64) {
        // Only an infeasible restriction leaves such a degree.
        return;
    }
    let has_single_children = degrees.iter().all(|&degree| builder.ub(degree) <= 1);
    let has_child: Vec<Atom> = degrees.iter().map(|degree| degree.at_least(1)).collect();
    tree::post(builder, &graph, trees, !has_single_children);
    let engaged = proper::post(builder, &graph, &has_child, trees, proper_trees);
    let related = [&precedes[..], &conditional, &incomparable].concat();
    degrees::post(builder, &graph, &degrees, trees, has_single_children && related.is_empty());
    if has_single_children {
        count_starts(builder, &graph, &degrees, &engaged, proper_trees);
        path_count::post(builder, &graph, trees);
    }
    if related.is_empty() {
        return;
    }
    let mut landmarks = nodes_of(&related);
    landmarks.retain(|&node| !builder.is_false(has_child[node]));
    if landmarks.len() * n > MOST_ANCESTOR_BOOLEANS {
        let count = landmarks.len();
        builder.refusal = Some(format!(
            "extended_tree relates {count} of its {n} nodes, but their product may be at most {MOST_ANCESTOR_BOOLEANS}"
        ));
        return;
    }
    let ancestors = ancestry::post(builder, &graph, landmarks);
    let above = |i, j| if ancestors.is_landmark(j) { ancestors.above(i, j) } else { Atom::FALSE };
    precedes.iter().for_each(|&(i, j)| builder.fact(above(i, j)));
    conditional.iter().for_each(|&(i, j)| builder.implies(engaged[i], above(i, j)));
    incomparable.iter().flat_map(|&(i, j)| [above(i, j), above(j, i)]).for_each(|atom| builder.fact(!atom));
    for &landmark in &ancestors.landmarks {
        ancestors.below(landmark).iter().for_each(|&atom| builder.implies(atom, has_child[landmark]));
    }
    share_roots(builder, &graph, &precedes, trees);
    let walks = ancestors.landmarks.iter().map(|&landmark| walk_to(&ancestors, landmark)).collect();
    let options = WalkOptions { has_single_children, goal_moves: false, ancestors: Some(ancestors.clone()) };
    dominator_reachability::post(builder, &graph, walks, options);
    if !has_single_children {
        builder.add_heuristic(Clades::new(&graph, ancestors, &degrees, trees));
    } else if builder.ub(proper_trees) == 1 && !precedes.is_empty() {
        builder.add_heuristic(OrderedPathHeuristic { graph, ancestors, stops: nodes_of(&precedes) });
    }
}

fn walk_to(ancestors: &Ancestors, landmark: usize) -> Walk {
    let mut active = ancestors.below(landmark).to_vec();
    active[landmark] = Atom::TRUE;
    Walk { direction: Direction::Forward, active, goal: Goal::Node(landmark), arcs_activate: false }
}

/// Nodes that precedences join lie in one tree, so at most one of them is a root. This is the sound part of
/// Lorca's Proposition 3.
fn share_roots(builder: &mut Builder, graph: &Arc<GraphVar>, precedes: &[(usize, usize)], trees: Int) {
    let mut groups = UnionFind::new(graph.node_count());
    precedes.iter().for_each(|&(i, j)| _ = groups.union(i, j));
    let mut rooted = Vec::new();
    for node in (0..graph.node_count()).filter(|&node| groups.find(node) == node) {
        let loops: Vec<Atom> = groups.members(node).map(|member| !graph.nodes[member]).collect();
        rooted.push((1, builder.any_of(&loops)));
        let terms: Vec<(i64, Int)> = loops.iter().map(|&atom| (1, builder.as_int(atom))).collect();
        builder.linear_le(Atom::TRUE, &terms, 1);
    }
    builder.weighted_count(rooted, trees);
}
