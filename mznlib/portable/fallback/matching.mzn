% Matching and flow, decomposed.
predicate fzn_bosquet_all_different_cost(array[int] of var int: x, array[int] of int: cost, int: first,
    var int: total) =
  bosquet_is_all_different_cost(x, cost, first, total);
predicate fzn_bosquet_global_cardinality_cost(array[int] of var int: x, array[int] of int: cover,
    array[int] of int: low, array[int] of int: high, array[int] of int: cost, int: first, var int: total) =
  bosquet_is_global_cardinality_cost(x, cover, low, high, cost, first, total);
predicate fzn_bosquet_all_different_sum(array[int] of var int: x, array[int] of int: weight, var int: total) =
  bosquet_is_all_different_sum(x, weight, total);
predicate fzn_bosquet_soft_all_different_pairs(array[int] of var int: x, var int: cost) =
  bosquet_is_soft_all_different_pairs(x, cost);
predicate fzn_bosquet_global_sequence(array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
    array[int] of int: high, int: q, int: qmin, int: qmax) =
  bosquet_is_global_sequence(x, cover, low, high, q, qmin, qmax);
predicate fzn_bosquet_all_min_dist(int: gap, array[int] of var int: x) =
  bosquet_is_all_min_dist(gap, x);
predicate fzn_bosquet_inequality_sum(array[int] of var int: x, array[int] of int: from, array[int] of int: to,
    array[int] of int: slack, var int: total) =
  bosquet_is_inequality_sum(x, from, to, slack, total);
