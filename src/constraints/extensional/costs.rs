//! `cost_regular` and `cost_mdd`: the automaton's clauses, a cost for each layer, and the cheapest and dearest paths.

use super::automaton::encode;
use super::cheapest_path::{CheapestPath, Choice, DEAREST_PATH, Edge};
use super::layers::{Transition, layers, read_arcs, width_after};
use crate::constraints::arithmetic::{chosen_weight, post_zero_sum};
use crate::engine::{Int, Throttle};
use crate::lowering::Builder;
use crate::model::Args;

pub fn post(builder: &mut Builder, args: &Args) {
    let (word, total) = (builder.ints(args, 0), builder.int(args, 7));
    let Some(layers) = layers(builder, &word, &read_arcs(args, args.ints(4)), args.int(5), args.set(6)) else { return };
    let mut terms = vec![(-1, total)];
    for edges in encode(builder, &word, &layers, true) {
        let cost = chosen_weight(builder, &edges, true);
        builder.imply_row(edges, cost, true);
        terms.push((1, cost));
    }
    post_zero_sum(builder, terms);
    let dearest = |layer: &Vec<Transition>| layer.iter().map(|transition| i128::from(transition.cost.abs())).max();
    if (1..DEAREST_PATH.into()).contains(&layers.iter().filter_map(dearest).sum::<i128>()) {
        let nodes = 1 + layers.iter().map(|layer| width_after(layer)).sum::<usize>();
        builder.restrict(total, -DEAREST_PATH, DEAREST_PATH);
        for (sign, total) in [(1, total), (-1, -total)] {
            let choices = choices(builder, &word, &layers, sign);
            builder.add_throttled(CheapestPath::new(choices, nodes, total), Throttle::new(builder.parameters()));
        }
    }
}

fn choices(builder: &mut Builder, word: &[Int], layers: &[Vec<Transition>], sign: i64) -> Vec<Choice> {
    let (mut choices, mut sources, mut targets) = (Vec::new(), 0, 1);
    for (layer, (&x, transitions)) in word.iter().zip(layers).enumerate() {
        let edge = |step: &Transition| Edge {
            from: sources + step.from as usize,
            to: targets + step.to as usize,
            cost: sign * step.cost,
        };
        let mut sorted = transitions.clone();
        sorted.sort_by_key(|transition| transition.value);
        for same in sorted.chunk_by(|a, b| a.value == b.value) {
            choices.push(Choice {
                layer,
                taken: builder.equals(x, same[0].value),
                edges: same.iter().map(edge).collect(),
            });
        }
        (sources, targets) = (targets, targets + width_after(transitions));
    }
    choices
}
