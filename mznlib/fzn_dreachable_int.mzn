include "native/edges_standard.mzn";
include "subgraph.mzn"; % as in the standard file, which models rely on

predicate fzn_dreachable(int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
                         array[int] of var bool: ns, array[int] of var bool: es) =
  fzn_bosquet_dreachable(bosquet_ends("dreachable", from, ns), bosquet_ends("dreachable", to, ns), ns, es, root)
  /\ bosquet_bound_node(root, ns);
