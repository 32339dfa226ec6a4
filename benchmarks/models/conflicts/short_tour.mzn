% A budget below the shortest tour.
include "circuit.mzn";
array[1..7] of var 1..7: next;
constraint circuit(next);
constraint forall(i in 1..7)(next[i] != i mod 7 + 1);
constraint sum(i in 1..7)(abs(next[i] - i)) <= 11;
