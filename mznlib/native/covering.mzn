% Generated from src/model/definitions/covering.rs.
predicate fzn_bosquet_set_cover(set of int: universe, array[int] of set of int: sets, array[int] of int: cost,
    array[int] of var bool: chosen, var int: total);
predicate fzn_bosquet_nvalue(var int: n, array[int] of var int: xs);
predicate fzn_bosquet_at_most_nvalue(var int: n, array[int] of var int: x);
predicate fzn_bosquet_at_least_nvalue(var int: n, array[int] of var int: x);
