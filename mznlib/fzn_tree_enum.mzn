include "native/edges_standard.mzn";

predicate fzn_tree(array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns,
                   array[int] of var bool: es) =
  fzn_bosquet_utree(bosquet_ends("tree", from, ns), bosquet_ends("tree", to, ns), array1d(ns), array1d(es),
    root - bosquet_node_shift(ns))
  /\ bosquet_bound_node(root, ns);
