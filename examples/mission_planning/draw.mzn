% Draws the roads in the MiniZinc IDE, with the routes highlighted.
include "mission.mzn";
include "ide/vis.mzn";

array[int] of int: from = [p | p in Place, q in roads[p]];
array[int] of int: to = [q | p in Place, q in roads[p]];
array[int] of var bool: passed = [p in units \/ entered[p] = 1 | p in Place];
array[int] of var bool: taken = [succ[from[e]] = to[e] | e in index_set(from)];

any: drawing = vis_digraph_highlight(name, from, to, ["" | e in from], passed, taken);
