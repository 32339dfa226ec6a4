include "native/edges_standard.mzn";
include "reachable.mzn"; % as in the standard file, which models rely on

predicate fzn_dconnected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                         array[int] of var bool: es) =
  let { var 1..max(1, length(ns)): root } in
  fzn_bosquet_dreachable(bosquet_ends("dconnected", from, ns), bosquet_ends("dconnected", to, ns), array1d(ns),
    array1d(es), root);
