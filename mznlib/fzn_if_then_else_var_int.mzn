% As a look-up, the result is bounded by its branches before any condition is decided.
predicate fzn_if_then_else_var_int(array[int] of var bool: c, array[int] of var int: x, var int: y) =
  let { array[int] of var bool: conditions = array1d(c); array[int] of var int: branches = array1d(x) } in
  if length(c) = 2 then
    array_var_int_element(2 - conditions[1], branches, y)
  else
    let { var 1..length(c): taken } in
    forall(k in 1..length(c) - 1)(
      (conditions[k] -> taken <= k) /\ (taken = k -> conditions[k]))
    /\ array_var_int_element(taken, branches, y)
  endif;
