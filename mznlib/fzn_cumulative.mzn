include "native/scheduling_standard.mzn";

predicate fzn_cumulative(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity
) =
  fzn_bosquet_cumulative(array1d(start), array1d(duration), [true | s in start], array1d(resource), capacity);
