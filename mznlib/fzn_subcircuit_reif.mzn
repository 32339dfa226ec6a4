% Models may rely on what the standard file includes.
include "alldifferent.mzn";

include "portable/globals/successors_walks.mzn";

predicate fzn_subcircuit_reif(array[int] of var int: x, var bool: b) =
  let { array[int] of var int: succ = array1d(x); int: first = bosquet_first_node(index_set(x)) } in
  b <-> (bosquet_is_permutation(succ, first)
         /\ (bosquet_cycle_count(succ, first) <= 1 + sum(i in index_set(x))(bool2int(x[i] = i))));
