% Draws the links in the MiniZinc IDE, with those in use highlighted.
include "backup.mzn";
include "ide/vis.mzn";

any: drawing = vis_graph_highlight(name, from, to, ["\(latency[e]) ms" | e in Link], [false | server in name], used);
