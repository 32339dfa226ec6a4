% One nurse's shifts, with as few changes of shift as the rules allow.
include "graph_catalog.mzn";

int: days;
int: nights;           % how many nights are worked,
int: night_blocks;     % and in how many runs
int: days_off;
int: breaks;           % the runs of days off
set of int: early_on;  % the days that must have the early shift

int: OFF = 0; int: EARLY = 1; int: LATE = 2; int: NIGHT = 3;
array[1..days] of var OFF..NIGHT: shift;
var 0..days: changes;

constraint forall(d in early_on)(shift[d] = EARLY);
constraint forall(d in 1..days - 1)(shift[d] = NIGHT -> shift[d + 1] in {NIGHT, OFF});
constraint catalog_group(night_blocks, nights, shift, {NIGHT});
constraint catalog_group(breaks, days_off, shift, {OFF});
constraint catalog_change(changes, shift);
% The first week has day work, night work and rest.
constraint catalog_nclass(3, shift[1..7], [{EARLY, LATE}, {NIGHT}, {OFF}]);
% A constraint of the model's own, stated the same way: early shifts in a row form at most three stretches.
any: neighbours = arcs_path(days);
constraint final_ncc(neighbours, arcs_within(neighbours, shift, {EARLY})) <= 3;

solve minimize changes;
output [concat([["-", "E", "L", "N"][fix(s) + 1] | s in shift]), "\nchanges = \(changes)\n"];
