% As in the standard plain form, only the first set may be empty, and then only if the universe reaches zero.
predicate fzn_seq_precede_chain_set_reif(array [int] of var set of int: xs, var bool: b) =
  let { array [int] of var set of int: word = array1d(xs) } in
  if length(word) = 0 then b
  else
    let { set of int: universe = ub_array(word);
          array [int] of var int: top = [max([0] ++ [value * (value in x) | value in ub(x)]) | x in word] } in
    b = (top[1] <= 1 /\ top[1] in min(universe)..max(universe)
         /\ forall (k in 2..length(word)) (card(word[k]) > 0 /\ top[k] <= max(top[1..k - 1]) + 1))
  endif;
