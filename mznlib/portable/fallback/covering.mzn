% Set cover and the counting of values, for a solver without them.
predicate fzn_bosquet_set_cover(set of int: universe, array[int] of set of int: sets, array[int] of int: cost,
                                array[int] of var bool: chosen, var int: total) =
  bosquet_set_cover_holds(universe, sets, cost, chosen, total);
predicate fzn_bosquet_at_most_nvalue(var int: n, array[int] of var int: x) = bosquet_distinct_count(x) <= n;
predicate fzn_bosquet_at_least_nvalue(var int: n, array[int] of var int: x) = bosquet_distinct_count(x) >= n;
