% Joins servers into groups that hold one another's backups, with the least latency on the links.
include "bosquet.mzn";

array[int] of string: name;
int: least_groups;

array[int] of int: latency;
set of int: Link = index_set(latency);
array[Link] of index_set(name): from;
array[Link] of index_set(name): to;

array[Link] of var bool: used;
var least_groups..length(name): groups;
var int: total = sum(e in Link)(latency[e] * used[e]);

constraint proper_forest(groups, length(name), from, to, used);

solve minimize total;

output [name[from[e]] ++ " - " ++ name[to[e]] ++ "\n" | e in Link where fix(used[e])]
  ++ ["groups = \(groups)\nlatency = \(total)\n"];
