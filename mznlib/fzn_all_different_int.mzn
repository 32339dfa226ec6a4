include "native/matching.mzn";

predicate fzn_all_different_int(array[int] of var int: xs) = fzn_bosquet_all_different(xs);
