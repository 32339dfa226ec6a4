% Draws the possible links in the MiniZinc IDE, with the leased ones highlighted.
include "network_design.mzn";
include "ide/vis.mzn";

array[int] of int: from = [a | a, b in Site where a < b /\ distance[a, b] > 0];
array[int] of int: to = [b | a, b in Site where a < b /\ distance[a, b] > 0];
array[int] of var bool: leased = [offer[from[e], to[e]] > 1 | e in index_set(from)];

any: drawing = vis_graph_highlight(name, from, to, [show(distance[from[e], to[e]]) | e in index_set(from)],
                                   [a in risky_sites | a in Site], leased);
