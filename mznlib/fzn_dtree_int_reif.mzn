include "native/edges_standard.mzn";

predicate fzn_dtree_reif(int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
                         array[int] of var bool: ns, array[int] of var bool: es, var bool: b) =
  fzn_bosquet_dtree_reif(bosquet_ends("dtree", from, ns), bosquet_ends("dtree", to, ns), ns, es, root, b);
