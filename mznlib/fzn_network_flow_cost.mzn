include "native/flow_standard.mzn";

predicate fzn_network_flow_cost(
  array [int, 1..2] of int: arcs,
  array [int] of int: balance,
  array [int] of int: weight,
  array [int] of var int: flow,
  var int: total_cost
) =
  bosquet_ships(
    bosquet_arc_ends(arcs, 1, balance), bosquet_arc_ends(arcs, 2, balance),
    array1d(balance), array1d(weight), array1d(flow), total_cost
  );
