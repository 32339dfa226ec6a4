//! Chooses which variables a large-neighbourhood search frees, from the model's structure.

use fastrand::Rng;

use super::plan::Plan;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::Builder;
use crate::model::definitions::Relation;
use crate::model::{Kind, Type};
use crate::presolve::Lit;

/// A walk of the constraint graph takes at most this many variables from one constraint at a time.
const SCOPE_SAMPLE: usize = 24;
/// A pool needs this many variables.
const SMALLEST_POOL: usize = 5;
/// An integer of a wider range than this, with no atoms for its values, is a quantity such as a time.
pub const WIDEST_CHOICE: i64 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Random,
    /// Stretches of the model's arrays.
    Segments,
    /// Variables whose values are close: a window of time, or a few bins.
    Window,
    /// Variables that share a few values.
    Values,
    /// Neighbours in the constraint graph.
    Graph,
    /// The same, around terms of the objective that cost something.
    Costly,
    /// Neighbours along the incumbent's successor arcs: path segments and subtrees.
    Arcs,
}

/// Lists stored end to end.
#[derive(Default)]
struct Lists {
    items: Vec<u32>,
    starts: Vec<u32>,
}

impl Lists {
    fn get(&self, k: usize) -> &[u32] {
        &self.items[self.starts[k] as usize..self.starts[k + 1] as usize]
    }

    /// For each of `count` items, the lists that hold it.
    fn transposed(&self, count: usize) -> Lists {
        let mut starts = vec![0; count + 2];
        self.items.iter().for_each(|&item| starts[item as usize + 2] += 1);
        (2..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
        let mut items = vec![0; self.items.len()];
        for list in 0..self.starts.len() - 1 {
            for &item in self.get(list) {
                items[starts[item as usize + 1] as usize] = list as u32;
                starts[item as usize + 1] += 1;
            }
        }
        Lists { items, starts }
    }
}

/// The variables whose values a neighbourhood keeps or frees.
pub struct Pool {
    pub vars: Vec<Int>,
    /// By variable number.
    holds: Vec<bool>,
}

impl Pool {
    /// Leaves out the objective, repeats and constants. `None` if too few remain.
    fn new(builder: &Builder, mut vars: Vec<Int>) -> Option<Pool> {
        let mut holds = vec![false; builder.var_count()];
        let objective = builder.objective.map(|objective| objective.var.number());
        vars.retain(|&x| {
            let is_candidate = !builder.is_fixed(x) && Some(x.var.number()) != objective;
            is_candidate && !std::mem::replace(&mut holds[x.var.number()], true)
        });
        (vars.len() >= SMALLEST_POOL).then_some(Pool { vars, holds })
    }
}

pub struct Structure {
    /// The model's decisions and then, if some of them follow from others, those others.
    pub pools: Vec<Pool>,
    /// The decisions that are not quantities.
    pub choices: Vec<Int>,
    /// The conditions of differences between two integers, such as the order of two tasks.
    pub orderings: Vec<(Atom, [Var; 2])>,
    scopes: Lists,
    occurrences: Lists,
    objective_terms: Vec<Var>,
    /// The start times of the scheduling constraints' tasks.
    starts: Vec<Int>,
    /// Arrays of successor variables, each viewed so that its values are positions.
    successors: Vec<Vec<Int>>,
}

impl Structure {
    pub fn new(builder: &Builder, plan: &Plan) -> Option<Structure> {
        let problem = builder.problem;
        let count = builder.var_count();
        let mut scopes = Lists { items: Vec::new(), starts: vec![0] };
        builder.visit_scopes(|scope| {
            scopes.items.extend(scope.iter().map(|var| var.number() as u32));
            scopes.starts.push(scopes.items.len() as u32);
        });
        let mut structure = Structure {
            pools: Vec::new(),
            choices: Vec::new(),
            orderings: Vec::new(),
            occurrences: scopes.transposed(count),
            scopes,
            objective_terms: plan.objective_sum.iter().flat_map(|sum| &sum.terms).map(|term| term.1).collect(),
            starts: builder.structure.task_starts.clone(),
            successors: successor_arrays(builder),
        };
        let annotated = plan.annotation.vars().into_iter().map(|(x, _)| x).collect();
        let outputs = plan.outputs.iter().filter_map(|&var| builder.existing_int(var)).collect();
        let all = (1..count).map(|number| Var::from_number(number).into()).collect();
        let candidates: [Vec<Int>; 4] = [plan.relaxed.clone(), annotated, outputs, all];
        let pool = candidates.into_iter().find_map(|vars| Pool::new(builder, vars))?;
        let is_choice = |&x: &Int| builder.ub(x) - builder.lb(x) <= WIDEST_CHOICE || builder.has_value_atoms(x);
        structure.choices = pool.vars.iter().copied().filter(is_choice).collect();
        structure.starts.retain(|x| pool.holds[x.var.number()]);
        let leading = (structure.successors.first().cloned().into_iter())
            .chain(plan.annotation.stages().take(1))
            .chain([structure.choices.clone()])
            .filter_map(|vars| Pool::new(builder, vars))
            .find(|leading| 4 * leading.vars.len() <= 3 * pool.vars.len());
        structure.pools = [pool].into_iter().chain(leading).collect();
        for linear in
            problem.linears.iter().filter(|linear| linear.relation == Relation::Le && linear.condition != Lit::TRUE)
        {
            if let [(1, a), (-1, b)] | [(-1, a), (1, b)] = linear.terms[..]
                && let Some((a, b)) = builder.existing_int(a).zip(builder.existing_int(b))
            {
                let condition = builder.literal(linear.condition);
                structure.orderings.extend(
                    [condition, !condition]
                        .into_iter()
                        .take(1 + usize::from(linear.equivalent))
                        .map(|atom| (atom, [a.var, b.var])),
                );
            }
        }
        structure.starts.sort_unstable();
        structure.starts.dedup();
        structure.orderings.extend(builder.structure.orderings.iter().copied());
        Some(structure)
    }

