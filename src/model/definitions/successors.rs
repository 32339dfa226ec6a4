//! Globals on successor variables. In each, the argument after the successors is the first node's number.

use super::definition::{Definition, holds, predicates};
use crate::model::{Args, LIMIT, Solved};

const fn counted(test: fn(&Solved) -> bool) -> Definition {
    holds(test).validated(|args| nodes_fit(args, 1))
}

predicates! {
    /// Trees, paths and circuits. The first array of variables holds the successors.
    Successors:

    Tree = fzn_bosquet_tree(ntree: IntVar, succ: IntVars, first: Int)
        => counted(|s| Forest::of(s).is_some_and(|forest| forest.trees() == s.int(0)));
    ProperTree = fzn_bosquet_proper_tree(nprop: IntVar, succ: IntVars, first: Int)
        => counted(|s| Forest::of(s).is_some_and(|forest| forest.proper_trees() == s.int(0)));
    Path = fzn_bosquet_path(npath: IntVar, succ: IntVars, first: Int)
        => counted(|s| {
            Forest::of(s).is_some_and(|forest| forest.trees() == s.int(0) && forest.children.iter().all(|&k| k <= 1))
        });
    Cycle = fzn_bosquet_cycle(ncycle: IntVar, succ: IntVars, first: Int)
        => counted(|s| cycle_lengths(s, 1).is_some_and(|cycles| cycles.len() as i64 == s.int(0)));
    Map = fzn_bosquet_map(ncycle: IntVar, succ: IntVars, first: Int, ntree: IntVar)
        => counted(|s| cycles_and_trees(s) == Some((s.int(0), s.int(3))));
    Circuit = fzn_bosquet_circuit(succ: IntVars, first: Int)
        => holds(|s| {
            cycle_lengths(s, 0).is_some_and(|cycles| cycles.len() <= 1 && cycles != [1])
        })
        .validated(|args| nodes_fit(args, 0));
    Subcircuit = fzn_bosquet_subcircuit(succ: IntVars, first: Int)
        => holds(|s| {
            cycle_lengths(s, 0).is_some_and(|cycles| cycles.iter().filter(|&&length| length > 1).count() <= 1)
        })
        .validated(|args| nodes_fit(args, 0));
    ExtendedTree = fzn_bosquet_extended_tree(ntree: IntVar, succ: IntVars, first: Int, nprop: IntVar, precedes: Sets,
        conditional: Sets, incomparable: Sets, indegree: IntVars) => holds(is_extended_tree).validated(relates_nodes);
}

fn nodes_fit(args: &Args, k: usize) -> Result<(), String> {
    let last = args.int(k + 1) + args.len(k) as i64 - 1;
    if last <= LIMIT { Ok(()) } else { Err(format!("the last node would be {last}, which is too large")) }
}

fn relates_nodes(args: &Args) -> Result<(), String> {
    nodes_fit(args, 1)?;
    args.same_length(&[1, 4, 5, 6, 7])?;
    let (first, last) = (args.int(2), args.int(2) + args.len(1) as i64 - 1);
    match (4..=6).find(|&k| args.sets(k).iter().any(|set| !set.is_empty() && (set.min() < first || set.max() > last))) {
        Some(k) => Err(format!("argument {} names a node outside {first}..{last}", k + 1)),
        None => Ok(()),
    }
}

/// The array at `k`, with nodes counted from 0, if every entry is a node.
fn successors(solved: &Solved, k: usize) -> Option<Vec<usize>> {
    let (n, first) = (solved.each(k).len(), solved.int(k + 1));
    solved.each(k).map(|value| usize::try_from(value - first).ok().filter(|&node| node < n)).collect()
}

/// The length of each cycle, if the array at `k` is a permutation.
fn cycle_lengths(solved: &Solved, k: usize) -> Option<Vec<usize>> {
    let next = successors(solved, k)?;
    let mut seen = vec![false; next.len()];
    let mut lengths = Vec::new();
    for start in 0..next.len() {
        let (mut node, mut length) = (start, 0);
        while !std::mem::replace(&mut seen[node], true) {
            (node, length) = (next[node], length + 1);
        }
        if node != start {
            return None;
        }
        lengths.extend((length > 0).then_some(length));
    }
    Some(lengths)
}

