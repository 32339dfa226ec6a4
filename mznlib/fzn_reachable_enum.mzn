include "native/edges_standard.mzn";
include "subgraph.mzn"; % as in the standard file, which models rely on

predicate fzn_reachable(array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
                        array[int] of var bool: es) =
  fzn_bosquet_reachable(bosquet_ends("reachable", from, ns), bosquet_ends("reachable", to, ns), array1d(ns),
    array1d(es), root - bosquet_node_shift(ns))
  /\ bosquet_bound_node(root, ns);
