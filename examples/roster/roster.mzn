% A roster with more duties than people, which must break some rules and should break them as little as it can.
include "bosquet.mzn";

int: staff;
set of int: Person = 1..staff;
enum Duty;
enum Day;
array[Duty] of set of Person: qualified;
array[Day] of set of Person: away;
int: doubling_penalty;
int: repeat_penalty;

array[Day, Duty] of var Person: on;
% The pairs of duties that one person has on the same day.
array[Day] of var 0..card(Duty) * card(Duty): doubled;
% The days on which a duty goes to someone who has already had it.
array[Duty] of var 0..card(Day): repeated;

constraint forall(d in Day, u in Duty)(on[d, u] in qualified[u] diff away[d]);
constraint forall(d in Day)(soft_all_different_pairs(on[d, ..], doubled[d]));
constraint forall(u in Duty)(soft_all_different_var(on[.., u], repeated[u]));

var int: penalty = doubling_penalty * sum(doubled) + repeat_penalty * sum(repeated);
solve minimize penalty;

output ["\(d): " ++ join(" ", [show(on[d, u]) | u in Duty]) ++ "\n" | d in Day] ++ ["penalty = \(penalty)\n"];
