//! The searches of an annotation, and how each selects its next variable.
//!
//! A short search on integers scans them. Every other keeps its items in a tournament, and scores again only
//! those that have changed, so that a decision takes logarithmic time. Both select the same item.

use fastrand::Rng;

use super::changes::{Changes, Item};
use super::choice::{Chooser, choose_member, looks_inside};
use super::floats::FloatSearch;
use super::scores::{Weights, adds_over_sets, uses_size, uses_weights};
use super::tournament::Tournament;
use crate::engine::{Atom, Bounds, Engine, Int, TrailedInt};
use crate::lowering::Builder;
use crate::model::{Branching, Choice, IntSet, Selection};

/// What all steps share.
pub struct Tools {
    pub weights: Weights,
    pub changes: Changes,
    pub chooser: Chooser,
}

impl Tools {
    pub fn new(builder: &mut Builder) -> Tools {
        Tools { weights: Weights::default(), changes: Changes::new(builder), chooser: Chooser::new(builder) }
    }
}

pub struct Sequence {
    pub steps: Vec<Step>,
    /// The steps before this one are finished.
    first_open: TrailedInt,
}

pub struct Step {
    /// What is scored: the integers, the members of all sets in turn, or the keys of the branches.
    xs: Vec<Int>,
    items: Items,
    selection: Selection,
    selector: Selector,
}

enum Items {
    /// The domain that each integer was built with.
    Ints(Vec<IntSet>, Choice),
    /// For each set, where its members start, and which of them are open. They are ordered by element.
    Sets(Vec<(usize, Tournament)>, Choice),
    /// It selects among its own floats.
    Floats(FloatSearch),
    /// The branches, and one more than the index of the one being worked on.
    Priority(Vec<Sequence>, TrailedInt),
}

enum Selector {
    /// The indices before `first_open` are finished. They are swapped there, except in input order.
    Scan { order: Vec<u32>, first_open: TrailedInt },
    /// `list` is that of `xs` in `Changes`.
    Ranked { list: u32, ranking: Tournament },
}

impl Sequence {
    pub fn new(builder: &mut Builder, branchings: &[Branching], tools: &mut Tools) -> Sequence {
        let steps = branchings.iter().map(|branching| Step::new(builder, branching, tools)).collect();
        Sequence { steps, first_open: builder.new_trailed_int(0) }
    }

    pub fn needs_weights(&self) -> bool {
        self.steps.iter().any(|step| uses_weights(step.selection) || step.branches().iter().any(Self::needs_weights))
    }

    pub fn track_sizes(&self, engine: &mut Engine) {
        for step in &self.steps {
            step.xs.iter().filter(|_| uses_size(step.selection)).for_each(|x| engine.track_size(x.var));
            step.branches().iter().for_each(|branch| branch.track_sizes(engine));
        }
    }

    /// Whether a call of `decision` has found nothing left.
    fn is_exhausted(&self, engine: &Engine) -> bool {
        engine.domains().get(self.first_open) as usize == self.steps.len()
    }

    pub fn decision(&mut self, engine: &mut Engine, tools: &mut Tools, rng: &mut Rng) -> Option<Atom> {
        let first = engine.domains().get(self.first_open) as usize;
        let found = (first..self.steps.len()).find_map(|k| Some((k, self.steps[k].decision(engine, tools, rng)?)));
        engine.put(self.first_open, found.map_or(self.steps.len(), |(k, _)| k) as i64);
        found.map(|(_, atom)| atom)
    }
}

impl Step {
    fn new(builder: &mut Builder, branching: &Branching, tools: &mut Tools) -> Step {
        let mut xs: Vec<Int> = Vec::new();
        let (items, len, selection) = match *branching {
            Branching::Ints { ref vars, selection, choice } => {
                xs.extend(vars.iter().map(|&var| builder.int_of(var)));
                xs.retain(|&x| !builder.is_fixed(x));
                let sees_gaps = uses_size(selection) || selection == Selection::MaxRegret;
                for &x in &xs {
                    if builder.size(x) <= builder.parameters().annotation_values
                        && (looks_inside(choice) || (sees_gaps && !builder.domain(x).is_range()))
                    {
                        builder.ensure_encoded(x);
                    }
                }
                (Items::Ints(xs.iter().map(|&x| builder.domain(x)).collect(), choice), xs.len(), selection)
            }
            Branching::Sets { ref vars, selection, choice } => {
                let model = builder.problem.model;
                let mut sets = Vec::new();
                for &set in vars {
                    let (start, mut elements) = (xs.len(), model.constant_set(set).iter());
                    // A member is stored as `element + [element in set]`, so that its offset orders it.
                    model.visit_vars(set, &mut |member| {
                        xs.extend(elements.next().map(|element| builder.int_of(member.into()) + element));
                    });
                    sets.push((start, Tournament::new(xs.len() - start, adds_over_sets(selection))));
                }
                (Items::Sets(sets, choice), vars.len(), selection)
            }
            Branching::Floats { ref vars, precision, selection, choice } => {
                let xs = vars.iter().map(|&var| builder.int_of(var)).collect();
                (Items::Floats(FloatSearch { xs, precision, selection, choice }), 0, Selection::InputOrder)
            }
            Branching::Priority { ref keys, ref branches, selection } => {
                xs.extend(keys.iter().map(|&key| builder.int_of(key)));
                let branches = branches.iter().map(|branch| Sequence::new(builder, branch, tools)).collect();
                (Items::Priority(branches, builder.new_trailed_int(0)), xs.len(), selection)
            }
        };
        let is_cheap = selection == Selection::InputOrder || len <= builder.parameters().annotation_scan;
        let selector = if is_cheap && matches!(items, Items::Ints(..) | Items::Floats(_)) {
            Selector::Scan { order: (0..len as u32).collect(), first_open: builder.new_trailed_int(0) }
        } else {
            Selector::Ranked { list: tools.changes.watch(&xs), ranking: Tournament::new(len, false) }
        };
        Step { xs, items, selection, selector }
    }

