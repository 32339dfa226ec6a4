include "native/edges_standard.mzn";
include "tree.mzn"; % as in the standard file, which models rely on
include "subgraph.mzn"; % as in the standard file, which models rely on

predicate fzn_path(int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
                   array[int] of var bool: ns, array[int] of var bool: es) =
  fzn_bosquet_upath(bosquet_ends("path", from, ns), bosquet_ends("path", to, ns), ns, es, source, sink)
  /\ bosquet_bound_node(source, ns) /\ bosquet_bound_node(sink, ns);
