% A largest clique, by the global.
include "bosquet.mzn";
array[int] of set of int: adjacent;
set of int: Node = index_set(adjacent);
array[Node] of var bool: member;
var 0..card(Node): members;
constraint clique([a | a in Node, b in adjacent[a] where a < b], [b | a in Node, b in adjacent[a] where a < b],
                  member, members);
solve maximize members;
