% Models may rely on what the standard file includes.
include "subgraph.mzn";
include "tree.mzn";

include "native/edges_standard.mzn";

predicate fzn_path_reif(int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source,
                        var int: sink, array[int] of var bool: ns, array[int] of var bool: es, var bool: b) =
  fzn_bosquet_upath_reif(bosquet_ends("path", from, ns), bosquet_ends("path", to, ns), ns, es, source, sink, b);
