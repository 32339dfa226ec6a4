//! Follows the model's search annotation.

use fastrand::Rng;

use crate::engine::{Atom, Bounds, Engine, Int, TrailedInt};
use crate::lowering::Builder;
use crate::model::{Branching, Choice, Selection};

/// Rules that look inside a domain get a Boolean for each value, up to this many values.
const LARGEST_ENCODED: u64 = 5_000;

enum Items {
    Ints(Vec<Int>, Choice),
    /// The members of each set, by ascending element.
    Sets(Vec<Vec<Int>>, Choice),
    Priority(Vec<Int>, Vec<Vec<Step>>),
}

struct Step {
    items: Items,
    selection: Selection,
    /// The items' indices. Finished ones are swapped to the front, except in input order.
    order: Vec<u32>,
    /// The items before this position of `order` are finished.
    first_open: TrailedInt,
    /// One more than the item being worked on, for a set or a priority branch.
    current: TrailedInt,
}

pub struct Annotation {
    steps: Vec<Step>,
    first_open: TrailedInt,
    weights: Weights,
}

/// By variable number; empty unless some selection needs them.
#[derive(Default)]
struct Weights {
    degrees: Vec<u32>,
    conflicts: Vec<f32>,
}

impl Annotation {
    pub fn new(builder: &mut Builder) -> Annotation {
        let mut needs_weights = false;
        let steps = lower(builder, &builder.problem.model.goal.branchings, &mut needs_weights);
        let degrees = if needs_weights { builder.degrees() } else { Vec::new() };
        let weights = Weights { conflicts: vec![0.0; degrees.len()], degrees };
        Annotation { steps, first_open: builder.new_trailed_int(0), weights }
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// The variables that the annotation branches on, in order, each with its value choice.
    pub fn vars(&self) -> Vec<(Int, Choice)> {
        self.steps.iter().flat_map(Step::vars).collect()
    }

    /// The variables of each search in the sequence.
    pub fn stages(&self) -> impl Iterator<Item = Vec<Int>> {
        self.steps.iter().map(|step| step.vars().into_iter().map(|(x, _)| x).collect())
    }

    /// Call it once, at a root fixpoint.
    pub fn prepare(&self, engine: &mut Engine) {
        for step in self.steps.iter().filter(|step| uses_size(step.selection)) {
            if let Items::Ints(xs, _) | Items::Priority(xs, _) = &step.items {
                xs.iter().for_each(|x| engine.track_size(x.var));
            }
        }
    }

    /// Counts the clause just learnt against its variables, for `dom_w_deg` and `impact`.
    pub fn note_conflict(&mut self, engine: &Engine) {
        if !self.weights.conflicts.is_empty() {
            for atom in engine.last_clause() {
                let var = engine.values().meaning(atom.var).map_or(atom.var, |(var, _)| var);
                if let Some(weight) = self.weights.conflicts.get_mut(var.number()) {
                    *weight += 1.0;
                }
            }
        }
    }

    /// The next decision, or `None` once the annotation's variables are fixed.
    pub fn decision(&mut self, engine: &mut Engine, rng: &mut Rng) -> Option<Atom> {
        let first = engine.domains().get(self.first_open) as usize;
        let found =
            (first..self.steps.len()).find_map(|k| Some((k, self.steps[k].decision(engine, &self.weights, rng)?)));
        engine.put(self.first_open, found.map_or(self.steps.len(), |(k, _)| k) as i64);
        found.map(|(_, atom)| atom)
    }
}

fn uses_size(selection: Selection) -> bool {
    matches!(
        selection,
        Selection::FirstFail | Selection::AntiFirstFail | Selection::MostConstrained | Selection::DomWDeg
    )
}

fn lower(builder: &mut Builder, branchings: &[Branching], needs_weights: &mut bool) -> Vec<Step> {
    let mut steps = Vec::new();
    for branching in branchings {
        let (items, selection) = match *branching {
            Branching::Ints { ref vars, selection, choice } => {
                let mut xs: Vec<Int> = vars.iter().map(|&var| builder.int_of(var)).collect();
                xs.retain(|&x| !builder.is_fixed(x));
                let on_bounds = matches!(
                    choice,
                    Choice::Min
                        | Choice::Max
                        | Choice::ExcludeMin
                        | Choice::ExcludeMax
                        | Choice::Split
                        | Choice::ReverseSplit
                        | Choice::SplitRandom
                );
                let sees_gaps = uses_size(selection) || selection == Selection::MaxRegret;
                for &x in &xs {
                    if builder.size(x) <= LARGEST_ENCODED
                        && (!on_bounds || (sees_gaps && !builder.domain(x).is_range()))
                    {
                        builder.ensure_encoded(x);
                    }
                }
                (Items::Ints(xs, choice), selection)
            }
            Branching::Sets { ref vars, selection, choice } => {
                let model = builder.problem.model;
                let mut sets = vec![Vec::new(); vars.len()];
                for (members, &set) in sets.iter_mut().zip(vars) {
                    model.visit_vars(set, &mut |member| members.push(builder.int_of(member.into())));
                }
                let elements = vars.iter().map(|&set| model.constant_set(set).iter());
                // A member is stored as `element + [element in set]`, so that its offset orders it.
                let sets = sets.into_iter().zip(elements).map(|(members, elements)| {
                    members.into_iter().zip(elements).map(|(x, element)| x + element).collect()
                });
                (Items::Sets(sets.collect(), choice), selection)
            }
            Branching::Priority { ref keys, ref branches, selection } => {
                let keys = keys.iter().map(|&key| builder.int_of(key)).collect();
                (
                    Items::Priority(
                        keys,
                        branches.iter().map(|branch| lower(builder, branch, needs_weights)).collect(),
                    ),
                    selection,
                )
            }
        };
        *needs_weights |= matches!(
            selection,
            Selection::Occurrence | Selection::MostConstrained | Selection::DomWDeg | Selection::Impact
        );
        let len = match &items {
            Items::Ints(xs, _) | Items::Priority(xs, _) => xs.len(),
            Items::Sets(sets, _) => sets.len(),
        };
        steps.push(Step {
            items,
            selection,
            order: (0..len as u32).collect(),
            first_open: builder.new_trailed_int(0),
            current: builder.new_trailed_int(0),
        });
    }
    steps
}

impl Step {
    fn vars(&self) -> Vec<(Int, Choice)> {
        match &self.items {
            Items::Ints(xs, choice) => xs.iter().map(|&x| (x, *choice)).collect(),
            Items::Sets(sets, choice) => sets.iter().flatten().map(|&x| (x, *choice)).collect(),
            Items::Priority(_, branches) => branches.iter().flatten().flat_map(Step::vars).collect(),
        }
    }

