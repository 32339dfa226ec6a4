//! `total = sum(x)`, with inequalities `x[to] - x[from] <= slack` (Régin and Rueher; Régin, habilitation, 2004).
//!
//! Rows enforce both. The filter joins them: if `x[i] <= t`, each `x[j]` is at most `t + d(i, j)`, where `d`
//! is the length of a shortest path of inequalities. So `x[i]` is at least the first `t` at which the sum
//! can still reach `lb(total)`. The mirror image gives upper bounds.
//!
//! That is bounds consistency, unless a cycle of inequalities ties variables rigidly together. The
//! distances are found once. A run makes a few passes over them, each O(n^2) at most.

use std::collections::VecDeque;

use crate::algorithms::graph::{Direction, Graph};
use crate::algorithms::slack::Slack;
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::model::LIMIT;
use crate::parameters::Parameters;

/// No two values are further apart.
const FARTHEST: i64 = 2 * LIMIT;

pub fn inequality_sum(builder: &mut Builder, xs: &[Int], arcs: &[(usize, usize)], slacks: &[i64], total: Int) {
    for (&(from, to), &slack) in arcs.iter().zip(slacks) {
        builder.linear_le(Atom::TRUE, &[(1, xs[to]), (-1, xs[from])], slack);
    }
    builder.record_and_post_equation(&xs.iter().map(|&x| (1, x)).chain([(-1, total)]).collect::<Vec<_>>());
    if arcs.is_empty() {
        return;
    }
    let graph = Graph::new(xs.len(), arcs.iter().copied());
    let negated = xs.iter().map(|&x| -x).collect();
    for (xs, total, direction) in [(xs.to_vec(), total, Direction::Forward), (negated, -total, Direction::Backward)] {
        let (followers, ceilings) = (distances(&graph, slacks, direction, builder.parameters()), vec![0; xs.len()]);
        builder.add(InequalitySum { xs, total, followers, ceilings });
    }
}

/// For each node, those it reaches, itself first, with their distances. By Bellman and Ford's algorithm.
/// Any path gives a valid bound, so a search that stops early only filters less.
fn distances(graph: &Graph, slacks: &[i64], direction: Direction, parameters: &Parameters) -> Vec<Vec<(usize, i64)>> {
    let n = graph.node_count();
    let (mut lengths, mut is_queued) = (vec![FARTHEST; n], vec![false; n]);
    // More than n rounds would mean a negative cycle, which the rows refute.
    let most_steps = (n * graph.arc_count()).min(parameters.inequality_sum_steps / n);
    let from = |source: usize| {
        let (mut reached, mut queue, mut steps) = (vec![source], VecDeque::from([source]), 0);
        lengths[source] = 0;
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            for (arc, next) in graph.around(node, direction) {
                steps += 1;
                if steps > most_steps || reached.len() > parameters.inequality_sum_distances / n {
                    break;
                }
                let length = (lengths[node] + slacks[arc]).max(-FARTHEST);
                if next != source && length < lengths[next] {
                    reached.extend((lengths[next] == FARTHEST).then_some(next));
                    lengths[next] = length;
                    queue.extend((!std::mem::replace(&mut is_queued[next], true)).then_some(next));
                }
            }
        }
        reached.into_iter().map(|node| (node, std::mem::replace(&mut lengths[node], FARTHEST))).collect()
    };
    (0..n).map(from).collect()
}

struct InequalitySum {
    xs: Vec<Int>,
    total: Int,
    followers: Vec<Vec<(usize, i64)>>,
    /// The upper bounds that a run, or an explanation, works with.
    ceilings: Vec<i64>,
}

impl InequalitySum {
    /// Reads the upper bounds, and returns by how much their sum exceeds `lb(total)`.
    fn read_surplus(&mut self, bounds: &impl Bounds) -> i128 {
        self.ceilings.iter_mut().zip(&self.xs).for_each(|(ceiling, &x)| *ceiling = bounds.ub(x));
        self.ceilings.iter().map(|&ceiling| i128::from(ceiling)).sum::<i128>() - i128::from(bounds.lb(self.total))
    }

    /// What the sum of upper bounds loses if `x[i] <= value`, and over how many variables.
    fn loss(&self, i: usize, value: i64) -> (i128, i128) {
        let losses = self.followers[i].iter().map(|&(j, distance)| self.ceilings[j] - distance - value);
        losses.filter(|&loss| loss > 0).fold((0, 0), |(sum, count), loss| (sum + i128::from(loss), count + 1))
    }
}

impl Propagator for InequalitySum {
    fn name(&self) -> &'static str {
        "inequality_sum"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.lower_bound(self.total);
        self.xs.iter().for_each(|&x| subscriptions.upper_bound(x));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(self.xs.len());
        // A negative surplus is a failure of the row.
        let surplus = self.read_surplus(context).max(0);
        for (i, &x) in self.xs.iter().enumerate() {
            let mut value = context.lb(x);
            // The loss is convex, so Newton's steps never pass the first value that fits.
            while value < self.ceilings[i] {
                context.charge(self.followers[i].len());
                let (loss, count) = self.loss(i, value);
                if loss <= surplus {
                    break;
                }
                value += ((loss - surplus + count - 1) / count) as i64;
            }
            context.infer_lazily(x.at_least(value), i as u32)?;
        }
        Ok(())
    }

    /// A variable that the inequalities hold down needs no atom.
    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let i = payload as usize;
        let refuted = self.xs[i].bound_in(needed) - 1;
        let surplus = self.read_surplus(past);
        let mut slack = Slack(self.loss(i, refuted).0 - surplus - 1);
        past.charge(2 * self.xs.len());
        for &(j, distance) in &self.followers[i] {
            self.ceilings[j] = self.ceilings[j].min(refuted + distance);
        }
        for (&x, &ceiling) in self.xs.iter().zip(&self.ceilings).filter(|&(&x, &ceiling)| ceiling == past.ub(x)) {
            if !slack.pays((past.root().ub(x) - ceiling).into()) {
                out.push(x.at_most(ceiling));
            }
        }
        let floor = (i128::from(past.lb(self.total)) - slack.0).max(past.root().lb(self.total).into());
        out.push(self.total.at_least(floor as i64));
    }
}
