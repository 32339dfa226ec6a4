% Globals that rest on matchings and flows. A cost matrix has a row for each index of x, and a column for
% each value that x may take.
include "matching_decompositions.mzn";
include "nvalue.mzn";

/** The values of x are distinct, and the entries cost[i, x[i]] add up to total. */
predicate all_different_cost(array[int] of var $$Value: x, array[int, int] of int: cost, var int: total) =
  let { array[int] of int: cells = bosquet_cost_cells("all_different_cost", x, cost) } in
  bosquet_cost_range(x, cost, total)
  /\ fzn_bosquet_all_different_cost(array1d(x), cells, bosquet_first_column(cost), total);

/** From low[k] to high[k] elements of x equal cover[k], and the entries cost[i, x[i]] add up to total. */
predicate global_cardinality_cost(array[int] of var $$Value: x, array[int] of $$Cover: cover,
                                  array[int] of int: low, array[int] of int: high,
                                  array[int, int] of int: cost, var int: total) =
  assert(index_set(low) = index_set(cover) /\ index_set(high) = index_set(cover),
    "global_cardinality_cost: cover, low and high must have the same index set",
  let { array[int] of int: cells = bosquet_cost_cells("global_cardinality_cost", x, cost) } in
  bosquet_cost_range(x, cost, total)
  /\ fzn_bosquet_global_cardinality_cost(array1d(x), array1d(cover), array1d(low), array1d(high), cells,
                                         bosquet_first_column(cost), total));

/** The values of x are distinct, and the products weight[i] * x[i] add up to total. */
predicate all_different_sum(array[int] of var $$Value: x, array[int] of int: weight, var int: total) =
  bosquet_all_different_sum(x, weight, total);

predicate bosquet_all_different_sum(array[int] of var int: x, array[int] of int: weight, var int: total) =
  assert(index_set(x) subset index_set(weight), "all_different_sum: weight must have an entry for each index of x",
  let { array[int] of int: weights = [weight[i] | i in index_set(x)] } in
  bosquet_sum_range(array1d(x), weights, total) /\ fzn_bosquet_all_different_sum(array1d(x), weights, total));

/** Changing cost elements of x, and no fewer, would make them all distinct. */
predicate soft_all_different_var(array[int] of var $$Value: x, var int: cost) =
  cost + bosquet_distinct_values(array1d(x)) = length(x);

/** Exactly cost pairs of elements of x are equal. */
predicate soft_all_different_pairs(array[int] of var $$Value: x, var int: cost) =
  cost in 0..length(x) * (length(x) - 1) div 2 /\ fzn_bosquet_soft_all_different_pairs(array1d(x), cost);

/** From low[k] to high[k] elements of x equal cover[k]. Among any q elements in a row, from qmin to qmax
  are in cover. */
predicate global_sequence(array[int] of var $$Value: x, array[int] of $$Cover: cover, array[int] of int: low,
                          array[int] of int: high, int: q, int: qmin, int: qmax) =
  assert(index_set(low) = index_set(cover) /\ index_set(high) = index_set(cover),
    "global_sequence: cover, low and high must have the same index set",
  assert(q >= 0, "global_sequence: the window length q must not be negative, but is \(q)",
  fzn_bosquet_global_sequence(array1d(x), array1d(cover), array1d(low), array1d(high), q, qmin, qmax)));

/** No two elements of x differ by less than gap. */
predicate all_min_dist(int: gap, array[int] of var $$Value: x) = fzn_bosquet_all_min_dist(gap, array1d(x));

/** The elements of x add up to total, and each x[to[k]] exceeds x[from[k]] by at most slack[k]. */
predicate inequality_sum(array[int] of var $$Value: x, array[int] of $$From: from, array[int] of $$To: to,
                         array[int] of int: slack, var int: total) =
  bosquet_inequality_sum(x, from, to, slack, total);

predicate bosquet_inequality_sum(array[int] of var int: x, array[int] of int: from, array[int] of int: to,
                                 array[int] of int: slack, var int: total) =
  assert(index_set(from) = index_set(slack) /\ index_set(to) = index_set(slack),
    "inequality_sum: from, to and slack must have the same index set",
  assert(forall(k in index_set(slack))({from[k], to[k]} subset index_set(x)),
    "inequality_sum: from and to must hold indices of x, which are \(index_set(x))",
  let { int: shift = if length(x) = 0 then 0 else 1 - min(index_set(x)) endif } in
  bosquet_sum_range(array1d(x), [1 | i in index_set(x)], total)
  /\ fzn_bosquet_inequality_sum(array1d(x), [i + shift | i in from], [i + shift | i in to], array1d(slack), total)));

function var int: bosquet_distinct_values(array[int] of var int: x) :: promise_total =
  if length(x) = 0 then 0 else let { var 1..length(x): values; constraint nvalue(values, x) } in values endif;

function array[int] of int: bosquet_cost_cells(string: name, array[int] of var int: x, array[int, int] of int: cost) =
  if length(cost) = 0 then []
  else
    assert(index_set(x) subset index_set_1of2(cost), name ++ ": cost must have a row for each index of x",
      [cost[i, value] | i in index_set(x), value in index_set_2of2(cost)])
  endif;

function int: bosquet_first_column(array[int, int] of int: cost) =
  if length(cost) = 0 then 1 else min(index_set_2of2(cost)) endif;

% These two are implied. They give bounds to a total that was declared without any.
predicate bosquet_cost_range(array[int] of var int: x, array[int, int] of int: cost, var int: total) =
  if has_bounds(total) \/ length(cost) = 0 then true
  else total in sum(i in index_set(x))(min(row(cost, i)))..sum(i in index_set(x))(max(row(cost, i))) endif;

predicate bosquet_sum_range(array[int] of var int: x, array[int] of int: weight, var int: total) =
  if has_bounds(total) \/ exists(element in x)(not has_bounds(element)) then true
  else
    total in sum(k in index_set(x))(min(weight[k] * lb(x[k]), weight[k] * ub(x[k])))
          .. sum(k in index_set(x))(max(weight[k] * lb(x[k]), weight[k] * ub(x[k])))
  endif;
