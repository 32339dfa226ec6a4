include "native/edges_standard.mzn";

predicate fzn_dpath(int: N, int: E, array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
                    array[int] of var bool: ns, array[int] of var bool: es) =
  fzn_bosquet_dpath(bosquet_ends("dpath", from, ns), bosquet_ends("dpath", to, ns), ns, es, source, sink);