    fn branches(&self) -> &[Sequence] {
        if let Items::Priority(branches, _) = &self.items { branches } else { &[] }
    }

    pub fn vars(&self) -> Vec<(Int, Choice)> {
        match self.items {
            Items::Ints(_, choice) | Items::Sets(_, choice) => self.xs.iter().map(|&x| (x, choice)).collect(),
            Items::Floats(_) => Vec::new(),
            Items::Priority(..) => {
                self.branches().iter().flat_map(|branch| &branch.steps).flat_map(Step::vars).collect()
            }
        }
    }

    fn select(&mut self, engine: &mut Engine, tools: &mut Tools, rng: &mut Rng) -> Option<usize> {
        let Step { xs, items, selection, selector } = self;
        let score = |x: Int| tools.weights.score(engine, *selection, x);
        match selector {
            Selector::Scan { order, first_open } => {
                let (mut first, mut best) = (engine.domains().get(*first_open) as usize, None);
                let unsorted = first..order.len();
                for at in unsorted.clone() {
                    let k = order[at] as usize;
                    if engine.is_fixed(xs[k]) {
                        order.swap(first, at);
                        first += 1;
                        continue;
                    }
                    let entry =
                        (if *selection == Selection::Random { (rng.i64(..i64::MAX), 0) } else { score(xs[k]) }, k);
                    best = Some(best.map_or(entry, |best| entry.min(best)));
                    if *selection == Selection::InputOrder {
                        break;
                    }
                }
                engine.charge(if *selection == Selection::InputOrder { 0 } else { unsorted.len() });
                engine.put(*first_open, first as i64);
                best.map(|(_, k)| k)
            }
            Selector::Ranked { list, ranking } => {
                while let Some(k) = tools.changes.pop_stale(*list) {
                    let if_open = (!engine.is_fixed(xs[k])).then(|| score(xs[k]));
                    let changed = match items {
                        Items::Ints(..) | Items::Floats(_) => ranking.set(k, if_open),
                        Items::Sets(sets, _) => {
                            let set = sets.partition_point(|&(start, _)| start <= k) - 1;
                            let (start, members) = &mut sets[set];
                            members.set(k - *start, if_open) + ranking.set(set, members.score())
                        }
                        Items::Priority(branches, _) => {
                            ranking.set(k, (!branches[k].is_exhausted(engine)).then(|| score(xs[k])))
                        }
                    };
                    engine.domains().charge(1 + changed);
                }
                let best = ranking.best()?;
                Some(if *selection == Selection::Random {
                    ranking.nth_open(rng.usize(..ranking.open_count()))
                } else {
                    best
                })
            }
        }
    }

    fn decision(&mut self, engine: &mut Engine, tools: &mut Tools, rng: &mut Rng) -> Option<Atom> {
        loop {
            let resumed = match self.items {
                Items::Floats(_) => Some(0),
                Items::Priority(_, current) => usize::try_from(engine.domains().get(current) - 1).ok(),
                _ => None,
            };
            let k = resumed.or_else(|| self.select(engine, tools, rng))?;
            match &mut self.items {
                Items::Ints(declared, choice) => {
                    return Some(tools.chooser.choose(engine, self.xs[k], &declared[k], *choice, rng));
                }
                Items::Sets(sets, choice) => {
                    return Some(choose_member(engine, &self.xs[sets[k].0..], &sets[k].1, *choice, rng));
                }
                Items::Floats(search) => return search.decision(engine, rng),
                Items::Priority(branches, current) => {
                    let decision = branches[k].decision(engine, tools, rng);
                    engine.put(*current, if decision.is_some() { k as i64 + 1 } else { 0 });
                    match (decision, &self.selector) {
                        (None, &Selector::Ranked { list, .. }) => {
                            tools.changes.touch(engine, Item { list, index: k as u32 })
                        }
                        _ => return decision,
                    }
                }
            }
        }
    }
}
