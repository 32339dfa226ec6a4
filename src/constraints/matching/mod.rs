//! Globals that rest on matchings and flows.

mod all_different;
mod at_most_one;
mod bin_load;
mod cardinality;
mod cost_bound;
mod costs;
mod disjoint_sets;
mod frequency;
mod hall_intervals;
mod hall_sets;
mod inequality_sum;
mod inverse;
mod min_distance;
mod network_flow;
mod sequence;
mod symmetric;
#[cfg(test)]
mod tests;
mod value_graph;
mod wide_values;

pub use all_different::all_different;
pub use cardinality::count_within;
pub use wide_values::wide_values;

use crate::constraints::handler::{ConstraintHandler, Detector};
use crate::engine::Int;
use crate::lowering::Builder;
use crate::model::Args;
use crate::model::definitions::Matching;

impl ConstraintHandler for Matching {
    const DETECTORS: &[Detector] = &[cost_bound::add_cost_bounds];

    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::AllDifferent => {
                let xs = builder.ints(args, 0);
                all_different(builder, &xs, args.strength);
            }
            Self::AllDifferentExcept => {
                let xs = builder.ints(args, 0);
                all_different::all_different_except(builder, &xs, args.set(1), args.strength);
            }
            Self::Inverse => {
                let (f, g) = (shifted(builder, args, 0, args.int(3)), shifted(builder, args, 2, args.int(1)));
                inverse::inverse(builder, &f, &g, args.strength);
            }
            Self::GlobalCardinality => {
                let (xs, counts) = (builder.ints(args, 0), builder.ints(args, 2));
                cardinality::with_counts(builder, &xs, &args.ints(1), &counts, args.strength);
            }
            Self::GlobalCardinalityLowUp => {
                if let Some((xs, limits)) = limited(builder, args) {
                    cardinality::with_limits(builder, &xs, &limits, args.strength);
                }
            }
            Self::BinLoad => bin_load::post(builder, args),
            Self::NetworkFlow => network_flow::post(builder, args),
            Self::AllDisjoint => disjoint_sets::disjoint_sets(builder, args, None),
            Self::PartitionSet => disjoint_sets::disjoint_sets(builder, args, Some(args.set(2))),
            Self::SymmetricAllDifferent => {
                let xs = shifted(builder, args, 0, args.int(1));
                symmetric::symmetric_all_different(builder, &xs, args.strength);
            }
            Self::AllDifferentCost => {
                let (xs, total) = (builder.ints(args, 0), builder.int(args, 3));
                costs::all_different_cost(builder, &xs, &costs::Matrix::read(args, 1), total, args.strength);
            }
            Self::GlobalCardinalityCost => {
                if let Some((xs, limits)) = limited(builder, args) {
                    let total = builder.int(args, 6);
                    costs::cardinality_cost(builder, &xs, limits, &costs::Matrix::read(args, 4), total, args.strength);
                }
            }
            Self::AllDifferentSum => {
                let (xs, total) = (builder.ints(args, 0), builder.int(args, 2));
                costs::all_different_sum(builder, &xs, &args.ints(1), total, args.strength);
            }
            Self::SoftAllDifferentPairs => {
                let (xs, total) = (builder.ints(args, 0), builder.int(args, 1));
                costs::equal_pairs(builder, &xs, total);
            }
            Self::GlobalSequence => {
                if let Some((xs, limits)) = limited(builder, args) {
                    let window = sequence::Window { length: args.int(4), fewest: args.int(5), most: args.int(6) };
                    sequence::global_sequence(builder, &xs, &limits, window, args.strength);
                }
            }
            Self::AllMinDist => {
                let xs = builder.ints(args, 1);
                min_distance::all_min_dist(builder, args.int(0), &xs, args.strength);
            }
            Self::InequalitySum => {
                let (xs, total) = (builder.ints(args, 0), builder.int(args, 4));
                let arcs: Vec<(usize, usize)> = args
                    .ints(1)
                    .into_iter()
                    .zip(args.ints(2))
                    .map(|(from, to)| (from as usize - 1, to as usize - 1))
                    .collect();
                inequality_sum::inequality_sum(builder, &xs, &arcs, &args.ints(3), total);
            }
        }
    }
}

/// The array at `k`, with `first` taken from each element.
fn shifted(builder: &mut Builder, args: &Args, k: usize, first: i64) -> Vec<Int> {
    builder.ints(args, k).into_iter().map(|x| x + -first).collect()
}

/// The leading arguments `x, cover, low, high`, unless they cannot hold.
fn limited(builder: &mut Builder, args: &Args) -> Option<(Vec<Int>, cardinality::Limits)> {
    let limits = cardinality::limits(builder, args.len(0), &args.ints(1), &args.ints(2), &args.ints(3))?;
    Some((builder.ints(args, 0), limits))
}
