//! Gathers the counts that are taken of one subgraph, and posts them.
//!
//! The numbers of arcs, nodes, sinks and sources are sums of Booleans, whose rows give the simple bounds of Table 3
//! in Beldiceanu, Petit and Rochart, "Bounds of Graph Parameters for Global Constraints" (2006). Every other
//! bound is an `Estimate` in the graph's one `Counts` propagator.

use hashbrown::HashMap;

use super::components::{FewestComponents, MostComponents, MostProperComponents};
use super::counts::{Bound, Counts};
use super::sinks::{FewestSinks, MostProperSinks};
use super::sizes::{FewestArcs, FewestNodes};
use super::strong::{FewestProperStrongComponents, FewestStrongComponents, MostStrongComponents};
use super::{fragmentation, invariants};
use crate::algorithms::graph::{Direction, Graph};
use crate::constraints::graph::view::GraphView;
use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::Args;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Arcs,
    Nodes,
    Components,
    StrongComponents,
    Sinks,
    Sources,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Subgraph {
    pub nodes: Vec<Atom>,
    pub arcs: Vec<(usize, usize, Atom)>,
}

/// What the model says about one subgraph.
#[derive(Default)]
pub struct Properties {
    /// By `Parameter`.
    counts: [Option<Int>; 6],
    /// Whether isolated nodes are banned.
    pub is_proper: bool,
}

impl Properties {
    pub fn count(&self, parameter: Parameter) -> Option<Int> {
        self.counts[parameter as usize]
    }
}

/// Each subgraph, with its place in the model.
#[derive(Default)]
struct Noted(HashMap<Subgraph, (usize, Properties)>);

fn note(builder: &mut Builder, args: &Args, add: impl FnOnce(&mut Builder, &mut Properties)) {
    let arcs = super::ends(args).into_iter().zip(builder.atoms(args, 3)).map(|((from, to), atom)| (from, to, atom));
    let subgraph = Subgraph { nodes: builder.atoms(args, 2), arcs: arcs.collect() };
    let mut noted = take_noted(builder);
    let place = noted.0.len();
    add(builder, &mut noted.0.entry(subgraph).or_insert((place, Properties::default())).1);
    builder.notes.push(noted);
}

fn take_noted(builder: &mut Builder) -> Box<Noted> {
    let place = builder.notes.iter().rposition(|note| note.is::<Noted>());
    place.and_then(|place| builder.notes.remove(place).downcast().ok()).unwrap_or_default()
}

pub fn note_count(builder: &mut Builder, args: &Args, parameter: Parameter) {
    let count = builder.int(args, 4);
    builder.restrict(count, 0, args.len(if parameter == Parameter::Arcs { 3 } else { 2 }) as i64);
    note(builder, args, |builder, properties| {
        let first = *properties.counts[parameter as usize].get_or_insert(count);
        builder.linear_eq(Atom::TRUE, &[(1, first), (-1, count)], 0);
    });
}

pub fn note_no_isolated(builder: &mut Builder, args: &Args) {
    note(builder, args, |_, properties| properties.is_proper = true);
}

pub fn post_noted(builder: &mut Builder) {
    let mut noted: Vec<_> = take_noted(builder).0.into_iter().collect();
    noted.sort_unstable_by_key(|(_, (place, _))| *place);
    let mut fragmented = Vec::new();
    for (subgraph, (_, mut properties)) in noted {
        subgraph.post(builder, &mut properties);
        fragmented.extend(properties.count(Parameter::Components).map(|count| (subgraph, count)));
    }
    fragmentation::recognise(builder, &fragmented);
}

