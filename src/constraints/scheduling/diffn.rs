//! `diffn` and `diffn_nonstrict`.
//!
//! Each pair of rectangles that could overlap gets a Boolean for each way of lying apart, unless they are
//! very many. Seen along either axis, the rectangles are also the tasks of a `cumulative`, whose capacity is the extent of
//! the packing along the other.

use fastrand::Rng;
use hashbrown::HashSet;

use super::no_overlap;
use super::resources::{add_resource, consumers};
use super::task::{new_task, separate};
use crate::algorithms::scheduling::{Rectangle, pack};
use crate::constraints::arithmetic::maximum;
use crate::engine::{Atom, Bounds, Domains, Int};
use crate::heuristics::Construction;
use crate::lowering::Builder;
use crate::lowering::structure::{Resource, Task};
use crate::model::{Args, LIMIT};

pub fn post(builder: &mut Builder, args: &Args) {
    let [xs, ys, widths, heights] = [0, 1, 2, 3].map(|k| builder.ints(args, k));
    let [across, up] = [(&xs, &widths, &heights), (&ys, &heights, &widths)].map(|(starts, durations, demands)| {
        (0..xs.len()).map(|k| new_task(builder, starts[k], durations[k], demands[k], Atom::TRUE)).collect::<Vec<_>>()
    });
    let is_flat: Vec<[Atom; 2]> = (0..xs.len())
        .map(|k| {
            [widths[k], heights[k]].map(|side| if args.int(4) != 0 { Atom::FALSE } else { builder.equals(side, 0) })
        })
        .collect();
    if xs.len() > builder.parameters().diffn_ordered_rectangles {
        no_overlap::add(builder, [&across, &up], is_flat);
        let sides = [across.clone(), up.clone()];
        builder.add_heuristic(Construction::new("skyline", move |domains: &Domains, _: &mut Rng| {
            skyline(domains, &sides)
        }));
    } else {
        for a in 0..xs.len() {
            for b in 0..a {
                let orders = [(across[a].end, xs[b]), (across[b].end, xs[a]), (up[a].end, ys[b]), (up[b].end, ys[a])];
                separate(builder, [is_flat[a], is_flat[b]].as_flattened(), orders);
            }
        }
    }
    builder.structure.task_starts.extend(xs);
    builder.structure.task_starts.extend(ys);
    builder.structure.scheduling.packings.push([across, up]);
}

/// Places for the rectangles at their least sizes.
fn skyline(domains: &Domains, [across, up]: &[Vec<Task>; 2]) -> Vec<(Int, i64)> {
    let range = |task: &Task| domains.lb(task.start)..=domains.ub(task.start);
    let rectangle = |(a, b): (&Task, &Task)| Rectangle {
        x: range(a),
        y: range(b),
        width: domains.lb(a.duration),
        height: domains.lb(a.demand),
    };
    let (rectangles, mut work) = (across.iter().zip(up).map(rectangle).collect::<Vec<_>>(), 0);
    let places = pack(&rectangles, &mut work);
    domains.charge(work);
    let values = |(k, place): (usize, Option<(i64, i64)>)| place.map(|(x, y)| [(across[k].start, x), (up[k].start, y)]);
    places.into_iter().enumerate().filter_map(values).flatten().collect()
}

/// Adds the implied `cumulative`s that the model does not state itself.
pub fn add_projections(builder: &mut Builder) {
    let scheduling = &builder.structure.scheduling;
    let mut known: HashSet<_> = scheduling.resources.iter().map(|resource| resource.tasks.clone()).collect();
    let views = scheduling.packings.iter().flat_map(|[across, up]| [[across, up], [up, across]]);
    for [mut along, mut other] in views.map(|view| view.map(Vec::clone)).collect::<Vec<_>>() {
        for tasks in [&mut along, &mut other] {
            tasks.retain(|task| builder.lb(task.duration) >= 0 && builder.lb(task.demand) >= 0);
            *tasks = consumers(builder, tasks);
        }
        // Rectangles that keep to fixed lanes gain nothing from adding the lanes up.
        if along.len() < 3 || other.iter().all(|task| builder.is_fixed(task.start)) {
            continue;
        }
        let floor = other.iter().fold(i64::MAX, |floor, task| floor.min(builder.lb(task.start)));
        let ceiling = other.iter().fold(i64::MIN, |ceiling, task| ceiling.max(builder.ub(task.end)));
        if ceiling - floor <= LIMIT && known.insert(along.clone()) {
            let extent = builder.new_int(0, ceiling - floor);
            maximum(builder, extent + floor, &other.iter().map(|task| task.end).collect::<Vec<Int>>());
            add_resource(builder, Resource { tasks: along, capacity: extent });
        }
    }
}
