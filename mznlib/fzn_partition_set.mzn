% Models may rely on what the standard file includes.
include "all_disjoint.mzn";

include "native/matching.mzn";

predicate fzn_partition_set(array[int] of var set of int: xs, set of int: universe) =
  fzn_bosquet_partition_set(xs, [card(x) | x in xs], universe);
