include "native/edges_standard.mzn";

predicate fzn_subgraph_reif(int: N, int: E, array[int] of int: from, array[int] of int: to,
                            array[int] of var bool: ns, array[int] of var bool: es, var bool: b) =
  fzn_bosquet_subgraph_reif(bosquet_ends("subgraph", from, ns), bosquet_ends("subgraph", to, ns), ns, es, b);
