% Capacitated vehicle routing. One circuit passes the n customers, and a departure and an arrival for each vehicle.
include "circuit.mzn";
int: n;
int: vehicles;
int: capacity;
array[1..n] of int: demand;
array[1..n + 1, 1..n + 1] of int: between;  % The depot comes last.
set of int: Stop = 1..n + 2 * vehicles;
function int: departure(int: k) = n + k;
function int: arrival(int: k) = n + vehicles + k;
array[Stop, Stop] of int: dist = array2d(Stop, Stop, [between[min(a, n + 1), min(b, n + 1)] | a, b in Stop]);
array[Stop] of var Stop: succ;
array[Stop] of var 1..vehicles: vehicle;
array[Stop] of var 0..capacity: carried;  % On reaching the stop.
constraint circuit(succ);
constraint forall(k in 1..vehicles)(
  succ[departure(k)] <= n /\ succ[arrival(k)] = departure(k mod vehicles + 1) /\
  vehicle[departure(k)] = k /\ vehicle[arrival(k)] = k /\ carried[departure(k)] = 0);
constraint forall(a in 1..n + vehicles)(
  vehicle[succ[a]] = vehicle[a] /\ carried[succ[a]] = carried[a] + if a <= n then demand[a] else 0 endif);
array[Stop] of var int: leg = [dist[a, succ[a]] | a in Stop];
solve minimize sum(leg);