impl Subgraph {
    fn post(&self, builder: &mut Builder, properties: &mut Properties) {
        let graph = Graph::new(self.nodes.len(), self.arcs.iter().map(|&(from, to, _)| (from, to)));
        for &(from, to, atom) in &self.arcs {
            builder.implies(atom, self.nodes[from]);
            builder.implies(atom, self.nodes[to]);
        }
        if properties.is_proper {
            (0..self.nodes.len()).for_each(|node| self.require_neighbour(builder, &graph, node));
        }
        let is_linked = properties.counts.iter().flatten().count() > 1;
        let arcs: Vec<Atom> = self.arcs.iter().map(|arc| arc.2).collect();
        for (parameter, atoms) in [(Parameter::Arcs, &arcs), (Parameter::Nodes, &self.nodes)] {
            let count = &mut properties.counts[parameter as usize];
            if is_linked || count.is_some() {
                let count = *count.get_or_insert_with(|| builder.new_int(0, atoms.len() as i64));
                builder.weighted_count(atoms.iter().map(|&atom| (1, atom)), count);
            }
        }
        for (parameter, direction) in
            [(Parameter::Sinks, Direction::Forward), (Parameter::Sources, Direction::Backward)]
        {
            if let Some(count) = properties.count(parameter) {
                self.count_sinks(builder, &graph, direction, properties.is_proper, count);
            }
        }
        if is_linked {
            invariants::post(builder, properties);
        }
        let bounds = bounds(&graph, properties);
        if !bounds.is_empty() {
            let view = GraphView::new(builder, &self.nodes, &self.arcs);
            let counts = Counts::new(builder, view, bounds);
            builder.add(counts);
        }
    }

    /// The arcs to one neighbour count as one, so that the last neighbour left is chosen.
    fn require_neighbour(&self, builder: &mut Builder, graph: &Graph, node: usize) {
        let mut links: Vec<(usize, usize)> = graph.around(node, Direction::Undirected).collect();
        links.sort_by_key(|&(_, next)| next);
        links.dedup();
        let mut clause = vec![!self.nodes[node]];
        for parallel in links.chunk_by(|a, b| a.1 == b.1) {
            let is_joined = builder.any_of(&parallel.iter().map(|&(arc, _)| self.arcs[arc].2).collect::<Vec<_>>());
            if parallel.len() > 1 {
                builder.implies(is_joined, self.nodes[parallel[0].1]);
                builder.implies(is_joined, self.nodes[node]);
            }
            clause.push(is_joined);
        }
        builder.clause(&clause);
    }

    fn count_sinks(&self, builder: &mut Builder, graph: &Graph, direction: Direction, is_proper: bool, count: Int) {
        let mut sinks = Vec::new();
        for (node, &atom) in self.nodes.iter().enumerate() {
            let conditions: Vec<Atom> =
                graph.around(node, direction).map(|(arc, _)| !self.arcs[arc].2).chain([atom]).collect();
            let is_sink = builder.all_of(&conditions);
            if is_proper {
                let entering = graph.around(node, direction.reversed()).filter(|&(_, previous)| previous != node);
                builder.clause(&entering.map(|(arc, _)| self.arcs[arc].2).chain([!is_sink]).collect::<Vec<_>>());
            }
            sinks.push((1, is_sink));
        }
        builder.weighted_count(sinks, count);
    }
}

fn bounds(graph: &Graph, properties: &Properties) -> Vec<Bound> {
    let (n, is_proper) = (graph.node_count(), properties.is_proper);
    let mut bounds = Vec::new();
    if is_proper {
        bounds.extend(properties.count(Parameter::Arcs).map(|count| Bound::new(count, FewestArcs::new(n))));
        bounds.extend(properties.count(Parameter::Nodes).map(|count| Bound::new(count, FewestNodes::new(n))));
    }
    if let Some(count) = properties.count(Parameter::Components) {
        bounds.push(Bound::new(count, FewestComponents::new(n)));
        bounds.push(Bound::new(-count, MostComponents::new(n)));
        bounds.extend(is_proper.then(|| Bound::new(-count, MostProperComponents::new(graph))));
    }
    if let Some(count) = properties.count(Parameter::StrongComponents) {
        bounds.push(Bound::new(count, FewestStrongComponents::new(n)));
        bounds.push(Bound::new(-count, MostStrongComponents::new(n, graph.arc_count())));
        bounds.extend(is_proper.then(|| Bound::new(count, FewestProperStrongComponents::new(n))));
    }
    for (parameter, direction) in [(Parameter::Sinks, Direction::Forward), (Parameter::Sources, Direction::Backward)] {
        if let Some(count) = properties.count(parameter) {
            bounds.push(Bound::new(count, FewestSinks::new(n, direction)));
            bounds.extend(is_proper.then(|| Bound::new(-count, MostProperSinks::new(n, direction))));
        }
    }
    bounds
}
