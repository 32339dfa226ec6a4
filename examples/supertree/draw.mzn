% Draws the supertree in the MiniZinc IDE.
include "supertree.mzn";
include "ide/vis.mzn";

array[int] of int: from = [i | i, j in NODE where i != j /\ j > length(species)];
array[int] of int: to = [j | i, j in NODE where i != j /\ j > length(species)];
array[int] of var bool: taken = [succ[from[e]] = to[e] | e in index_set(from)];

any: drawing = vis_digraph([if i <= length(species) then species[i] else "" endif | i in NODE],
                           from, to, ["" | e in from], [true | i in NODE], taken);