    pub fn shapes(&self) -> Vec<Shape> {
        let mut shapes = vec![Shape::Random, Shape::Segments, Shape::Window, Shape::Values, Shape::Graph];
        shapes.extend((self.objective_terms.len() > 1).then_some(Shape::Costly));
        shapes.extend((!self.successors.is_empty()).then_some(Shape::Arcs));
        shapes
    }

    /// Marks, by variable number, about `wanted` variables of the pool and whatever lies between them.
    pub fn free(
        &self,
        pool: &Pool,
        shape: Shape,
        wanted: usize,
        best: &impl Bounds,
        root: &impl Bounds,
        rng: &mut Rng,
    ) -> Vec<bool> {
        let mut freed = Freed { marks: vec![false; pool.holds.len()], pool, missing: wanted };
        let len = pool.vars.len();
        match shape {
            Shape::Random => {}
            Shape::Segments | Shape::Window => {
                let is_in_time = shape == Shape::Window && self.starts.len() > wanted && rng.bool();
                let mut order = if is_in_time { self.starts.clone() } else { pool.vars.clone() };
                if shape == Shape::Window {
                    rng.shuffle(&mut order);
                    order.sort_by_key(|&x| best.lb(x));
                }
                let pieces = rng.usize(1..=if shape == Shape::Window { 2 } else { 3 });
                for _ in 0..pieces {
                    order
                        .iter()
                        .cycle()
                        .skip(rng.usize(..len))
                        .take(wanted.div_ceil(pieces))
                        .for_each(|x| freed.add(x.var));
                }
            }
            Shape::Values => {
                for _ in 0..wanted.min(32) {
                    let (value, first) = (best.lb(pool.vars[rng.usize(..len)]), rng.usize(..len));
                    let holders = pool.vars.iter().cycle().skip(first).take(len).filter(|&&x| best.lb(x) == value);
                    holders.take(freed.missing.min(wanted.div_ceil(2))).for_each(|x| freed.add(x.var));
                }
            }
            Shape::Graph => self.walk_constraints(vec![pool.vars[rng.usize(..len)].var], &mut freed, root, rng),
            Shape::Costly => {
                let costly: Vec<Var> =
                    self.objective_terms.iter().copied().filter(|&var| best.bound(var) > root.bound(var)).collect();
                let seeds = (0..rng.usize(1..=3)).filter_map(|_| rng.choice(&costly).copied()).collect();
                self.walk_constraints(seeds, &mut freed, root, rng);
            }
            Shape::Arcs => {
                walk_arcs(&self.successors[rng.usize(..self.successors.len())], wanted, &mut freed, best, rng)
            }
        }
        for _ in 0..4 * len {
            if freed.missing == 0 {
                break;
            }
            freed.add(pool.vars[rng.usize(..len)].var);
        }
        freed.marks
    }

