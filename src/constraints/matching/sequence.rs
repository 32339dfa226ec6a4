//! `global_sequence`: `global_cardinality`, and each window of q variables has so many covered values.
//!
//! Running counts of the covered values enforce the windows, and tie them to the total that the limits
//! ask for. Then comes the filtering of Régin and Puget (Régin, habilitation, 2004): cut the variables into
//! blocks of q, and merge the uncovered values of each block into one value with limits of its own. That
//! is one `global_cardinality` for each of the q ways to cut.

use std::sync::Arc;

use super::cardinality::{Limits, count_within, filter_within, with_limits};
use super::value_graph::Choice;
use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::lowering::structure::ValueGraph;

#[derive(Clone, Copy)]
pub struct Window {
    pub length: i64,
    pub fewest: i64,
    pub most: i64,
}

pub fn global_sequence(builder: &mut Builder, xs: &[Int], limits: &Limits, window: Window, strength: Option<&str>) {
    let choices = with_limits(builder, xs, limits, strength);
    let window = Window { fewest: window.fewest.max(0), most: window.most.min(window.length), ..window };
    if window.length > xs.len() as i64 {
        return;
    } else if window.fewest > window.most {
        return builder.clause(&[]);
    } else if window.fewest == 0 && window.most == window.length {
        return;
    }
    let mut covered = vec![Atom::TRUE; xs.len()];
    for edge in choices.graph.edges_of_right(limits.len()) {
        covered[choices.graph.left(edge)] = !choices.atoms[edge];
    }
    let (fewest, most) = limits.values().fold((0, 0), |sums, limit| (sums.0 + limit.0, sums.1 + limit.1));
    let total = count_windows(builder, &covered, window);
    builder.restrict(total, fewest, most);
    let cuts = window.length.min((builder.parameters().value_graph_edges / choices.atoms.len() as u64).max(1) as i64);
    for shift in 0..cuts {
        filter_blocks(builder, &choices, limits, window, shift, strength);
    }
}

/// Returns the number of `covered` atoms that hold.
fn count_windows(builder: &mut Builder, covered: &[Atom], window: Window) -> Int {
    let mut counts = vec![Int::constant(0)];
    for (k, &atom) in covered.iter().enumerate() {
        let (before, after, step) = (counts[k], builder.new_int(0, k as i64 + 1), builder.as_int(atom));
        builder.linear_eq(Atom::TRUE, &[(1, before), (1, step), (-1, after)], 0);
        counts.push(after);
    }
    let length = window.length as usize;
    for (start, atoms) in covered.windows(length).enumerate() {
        builder.at_most(Atom::TRUE, counts[start] + window.fewest, counts[start + length]);
        builder.at_most(Atom::TRUE, counts[start + length], counts[start] + window.most);
        if length <= builder.parameters().sequence_row_length {
            count_within(builder, atoms, window.fewest, window.most);
        }
    }
    counts[covered.len()]
}

/// The cut whose first block is `shift` variables short.
fn filter_blocks(
    builder: &mut Builder,
    choices: &ValueGraph,
    limits: &Limits,
    window: Window,
    shift: i64,
    strength: Option<&str>,
) {
    let block_of = |left: usize| ((left as i64 + shift) / window.length) as usize;
    let lefts: Vec<usize> = (0..choices.xs.len()).collect();
    let row = |&left: &usize| {
        let moved = |choice: Choice| Choice { right: choice.right + block_of(left), ..choice };
        choices.row(left).map(|choice| if choice.right == limits.len() { moved(choice) } else { choice }).collect()
    };
    let rows: Vec<Vec<Choice>> = lefts.iter().map(row).collect();
    // Even a short block lies within a whole window.
    let uncovered = lefts.chunk_by(|&a, &b| block_of(a) == block_of(b)).map(|block| {
        let size = block.len() as i64;
        ((size - window.most).max(0), size.min(window.length - window.fewest))
    });
    let limits: Vec<(i64, i64)> = limits.values().copied().chain(uncovered).collect();
    filter_within(builder, &Arc::new(ValueGraph::new(&choices.xs, &rows, limits.len())), &limits, strength);
}
