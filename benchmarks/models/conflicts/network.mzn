% A network over its budget.
include "steiner.mzn";
array[int] of int: from = [1, 1, 2, 2, 3, 4, 4, 5];
array[int] of int: to = [2, 3, 3, 4, 5, 5, 6, 6];
array[1..6] of var bool: site;
array[1..8] of var bool: link;
var 0..40: cost;
constraint steiner(6, 8, from, to, [3, 2, 4, 5, 3, 1, 4, 2], site, link, cost);
constraint forall(v in {1, 2, 4, 6})(site[v]);
constraint cost <= 9;
