% Draws the roads in the MiniZinc IDE, with the route highlighted.
include "ordered_path.mzn";
include "ide/vis.mzn";

array[int] of int: from = [i | i in JUNCTION, j in roads[i]];
array[int] of int: to = [j | i in JUNCTION, j in roads[i]];
array[int] of var bool: visited = [j = start \/ entered[j] = 1 | j in JUNCTION];
array[int] of var bool: taken = [succ[from[e]] = to[e] | e in index_set(from)];

any: drawing = vis_digraph_highlight([show(j) | j in JUNCTION], from, to, ["" | e in from], visited, taken);