    /// A randomised breadth-first walk, which passes through long constraints only now and then.
    fn walk_constraints(&self, mut frontier: Vec<Var>, freed: &mut Freed, root: &impl Bounds, rng: &mut Rng) {
        frontier.iter().for_each(|&var| freed.add(var));
        let mut next = 0;
        while next < frontier.len() && freed.missing > 0 {
            let pick = rng.usize(next..frontier.len().min(next + 8));
            frontier.swap(next, pick);
            for scope in sample(self.occurrences.get(frontier[next].number()), rng) {
                let scope = self.scopes.get(scope as usize);
                if rng.usize(..scope.len()) < SCOPE_SAMPLE {
                    for var in sample(scope, rng).map(|number| Var::from_number(number as usize)) {
                        if freed.missing > 0 && !freed.marks[var.number()] && !root.is_fixed(var.into()) {
                            freed.add(var);
                            frontier.push(var);
                        }
                    }
                }
            }
            next += 1;
        }
    }
}

/// Up to `SCOPE_SAMPLE` items, evenly spaced from a random start.
fn sample<'a>(items: &'a [u32], rng: &mut Rng) -> impl Iterator<Item = u32> + use<'a> {
    let (first, stride) = (rng.usize(..items.len().max(1)), (items.len() / SCOPE_SAMPLE).max(1));
    (0..items.len().min(SCOPE_SAMPLE)).map(move |k| items[(first + k * stride) % items.len()])
}

struct Freed<'a> {
    marks: Vec<bool>,
    pool: &'a Pool,
    missing: usize,
}

impl Freed<'_> {
    fn add(&mut self, var: Var) {
        if !std::mem::replace(&mut self.marks[var.number()], true) && self.pool.holds[var.number()] {
            self.missing = self.missing.saturating_sub(1);
        }
    }
}

fn walk_arcs(successors: &[Int], wanted: usize, freed: &mut Freed, best: &impl Bounds, rng: &mut Rng) {
    let mut neighbours = vec![Vec::new(); successors.len()];
    for (node, &x) in successors.iter().enumerate() {
        if let Some(next) = usize::try_from(best.lb(x)).ok().filter(|&next| next < successors.len()) {
            neighbours[node].push(next);
            neighbours[next].push(node);
        }
    }
    let mut queue: std::collections::VecDeque<usize> =
        (0..rng.usize(1..=3)).map(|_| rng.usize(..successors.len())).collect();
    let mut remaining = wanted;
    while let Some(node) = queue.pop_front().filter(|_| remaining > 0 && freed.missing > 0) {
        remaining -= usize::from(!neighbours[node].is_empty());
        freed.add(successors[node].var);
        queue.extend(std::mem::take(&mut neighbours[node]));
    }
}

fn successor_arrays(builder: &Builder) -> Vec<Vec<Int>> {
    let mut arrays = Vec::new();
    for call in builder.problem.calls.iter().filter(|call| crate::model::definitions::is_on_successors(call.predicate))
    {
        let Some(k) = call.predicate.signature.iter().position(|&argument| argument == Type::IntVars) else { continue };
        let as_int = |value: &crate::model::Value| match value.kind() {
            Kind::Var(var) => builder.existing_int(var),
            _ => Some(Int::constant(value.term().1)),
        };
        let xs: Vec<Int> = builder.problem.model.args(call).array(k).iter().filter_map(as_int).collect();
        if let Some(first) = xs.iter().map(|&x| builder.lb(x)).min() {
            arrays.push(xs.into_iter().map(|x| x + -first).collect());
        }
    }
    arrays
}
