% Rows that rise and columns that fall.
include "globals.mzn";
array[1..4, 1..4] of var 1..4: x;
constraint forall(i in 1..4)(all_different(x[i, ..]));
constraint forall(j in 1..4)(all_different(x[.., j]));
constraint forall(i in 1..3)(lex_less(x[i, ..], x[i + 1, ..]));
constraint forall(j in 1..3)(lex_greater(x[.., j], x[.., j + 1]));
