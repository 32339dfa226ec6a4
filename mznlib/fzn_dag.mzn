include "native/edges_standard.mzn";

predicate fzn_dag(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                  array[int] of var bool: es) =
  fzn_bosquet_dag(bosquet_ends("dag", from, ns), bosquet_ends("dag", to, ns), array1d(ns), array1d(es));
