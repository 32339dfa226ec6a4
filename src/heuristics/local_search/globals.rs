//! The global constraints that local search knows.

use std::collections::BTreeMap;

use super::orientation::has_total;
use super::translation::Translation;
use crate::algorithms::annealing::{Signal, Test};
use crate::model::definitions::{Arithmetic, Builtin, Extensional, Matching, Ordering, Relation, Scheduling};
use crate::model::{Args, Constraint, IntSet, Kind, Predicate, Value};

/// A larger table takes too long to read at each move.
const MOST_CELLS: usize = 4096;

pub fn is_known(constraint: &Constraint, args: &Args) -> bool {
    match constraint.predicate {
        Predicate::LinearBuiltin(_) | Predicate::Logic(_) | Predicate::Scheduling(_) => true,
        Predicate::Arithmetic(function) => !matches!(function, Arithmetic::FloatReading | Arithmetic::FloatSystem),
        Predicate::SetBuiltin(_) => {
            constraint.predicate.builtin == Some(Builtin::SetMember) && matches!(args.values[1].kind(), Kind::Set(_))
        }
        Predicate::Extensional(Extensional::Table) => args.len(1) <= MOST_CELLS,
        Predicate::Ordering(Ordering::ValuePrecedeChain) => IntSet::from_iter(args.ints(0)).len() == args.len(0) as u64,
        Predicate::Matching(Matching::Inverse) => args.len(0) == args.len(2),
        Predicate::Extensional(Extensional::Regular | Extensional::CostAutomaton)
        | Predicate::Ordering(Ordering::LexLess | Ordering::LexLesseq)
        | Predicate::Matching(
            Matching::AllDifferent
            | Matching::AllDifferentExcept
            | Matching::BinLoad
            | Matching::NetworkFlow
            | Matching::GlobalCardinality
            | Matching::GlobalCardinalityLowUp,
        ) => true,
        _ => false,
    }
}

