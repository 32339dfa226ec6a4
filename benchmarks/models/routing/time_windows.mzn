% Vehicle routing with capacities and time windows, as one giant tour. A vehicle may stay at the depot, place 0.
include "circuit.mzn";
int: n;
int: vehicles;
int: capacity;
array[0..n, 0..n] of int: distance;
array[0..n] of int: demand;
array[0..n] of int: service;
array[0..n] of int: opens;
array[0..n] of int: closes;

set of int: NODE = 1..n + 2 * vehicles;
function int: start(int: k) = n + k;
function int: finish(int: k) = n + vehicles + k;
array[NODE] of int: place = [if i <= n then i else 0 endif | i in NODE];
array[NODE, NODE] of int: dist = array2d(NODE, NODE, [distance[a, b] | a, b in place]);

array[NODE] of var NODE: succ;
array[NODE] of var 1..vehicles: vehicle;
array[NODE] of var 0..capacity: load;
array[NODE] of var 0..closes[0]: time;
array[NODE] of var int: leg = [dist[i, succ[i]] | i in NODE];

constraint circuit(succ);
constraint forall(k in 1..vehicles)(
  succ[finish(k)] = start(k mod vehicles + 1) /\ vehicle[start(k)] = k /\ vehicle[finish(k)] = k
  /\ load[start(k)] = 0 /\ time[start(k)] = 0);
constraint forall(i in 1..n)(time[i] in opens[i]..closes[i]);
constraint forall(i in 1..n + vehicles)(
  vehicle[succ[i]] = vehicle[i]
  /\ load[succ[i]] = load[i] + demand[place[i]]
  /\ time[succ[i]] >= time[i] + service[place[i]] + leg[i]);

solve :: seq_search([int_search(succ, first_fail, indomain_min), int_search(time, smallest, indomain_min)])
  minimize sum(leg);
