% Models may rely on what the standard file includes.
include "seq_precede_chain.mzn";

include "native/ordering_standard.mzn";

% The native form takes room for each value at each place. A long run of consecutive values needs only a
% running maximum.
predicate fzn_value_precede_chain_int(array [int] of int: order, array [int] of var int: xs) =
  let { array [int] of int: chain = array1d(order); int: count = length(chain) } in
  if count * length(xs) > 100000 /\ count > 10 /\ forall (k in 1..count) (chain[k] = chain[1] + k - 1) then
    seq_precede_chain([
      if has_bounds(x) /\ ub(x) <= chain[count] then x - chain[1] + 1 else (x - chain[1] + 1) * (x <= chain[count]) endif
    | x in xs])
  else fzn_bosquet_value_precede_chain(chain, array1d(xs))
  endif;
