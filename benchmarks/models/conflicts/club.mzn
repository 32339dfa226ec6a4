% A clique larger than the graph has without its hub.
include "bosquet.mzn";
array[1..6] of var bool: member;
var 0..6: size;
constraint clique([1, 1, 1, 1, 2, 2, 3, 4, 5], [2, 3, 4, 5, 3, 4, 4, 5, 6], member, size);
constraint size >= 4;
constraint forall(v in {1, 6})(not member[v]);
