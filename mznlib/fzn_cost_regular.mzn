include "native/extensional_standard.mzn";

predicate fzn_cost_regular(
  array [int] of var int: xs,
  int: Q,
  int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F,
  array [int, int] of int: cost,
  var int: total_cost
) =
  bosquet_costs(
    array1d(xs),
    [q | q in 1..Q, s in 1..S where d[q, s] != 0],
    [{s} | q in 1..Q, s in 1..S where d[q, s] != 0],
    [d[q, s] | q in 1..Q, s in 1..S where d[q, s] != 0],
    [cost[q, s] | q in 1..Q, s in 1..S where d[q, s] != 0],
    q0, F, total_cost
  );
