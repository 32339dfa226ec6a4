% No value above the length of the array can appear.
include "native/everyday.mzn";

predicate fzn_seq_precede_chain_int(array [int] of var int: xs) =
  forall (x in xs) (x <= length(xs)) /\
  fzn_bosquet_value_precede_chain(
    [value | value in 1..max([0] ++ [if has_bounds(x) then min(ub(x), length(xs)) else length(xs) endif | x in xs])],
    array1d(xs)
  );
