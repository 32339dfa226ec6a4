% The western cities never lead east.
include "circuit.mzn";
array[1..8] of var 1..8: next;
constraint circuit(next);
constraint forall(i in 1..8)(abs(next[i] - i) <= 2);
constraint forall(i in 3..4)(next[i] <= 4);
