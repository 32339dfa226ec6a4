//! What trees, paths and connected subgraphs add to the linear relaxation: their degree rows, and cuts.
//!
//! An undirected tree or path gets generalised subtour cuts. The others get directed cuts, which may run through nodes
//! as well as arcs. A connected subgraph takes for its root the node that is chosen most.

use std::sync::Arc;

use crate::algorithms::graph::{Direction, Marks};
use crate::algorithms::lp::{Point, Range};
use crate::algorithms::separation::{Edge, NOISE, Separation, overfull_sets, unreached_sets};
use crate::engine::{Atom, GraphVar};
use crate::lowering::structure::Connection;
use crate::relaxation::{CutPool, Separator, Term, Writer};

pub fn contribute(writer: &mut Writer) {
    for connection in &writer.builder.structure.connections {
        let graph = &connection.graph;
        if !writer.has_room(6 * graph.size()) || graph.nodes.is_empty() {
            continue;
        }
        for (tail, head, arc) in graph.triples() {
            [tail, head].into_iter().for_each(|end| writer.clause([!arc, graph.nodes[end]]));
        }
        for (terms, value) in &connection.equations {
            let start = writer.constant((-value).into());
            terms.iter().fold(start, |row, &(weight, atom)| row.atom(weight, atom)).is_zero();
        }
        let mut terms = |atoms: &[Atom]| atoms.iter().map(|&atom| writer.term(atom)).collect();
        let Connection { is_directed, is_tree, .. } = *connection;
        let (nodes, arcs, roots) = (terms(&graph.nodes), terms(&graph.arcs), terms(&connection.roots));
        let (marks, most_work) = (Marks::new(graph.nodes.len()), writer.builder.parameters().connectivity_cut_work);
        let graph = graph.clone();
        writer.add_separator(Cuts { graph, is_directed, is_tree, nodes, arcs, roots, marks, most_work });
    }
}

struct Cuts {
    graph: Arc<GraphVar>,
    is_directed: bool,
    is_tree: bool,
    nodes: Vec<Term>,
    arcs: Vec<Term>,
    /// Empty unless it is directed.
    roots: Vec<Term>,
    marks: Marks,
    most_work: usize,
}

impl Cuts {
    fn add_subtour_cut(&mut self, set: &[usize], cuts: &mut CutPool) {
        self.marks.clear();
        set.iter().for_each(|&node| _ = self.marks.insert(node));
        let leaving = set.iter().flat_map(|&node| self.graph.around(node, Direction::Forward));
        cuts.charge(leaving.clone().count());
        let within = leaving.filter(|&(_, next)| self.marks.contains(next)).map(|(edge, _)| (1, self.arcs[edge]));
        cuts.add(within.chain(set[1..].iter().map(|&node| (-1, self.nodes[node]))), 0);
    }

    /// `anchor` is the root of an undirected graph, if it is chosen.
    fn add_directed_cut(&mut self, cut: &Separation, anchor: Option<usize>, cuts: &mut CutPool) {
        self.marks.clear();
        cut.inside.iter().chain(&cut.gates).for_each(|&node| _ = self.marks.insert(node));
        let direction = if self.is_directed { Direction::Backward } else { Direction::Undirected };
        let entering = cut.inside.iter().flat_map(|&node| self.graph.around(node, direction));
        cuts.charge(entering.clone().count());
        let arcs = entering.filter(|&(_, tail)| !self.marks.contains(tail)).map(|(arc, _)| self.arcs[arc]);
        let roots = cut.inside.iter().filter_map(|&node| self.roots.get(node).copied());
        let ways = arcs.chain(roots).chain(cut.gates.iter().map(|&node| self.nodes[node])).map(|term| (-1, term));
        if anchor.is_none_or(|anchor| !cut.inside.contains(&anchor)) {
            let ends = anchor.into_iter().chain([cut.target]).map(|node| (1, self.nodes[node]));
            cuts.add(ways.chain(ends), anchor.is_some().into());
        }
    }
}

impl Separator for Cuts {
    fn name(&self) -> &'static str {
        if self.is_tree && !self.is_directed { "generalised subtour cut" } else { "directed cut" }
    }

    fn is_structural(&self) -> bool {
        true
    }

    fn separate(&mut self, point: &mut Point, _root_bounds: &[Range], cuts: &mut CutPool) {
        let values = |terms: &[Term]| terms.iter().map(|term| term.at(point.values)).collect::<Vec<f64>>();
        let (nodes, mut roots, mut work) = (values(&self.nodes), values(&self.roots), 4 * self.graph.size());
        // Where arcs come free with their ends, a little more on each makes the cuts run through nodes.
        let creep = if self.is_tree { 0.0 } else { 1e-3 };
        let arcs = self.graph.triples().zip(values(&self.arcs)).map(|((tail, head, _), x)| (tail, head, x + creep));
        let mut arcs: Vec<Edge> = arcs.filter(|&(tail, head, value)| tail != head && value > NOISE).collect();
        if self.is_tree && !self.is_directed {
            let sets = overfull_sets(&nodes, &arcs, self.most_work, &mut work);
            sets.iter().for_each(|set| self.add_subtour_cut(set, cuts));
            return cuts.charge(work);
        }
        let anchor = (0..nodes.len()).max_by(|&a, &b| nodes[a].total_cmp(&nodes[b])).filter(|_| !self.is_directed);
        if let Some(anchor) = anchor {
            roots = (0..nodes.len()).map(|node| f64::from(node == anchor)).collect();
            arcs = arcs.iter().flat_map(|&(a, b, value)| [(a, b, value), (b, a, value)]).collect();
        }
        let separations = unreached_sets(&nodes, &roots, &arcs, self.most_work, &mut work);
        separations.iter().for_each(|cut| self.add_directed_cut(cut, anchor, cuts));
        cuts.charge(work);
    }
}
