include "native/extensional_standard.mzn";

predicate fzn_table_int_reif(array [int] of var int: xs, array [int, int] of int: tuples, var bool: b) =
  b = if length(xs) = 0 then card(index_set_1of2(tuples)) > 0
  else bosquet_listed(array1d(xs), array1d(tuples))
  endif;

% The standard library has no file for this one. An absent value matches anything.
predicate fzn_table_int_opt_reif(array [int] of var opt int: xs, array [int, int] of opt int: tuples, var bool: b) =
  b = exists (row in index_set_1of2(tuples)) (
    forall (k in index_set(xs) where occurs(tuples[row, k])) (absent(xs[k]) \/ deopt(xs[k]) = deopt(tuples[row, k]))
  );
