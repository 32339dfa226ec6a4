//! `inverse(f, g)`: `f[i] = j` exactly when `g[j] = i`.
//!
//! Two clauses tie each pair of value atoms. With the domains themselves, they propagate values and
//! make sure that each is taken. Hall sets make it domain consistent, on request or as often as they prune.

use std::sync::Arc;

use super::frequency::Frequency;
use super::hall_sets::distinct_choices;
use crate::engine::Int;
use crate::lowering::Builder;
use crate::lowering::structure::ValueGraph;

/// The values of each variable are positions in the other array, from 0.
pub fn inverse(builder: &mut Builder, f: &[Int], g: &[Int], strength: Option<&str>) {
    if f.len() != g.len() {
        return builder.clause(&[]);
    }
    let Some(choices) = channel(builder, f, g) else { return };
    if let Some(frequency) = Frequency::asked_by(strength) {
        distinct_choices(builder, &choices, frequency);
    }
}

/// Posts the clauses, and returns the graph of `f` unless a variable has no position to take.
pub fn channel(builder: &mut Builder, f: &[Int], g: &[Int]) -> Option<Arc<ValueGraph>> {
    let n = f.len() as i64;
    f.iter().chain(g).for_each(|&x| builder.restrict(x, 0, n - 1));
    if builder.is_infeasible() {
        return None;
    }
    for (xs, ys) in [(f, g), (g, f)] {
        for (i, &x) in xs.iter().enumerate() {
            for (j, atom) in builder.encode(x).iter() {
                let mirrored = builder.equals(ys[j as usize], i as i64);
                builder.implies(atom, mirrored);
            }
        }
    }
    Some(Arc::new(ValueGraph::over(builder, f, &(0..n).collect::<Vec<_>>())))
}
