include "fzn_nvalue.mzn";

% The number of values always exists, so it is counted natively and only the comparison is reified.
predicate fzn_nvalue_reif(var int: n, array[int] of var int: xs, var bool: b) =
  let { var 0..length(xs): distinct } in fzn_bosquet_nvalue(distinct, xs) /\ (b <-> n = distinct);
