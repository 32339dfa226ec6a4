% Two towns whose links are all closed.
include "connected.mzn";
array[int] of int: from = [1, 1, 2, 3, 4, 4, 5, 2];
array[int] of int: to = [2, 3, 3, 4, 5, 6, 6, 5];
array[1..6] of var bool: town;
array[1..8] of var bool: road;
constraint connected(from, to, town, road);
constraint forall(v in {1, 3, 6})(town[v]);
constraint forall(e in {1, 4, 6, 8})(not road[e]);
