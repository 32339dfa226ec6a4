include "native/edges_standard.mzn";

predicate fzn_subgraph_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                            array[int] of var bool: es, var bool: b) =
  fzn_bosquet_subgraph_reif(bosquet_ends("subgraph", from, ns), bosquet_ends("subgraph", to, ns), array1d(ns),
    array1d(es), b);
