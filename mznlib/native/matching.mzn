% Generated from src/model/definitions/matching.rs.
predicate fzn_bosquet_all_different(array[int] of var int: x);
predicate fzn_bosquet_all_different_except(array[int] of var int: x, set of int: except);
predicate fzn_bosquet_inverse(array[int] of var int: f, int: first_f, array[int] of var int: g, int: first_g);
predicate fzn_bosquet_global_cardinality(array[int] of var int: x, array[int] of int: cover,
    array[int] of var int: count);
predicate fzn_bosquet_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover,
    array[int] of int: low, array[int] of int: high);
predicate fzn_bosquet_bin_load(array[int] of var int: bin, array[int] of int: weight, int: value, var int: load);
predicate fzn_bosquet_network_flow(array[int] of int: from, array[int] of int: to, array[int] of int: supply,
    array[int] of int: cost, array[int] of var int: flow, var int: total);
predicate fzn_bosquet_all_disjoint(array[int] of var set of int: sets, array[int] of var int: cardinality);
predicate fzn_bosquet_partition_set(array[int] of var set of int: sets, array[int] of var int: cardinality,
    set of int: universe);
predicate fzn_bosquet_symmetric_all_different(array[int] of var int: x, int: first);
predicate fzn_bosquet_all_different_cost(array[int] of var int: x, array[int] of int: cost, int: first, var int: total);
predicate fzn_bosquet_global_cardinality_cost(array[int] of var int: x, array[int] of int: cover,
    array[int] of int: low, array[int] of int: high, array[int] of int: cost, int: first, var int: total);
predicate fzn_bosquet_all_different_sum(array[int] of var int: x, array[int] of int: weight, var int: total);
predicate fzn_bosquet_soft_all_different_pairs(array[int] of var int: x, var int: cost);
predicate fzn_bosquet_global_sequence(array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
    array[int] of int: high, int: q, int: qmin, int: qmax);
predicate fzn_bosquet_all_min_dist(int: gap, array[int] of var int: x);
predicate fzn_bosquet_inequality_sum(array[int] of var int: x, array[int] of int: from, array[int] of int: to,
    array[int] of int: slack, var int: total);
