include "native/edges_standard.mzn";

predicate fzn_dconnected_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                              array[int] of var bool: es, var bool: b) =
  b <-> bosquet_is_dconnected(bosquet_ends("dconnected", from, ns), bosquet_ends("dconnected", to, ns), array1d(ns),
    array1d(es));
