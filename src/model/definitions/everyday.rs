//! Scheduling, packing, tables, automata and orderings.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::Type::{BoolVars, Int, IntVar, IntVars, Ints, Set, Sets};
use crate::model::{Args, Predicate, Solved};

pub const PREDICATES: &[Predicate] = &[
    // Starts, durations, whether each task is present, demands, the capacity.
    Predicate::new("fzn_bosquet_cumulative", &[IntVars, IntVars, BoolVars, IntVars, IntVar], is_within_capacity)
        .validated(|args| args.same_length(&[0, 1, 2, 3])),
    // Starts, durations, whether each task is present, whether tasks of no duration count.
    Predicate::new("fzn_bosquet_disjunctive", &[IntVars, IntVars, BoolVars, Int], is_one_at_a_time)
        .validated(|args| args.same_length(&[0, 1, 2])),
    // Lefts, bottoms, widths, heights, whether rectangles with a side of zero count.
    Predicate::new("fzn_bosquet_diffn", &[IntVars, IntVars, IntVars, IntVars, Int], has_no_overlap)
        .validated(|args| args.same_length(&[0, 1, 2, 3])),
    // The variables, the tuples one after another.
    Predicate::new("fzn_bosquet_table", &[IntVars, Ints], is_listed).validated(has_whole_tuples),
    // The word, the least symbol, the number of symbols, the next states row by row (0 rejects), the
    // first state, the accepting states.
    Predicate::new("fzn_bosquet_regular", &[IntVars, Int, Int, Ints, Int, Set], is_accepted_by_table)
        .validated(has_whole_transitions),
    // The word; the source, symbols and target of each arc; the first state, the accepting states.
    Predicate::new("fzn_bosquet_automaton", &[IntVars, Ints, Sets, Ints, Int, Set], is_accepted_by_arcs)
        .validated(|args| args.same_length(&[1, 2, 3])),
    Predicate::new("fzn_bosquet_lex_less", &[IntVars, IntVars], |s| s.each(0).lt(s.each(1))),
    Predicate::new("fzn_bosquet_lex_lesseq", &[IntVars, IntVars], |s| s.each(0).le(s.each(1))),
    Predicate::new("fzn_bosquet_value_precede_chain", &[Ints, IntVars], appears_in_order),
    // The array, and the position of its first extreme element, counted from 1.
    Predicate::new("fzn_bosquet_arg_max", &[IntVars, IntVar], |s| is_first_place_of(s, s.each(0).max())),
    Predicate::new("fzn_bosquet_arg_min", &[IntVars, IntVar], |s| is_first_place_of(s, s.each(0).min())),
];

fn is_within_capacity(solved: &Solved) -> bool {
    let (starts, durations, present, demands) = (solved.ints(0), solved.ints(1), solved.bools(2), solved.ints(3));
    let mut changes: BTreeMap<i64, i128> = BTreeMap::new();
    for k in 0..starts.len() {
        let demand = if present[k] { i128::from(demands[k]) } else { 0 };
        *changes.entry(starts[k]).or_default() += demand;
        *changes.entry(starts[k] + durations[k]).or_default() -= demand;
    }
    let mut load = 0;
    durations.iter().chain(&demands).all(|&amount| amount >= 0)
        && changes.values().all(|change| {
            load += change;
            load <= solved.int(4).into()
        })
}

fn is_one_at_a_time(solved: &Solved) -> bool {
    let mut spans: Vec<(i64, i64)> = (solved.each(0).zip(solved.each(1)).zip(solved.bools(2)))
        .filter(|&((_, duration), present)| present && (duration != 0 || solved.int(3) != 0))
        .map(|((start, duration), _)| (start, start + duration))
        .collect();
    spans.sort_unstable();
    solved.each(1).all(|duration| duration >= 0) && spans.windows(2).all(|pair| pair[0].1 <= pair[1].0)
}

fn has_no_overlap(solved: &Solved) -> bool {
    let [xs, ys, widths, heights] = [0, 1, 2, 3].map(|k| solved.ints(k));
    let mut counted: Vec<usize> =
        (0..xs.len()).filter(|&k| solved.int(4) != 0 || (widths[k] != 0 && heights[k] != 0)).collect();
    counted.sort_unstable_by_key(|&k| xs[k]);
    counted.iter().enumerate().all(|(place, &a)| {
        counted[place + 1..]
            .iter()
            .take_while(|&&b| xs[b] < xs[a] + widths[a])
            .all(|&b| xs[b] + widths[b] <= xs[a] || ys[a] + heights[a] <= ys[b] || ys[b] + heights[b] <= ys[a])
    })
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

fn appears_in_order(solved: &Solved) -> bool {
    let mut first_places = BTreeMap::new();
    for (place, value) in solved.each(1).enumerate() {
        first_places.entry(value).or_insert(place);
    }
    solved.ints(0).windows(2).all(|pair| {
        first_places.get(&pair[1]).is_none_or(|later| first_places.get(&pair[0]).is_some_and(|first| first < later))
    })
}

fn is_first_place_of(solved: &Solved, value: Option<i64>) -> bool {
    solved.each(0).position(|other| Some(other) == value).is_some_and(|place| place as i64 + 1 == solved.int(1))
}
