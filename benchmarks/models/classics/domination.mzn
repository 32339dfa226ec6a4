% A smallest dominating set, as a cover by closed neighbourhoods.
include "bosquet.mzn";
array[int] of set of int: adjacent;
set of int: Node = index_set(adjacent);
array[Node] of var bool: taken;
var 0..card(Node): count_taken;
constraint set_cover(Node, [{v} union adjacent[v] | v in Node], [1 | _ in Node], taken, count_taken);
solve minimize count_taken;
