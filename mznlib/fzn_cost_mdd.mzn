include "native/extensional_standard.mzn";

predicate fzn_cost_mdd(
  array [int] of var int: xs,
  int: N,
  array [int] of int: level,
  int: E,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: cost,
  array [int] of int: to,
  var int: total_cost
) =
  bosquet_costs(array1d(xs), from, label, to, cost, 1, {0}, total_cost);
