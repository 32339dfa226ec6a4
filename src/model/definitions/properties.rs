//! Counts of things in a subgraph, and cliques. Nodes are numbered from 1.

use super::definition::{Definition, holds, predicates};
use crate::model::{Args, LIMIT, Solved};

predicates! {
    /// Counts of a subgraph.
    Properties:

    GraphNarc = fzn_bosquet_graph_narc(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, k: IntVar)
        => counter(|s| has_count(s, |graph| graph.arcs.len()));
    GraphNvertex = fzn_bosquet_graph_nvertex(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, k: IntVar)
        => counter(|s| has_count(s, |graph| graph.nodes().count()));
    GraphNcc = fzn_bosquet_graph_ncc(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, k: IntVar)
        => counter(|s| has_count(s, |graph| graph.symmetric().strong_components()));
    GraphNscc = fzn_bosquet_graph_nscc(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, k: IntVar)
        => counter(|s| has_count(s, Subgraph::strong_components));
    GraphNsink = fzn_bosquet_graph_nsink(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, k: IntVar)
        => counter(|s| has_count(s, Subgraph::sinks));
    GraphNsource = fzn_bosquet_graph_nsource(from: Ints, to: Ints, ns: BoolVars, es: BoolVars, k: IntVar)
        => counter(|s| has_count(s, |graph| graph.reversed().sinks()));
    GraphNoIsolated = fzn_bosquet_graph_no_isolated(from: Ints, to: Ints, ns: BoolVars, es: BoolVars)
        => holds(|s| {
            Subgraph::chosen(s).is_some_and(|graph| graph.symmetric().sinks() == 0)
        })
        .validated(validate_subgraph);
    Clique = fzn_bosquet_clique(from: Ints, to: Ints, ns: BoolVars, size: IntVar)
        => holds(|s| clique_size(s) == Some(s.int(3))).validated(validate_ends);
    WeightedClique = fzn_bosquet_weighted_clique(from: Ints, to: Ints, ns: BoolVars, node_weight: Ints,
        edge_weight: Ints, total: IntVar)
        => holds(|s| clique_size(s).is_some() && chosen_weight(s) == s.int(5)).validated(validate_weights);
}

const fn counter(test: fn(&Solved) -> bool) -> Definition {
    holds(test).validated(validate_subgraph)
}

fn validate_ends(args: &Args) -> Result<(), String> {
    args.same_length(&[0, 1])?;
    (0..2).try_for_each(|k| args.all_within(k, 1, args.len(2) as i64))
}

fn validate_subgraph(args: &Args) -> Result<(), String> {
    args.same_length(&[0, 3])?;
    validate_ends(args)
}

fn validate_weights(args: &Args) -> Result<(), String> {
    args.same_length(&[0, 4])?;
    args.same_length(&[2, 3])?;
    if [3, 4].into_iter().flat_map(|k| args.ints(k)).map(|weight| i128::from(weight).abs()).sum::<i128>() > LIMIT.into()
    {
        return Err(format!("the sizes of the weights add up to more than {LIMIT}"));
    }
    validate_ends(args)
}

fn ends(solved: &Solved) -> impl Iterator<Item = (usize, usize)> {
    solved.each(0).zip(solved.each(1)).map(|(from, to)| (from as usize - 1, to as usize - 1))
}

fn has_count(solved: &Solved, count: impl Fn(&Subgraph) -> usize) -> bool {
    Subgraph::chosen(solved).is_some_and(|graph| count(&graph) as i64 == solved.int(4))
}

/// The number of chosen nodes, if they are a clique.
fn clique_size(solved: &Solved) -> Option<i64> {
    let chosen = solved.bools(2);
    let size = chosen.iter().filter(|&&chosen| chosen).count();
    let inner = ends(solved).filter(|&(a, b)| a != b && chosen[a] && chosen[b]);
    let pairs: std::collections::BTreeSet<_> = inner.map(|(a, b)| (a.min(b), a.max(b))).collect();
    (2 * pairs.len() + size == size * size).then_some(size as i64)
}

fn chosen_weight(solved: &Solved) -> i64 {
    let chosen = solved.bools(2);
    let edges = ends(solved).map(|(a, b)| chosen[a] && chosen[b]).zip(solved.each(4));
    chosen.iter().copied().zip(solved.each(3)).chain(edges).filter(|item| item.0).map(|item| item.1).sum()
}

struct Subgraph {
    has_node: Vec<bool>,
    arcs: Vec<(usize, usize)>,
}

impl Subgraph {
    /// `None` if a chosen arc lacks an end.
    fn chosen(solved: &Solved) -> Option<Subgraph> {
        let has_node = solved.bools(2);
        let arcs: Vec<_> = ends(solved).zip(solved.bools(3)).filter(|arc| arc.1).map(|arc| arc.0).collect();
        arcs.iter().all(|&(from, to)| has_node[from] && has_node[to]).then_some(Subgraph { has_node, arcs })
    }

    fn nodes(&self) -> impl Iterator<Item = usize> {
        (0..self.has_node.len()).filter(|&node| self.has_node[node])
    }

    fn reversed(&self) -> Subgraph {
        Subgraph { has_node: self.has_node.clone(), arcs: self.arcs.iter().map(|&(from, to)| (to, from)).collect() }
    }

    fn symmetric(&self) -> Subgraph {
        let mut both = self.reversed();
        both.arcs.extend(&self.arcs);
        both
    }

    fn successors(&self) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); self.has_node.len()];
        self.arcs.iter().for_each(|&(from, to)| successors[from].push(to));
        successors
    }

    fn sinks(&self) -> usize {
        let successors = self.successors();
        self.nodes().filter(|&node| successors[node].is_empty()).count()
    }

    /// Searches depth first from each of `starts` that is still new. Returns the nodes in the order in which they
    /// were finished, and the number of searches.
    fn search(&self, starts: impl Iterator<Item = usize>) -> (Vec<usize>, usize) {
        let mut untried = self.successors();
        let mut is_new = self.has_node.clone();
        let (mut finished, mut searches, mut path) = (Vec::new(), 0, Vec::new());
        for start in starts {
            if std::mem::take(&mut is_new[start]) {
                searches += 1;
                path.push(start);
            }
            while let Some(&node) = path.last() {
                match untried[node].pop() {
                    Some(next) if std::mem::take(&mut is_new[next]) => path.push(next),
                    Some(_) => {}
                    None => finished.extend(path.pop()),
                }
            }
        }
        (finished, searches)
    }

    /// By Kosaraju's two passes.
    fn strong_components(&self) -> usize {
        self.reversed().search(self.search(self.nodes()).0.into_iter().rev()).1
    }
}
