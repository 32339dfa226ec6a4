% The travelling salesman problem, by the order of the visits.
include "all_different.mzn";
int: n;
set of int: City = 1..n;
array[City, City] of int: dist;
array[City] of var City: visit;
constraint all_different(visit) /\ visit[1] = 1;
solve minimize sum(step in City)(dist[visit[step], visit[step mod n + 1]]);