impl Translation<'_> {
    pub fn global(&mut self, predicate: Predicate, args: &Args) -> Option<()> {
        match predicate {
            _ if has_total(predicate) => {
                let total = self.total(predicate, args);
                self.require(total, self.signal(*args.values.last()?), Relation::Eq);
            }
            Predicate::Matching(Matching::AllDifferent) => self.distinct(args.array(0), &IntSet::EMPTY)?,
            Predicate::Matching(Matching::AllDifferentExcept) => self.distinct(args.array(0), args.set(1))?,
            Predicate::Matching(Matching::Inverse) => self.inverse(args)?,
            Predicate::Matching(_) => self.cardinality(args)?,
            Predicate::Extensional(Extensional::Table) => self.draft.table(self.array(args, 0), args.ints(1)),
            Predicate::Extensional(_) => {
                let (least, symbols, table, accepting) = (args.int(1), args.int(2), args.ints(3), args.set(5).clone());
                let next = move |state: i64, symbol: i64| {
                    let column = Some(symbol.wrapping_sub(least)).filter(|column| (0..symbols).contains(column))?;
                    Some(table[((state - 1) * symbols + column) as usize]).filter(|&next| next != 0)
                };
                self.draft.automaton(self.array(args, 0), args.int(4), next, move |state| accepting.contains(state));
            }
            Predicate::Ordering(Ordering::ValuePrecedeChain) => {
                self.draft.precedence(args.ints(0), self.array(args, 1))
            }
            Predicate::Ordering(order) => {
                self.draft.lexicographic(self.array(args, 0), self.array(args, 1), order == Ordering::LexLess)
            }
            Predicate::Scheduling(Scheduling::Cumulative) => {
                self.draft.cumulative(self.tasks(args, 4), self.signal(args.values[4]))
            }
            Predicate::Scheduling(Scheduling::Disjunctive) => {
                self.draft.cumulative(self.tasks(args, 3), Signal::constant(1))
            }
            Predicate::Scheduling(Scheduling::Diffn) => {
                let rectangles = self.tasks(args, 4);
                self.has_room(4 * rectangles.len().pow(2))?;
                for (k, &a) in rectangles.iter().enumerate() {
                    rectangles[..k].iter().for_each(|&b| self.draft.apart(a, b));
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn has_room(&self, inputs: usize) -> Option<()> {
        (self.draft.size.saturating_add(inputs) <= self.most_inputs).then_some(())
    }

    /// The first `arrays` arguments side by side, filled up with ones.
    fn tasks(&self, args: &Args, arrays: usize) -> Vec<[Signal; 4]> {
        let cell = |array: usize, k: usize| if array < arrays { args.array(array)[k] } else { Value::int(1) };
        (0..args.len(0)).map(|k| [0, 1, 2, 3].map(|array| self.signal(cell(array, k)))).collect()
    }

    /// For each value of `values`: the positions of those of `xs` that may take it, and whether they do.
    fn takers(&self, xs: &[Value], values: &IntSet) -> Option<BTreeMap<i64, Vec<(i64, Signal)>>> {
        let domain = |x: Value| self.model.domains[x.term().0.index()].mapped(1, x.term().1).intersection(values);
        self.has_room(xs.iter().fold(0, |size: usize, &x| size.saturating_add(domain(x).len() as usize)))?;
        let mut takers: BTreeMap<i64, Vec<_>> = BTreeMap::new();
        for (&x, position) in xs.iter().zip(0..) {
            domain(x)
                .iter()
                .for_each(|value| takers.entry(value).or_default().push((position, self.signal(x).is(value))));
        }
        Some(takers)
    }

    fn distinct(&mut self, xs: &[Value], except: &IntSet) -> Option<()> {
        for takers in self.takers(xs, &except.complement())?.into_values() {
            let count = self.draft.sum(takers.into_iter().map(|taker| taker.1), Test::None);
            self.draft.confine(count, 0, 1);
        }
        self.add_group(xs, except.is_empty());
        Some(())
    }

    fn cardinality(&mut self, args: &Args) -> Option<()> {
        let takers = self.takers(args.array(0), &args.ints(1).into_iter().collect())?;
        let limits = self.array(args, 2).into_iter().zip(self.array(args, args.values.len() - 1));
        for (value, (low, high)) in args.ints(1).into_iter().zip(limits) {
            let count = self.draft.sum(takers.get(&value).into_iter().flatten().map(|taker| taker.1), Test::None);
            self.require(low, count, Relation::Le);
            self.require(count, high, Relation::Le);
        }
        if args.values.len() == 3 {
            let total = self.draft.sum(self.array(args, 2), Test::None);
            self.draft.confine(total, 0, args.len(0) as i64);
        }
        Some(())
    }

    /// One array is known. Each element of the other is the sum of the indices that lead to it.
    fn inverse(&mut self, args: &Args) -> Option<()> {
        let is_known = |k: usize| args.array(k).iter().all(|x| self.signals[x.term().0.index()].is_some());
        let (forth, back) = if is_known(0) { (0, 2) } else { (2, 0) };
        let (xs, first) = (args.array(forth), args.int(back + 1));
        xs.iter().for_each(|&x| self.draft.confine(self.signal(x), first, first + xs.len() as i64 - 1));
        self.distinct(xs, &IntSet::EMPTY)?;
        let takers = self.takers(xs, &IntSet::ALL)?;
        for (&y, value) in args.array(back).iter().zip(first..) {
            let indices = takers.get(&value).into_iter().flatten();
            let index = self.draft.sum(indices.map(|&(k, takes)| takes.affine(k + args.int(forth + 1), 0)), Test::None);
            match self.signals[y.term().0.index()] {
                Some(_) => self.require(index, self.signal(y), Relation::Eq),
                None => self.set(y.term().0, index),
            }
        }
        Some(())
    }
}
