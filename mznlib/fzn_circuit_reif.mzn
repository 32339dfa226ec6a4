include "portable/globals/successors_walks.mzn";

predicate fzn_circuit_reif(array[int] of var int: x, var bool: b) =
  let { array[int] of var int: succ = array1d(x); int: first = bosquet_first_node(index_set(x)) } in
  b <-> (bosquet_is_permutation(succ, first)
         /\ (length(x) = 0 \/ (length(x) > 1 /\ bosquet_cycle_count(succ, first) = 1)));
