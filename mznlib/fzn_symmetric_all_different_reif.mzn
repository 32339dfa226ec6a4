% Models may rely on what the standard file includes.
include "all_different.mzn";

% The standard library's version accepts values that are no index of the array, which the constraint does not.
predicate fzn_symmetric_all_different_reif(array[int] of var int: xs, var bool: b) =
  b <-> forall(i in index_set(xs))(exists(j in index_set(xs))(xs[i] = j /\ xs[j] = i));
