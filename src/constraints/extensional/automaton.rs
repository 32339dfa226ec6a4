//! `regular`, `regular_nfa`, `mdd` and `mdd_nondet`, as clauses over a layered graph.
//!
//! Each node and edge gets a Boolean: an edge needs its two ends and one of its values, a node needs an edge in and an
//! edge out, and a value needs an edge. On distinct variables, unit propagation is domain consistent
//! (Abío, Gange, Mayer-Eichberger and Stuckey). The size is that of the reduced graph.

use super::layers::{Arc, Arcs, Transition, layers, read_arcs, width_after};
use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::{Args, IntSet};

/// The cost and the Boolean of each edge of a layer.
pub type Edges = Vec<(i64, Atom)>;

pub fn post_regular(builder: &mut Builder, args: &Args) {
    let mut arcs = Arcs::new();
    for (state, row) in (1..).zip(args.ints(3).chunks(args.int(2) as usize)) {
        let moves = (args.int(1)..).zip(row).filter(|&(_, &next)| next != 0);
        let arc = |(symbol, &target): (i64, &i64)| Arc { symbols: IntSet::range(symbol, symbol), target, cost: 0 };
        arcs.insert(state, moves.map(arc).collect());
    }
    post(builder, args, &arcs, true);
}

pub fn post_arcs(builder: &mut Builder, args: &Args) {
    post(builder, args, &read_arcs(args, std::iter::repeat(0)), false);
}

fn post(builder: &mut Builder, args: &Args, arcs: &Arcs, is_deterministic: bool) {
    let word = builder.ints(args, 0);
    if let Some(layers) = layers(builder, &word, arcs, args.int(4), args.set(5)) {
        encode(builder, &word, &layers, is_deterministic);
    }
}

/// Returns the edges of each layer. Those of a deterministic automaton carry a flow of one, which the relaxation is told.
pub fn encode(builder: &mut Builder, word: &[Int], layers: &[Vec<Transition>], is_deterministic: bool) -> Vec<Edges> {
    let mut nodes = vec![Atom::TRUE];
    word.iter().zip(layers).map(|(&x, layer)| encode_layer(builder, x, layer, &mut nodes, is_deterministic)).collect()
}

/// `nodes` holds the Booleans of the layer's sources, and is given those of its targets.
fn encode_layer(builder: &mut Builder, x: Int, layer: &[Transition], nodes: &mut Vec<Atom>, is_flow: bool) -> Edges {
    let (x, sources) = (builder.encode(x), std::mem::take(nodes));
    let edges = || layer.chunk_by(|a, b| (a.from, a.to, a.cost) == (b.from, b.to, b.cost));
    let (mut out_degrees, mut entering) = (vec![0; sources.len()], vec![Vec::new(); width_after(layer)]);
    edges().for_each(|edge| out_degrees[edge[0].from as usize] += 1);
    let mut leaving: Vec<Vec<Atom>> = sources.iter().map(|&node| vec![!node]).collect();
    let mut supports: Vec<Vec<Atom>> = x.atoms.iter().map(|&taken| vec![!taken]).collect();
    let distinct: IntSet = layer.iter().map(|transition| transition.value).collect();
    let (is_decided_by_value, mut priced) = (distinct.len() == layer.len() as u64, Edges::new());
    for edge in edges() {
        let from = edge[0].from as usize;
        let mut values: Vec<Atom> = edge.iter().map(|transition| x.atom(transition.value)).collect();
        let used = match values[..] {
            _ if out_degrees[from] == 1 => sources[from],
            [only] if is_decided_by_value => only,
            _ => builder.new_bool(),
        };
        builder.implies(used, sources[from]);
        leaving[from].push(used);
        entering[edge[0].to as usize].push(used);
        priced.push((edge[0].cost, used));
        let places: Vec<usize> = edge.iter().filter_map(|transition| x.position(transition.value)).collect();
        places.iter().for_each(|&place| supports[place].push(used));
        if places.len() < x.values.len() {
            values.push(!used);
            builder.clause(&values);
        }
    }
    leaving.iter().chain(&supports).for_each(|clause| builder.clause(clause));
    *nodes = if entering.len() == 1 {
        vec![Atom::TRUE]
    } else {
        entering.iter().map(|edges| builder.any_of(edges)).collect()
    };
    if is_flow {
        let unit = |atoms: &[Atom]| Vec::from_iter(atoms.iter().map(|&atom| (1, atom)));
        leaving.iter().for_each(|atoms| builder.imply_row(unit(atoms), Int::constant(1), true));
        supports.iter().for_each(|atoms| builder.imply_row(unit(atoms), Int::constant(1), false));
        for (edges, &node) in entering.iter().zip(nodes.iter()) {
            builder.imply_row(unit(&[&edges[..], &[!node]].concat()), Int::constant(1), true);
        }
    }
    priced
}
