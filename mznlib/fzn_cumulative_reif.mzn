% Over a long horizon, the standard form charges a task of no duration for its demand.
include "native/scheduling_standard.mzn";

predicate fzn_cumulative_reif(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var int: resource,
  var int: capacity,
  var bool: bb
) =
  bb = bosquet_fits(array1d(start), array1d(duration), [true | s in start], array1d(resource), capacity);
