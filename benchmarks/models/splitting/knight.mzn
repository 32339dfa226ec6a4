% All closed knight's tours of a 6 by 6 board, in both directions.
include "circuit.mzn";
int: n = 6;
set of int: Square = 0..n * n - 1;
array[Square] of var Square: next;
constraint forall(a in Square)(next[a] in {b | b in Square where abs((a div n - b div n) * (a mod n - b mod n)) = 2});
constraint circuit(next);
