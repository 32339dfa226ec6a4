% The job shop problem.
include "disjunctive.mzn";
array[int, int] of int: machine;
array[int, int] of int: time;
set of int: Job = index_set_1of2(time);
set of int: Step = index_set_2of2(time);
array[Job, Step] of var 0..sum(time): begin;
var 0..sum(time): finish;
constraint forall(j in Job, s in Step)(begin[j, s] + time[j, s] <= if s < max(Step) then begin[j, s + 1] else finish endif);
constraint forall(m in array2set(array1d(machine)))(
  disjunctive([begin[j, s] | j in Job, s in Step where machine[j, s] = m],
              [time[j, s] | j in Job, s in Step where machine[j, s] = m]));
solve minimize finish;
