include "native/ordering_standard.mzn";

% A look-up keeps the result a function of its arguments; implications would make it continuous.
predicate fzn_if_then_else_float(array[int] of var bool: c, array[int] of float: x, var float: y) =
  let { var 1..length(c): taken } in
  fzn_bosquet_arg_max([bool2int(condition) | condition in c], taken) /\ y = array1d(x)[taken];
