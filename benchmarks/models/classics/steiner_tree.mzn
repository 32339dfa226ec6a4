% The Steiner tree problem in graphs.
include "steiner.mzn";
int: n;
array[int] of int: from;
array[int] of int: to;
array[int] of int: weight;
array[int] of int: terminals;
array[1..n] of var bool: has_node;
array[index_set(weight)] of var bool: has_edge;
var 0..sum(weight): cost;
constraint steiner(n, length(weight), from, to, weight, has_node, has_edge, cost);
constraint forall(terminal in terminals)(has_node[terminal]);
solve minimize cost;
