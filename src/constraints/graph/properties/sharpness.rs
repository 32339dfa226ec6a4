//! Every bound that the paper calls sharp is reached: in each state of each small graph, the bounds of a count are
//! the least and the greatest value that it has in a completion.

use super::tests::{COUNTS, ends, post_on};
use crate::constraints::harness::Case;
use crate::constraints::lower;
use crate::engine::{Atom, Bounds, Engine, Int};
use crate::model::{IntSet, Value};
use crate::presolve::Problem;

struct Walk {
    engine: Engine,
    atoms: Vec<Atom>,
    count: Int,
    is_upper_sharp: bool,
    label: String,
}

impl Walk {
    /// Visits every state that decides more of the atoms from `first` on. `completions` are those of this state: the
    /// values of the atoms, and then the count.
    fn visit(&mut self, first: usize, completions: &[&[i64]]) {
        let counts = completions.iter().map(|completion| completion[self.atoms.len()]);
        let (lb, ub) = (self.engine.lb(self.count), self.engine.ub(self.count));
        assert_eq!(Some(lb), counts.clone().min(), "{} in {completions:?}", self.label);
        let most = counts.max().unwrap();
        assert!(ub == most || ub > most && !self.is_upper_sharp, "{} is at most {ub} in {completions:?}", self.label);
        let level = self.engine.level();
        for (k, value) in (first..self.atoms.len()).flat_map(|k| [(k, 0), (k, 1)]) {
            if self.engine.is_open(self.atoms[k]) {
                self.engine.decide(if value == 1 { self.atoms[k] } else { !self.atoms[k] });
                self.engine.propagate().unwrap();
                self.visit(k + 1, &completions.iter().copied().filter(|values| values[k] == value).collect::<Vec<_>>());
                self.engine.backjump(level);
            }
        }
    }
}

/// Since arcs can be removed, this covers every subgraph of the given one.
fn check_all_states(n: usize, arcs: &[(usize, usize)], name: &str, is_proper: bool, is_upper_sharp: bool) {
    let mut case = Case::new(0);
    let bools: Vec<Value> = (0..n + arcs.len()).map(|_| case.bool()).collect();
    let count = case.var_in(IntSet::range(0, n.max(arcs.len()) as i64));
    let [from, to] = ends(&mut case, arcs);
    let graph = [from, to, case.array(&bools[..n]), case.array(&bools[n..])];
    post_on(&mut case, name, &graph, Some(count));
    if is_proper {
        post_on(&mut case, "no_isolated", &graph, None);
    }
    let solutions = case.enumerate();
    let problem = Problem::new(&case.model, &Default::default(), true).unwrap();
    let mut builder = lower(&problem, 0);
    let (atoms, first) = (bools.iter().map(|&value| builder.atom_of(value)).collect(), bools[0].term().0.index());
    let count = builder.int_of(count);
    let mut engine = builder.finish().0;
    engine.propagate().unwrap();
    let label = format!("{name} of {arcs:?} (no isolated nodes: {is_proper})");
    let completions: Vec<&[i64]> = solutions.iter().map(|solution| &solution[first..]).collect();
    Walk { engine, atoms, count, is_upper_sharp, label }.visit(0, &completions);
}

fn check_all_counts(n: usize, arcs: &[(usize, usize)]) {
    for name in COUNTS {
        check_all_states(n, arcs, name, false, true);
        check_all_states(n, arcs, name, true, !["nsink", "nsource"].contains(&name));
    }
}

#[test]
fn on_all_digraphs_of_three_nodes() {
    check_all_counts(3, &(0..9).map(|arc| (arc / 3, arc % 3)).collect::<Vec<_>>());
}

/// These are the four tournaments of four nodes, up to renaming.
#[test]
fn on_all_oriented_graphs_of_four_nodes() {
    check_all_counts(4, &[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]);
    check_all_counts(4, &[(0, 1), (1, 2), (2, 0), (3, 0), (3, 1), (3, 2)]);
    check_all_counts(4, &[(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]);
    check_all_counts(4, &[(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)]);
}

/// Each tail has two of three heads, so that the hitting sets are not those of disjoint groups.
#[test]
fn on_a_bipartite_graph_where_the_most_sinks_are_sharp_too() {
    for name in COUNTS {
        check_all_states(6, &[(0, 3), (0, 4), (1, 4), (1, 5), (2, 5), (2, 3)], name, true, true);
    }
}
