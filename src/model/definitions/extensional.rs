//! Tables and automata.

use std::collections::{BTreeMap, BTreeSet};

use super::definition::{holds, predicates};
use crate::model::{Args, IntSet, Solved};

predicates! {
    /// Constraints that list what they allow.
    Extensional:

    /// The variables, the tuples one after another.
    Table = fzn_bosquet_table(xs: IntVars, cells: Ints) => holds(is_listed).validated(has_whole_tuples);
    /// The word, the least symbol, the number of symbols, the next states row by row (0 rejects), the
    /// first state, the accepting states.
    Regular = fzn_bosquet_regular(word: IntVars, least_symbol: Int, symbols: Int, next: Ints, first: Int,
        accepting: Set) => holds(is_accepted_by_table).validated(has_whole_transitions);
    Automaton = fzn_bosquet_automaton(word: IntVars, source: Ints, symbols: Sets, target: Ints, first: Int,
        accepting: Set) => holds(is_accepted_by_arcs).validated(|args| args.same_length(&[1, 2, 3]));
    /// No two arcs from one state share a symbol.
    CostAutomaton = fzn_bosquet_cost_automaton(word: IntVars, source: Ints, symbols: Sets, target: Ints, cost: Ints,
        first: Int, accepting: Set, total: IntVar) => holds(is_accepted_at_cost).validated(is_deterministic);
}

fn is_listed(solved: &Solved) -> bool {
    let tuple = solved.ints(0);
    (0..solved.each(1).len() as i64)
        .step_by(tuple.len())
        .any(|first| tuple.iter().zip(first..).all(|(&value, cell)| solved.at(1, cell) == Some(value)))
}

fn has_whole_tuples(args: &Args) -> Result<(), String> {
    let (arity, cells) = (args.len(0), args.len(1));
    if arity > 0 && cells % arity == 0 { Ok(()) } else { Err(format!("{cells} values do not make tuples of {arity}")) }
}

fn is_accepted_by_table(solved: &Solved) -> bool {
    let (least, symbols) = (solved.int(1), solved.int(2));
    let last = solved.each(0).try_fold(solved.int(4), |state, symbol| {
        let column = Some(symbol - least).filter(|column| (0..symbols).contains(column))?;
        solved.at(3, (state - 1) * symbols + column).filter(|&next| next != 0)
    });
    last.is_some_and(|state| solved.set(5).contains(state))
}

fn has_whole_transitions(args: &Args) -> Result<(), String> {
    let (symbols, cells, first) = (args.int(2), args.len(3) as i64, args.int(4));
    if symbols <= 0 || cells % symbols != 0 {
        return Err(format!("{cells} transitions do not make rows of {symbols}"));
    } else if !(1..=cells / symbols).contains(&first) {
        return Err(format!("the first state {first} is outside 1..{}", cells / symbols));
    }
    args.all_within(3, 0, cells / symbols)
}

fn is_accepted_by_arcs(solved: &Solved) -> bool {
    let mut leaving: BTreeMap<i64, Vec<_>> = BTreeMap::new();
    for (source, arc) in solved.each(1).zip(solved.sets(2).into_iter().zip(solved.each(3))) {
        leaving.entry(source).or_default().push(arc);
    }
    let reached = solved.each(0).fold(BTreeSet::from([solved.int(4)]), |states, symbol| {
        let arcs = states.iter().filter_map(|state| leaving.get(state)).flatten();
        arcs.filter(|arc| arc.0.contains(symbol)).map(|arc| arc.1).collect()
    });
    let accepting = solved.set(5);
    reached.into_iter().any(|state| accepting.contains(state))
}

fn is_accepted_at_cost(solved: &Solved) -> bool {
    let mut leaving: BTreeMap<i64, Vec<_>> = BTreeMap::new();
    for (source, arc) in solved.each(1).zip(solved.sets(2).into_iter().zip(solved.each(3).zip(solved.each(4)))) {
        leaving.entry(source).or_default().push(arc);
    }
    let end = solved.each(0).try_fold((solved.int(5), 0), |(state, total), symbol| {
        let &(_, (target, cost)) = leaving.get(&state)?.iter().find(|arc| arc.0.contains(symbol))?;
        Some((target, total + i128::from(cost)))
    });
    end.is_some_and(|(state, total)| solved.set(6).contains(state) && total == solved.int(7).into())
}

fn is_deterministic(args: &Args) -> Result<(), String> {
    args.same_length(&[1, 2, 3, 4])?;
    let mut seen: BTreeMap<i64, IntSet> = BTreeMap::new();
    for (source, symbols) in args.ints(1).into_iter().zip(args.sets(2)) {
        let earlier = seen.entry(source).or_insert(IntSet::EMPTY);
        if let Some(symbol) = earlier.intersection(symbols).iter().next() {
            return Err(format!("two arcs from state {source} take the symbol {symbol}"));
        }
        *earlier = IntSet::from_ranges(earlier.ranges().chain(symbols.ranges()));
    }
    Ok(())
}
