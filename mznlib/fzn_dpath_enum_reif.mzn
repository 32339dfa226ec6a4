include "native/edges_standard.mzn";

predicate fzn_dpath_reif(array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
                         array[int] of var bool: ns, array[int] of var bool: es, var bool: b) =
  fzn_bosquet_dpath_reif(bosquet_ends("dpath", from, ns), bosquet_ends("dpath", to, ns), array1d(ns), array1d(es),
    source - bosquet_node_shift(ns), sink - bosquet_node_shift(ns), b);
