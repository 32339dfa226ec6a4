//! Finds a circuit in a Boolean for each arc, with sums for the degrees and Miller-Tucker-Zemlin rows.
//!
//! The sums do not say which of them belong to one node. The rows do: those of a node's arcs share its variable.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::arc_functions::View;
use super::inequalities::Difference;
use crate::engine::{Atom, Bounds, GraphVar, Var};
use crate::lowering::structure::Circuit;
use crate::lowering::{Builder, Sum};

/// The sets of atoms of which exactly one holds, if most atoms are in two of them as arcs would be.
pub fn degree_rows(builder: &Builder) -> Option<Vec<Vec<Atom>>> {
    let exactly_one = |sum: Sum| {
        let is_boolean =
            |&(weight, var): &(i64, Var)| weight == 1 && builder.ub(var.into()) - builder.lb(var.into()) == 1;
        let atoms = sum.terms.iter().map(|term| term.1.at_least(builder.ub(term.1.into())));
        (sum.terms.iter().all(is_boolean) && sum.lb(builder) == -1).then(|| atoms.collect::<Vec<Atom>>())
    };
    let is_count = |sum: &&Sum| sum.terms.iter().all(|term| term.0 == 1);
    let counts = builder.structure.rows.iter().filter(|row| row.is_equation).map(|row| &row.sum).filter(is_count);
    let rows: Vec<Vec<Atom>> =
        counts.filter_map(|sum| exactly_one(sum.clone()).or_else(|| exactly_one(sum.negated()))).collect();
    let mut uses: HashMap<Atom, usize> = HashMap::new();
    rows.iter().flatten().for_each(|&atom| *uses.entry(atom).or_default() += 1);
    let twice = uses.values().filter(|&&count| count == 2).count();
    (twice > 0 && 3 * twice >= uses.len() && 2 * uses.len() > rows.len()).then_some(rows)
}

/// The graph in which every node but the hub, node 0, is entered and left once. It may still have other cycles.
pub fn view(rows: &[Vec<Atom>], differences: &[Difference]) -> Option<View> {
    let mut levels: HashMap<Atom, Vec<Var>> = HashMap::new();
    for difference in differences.iter().filter(|difference| difference.gap > 0 && difference.condition != Atom::TRUE) {
        let [a, b] = difference.vars;
        if b != Var::ZERO && a.is_negated() != b.is_negated() {
            levels.entry(difference.condition).or_default().extend([a, b]);
        }
    }
    // The tail's level is the positive term of `tail - head + step <= 0`, so it names the sum of the arcs that leave.
    let mut nodes: BTreeMap<Var, [Option<&Vec<Atom>>; 2]> = BTreeMap::new();
    for row in rows {
        let mut votes: BTreeMap<Var, usize> = BTreeMap::new();
        row.iter().filter_map(|atom| levels.get(atom)).flatten().for_each(|&var| *votes.entry(var).or_default() += 1);
        if let Some((var, _)) = votes.into_iter().rev().max_by_key(|vote| vote.1).filter(|vote| vote.1 > 1) {
            nodes.entry(var.positive()).or_default()[usize::from(var.is_negated())].get_or_insert(row);
        }
    }
    let mut ends: BTreeMap<Atom, [usize; 2]> = BTreeMap::new();
    let mut visited = vec![Atom::TRUE];
    for rows in nodes.into_values().filter_map(|[leaving, entering]| Some([leaving?, entering?])) {
        for (side, atom) in (0..2).flat_map(|side| rows[side].iter().map(move |&atom| (side, atom))) {
            if std::mem::replace(&mut ends.entry(atom).or_default()[side], visited.len()) != 0 {
                return None;
            }
        }
        visited.push(Atom::TRUE);
    }
    let mut arcs: Vec<(usize, usize, Atom)> = ends.into_iter().map(|(atom, [tail, head])| (tail, head, atom)).collect();
    arcs.sort_unstable();
    if arcs.is_empty() || arcs.windows(2).any(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
        return None;
    }
    arcs.extract_if(.., |arc| arc.0 == arc.1).for_each(|(node, _, atom)| visited[node] = !atom);
    let circuit = Circuit { graph: Arc::new(GraphVar::new(visited, arcs)), successors: Vec::new(), first: 0 };
    Some(View { hub: Some(0), ..View::of(Arc::new(circuit)) })
}

/// Whether exactly one arc leaves node 0.
pub fn leaves_once(circuit: &Circuit, rows: &[Vec<Atom>]) -> bool {
    let leaving: HashSet<Atom> = circuit.graph.arcs[circuit.leaving(0)].iter().copied().collect();
    rows.iter().any(|row| row.len() == leaving.len() && row.iter().all(|atom| leaving.contains(atom)))
}
