% Régin's first model: a variable for each team in each game, and one for the game itself.
include "globals.mzn";

int: teams;
constraint assert(teams >= 2 /\ teams mod 2 = 0, "the number of teams must be even");

set of int: Team = 1..teams;
set of int: Week = 1..teams - 1;
set of int: Period = 1..teams div 2;

% One more week, which is not played, brings each team to exactly two games in each period.
array[Period, 1..teams, 1..2] of var Team: team;
array[Period, Week] of var 1..teams * teams: game;
array[int, int] of int: games = array2d(1..teams * (teams - 1) div 2, 1..3,
  [[a, b, (a - 1) * teams + b][k] | a, b in Team where a < b, k in 1..3]);

constraint forall(p in Period, w in Week)(table([team[p, w, 1], team[p, w, 2], game[p, w]], games));
constraint all_different(array1d(game)) :: domain;
constraint forall(w in 1..teams)(all_different([team[p, w, s] | p in Period, s in 1..2]) :: domain);
constraint forall(p in Period)(
  global_cardinality([team[p, w, s] | w in 1..teams, s in 1..2], [t | t in Team], [2 | t in Team]) :: domain);

constraint symmetry_breaking_constraint(
  forall(p in Period)(team[p, 1, 1] = 2 * p - 1 /\ team[p, 1, 2] = 2 * p /\ team[p, teams, 1] < team[p, teams, 2]));

solve satisfy;

output [join(" ", ["\(team[p, w, 1])-\(team[p, w, 2])" | p in Period]) ++ "\n" | w in Week];
