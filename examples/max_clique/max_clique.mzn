% The largest set of nodes that are all adjacent to each other.
include "bosquet.mzn";

int: n;
array[int] of 1..n: from;
array[int] of 1..n: to;

array[1..n] of var bool: member;
var 0..n: size;

constraint clique(from, to, member, size);

solve maximize size;
output ["clique = \([v | v in 1..n where fix(member[v])])\nsize = \(size)\n"];
