include "native/edges_standard.mzn";

predicate fzn_steiner_reif(int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
                           array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound,
                           var bool: b) =
  fzn_bosquet_steiner_reif(bosquet_ends("steiner", from, ns), bosquet_ends("steiner", to, ns), ns, es, w,
    weight_bound, b);
