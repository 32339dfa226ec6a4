% All Costas arrays of order 9.
include "all_different.mzn";
int: n = 9;
array[1..n] of var 1..n: x;
constraint all_different(x) /\ forall(gap in 1..n - 2)(all_different(i in 1..n - gap)(x[i + gap] - x[i]));
