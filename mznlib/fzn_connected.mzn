include "native/edges_standard.mzn";
include "reachable.mzn"; % as in the standard file, which models rely on

predicate fzn_connected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                        array[int] of var bool: es) =
  fzn_bosquet_connected(bosquet_ends("connected", from, ns), bosquet_ends("connected", to, ns), array1d(ns),
    array1d(es));
