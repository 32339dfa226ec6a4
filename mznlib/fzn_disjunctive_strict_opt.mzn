include "native/scheduling_standard.mzn";

predicate fzn_disjunctive_strict_opt(array [int] of var opt int: start, array [int] of var int: duration) =
  fzn_bosquet_disjunctive(bosquet_starts(start), array1d(duration), [occurs(s) | s in start], 1);
