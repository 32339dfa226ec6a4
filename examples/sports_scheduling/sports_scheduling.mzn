% A round robin in which the good and bad time slots are shared out fairly.
include "all_different.mzn";
include "global_cardinality.mzn";
include "symmetric_all_different.mzn";

int: teams;
constraint assert(teams >= 2 /\ teams mod 2 = 0, "the number of teams must be even");

set of int: Team = 1..teams;
set of int: Week = 1..teams - 1;
set of int: Period = 1..teams div 2;

array[Week, Team] of var Team: opponent;
array[Week, Team] of var Period: period;

constraint forall(w in Week)(
  symmetric_all_different(opponent[w, ..])
  /\ global_cardinality(period[w, ..], [p | p in Period], [2 | p in Period])
  /\ forall(t in Team)(opponent[w, t] != t)
  /\ forall(t, u in Team where t < u)(opponent[w, t] = u -> period[w, t] = period[w, u])
);

% Each team meets every other, and plays at most twice in any period.
constraint forall(t in Team)(
  all_different(opponent[.., t])
  /\ global_cardinality(period[.., t], [p | p in Period], [0 | p in Period], [2 | p in Period])
);

% Weeks and periods are interchangeable.
constraint symmetry_breaking_constraint(
  forall(w in Week)(opponent[w, 1] = w + 1)
  /\ forall(p in Period)(period[1, 2 * p - 1] = p /\ period[1, 2 * p] = p)
);

solve satisfy;

output [
  join(" ", ["\(t)-\(opponent[w, t])" | p in Period, t in Team
             where fix(period[w, t]) = p /\ t < fix(opponent[w, t])]) ++ "\n"
  | w in Week
];
