% Régin's second model: the games of each week are fixed first, and only their periods are sought.
include "globals.mzn";

int: teams;
% Asks that weeks w and -w mirror each other. It halves the problem, but may lose every schedule.
bool: mirrored;
constraint assert(teams >= 2 /\ teams mod 2 = 0, "the number of teams must be even");

% All teams but the last stand in a circle.
% In week w, game 0 is w against the last team, and game d is w - d against w + d.
int: circle = teams - 1;
set of int: Team = 0..circle;
set of int: Week = 0..circle - 1;
set of int: Game = 0..teams div 2 - 1;
set of int: Period = Game;

function int: game_of(int: t, int: w) = if t = circle then 0 else min(abs(t - w), circle - abs(t - w)) endif;

array[Week, Game] of var Period: period;
% The period in which a team plays only once.
array[Team] of var Period: single;

predicate twice_each(array[int] of var Period: x) =
  global_cardinality(x, [p | p in Period], [2 | p in Period]) :: domain;

constraint forall(w in Week)(all_different(period[w, ..]) :: domain);
constraint forall(t in Team)(twice_each([period[w, game_of(t, w)] | w in Week] ++ [single[t]]));
constraint redundant_constraint(twice_each([s | s in single]));
constraint symmetry_breaking_constraint(forall(d in Game)(period[0, d] = d));
constraint mirrored -> forall(w in 1..circle div 2, d in Game)(period[w, d] = period[circle - w, d]);

% Game d in period d is right for every team but the last, so search starts from there.
solve :: bool_search([period[w, d] = d | d in Game diff {0}, w in Week], input_order, indomain_max) satisfy;

output [
  join(" ", [join("-", [show(t + 1) | t in Team where fix(period[w, game_of(t, w)]) = p]) | p in Period]) ++ "\n"
  | w in Week
];
