include "native/covering.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: xs) = fzn_bosquet_nvalue(n, xs);
