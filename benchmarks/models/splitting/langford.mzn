% Langford pairings of order 9, of which there is none.
include "all_different.mzn";
int: n = 9;
array[1..n] of var 1..2 * n: first;
constraint forall(k in 1..n)(first[k] + k + 1 <= 2 * n);
constraint all_different(first ++ [first[k] + k + 1 | k in 1..n]);
