include "native/edges_standard.mzn";
include "tree.mzn"; % as in the standard file, which models rely on

predicate fzn_steiner(int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
                      array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound) =
  fzn_bosquet_steiner(bosquet_ends("steiner", from, ns), bosquet_ends("steiner", to, ns), ns, es, w, weight_bound)
  /\ bosquet_bound_weight(weight_bound, w);