    #[inline]
    fn is_open(&self, engine: &Engine, k: usize) -> bool {
        match &self.items {
            Items::Ints(xs, _) => !engine.is_fixed(xs[k]),
            Items::Sets(sets, _) => sets[k].iter().any(|&member| !engine.is_fixed(member)),
            Items::Priority(_, branches) => branches[k].iter().any(|step| step.first_open_item(engine).is_some()),
        }
    }

    fn first_open_item(&self, engine: &Engine) -> Option<usize> {
        (engine.domains().get(self.first_open) as usize..self.order.len())
            .find(|&at| self.is_open(engine, self.order[at] as usize))
    }

    fn select(&mut self, engine: &mut Engine, weights: &Weights, rng: &mut Rng) -> Option<usize> {
        let mut first = self.first_open_item(engine).unwrap_or(self.order.len());
        let mut best = (first < self.order.len()).then_some(((i64::MAX, 0), first));
        if self.selection != Selection::InputOrder {
            engine.charge(self.order.len() - first);
            let unsorted = first..self.order.len();
            for at in unsorted {
                let k = self.order[at] as usize;
                let score = match &self.items {
                    Items::Ints(xs, _) if self.selection != Selection::Random && !engine.is_fixed(xs[k]) => {
                        score(engine, weights, self.selection, xs[k])
                    }
                    _ if !self.is_open(engine, k) => {
                        self.order.swap(first, at);
                        first += 1;
                        continue;
                    }
                    _ if self.selection == Selection::Random => (rng.i64(..i64::MAX), 0),
                    Items::Ints(xs, _) | Items::Priority(xs, _) => score(engine, weights, self.selection, xs[k]),
                    Items::Sets(sets, _) => score_set(engine, weights, self.selection, &sets[k]),
                };
                best = best.min(Some((score, k)));
            }
        }
        engine.put(self.first_open, first as i64);
        best.map(|(_, k)| k)
    }

