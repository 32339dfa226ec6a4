include "native/edges_standard.mzn";
include "tree.mzn"; % as in the standard file, which models rely on

predicate fzn_dsteiner(int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
                       var int: root, array[int] of var bool: ns, array[int] of var bool: es,
                       var int: weight_bound) =
  fzn_bosquet_dsteiner(bosquet_ends("dsteiner", from, ns), bosquet_ends("dsteiner", to, ns), ns, es, root, w,
    weight_bound)
  /\ bosquet_bound_node(root, ns) /\ bosquet_bound_weight(weight_bound, w);
