//! The globals whose last argument adds something up.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::translation::Translation;
use crate::algorithms::annealing::{Signal, Test};
use crate::model::definitions::{Matching, flow_equations};
use crate::model::{Args, Predicate, Value};

impl Translation<'_> {
    /// What the last argument must be. All else that the global asks is posted.
    pub fn total(&mut self, predicate: Predicate, args: &Args) -> Signal {
        match predicate {
            Predicate::Matching(Matching::BinLoad) => {
                let items = self.array(args, 0).into_iter().zip(args.ints(1));
                self.draft.sum(items.map(|(bin, weight)| bin.is(args.int(2)).affine(weight, 0)), Test::None)
            }
            Predicate::Matching(_) => {
                let equations = flow_equations(args);
                for terms in &equations[..args.len(2)] {
                    let imbalance = self.weighted(terms);
                    self.draft.confine(imbalance, 0, 0);
                }
                self.weighted(&equations[args.len(2)][1..])
            }
            _ => self.path_cost(args),
        }
    }

    fn weighted(&mut self, terms: &[(i64, Value)]) -> Signal {
        let terms: Vec<Signal> = terms.iter().map(|&(weight, x)| self.signal(x).affine(weight, 0)).collect();
        self.draft.sum(terms, Test::None)
    }

    /// A symbol that has no arc is passed over.
    fn path_cost(&mut self, args: &Args) -> Signal {
        let mut arcs: BTreeMap<i64, Vec<_>> = BTreeMap::new();
        let ends = args.ints(3).into_iter().zip(args.ints(4));
        for ((source, symbols), end) in args.ints(1).into_iter().zip(args.sets(2)).zip(ends) {
            arcs.entry(source).or_default().push((symbols.clone(), end));
        }
        let step = Rc::new(move |state: i64, symbol: i64| {
            Some(arcs.get(&state)?.iter().find(|arc| arc.0.contains(symbol))?.1)
        });
        let (next, first, accepting, word) = (step.clone(), args.int(5), args.set(6).clone(), self.array(args, 0));
        self.draft.automaton(
            word.clone(),
            first,
            move |state, symbol| Some(next(state, symbol)?.0),
            move |state| accepting.contains(state),
        );
        let cost = move |values: &[i64], work: &mut usize| {
            *work += 16 * word.len();
            let advance = |(state, total): (i64, i64), symbol: &Signal| {
                step(state, symbol.read(values)).map_or((state, total), |(next, cost)| (next, total.wrapping_add(cost)))
            };
            word.iter().fold((first, 0), advance).1
        };
        self.draft.formula(self.array(args, 0), Box::new(cost))
    }
}
