% Draws the possible radio links in the MiniZinc IDE, with those in use and the satellite's senders highlighted.
include "sensors.mzn";
include "ide/vis.mzn";

array[int] of int: from = [s | s, t in Sensor where s != t /\ price[s, t] <= range * range];
array[int] of int: to = [t | s, t in Sensor where s != t /\ price[s, t] <= range * range];
array[int] of var bool: sends = [parent[s] = s | s in Sensor];
array[int] of var bool: used = [parent[from[e]] = to[e] | e in index_set(from)];

any: drawing = vis_digraph_highlight([show(s) | s in Sensor], from, to, ["" | e in from], sends, used);