/// The cycles of argument 1, and the nodes that lie on none but whose successor does.
fn cycles_and_trees(solved: &Solved) -> Option<(i64, i64)> {
    let next = successors(solved, 1)?;
    let (mut walks, mut is_on_cycle, mut cycles) = (vec![None; next.len()], vec![false; next.len()], 0);
    for start in 0..next.len() {
        let mut node = start;
        while walks[node].is_none() {
            (walks[node], node) = (Some(start), next[node]);
        }
        if walks[node] == Some(start) {
            cycles += 1;
            while !std::mem::replace(&mut is_on_cycle[node], true) {
                node = next[node];
            }
        }
    }
    Some((cycles, (0..next.len()).filter(|&node| !is_on_cycle[node] && is_on_cycle[next[node]]).count() as i64))
}

struct Forest {
    parent: Vec<usize>,
    children: Vec<i64>,
    /// Every node, after all of its descendants.
    upwards: Vec<usize>,
}

impl Forest {
    /// Argument 1, unless it has a cycle other than a loop.
    fn of(solved: &Solved) -> Option<Forest> {
        let parent = successors(solved, 1)?;
        let mut children = vec![0; parent.len()];
        (0..parent.len()).filter(|&node| parent[node] != node).for_each(|node| children[parent[node]] += 1);
        let mut waiting = children.clone();
        let mut upwards: Vec<usize> = (0..parent.len()).filter(|&node| waiting[node] == 0).collect();
        for k in 0..parent.len() {
            let above = parent[*upwards.get(k)?];
            waiting[above] -= 1;
            upwards.extend((waiting[above] == 0).then_some(above));
        }
        Some(Forest { parent, children, upwards })
    }

    fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.parent.len()).filter(|&node| self.parent[node] == node)
    }

    fn trees(&self) -> i64 {
        self.roots().count() as i64
    }

    fn proper_trees(&self) -> i64 {
        self.roots().filter(|&root| self.children[root] > 0).count() as i64
    }

    /// For each node, the preorder numbers of its subtree.
    fn subtrees(&self) -> Vec<std::ops::Range<usize>> {
        let mut sizes = vec![1; self.parent.len()];
        for &node in self.upwards.iter().filter(|&&node| self.parent[node] != node) {
            sizes[self.parent[node]] += sizes[node];
        }
        let mut subtrees = vec![0..0; sizes.len()];
        let (mut next_root, mut next_child) = (0, vec![0; sizes.len()]);
        for &node in self.upwards.iter().rev() {
            let next = if self.parent[node] == node { &mut next_root } else { &mut next_child[self.parent[node]] };
            subtrees[node] = *next..*next + sizes[node];
            *next += sizes[node];
            next_child[node] = subtrees[node].start + 1;
        }
        subtrees
    }
}

fn is_extended_tree(solved: &Solved) -> bool {
    let Some(forest) = Forest::of(solved) else { return false };
    let subtrees = forest.subtrees();
    let is_below = |i: usize, j: usize| i != j && subtrees[j].contains(&subtrees[i].start);
    let is_alone = |i: usize| forest.parent[i] == i && forest.children[i] == 0;
    let every_pair = |k: usize, test: &dyn Fn(usize, usize) -> bool| {
        solved.sets(k).iter().enumerate().all(|(i, set)| set.iter().all(|j| test(i, (j - solved.int(2)) as usize)))
    };
    forest.trees() == solved.int(0)
        && forest.proper_trees() == solved.int(3)
        && forest.children == solved.ints(7)
        && every_pair(4, &is_below)
        && every_pair(5, &|i, j| is_alone(i) || is_below(i, j))
        && every_pair(6, &|i, j| !is_below(i, j) && !is_below(j, i))
}
