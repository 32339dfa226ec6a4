include "native/edges_standard.mzn";

predicate fzn_tree(int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
                   array[int] of var bool: ns, array[int] of var bool: es) =
  fzn_bosquet_utree(bosquet_ends("tree", from, ns), bosquet_ends("tree", to, ns), ns, es, root);
