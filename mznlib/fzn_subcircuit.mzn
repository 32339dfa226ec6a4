% Models may rely on what the standard file includes.
include "alldifferent.mzn";

include "native/successors.mzn";

predicate fzn_subcircuit(array[int] of var int: x) =
  if length(x) = 0 then true else fzn_bosquet_subcircuit(array1d(x), min(index_set(x))) endif;
