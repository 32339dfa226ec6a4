% Lookups that lead in a circle.
include "table.mzn";
array[1..5] of var 1..3: x;
constraint forall(i in 1..4)(table([x[i], x[i + 1]], [| 1, 2 | 2, 3 | 3, 1 |]));
constraint x[x[5] + 1] = x[1];
constraint x[5] != 3;
