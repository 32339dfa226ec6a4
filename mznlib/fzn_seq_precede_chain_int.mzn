% A running maximum that starts from 0. The standard form fails when every value is negative.
predicate fzn_seq_precede_chain_int(array [int] of var int: xs) =
  let {
    array [int] of var int: word = array1d(xs);
    array [0..length(xs)] of var 0..length(xs): highest;
  } in
  highest[0] = 0 /\
  forall (k in index_set(word)) (highest[k] = max(highest[k - 1], word[k]) /\ highest[k] <= highest[k - 1] + 1);
