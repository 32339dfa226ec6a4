% The cheapest stations that together reach every site.
include "bosquet.mzn";
array[int] of set of int: reach;
array[int] of int: cost;
array[index_set(reach)] of var bool: open;
var 0..sum(cost): total;
constraint set_cover(index_set(reach), reach, cost, open, total);
solve minimize total;
