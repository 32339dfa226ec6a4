include "native/extensional_standard.mzn";

predicate fzn_regular_nfa_reif(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of set of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  let { array [int, int] of set of int: moves = array2d(1..Q, S, array1d(d)) } in
  bosquet_accepts(
    array1d(xs), 1..Q,
    [q | q in 1..Q, s in S, next in moves[q, s]],
    [{s} | q in 1..Q, s in S, next in moves[q, s]],
    [next | q in 1..Q, s in S, next in moves[q, s]],
    q0, F, b
  );
