include "native/scheduling_standard.mzn";

predicate fzn_diffn_nonstrict(
  array [int] of var int: x,
  array [int] of var int: y,
  array [int] of var int: dx,
  array [int] of var int: dy
) =
  fzn_bosquet_diffn(array1d(x), array1d(y), array1d(dx), array1d(dy), 0);
