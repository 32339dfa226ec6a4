include "native/edges_standard.mzn";
include "tree.mzn"; % as in the standard file, which models rely on
include "subgraph.mzn"; % as in the standard file, which models rely on

predicate fzn_path(array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
                   array[int] of var bool: ns, array[int] of var bool: es) =
  fzn_bosquet_upath(bosquet_ends("path", from, ns), bosquet_ends("path", to, ns), array1d(ns), array1d(es),
    source - bosquet_node_shift(ns), sink - bosquet_node_shift(ns))
  /\ bosquet_bound_node(source, ns) /\ bosquet_bound_node(sink, ns);
