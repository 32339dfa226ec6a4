% Models may rely on what the standard file includes.
include "all_different.mzn";

include "native/successors.mzn";

predicate fzn_circuit(array[int] of var int: x) =
  if length(x) = 0 then true else fzn_bosquet_circuit(array1d(x), min(index_set(x))) endif;
