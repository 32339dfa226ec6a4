% All placements of 11 queens.
include "all_different.mzn";
int: n = 11;
array[1..n] of var 1..n: q;
constraint all_different(q) /\ all_different(i in 1..n)(q[i] + i) /\ all_different(i in 1..n)(q[i] - i);
