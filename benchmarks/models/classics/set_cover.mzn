% Weighted set covering, by the global.
include "bosquet.mzn";
int: rows;
array[int] of set of int: covers;
array[int] of int: price;
array[index_set(covers)] of var bool: taken;
var 0..sum(price): bill;
constraint set_cover(1..rows, covers, price, taken, bill);
solve minimize bill;
