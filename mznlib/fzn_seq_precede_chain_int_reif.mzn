predicate fzn_seq_precede_chain_int_reif(array [int] of var int: xs, var bool: b) =
  let { array [int] of var int: word = array1d(xs) } in
  b = forall (k in index_set(word)) (word[k] <= 1 \/ exists (earlier in 1..k - 1) (word[k] <= word[earlier] + 1));
