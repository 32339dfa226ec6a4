% Set cover and the counting of values.
include "nvalue.mzn";

% Each picks one lower bound for set_cover, nvalue or at_most_nvalue. Without any, the solver schedules them all.
annotation cover_intervals;
annotation cover_turan;
annotation cover_min_degree;
annotation cover_2sc;
annotation cover_lagrangian;
annotation cover_lp;
annotation cover_shaving;

% Every element of universe is in a chosen set, and total is the cost of the chosen sets.
predicate set_cover(set of $$Element: universe, array[int] of set of $$Member: sets, array[int] of int: cost,
                    array[int] of var bool: chosen, var int: total) =
  assert(index_set(cost) = index_set(sets) /\ index_set(chosen) = index_set(sets),
         "set_cover: sets, cost and chosen must have the same index set, but have \(index_set(sets)), " ++
         "\(index_set(cost)) and \(index_set(chosen))",
         fzn_bosquet_set_cover(universe, array1d(sets), array1d(cost), array1d(chosen), total));

% The same, where chosen holds the indices of the chosen sets.
predicate set_cover(set of $$Element: universe, array[int] of set of $$Member: sets, array[int] of int: cost,
                    var set of $$Index: chosen, var int: total) =
  assert(index_set(cost) = index_set(sets),
         "set_cover: sets and cost must have the same index set, but have \(index_set(sets)) and \(index_set(cost))",
         forall(stray in ub(chosen) diff index_set(sets))(not (stray in chosen)) /\
         fzn_bosquet_set_cover(universe, array1d(sets), array1d(cost), [k in chosen | k in index_set(sets)], total));

% x takes no more than n distinct values.
predicate at_most_nvalue(var int: n, array[int] of var $$Value: x) = fzn_bosquet_at_most_nvalue(n, array1d(x));

% x takes no fewer than n distinct values.
predicate at_least_nvalue(var int: n, array[int] of var $$Value: x) = fzn_bosquet_at_least_nvalue(n, array1d(x));

predicate bosquet_set_cover_holds(set of int: universe, array[int] of set of int: sets, array[int] of int: cost,
                                  array[int] of var bool: chosen, var int: total) =
  sum([bool2int(chosen[k]) * cost[k] | k in index_set(cost)]) = total /\
  forall([exists([chosen[k] | k in index_set(sets) where element in sets[k]]) | element in universe]);

% A total function, so the native nvalue counts even under a negation.
function var int: bosquet_distinct_count(array[int] of var int: x) :: promise_total =
  if length(x) = 0 then 0
  elseif forall(v in x)(has_bounds(v)) then let { var 1..length(x): distinct; constraint nvalue(distinct, x) } in distinct
  else sum(k in index_set(x))(forall(earlier in index_set(x) where earlier < k)(x[earlier] != x[k]))
  endif;

predicate fzn_bosquet_set_cover_reif(set of int: universe, array[int] of set of int: sets, array[int] of int: cost,
                                     array[int] of var bool: chosen, var int: total, var bool: holds) =
  holds <-> bosquet_set_cover_holds(universe, sets, cost, chosen, total);
predicate fzn_bosquet_at_most_nvalue_reif(var int: n, array[int] of var int: x, var bool: holds) =
  holds <-> bosquet_distinct_count(x) <= n;
predicate fzn_bosquet_at_least_nvalue_reif(var int: n, array[int] of var int: x, var bool: holds) =
  holds <-> bosquet_distinct_count(x) >= n;
