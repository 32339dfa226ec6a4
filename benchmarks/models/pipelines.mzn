% The shortest network of pipes that joins the towns, through any other junctions.
include "steiner.mzn";
int: n;
array[int] of int: from;
array[int] of int: to;
array[int] of int: length;
set of int: towns;
array[1..n] of var bool: joined;
array[index_set(from)] of var bool: built;
var 0..sum(length): total;
constraint forall(town in towns)(joined[town]);
constraint steiner(n, card(index_set(from)), from, to, length, joined, built, total);
solve minimize total;
