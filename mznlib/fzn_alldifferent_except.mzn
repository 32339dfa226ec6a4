% Models may rely on what the standard file includes.
include "global_cardinality_low_up.mzn";

include "native/matching.mzn";

predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except) =
  fzn_bosquet_all_different_except(xs, except);
