//! An automaton, unrolled from its first state into one layer for each variable. Going backwards, nodes that lead nowhere
//! are dropped, and nodes with the same transitions are merged.

use hashbrown::HashMap;

use crate::engine::Int;
use crate::lowering::Builder;
use crate::model::{Args, IntSet};

pub struct Arc {
    pub symbols: IntSet,
    pub target: i64,
    pub cost: i64,
}

/// By state.
pub type Arcs = HashMap<i64, Vec<Arc>>;

/// Nodes are numbered within their layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Transition {
    pub from: u32,
    pub to: u32,
    pub cost: i64,
    pub value: i64,
}

/// From the sources, symbols and targets in arguments 1 to 3.
pub fn read_arcs(args: &Args, costs: impl IntoIterator<Item = i64>) -> Arcs {
    let mut arcs = Arcs::new();
    for ((from, symbols), (target, cost)) in
        args.ints(1).into_iter().zip(args.sets(2)).zip(args.ints(3).into_iter().zip(costs))
    {
        arcs.entry(from).or_default().push(Arc { symbols: symbols.clone(), target, cost });
    }
    arcs
}

/// Restricts `xs` to the values that have a transition. `None` if no word is accepted. There is one first and one last node.
pub fn layers(
    builder: &mut Builder,
    xs: &[Int],
    arcs: &Arcs,
    first: i64,
    accepting: &IntSet,
) -> Option<Vec<Vec<Transition>>> {
    let mut states = vec![first];
    let mut layers: Vec<Vec<Transition>> = xs.iter().map(|&x| unroll(builder, x, arcs, &mut states)).collect();
    let mut merged: Vec<Option<u32>> = states.iter().map(|&state| accepting.contains(state).then_some(0)).collect();
    for layer in layers.iter_mut().rev() {
        merged = reduce(layer, &merged);
    }
    if merged.iter().all(Option::is_none) {
        builder.clause(&[]);
        return None;
    }
    for (&x, layer) in xs.iter().zip(&layers) {
        builder.restrict_to(x, &layer.iter().map(|transition| transition.value).collect());
    }
    Some(layers)
}

pub fn width_after(layer: &[Transition]) -> usize {
    layer.iter().map(|transition| transition.to as usize + 1).max().unwrap_or(0)
}

/// The transitions out of `states`, which become the states of the next layer.
fn unroll(builder: &mut Builder, x: Int, arcs: &Arcs, states: &mut Vec<i64>) -> Vec<Transition> {
    let sources = std::mem::take(states);
    let leaving = |state: &i64| arcs.get(state).into_iter().flatten();
    builder.restrict_to(x, &IntSet::from_ranges(sources.iter().flat_map(leaving).flat_map(|arc| arc.symbols.ranges())));
    // Encoding refuses a domain that is too large to list.
    let domain: IntSet = builder.encode(x).values.into_iter().collect();
    let (mut layer, mut numbers) = (Vec::new(), HashMap::new());
    for (from, state) in (0..).zip(&sources) {
        for Arc { symbols, target, cost } in leaving(state) {
            for value in domain.intersection(symbols).iter() {
                let to = *numbers.entry(*target).or_insert_with(|| {
                    states.push(*target);
                    states.len() as u32 - 1
                });
                layer.push(Transition { from, to, cost: *cost, value });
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
    let mut nodes: HashMap<Vec<(u32, i64, i64)>, u32> = HashMap::new();
    for leaving in live.chunk_by(|a, b| a.from == b.from) {
        let from = nodes.len() as u32;
        let name =
            nodes.entry(leaving.iter().map(|old| (old.to, old.cost, old.value)).collect()).or_insert_with(|| {
                layer.extend(leaving.iter().map(|&old| Transition { from, ..old }));
                from
            });
        names[leaving[0].from as usize] = Some(*name);
    }
    names
}
