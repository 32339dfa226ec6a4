% Draws the routes in the MiniZinc IDE: every possible drive, with those of the vans highlighted.
include "deliveries.mzn";
include "ide/vis.mzn";

% Place n + 1 is the depot.
array[int] of int: from = [a | a, b in 1..n + 1 where a != b];
array[int] of int: to = [b | a, b in 1..n + 1 where a != b];
array[int] of var bool: driven = [
  if from[e] > n then exists(v in 1..vans)(next[start(v)] = to[e])
  elseif to[e] > n then next[from[e]] > n
  else next[from[e]] = to[e] endif
  | e in index_set(from)];
array[int] of string: places = ["\(s): \(goods[s])" | s in SHOP] ++ ["Depot"];

any: drawing = vis_digraph_highlight(places, from, to, ["" | e in from], [true | p in places], driven);
