% Which few routers, if they failed together, would break a network into the most parts?
include "bosquet.mzn";

int: routers;
int: failures;
array[int, 1..2] of 1..routers: link;

array[1..routers] of var bool: works;
var 0..routers: parts;

constraint sum(r in 1..routers)(not works[r]) <= failures;
constraint graph_ncc(col(link, 1), col(link, 2), works,
                     [works[link[l, 1]] /\ works[link[l, 2]] | l in index_set_1of2(link)], parts);

solve maximize parts;
output ["failed = \([r | r in 1..routers where not fix(works[r])])\nparts = \(parts)\n"];
