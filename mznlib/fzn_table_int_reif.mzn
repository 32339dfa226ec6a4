include "native/everyday.mzn";

predicate fzn_table_int_reif(array [int] of var int: xs, array [int, int] of int: tuples, var bool: b) =
  b = if length(xs) = 0 then card(index_set_1of2(tuples)) > 0
  else bosquet_listed(array1d(xs), array1d(tuples))
  endif;
