include "native/edges_standard.mzn";

predicate fzn_reachable_reif(array[int] of int: from, array[int] of int: to, var int: root,
                             array[int] of var bool: ns, array[int] of var bool: es, var bool: b) =
  fzn_bosquet_reachable_reif(bosquet_ends("reachable", from, ns), bosquet_ends("reachable", to, ns), array1d(ns),
    array1d(es), root - bosquet_node_shift(ns), b);
