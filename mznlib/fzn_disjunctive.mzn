include "native/scheduling_standard.mzn";

predicate fzn_disjunctive(array [int] of var int: start, array [int] of var int: duration) =
  fzn_bosquet_disjunctive(array1d(start), array1d(duration), [true | s in start], 0);
