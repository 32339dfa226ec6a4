predicate fzn_bosquet_nvalue(var int: n, array[int] of var int: xs);

predicate fzn_nvalue(var int: n, array[int] of var int: xs) = fzn_bosquet_nvalue(n, xs);
