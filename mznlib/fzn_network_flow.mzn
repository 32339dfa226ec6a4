include "native/flow_standard.mzn";

predicate fzn_network_flow(array [int, 1..2] of int: arcs, array [int] of int: balance, array [int] of var int: flow) =
  bosquet_ships(
    bosquet_arc_ends(arcs, 1, balance), bosquet_arc_ends(arcs, 2, balance),
    array1d(balance), [0 | x in flow], array1d(flow), 0
  );
