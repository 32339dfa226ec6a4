include "native/ordering_standard.mzn";

predicate fzn_minimum_arg_int(array [int] of var int: xs, var int: idx) =
  length(xs) > 0 /\ idx in index_set(xs) /\
  fzn_bosquet_arg_min(array1d(xs), idx + 1 - min(index_set(xs)));
