//! `regular`, `regular_nfa`, `mdd` and `mdd_nondet`, as clauses over a layered graph.
//!
//! The automaton is unrolled from its first state, one layer for each variable. Going backwards, nodes
//! that lead nowhere are dropped and nodes with the same edges are merged. Each node and edge then
//! gets a Boolean: an edge needs its two ends and one of its values, a node needs an edge in and an
//! edge out, and a value needs an edge. On distinct variables, unit propagation is domain consistent
//! (Abío, Gange, Mayer-Eichberger and Stuckey). The size is that of the reduced graph.

use hashbrown::HashMap;

use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::{Args, IntSet};

/// Nodes are numbered within their layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Transition {
    from: u32,
    to: u32,
    value: i64,
}

/// By state: its arcs, as symbols and a target.
type Arcs = HashMap<i64, Vec<(IntSet, i64)>>;

pub fn post_regular(builder: &mut Builder, args: &Args) {
    let mut arcs = Arcs::new();
    for (state, row) in (1..).zip(args.ints(3).chunks(args.int(2) as usize)) {
        let moves = (args.int(1)..).zip(row).filter(|&(_, &next)| next != 0);
        arcs.insert(state, moves.map(|(symbol, &next)| (IntSet::range(symbol, symbol), next)).collect());
    }
    let word = builder.ints(args, 0);
    post(builder, &word, &arcs, args.int(4), args.set(5));
}

pub fn post_arcs(builder: &mut Builder, args: &Args) {
    let mut arcs = Arcs::new();
    for ((from, symbols), to) in args.ints(1).into_iter().zip(args.sets(2)).zip(args.ints(3)) {
        arcs.entry(from).or_default().push((symbols.clone(), to));
    }
    let word = builder.ints(args, 0);
    post(builder, &word, &arcs, args.int(4), args.set(5));
}

fn post(builder: &mut Builder, xs: &[Int], arcs: &Arcs, first: i64, accepting: &IntSet) {
    let mut states = vec![first];
    let mut layers: Vec<Vec<Transition>> = xs.iter().map(|&x| unroll(builder, x, arcs, &mut states)).collect();
    let mut merged: Vec<Option<u32>> = states.iter().map(|&state| accepting.contains(state).then_some(0)).collect();
    for layer in layers.iter_mut().rev() {
        merged = reduce(layer, &merged);
    }
    if merged.iter().all(Option::is_none) {
        return builder.clause(&[]);
    }
    for (&x, layer) in xs.iter().zip(&layers) {
        builder.restrict_to(x, &layer.iter().map(|transition| transition.value).collect());
    }
    let mut nodes = vec![Atom::TRUE];
    for (&x, layer) in xs.iter().zip(&layers) {
        nodes = encode(builder, x, layer, &nodes);
    }
}

/// The transitions out of `states`, which become the states of the next layer.
fn unroll(builder: &mut Builder, x: Int, arcs: &Arcs, states: &mut Vec<i64>) -> Vec<Transition> {
    let sources = std::mem::take(states);
    let leaving = |state: &i64| arcs.get(state).into_iter().flatten();
    builder.restrict_to(x, &IntSet::from_ranges(sources.iter().flat_map(leaving).flat_map(|arc| arc.0.ranges())));
    // Encoding refuses a domain that is too large to list.
    let domain: IntSet = builder.encode(x).values.into_iter().collect();
    let (mut layer, mut numbers) = (Vec::new(), HashMap::new());
    for (from, state) in (0..).zip(&sources) {
        for (symbols, target) in leaving(state) {
            for value in domain.intersection(symbols).iter() {
                let to = *numbers.entry(*target).or_insert_with(|| {
                    states.push(*target);
                    states.len() as u32 - 1
                });
                layer.push(Transition { from, to, value });
            }
        }
    }
    layer
}

/// Renames the targets as `merged` says, then merges the sources, and returns their new names.
fn reduce(layer: &mut Vec<Transition>, merged: &[Option<u32>]) -> Vec<Option<u32>> {
    let mut live: Vec<Transition> =
        layer.drain(..).filter_map(|old| Some(Transition { to: (*merged.get(old.to as usize)?)?, ..old })).collect();
    live.sort_unstable();
    live.dedup();
    let mut names = vec![None; live.last().map_or(0, |last| last.from as usize + 1)];
    let mut nodes: HashMap<Vec<(u32, i64)>, u32> = HashMap::new();
    for leaving in live.chunk_by(|a, b| a.from == b.from) {
        let from = nodes.len() as u32;
        let name = nodes.entry(leaving.iter().map(|old| (old.to, old.value)).collect()).or_insert_with(|| {
            layer.extend(leaving.iter().map(|&old| Transition { from, ..old }));
            from
        });
        names[leaving[0].from as usize] = Some(*name);
    }
    names
}

/// Posts the clauses of one layer, and returns the Booleans of its targets.
fn encode(builder: &mut Builder, x: Int, layer: &[Transition], sources: &[Atom]) -> Vec<Atom> {
    let x = builder.encode(x);
    let edges = || layer.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to));
    let width = layer.iter().map(|transition| transition.to as usize + 1).max().unwrap_or(0);
    let (mut out_degrees, mut entering) = (vec![0; sources.len()], vec![Vec::new(); width]);
    edges().for_each(|edge| out_degrees[edge[0].from as usize] += 1);
    let mut leaving: Vec<Vec<Atom>> = sources.iter().map(|&node| vec![!node]).collect();
    let mut supports: Vec<Vec<Atom>> = x.atoms.iter().map(|&taken| vec![!taken]).collect();
    let distinct: IntSet = layer.iter().map(|transition| transition.value).collect();
    let is_decided_by_value = distinct.len() == layer.len() as u64;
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
        let places: Vec<usize> = edge.iter().filter_map(|transition| x.position(transition.value)).collect();
        places.iter().for_each(|&place| supports[place].push(used));
        if places.len() < x.values.len() {
            values.push(!used);
            builder.clause(&values);
        }
    }
    leaving.iter().chain(&supports).for_each(|clause| builder.clause(clause));
    if width == 1 { vec![Atom::TRUE] } else { entering.iter().map(|edges| builder.any_of(edges)).collect() }
}
