include "native/extensional_standard.mzn";

predicate fzn_mdd_nondet_reif(
  array [int] of var int: xs,
  int: N,
  array [int] of int: level,
  int: E,
  array [int] of int: from,
  array [int] of set of int: label,
  array [int] of int: to,
  var bool: b
) =
  bosquet_follows(array1d(xs), level, from, label, to, b);
