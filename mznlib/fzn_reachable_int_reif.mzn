include "native/edges_standard.mzn";

predicate fzn_reachable_reif(int: N, int: E, array[int] of int: from, array[int] of int: to, var int: root,
                             array[int] of var bool: ns, array[int] of var bool: es, var bool: b) =
  fzn_bosquet_reachable_reif(bosquet_ends("reachable", from, ns), bosquet_ends("reachable", to, ns), ns, es, root,
    b);
