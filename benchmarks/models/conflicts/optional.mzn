% Meetings that must all take place.
array[1..4] of var opt 1..3: slot;
constraint forall(i in 1..4)(occurs(slot[i]));
constraint forall(i, j in 1..4 where i < j)(slot[i] < slot[j]);
