include "native/edges_standard.mzn";

predicate fzn_dag_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                       array[int] of var bool: es, var bool: b) =
  fzn_bosquet_dag_reif(bosquet_ends("dag", from, ns), bosquet_ends("dag", to, ns), array1d(ns), array1d(es), b);
