% One tree that keeps every clade of several source trees apart, and nested, as its source has it.
% The nodes are the species, and then the inner nodes of each source.
include "bosquet.mzn";

array[int] of string: species;
int: n;
set of int: NODE = 1..n;
array[NODE] of set of NODE: parents;    % a node's parent in each source that has it
array[NODE] of set of NODE: siblings;   % the other children of those parents

array[NODE] of var NODE: succ;
array[NODE] of var 0..n: children;

constraint forall(i in NODE)(if i <= length(species) then children[i] = 0 else children[i] > 0 endif);
constraint extended_tree(1, 1, succ, parents, [1..0 | i in NODE], siblings, children);

solve satisfy;

function string: newick(int: node, array[int] of int: parent) =
  let { array[int] of int: below = [i | i in NODE where i != node /\ parent[i] = node] } in
  if length(below) = 0 then species[node]
  elseif length(below) = 1 then newick(below[1], parent)
  else "(" ++ join(",", [newick(i, parent) | i in below]) ++ ")" endif;

output [newick(min(i in NODE where fix(succ[i]) = i)(i), fix(succ)), ";\n"];
