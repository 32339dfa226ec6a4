include "native/extensional_standard.mzn";

predicate fzn_mdd_nondet(
  array [int] of var int: xs,
  int: N,
  array [int] of int: level,
  int: E,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to
) =
  bosquet_bounded_by(array1d(xs), [end | l in label where card(l) > 0, end in [min(l), max(l)]]) /\
  fzn_bosquet_automaton(array1d(xs), from, label, to, 1, {0});
