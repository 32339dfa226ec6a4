% Skills that the budget cannot buy.
include "bosquet.mzn";
array[1..5] of var bool: hired;
var 0..20: bill;
constraint set_cover(1..6, [{1, 2, 3}, {4, 5, 6}, {1, 4}, {2, 5}, {3, 6}], [4, 4, 3, 3, 4], hired, bill);
constraint forall(i in 1..4)(hired[i] -> not hired[i + 1]);
constraint bill <= 15;
