include "native/extensional_standard.mzn";

predicate fzn_table_int(array [int] of var int: xs, array [int, int] of int: tuples) =
  if length(xs) = 0 then card(index_set_1of2(tuples)) > 0
  % The common case hands the tuples over once, as each copy of a large table takes MiniZinc long.
  elseif forall (x in xs) (has_bounds(x)) then fzn_bosquet_table(array1d(xs), array1d(tuples))
  else bosquet_bounded_by(array1d(xs), array1d(tuples)) /\ fzn_bosquet_table(array1d(xs), array1d(tuples))
  endif;
