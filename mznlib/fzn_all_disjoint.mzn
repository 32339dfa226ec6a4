% Models may rely on what the standard file includes.
include "fzn_disjoint.mzn";

include "native/matching.mzn";

predicate fzn_all_disjoint(array[int] of var set of int: xs) = fzn_bosquet_all_disjoint(xs, [card(x) | x in xs]);
