% A machine should run in a given number of stretches and for a given number of hours, but its calendar
% may not allow that. The cost is how far each property of the graph is from its target.
include "graph_catalog.mzn";

int: hours;
int: stretches;
int: running_hours;
set of int: must_run;
set of int: must_stop;

array[1..hours] of var 0..1: runs;
var 0..2 * hours: violation;

constraint forall(h in must_run)(runs[h] = 1) /\ forall(h in must_stop)(runs[h] = 0);
constraint catalog_soft_group(violation, stretches, running_hours, runs, {1});

solve minimize violation;
output [concat([if fix(r) = 1 then "#" else "." endif | r in runs]), "\nviolation = \(violation)\n"];
