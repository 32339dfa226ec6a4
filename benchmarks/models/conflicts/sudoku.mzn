% One clue is wrong.
include "all_different.mzn";
array[1..4, 1..4] of int: clue = [| 1, 0, 0, 0 | 0, 0, 2, 0 | 0, 3, 0, 0 | 0, 0, 0, 2 |];
array[1..4, 1..4] of var 1..4: x;
constraint forall(i, j in 1..4 where clue[i, j] > 0)(x[i, j] = clue[i, j]);
constraint forall(i in 1..4)(all_different(x[i, ..]));
constraint forall(j in 1..4)(all_different(x[.., j]));
constraint forall(a, b in 0..1)(all_different([x[2 * a + i, 2 * b + j] | i, j in 1..2]));
constraint x[1, 2] = x[2, 1] + 3;
