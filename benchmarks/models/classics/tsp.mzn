% The travelling salesman problem, by successors.
include "circuit.mzn";
int: n;
set of int: City = 1..n;
array[City, City] of int: dist;
array[City] of var City: succ;
constraint circuit(succ);
array[City] of var int: leg = [dist[city, succ[city]] | city in City];
solve minimize sum(leg);
