include "native/everyday.mzn";

predicate fzn_regular_set_reif(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  var bool: b
) =
  bosquet_accepts(array1d(xs), 1..Q, [q | q in 1..Q, s in S], [{s} | q in 1..Q, s in S], array1d(d), q0, F, b);
