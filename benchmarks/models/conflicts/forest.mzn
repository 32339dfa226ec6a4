% Two groups that cannot share one root.
include "bosquet.mzn";
array[1..6] of var 1..6: parent;
constraint tree(1, parent);
constraint forall(v in 1..6)(parent[v] in (if v <= 3 then 1..3 else 4..6 endif));
constraint parent[1] != parent[4];
