% Models may rely on what the standard file includes.
include "path.mzn";

include "native/edges_standard.mzn";

predicate fzn_bounded_dpath_reif(array[int] of int: from, array[int] of int: to, array[int] of int: w,
                                 var int: source, var int: sink, array[int] of var bool: ns,
                                 array[int] of var bool: es, var int: weight_bound, var bool: b) =
  fzn_bosquet_bounded_dpath_reif(bosquet_ends("bounded_dpath", from, ns), bosquet_ends("bounded_dpath", to, ns),
    array1d(ns), array1d(es), source - bosquet_node_shift(ns), sink - bosquet_node_shift(ns), array1d(w),
    weight_bound, b);
