% A path that must make two detours.
include "path.mzn";
array[int] of int: from = [1, 1, 2, 3, 4, 4, 5, 6];
array[int] of int: to = [2, 3, 4, 4, 5, 6, 7, 7];
array[1..7] of var bool: stop;
array[1..8] of var bool: leg;
constraint dpath(7, 8, from, to, 1, 7, stop, leg);
constraint forall(v in {2, 4, 5})(stop[v]);
constraint stop[3] \/ leg[6];
