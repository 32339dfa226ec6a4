include "native/edges_standard.mzn";
include "tree.mzn"; % as in the standard file, which models rely on
include "subgraph.mzn"; % as in the standard file, which models rely on

predicate fzn_dpath(int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
                    array[int] of var bool: ns, array[int] of var bool: es) =
  fzn_bosquet_dpath(bosquet_ends("dpath", from, ns), bosquet_ends("dpath", to, ns), ns, es, source, sink)
  /\ bosquet_bound_node(source, ns) /\ bosquet_bound_node(sink, ns);
