% What the matching and flow globals mean. Each holds in any context.
include "all_different.mzn";
include "global_cardinality.mzn";

predicate bosquet_counts_within(array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
    array[int] of int: high) =
  if length(x) > 0 then global_cardinality(x, cover, low, high)
  else forall(k in index_set(cover))(low[k] <= 0 /\ 0 <= high[k]) endif;

predicate bosquet_costs_add_up(array[int] of var int: x, array[int] of int: cost, int: first, var int: total) =
  if length(cost) = 0 then length(x) = 0 /\ total = 0
  else
    let { int: width = length(cost) div length(x);
          set of int: columns = first..first + width - 1 } in
    sum(i in index_set(x))(array1d(columns, [cost[(i - 1) * width + k] | k in 1..width])[x[i]]) = total
  endif;

predicate bosquet_is_all_different_cost(array[int] of var int: x, array[int] of int: cost, int: first,
    var int: total) =
  bosquet_costs_add_up(x, cost, first, total) /\ all_different(x);

predicate bosquet_is_global_cardinality_cost(array[int] of var int: x, array[int] of int: cover,
    array[int] of int: low, array[int] of int: high, array[int] of int: cost, int: first, var int: total) =
  bosquet_costs_add_up(x, cost, first, total) /\ bosquet_counts_within(x, cover, low, high);

predicate bosquet_is_all_different_sum(array[int] of var int: x, array[int] of int: weight, var int: total) =
  sum(k in 1..length(x))(x[k] * weight[k]) = total /\ all_different(x);

predicate bosquet_is_soft_all_different_pairs(array[int] of var int: x, var int: cost) =
  count(later in 2..length(x), earlier in 1..later - 1)(x[earlier] = x[later]) = cost;

predicate bosquet_is_global_sequence(array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
    array[int] of int: high, int: q, int: qmin, int: qmax) =
  let { set of int: covered = {value | value in cover} } in
  bosquet_counts_within(x, cover, low, high)
  /\ forall(before in 0..length(x) - q)(sum(k in 1..q)(x[before + k] in covered) in qmin..qmax);

predicate bosquet_is_all_min_dist(int: gap, array[int] of var int: x) =
  forall(i in 2..length(x), j in 1..i - 1 where gap > 0)(x[i] - x[j] >= gap \/ x[j] - x[i] >= gap);

predicate bosquet_is_inequality_sum(array[int] of var int: x, array[int] of int: from, array[int] of int: to,
    array[int] of int: slack, var int: total) =
  forall(k in 1..length(slack))(x[to[k]] <= x[from[k]] + slack[k]) /\ sum(x) = total;

predicate fzn_bosquet_all_different_cost_reif(array[int] of var int: x, array[int] of int: cost, int: first,
    var int: total, var bool: b) =
  b <-> bosquet_is_all_different_cost(x, cost, first, total);
predicate fzn_bosquet_global_cardinality_cost_reif(array[int] of var int: x, array[int] of int: cover,
    array[int] of int: low, array[int] of int: high, array[int] of int: cost, int: first, var int: total,
    var bool: b) =
  b <-> bosquet_is_global_cardinality_cost(x, cover, low, high, cost, first, total);
predicate fzn_bosquet_all_different_sum_reif(array[int] of var int: x, array[int] of int: weight, var int: total,
    var bool: b) =
  b <-> bosquet_is_all_different_sum(x, weight, total);
predicate fzn_bosquet_soft_all_different_pairs_reif(array[int] of var int: x, var int: cost, var bool: b) =
  b <-> bosquet_is_soft_all_different_pairs(x, cost);
predicate fzn_bosquet_global_sequence_reif(array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
    array[int] of int: high, int: q, int: qmin, int: qmax, var bool: b) =
  b <-> bosquet_is_global_sequence(x, cover, low, high, q, qmin, qmax);
predicate fzn_bosquet_all_min_dist_reif(int: gap, array[int] of var int: x, var bool: b) =
  b <-> bosquet_is_all_min_dist(gap, x);
predicate fzn_bosquet_inequality_sum_reif(array[int] of var int: x, array[int] of int: from, array[int] of int: to,
    array[int] of int: slack, var int: total, var bool: b) =
  b <-> bosquet_is_inequality_sum(x, from, to, slack, total);
