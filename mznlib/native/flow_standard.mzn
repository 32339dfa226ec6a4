% What the files of MiniZinc's network flows share. Flows without bounds are left to the equations, from which the solver
% can derive some. Arrays count from 1, and so do the nodes.
include "native/matching.mzn";

predicate bosquet_ships(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of int: supply,
  array [int] of int: cost,
  array [int] of var int: flow,
  var int: total
) =
  if forall (x in flow) (has_bounds(x)) /\ forall (node in from ++ to) (node in index_set(supply)) then
    total >= sum (a in index_set(flow)) (min(cost[a] * lb(flow[a]), cost[a] * ub(flow[a]))) /\
    total <= sum (a in index_set(flow)) (max(cost[a] * lb(flow[a]), cost[a] * ub(flow[a]))) /\
    fzn_bosquet_network_flow(from, to, supply, cost, flow, total)
  else
    total = sum (a in index_set(flow)) (cost[a] * flow[a]) /\
    forall (node in index_set(supply)) (
      supply[node] = sum (a in index_set(flow) where from[a] = node) (flow[a])
        - sum (a in index_set(flow) where to[a] = node) (flow[a])
    )
  endif;

function array [int] of int: bosquet_arc_ends(array [int, int] of int: arcs, int: end, array [int] of int: balance) =
  let { int: first = if length(balance) = 0 then 1 else min(index_set(balance)) endif } in
  [arcs[a, end] - first + 1 | a in index_set_1of2(arcs)];
