% A Hamiltonian cycle.
include "circuit.mzn";
array[int] of set of int: adjacent;
set of int: Node = index_set(adjacent);
array[Node] of var Node: succ;
constraint circuit(succ) /\ forall(v in Node)(succ[v] in adjacent[v]);
