% Units cross a town to their targets, on routes that never meet, in as few steps as possible.
include "bosquet.mzn";

array[int] of string: name;
set of int: Place = index_set(name);
array[Place] of set of Place: roads;
set of Place: units;
set of Place: targets;
constraint assert(card(units) = card(targets), "there must be as many targets as units");

array[Place] of set of Place: then_always;  % some route passes this place, and later those
array[Place] of set of Place: then_if_passed;  % a route that passes this place must later pass those
array[Place] of set of Place: never_with;  % no route passes both this place and one of those

% A place that no route passes is a tree of its own.
array[Place] of var Place: succ;
array[Place] of var 0..1: entered;
var card(units)..card(Place): trees;
var int: steps = card(Place) - trees;

constraint forall(p in Place)(
  if p in targets then succ[p] = p /\ entered[p] = 1
  elseif p in units then succ[p] in roads[p] /\ entered[p] = 0
  else succ[p] in roads[p] union {p} /\ (entered[p] = 1 <-> succ[p] != p) endif
);
constraint extended_tree(trees, card(units), succ, then_always, then_if_passed, never_with, entered);

solve minimize steps;

function string: route(int: p, array[int] of int: next) =
  name[p] ++ if next[p] = p then "\n" else " > " ++ route(next[p], next) endif;

output [route(unit, fix(succ)) | unit in units] ++ ["steps = \(steps)\n"];
