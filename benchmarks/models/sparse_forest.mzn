% A spanning tree of a sparse digraph, with every arc pointing towards the root.
include "bosquet.mzn";
array[int] of set of int: arcs;
array[index_set(arcs)] of var index_set(arcs): parent;
constraint forall(node in index_set(arcs))(parent[node] in arcs[node]);
constraint tree(1, parent);
solve :: int_search(parent, input_order, indomain_max) satisfy;
