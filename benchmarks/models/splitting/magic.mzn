% All magic squares of order 4, up to rotation and reflection.
include "all_different.mzn";
array[1..4, 1..4] of var 1..16: x;
constraint all_different(x) /\ forall(i in 1..4)(sum(x[i, ..]) = 34 /\ sum(x[.., i]) = 34);
constraint x[1, 1] < min([x[1, 4], x[4, 1], x[4, 4]]) /\ x[1, 2] < x[2, 1];
constraint sum(i in 1..4)(x[i, i]) = 34 /\ sum(i in 1..4)(x[i, 5 - i]) = 34;
