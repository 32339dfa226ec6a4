% A deadline that the crew cannot meet.
include "cumulative.mzn";
array[1..6] of int: duration = [3, 2, 4, 2, 3, 1];
array[1..6] of var 0..30: start;
constraint cumulative(start, duration, [2, 1, 2, 2, 1, 1], 3);
constraint forall(i in {1, 2, 4})(start[i] + duration[i] <= start[i + 1]);
constraint forall(i in 1..6)(start[i] + duration[i] <= 8);