    fn decision(&mut self, engine: &mut Engine, weights: &Weights, rng: &mut Rng) -> Option<Atom> {
        let resumed = usize::try_from(engine.domains().get(self.current) - 1).ok().filter(|&k| self.is_open(engine, k));
        let k = resumed.or_else(|| self.select(engine, weights, rng))?;
        match &mut self.items {
            Items::Ints(xs, choice) => Some(choose(engine, xs[k], *choice, rng)),
            Items::Sets(sets, choice) => Some(choose_member(engine, &sets[k], *choice, rng)),
            Items::Priority(_, branches) => {
                engine.put(self.current, k as i64 + 1);
                branches[k].iter_mut().find_map(|step| step.decision(engine, weights, rng))
            }
        }
    }
}

/// The item with the least score is selected, and the first of equals.
#[inline(always)]
fn score(engine: &Engine, weights: &Weights, selection: Selection, x: Int) -> (i64, i64) {
    let size = || engine.values().size(engine.domains(), x);
    let degree = || i64::from(weights.degrees[x.var.number()]);
    let conflicts = || f64::from(weights.conflicts[x.var.number()]);
    // Non-negative floats are ordered as their bits are.
    let primary = match selection {
        Selection::InputOrder | Selection::Random => 0,
        Selection::FirstFail => size(),
        Selection::AntiFirstFail => -size(),
        Selection::Smallest => engine.lb(x),
        Selection::Largest => -engine.ub(x),
        Selection::SmallestLargest => engine.ub(x),
        Selection::LargestSmallest => -engine.lb(x),
        Selection::Occurrence => -degree(),
        Selection::MostConstrained => return (size(), -degree()),
        Selection::MaxRegret => {
            engine.values().remaining(engine.domains(), x).nth(1).map_or(0, |second| engine.lb(x) - second)
        }
        Selection::DomWDeg => (size() as f64 / (1.0 + degree() as f64 + conflicts())).to_bits() as i64,
        Selection::Impact => -(conflicts().to_bits() as i64),
    };
    (primary, 0)
}

fn score_set(engine: &Engine, weights: &Weights, selection: Selection, members: &[Int]) -> (i64, i64) {
    let scores = members
        .iter()
        .filter(|&&member| !engine.is_fixed(member))
        .map(|&member| score(engine, weights, selection, member));
    match selection {
        Selection::FirstFail | Selection::AntiFirstFail | Selection::MostConstrained | Selection::Occurrence => {
            scores.fold((0, 0), |total, score| (total.0 + score.0, total.1 + score.1))
        }
        _ => scores.min().unwrap_or_default(),
    }
}

fn choose_member(engine: &Engine, members: &[Int], choice: Choice, rng: &mut Rng) -> Atom {
    let open: Vec<Int> = members.iter().copied().filter(|&member| !engine.is_fixed(member)).collect();
    let member = open[match choice {
        Choice::Max | Choice::ExcludeMax | Choice::ReverseSplit => open.len() - 1,
        Choice::Middle | Choice::Median | Choice::ExcludeMedian => (open.len() - 1) / 2,
        Choice::Random | Choice::SplitRandom | Choice::ExcludeRandom => rng.usize(..open.len()),
        Choice::Min | Choice::ExcludeMin | Choice::Split | Choice::Interval => 0,
    }];
    let excludes =
        matches!(choice, Choice::ExcludeMin | Choice::ExcludeMax | Choice::ExcludeMedian | Choice::ExcludeRandom);
    if excludes { member.at_most(engine.lb(member)) } else { member.at_least(engine.ub(member)) }
}

/// An open atom that makes, or moves towards, the choice on an unfixed variable.
pub fn choose(engine: &Engine, x: Int, choice: Choice, rng: &mut Rng) -> Atom {
    let (lb, ub) = (engine.lb(x), engine.ub(x));
    let middle = lb + (ub - lb) / 2;
    let size = || engine.values().size(engine.domains(), x);
    let values = || engine.values().remaining(engine.domains(), x);
    let nth = |n: i64| if size() as u64 > LARGEST_ENCODED { lb + n } else { values().nth(n as usize).unwrap_or(ub) };
    // Without a Boolean for the value, this decision makes it a bound.
    let taking = |value: i64| {
        engine.values().flag(x, value).filter(|&flag| engine.is_open(flag)).unwrap_or(if value == ub {
            x.at_least(ub)
        } else {
            x.at_most(value)
        })
    };
    match choice {
        Choice::Min => x.at_most(lb),
        Choice::Max => x.at_least(ub),
        Choice::ExcludeMin => x.at_least(lb + 1),
        Choice::ExcludeMax => x.at_most(ub - 1),
        Choice::Split => x.at_most(middle),
        Choice::ReverseSplit => x.at_least(middle + 1),
        Choice::SplitRandom if rng.bool() => x.at_most(middle),
        Choice::SplitRandom => x.at_least(middle + 1),
        Choice::Median => taking(nth((size() - 1) / 2)),
        Choice::ExcludeMedian => !taking(nth((size() - 1) / 2)),
        Choice::Random => taking(nth(rng.i64(0..size()))),
        Choice::ExcludeRandom => !taking(nth(rng.i64(0..size()))),
        Choice::Middle | Choice::Interval if size() as u64 > LARGEST_ENCODED => x.at_most(middle),
        Choice::Middle => taking(values().min_by_key(|&value| (2 * value - lb - ub).abs()).unwrap_or(lb)),
        Choice::Interval => {
            let first_gap = values().zip(lb..).find(|(value, unbroken)| value != unbroken);
            x.at_most(first_gap.map_or(middle, |(_, missing)| missing - 1))
        }
    }
}
