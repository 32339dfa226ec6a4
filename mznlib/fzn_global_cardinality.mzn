% Models may rely on what the standard file includes.
include "count.mzn";

include "native/matching.mzn";

predicate fzn_global_cardinality(array[int] of var int: xs, array[int] of int: cover, array[int] of var int: count) =
  forall(c in count)(c in 0..length(xs)) /\ fzn_bosquet_global_cardinality(xs, cover, count);
