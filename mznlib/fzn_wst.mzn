include "native/edges_standard.mzn";
include "tree.mzn"; % as in the standard file, which models rely on

predicate fzn_wst(int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
                  array[int] of var bool: es, var int: weight_bound) =
  let { array[int] of var bool: ns = [true | v in 1..N] } in
  fzn_bosquet_steiner(bosquet_ends("weighted_spanning_tree", from, ns),
    bosquet_ends("weighted_spanning_tree", to, ns), ns, es, w, weight_bound)
  /\ bosquet_bound_weight(weight_bound, w);
