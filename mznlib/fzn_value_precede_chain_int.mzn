% Models may rely on what the standard file includes.
include "seq_precede_chain.mzn";

include "native/everyday.mzn";

predicate fzn_value_precede_chain_int(array [int] of int: order, array [int] of var int: xs) =
  fzn_bosquet_value_precede_chain(array1d(order), array1d(xs));
