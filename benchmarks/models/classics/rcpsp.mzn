% Resource-constrained project scheduling. The last activity is the project's end.
include "cumulative.mzn";
array[int] of int: time;
array[int] of set of int: followers;
array[int] of int: supply;
array[int, int] of int: use;
set of int: Activity = index_set(time);
array[Activity] of var 0..sum(time): begin;
constraint forall(a in Activity, b in followers[a])(begin[a] + time[a] <= begin[b]);
constraint forall(r in index_set(supply))(cumulative(begin, time, use[.., r], supply[r]));
solve minimize begin[max(Activity)];
