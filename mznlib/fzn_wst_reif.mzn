include "native/edges_standard.mzn";

predicate fzn_wst_reif(int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
                       array[int] of var bool: es, var int: weight_bound, var bool: b) =
  let { array[int] of var bool: ns = [true | v in 1..N] } in
  fzn_bosquet_steiner_reif(bosquet_ends("weighted_spanning_tree", from, ns),
    bosquet_ends("weighted_spanning_tree", to, ns), ns, es, w, weight_bound, b);
