% All magic squares of order 4.
include "all_different.mzn";
array[1..4, 1..4] of var 1..16: x;
constraint all_different(x) /\ forall(i in 1..4)(sum(x[i, ..]) = 34 /\ sum(x[.., i]) = 34);
constraint sum(i in 1..4)(x[i, i]) = 34 /\ sum(i in 1..4)(x[i, 5 - i]) = 34;
