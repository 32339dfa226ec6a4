% Graph colouring, with the colours counted by nvalue.
include "nvalue.mzn";
array[int] of set of int: adjacent;
set of int: Colour = 1..max(others in adjacent)(card(others)) + 1;
array[index_set(adjacent)] of var Colour: colour;
constraint forall(a in index_set(adjacent), b in adjacent[a] where a < b)(colour[a] != colour[b]);
var Colour: used;
constraint nvalue(used, colour);
solve minimize used;
