% Models may rely on what the standard file includes.
include "all_different.mzn";
include "inverse.mzn";

include "native/matching.mzn";

predicate fzn_symmetric_all_different(array[int] of var int: xs) =
  if length(xs) = 0 then true
  else forall(x in xs)(x in index_set(xs)) /\ fzn_bosquet_symmetric_all_different(xs, min(index_set(xs))) endif;
