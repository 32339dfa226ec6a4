include "native/extensional_standard.mzn";

predicate fzn_regular_nfa(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of set of int: d,
  int: q0,
  set of int: F
) =
  let { array [int, int] of set of int: moves = array2d(1..Q, 1..S, array1d(d)) } in
  bosquet_bounded_by(array1d(xs), [S]) /\
  fzn_bosquet_automaton(
    array1d(xs),
    [q | q in 1..Q, s in 1..S, next in moves[q, s]],
    [{s} | q in 1..Q, s in 1..S, next in moves[q, s]],
    [next | q in 1..Q, s in 1..S, next in moves[q, s]],
    q0, F
  );
