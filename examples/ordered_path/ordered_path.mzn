% A route that visits no junction twice, and picks up each parcel before it delivers it.
include "bosquet.mzn";

int: n;
set of int: JUNCTION = 1..n;
array[JUNCTION] of set of JUNCTION: roads;   % the junctions one step on
JUNCTION: start;
JUNCTION: finish;
array[int] of JUNCTION: pickup;
array[int] of JUNCTION: delivery;

array[JUNCTION] of var JUNCTION: succ;       % a junction off the route is its own successor
array[JUNCTION] of var 0..1: entered;
var JUNCTION: trees;

array[JUNCTION] of set of JUNCTION: later =
  [{delivery[p] | p in index_set(pickup) where pickup[p] = j}
   union if j = start then (array2set(pickup) union {finish}) diff {start} else {} endif | j in JUNCTION];
array[JUNCTION] of set of JUNCTION: none = [1..0 | j in JUNCTION];

constraint forall(j in JUNCTION)(succ[j] in roads[j] union {j});
constraint succ[finish] = finish /\ entered[start] = 0;
constraint extended_tree(trees, 1, succ, later, none, none, entered);

solve satisfy;

function array[int] of int: route_from(int: j, array[int] of int: next) =
  if next[j] = j then [j] else [j] ++ route_from(next[j], next) endif;

output ["route = \(route_from(start, fix(succ)))\n"];
