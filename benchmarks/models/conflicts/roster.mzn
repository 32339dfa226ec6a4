% Too few nurses for the nights.
include "globals.mzn";
enum Shift = {day, night, off};
enum Nurse = {amy, bob, cat};
array[Nurse, 1..5] of var Shift: works;
constraint forall(d in 1..5)(count(n in Nurse)(works[n, d] = night) >= 1);
constraint forall(d in 1..5)(count(n in Nurse)(works[n, d] = day) >= 1);
constraint forall(n in Nurse, d in 1..4)(works[n, d] = night -> works[n, d + 1] = off);
constraint forall(n in Nurse)(works[n, 3] = off \/ works[n, 4] = off);
