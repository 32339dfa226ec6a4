include "native/edges_standard.mzn";
include "path.mzn"; % as in the standard file, which models rely on

predicate fzn_bounded_dpath(array[int] of int: from, array[int] of int: to, array[int] of int: w, var int: source,
                            var int: sink, array[int] of var bool: ns, array[int] of var bool: es,
                            var int: weight_bound) =
  fzn_bosquet_bounded_dpath(bosquet_ends("bounded_dpath", from, ns), bosquet_ends("bounded_dpath", to, ns),
    array1d(ns), array1d(es), source - bosquet_node_shift(ns), sink - bosquet_node_shift(ns), array1d(w),
    weight_bound)
  /\ bosquet_bound_node(source, ns) /\ bosquet_bound_node(sink, ns) /\ bosquet_bound_weight(weight_bound, w);
