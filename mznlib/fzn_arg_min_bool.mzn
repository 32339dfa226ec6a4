include "native/ordering_standard.mzn";

predicate fzn_minimum_arg_bool(array [int] of var bool: xs, var int: idx) =
  length(xs) > 0 /\ idx in index_set(xs) /\
  fzn_bosquet_arg_min([bool2int(x) | x in xs], idx + 1 - min(index_set(xs)));
