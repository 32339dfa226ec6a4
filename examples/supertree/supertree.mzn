% One tree that keeps every clade of several source trees apart, and nested, as its source has it.
% The nodes are the species, and then the inner nodes of each source.
include "bosquet.mzn";

array[int] of string: species;
int: n;
set of int: NODE = 1..n;
array[NODE] of set of NODE: parents;    % a node's parent in each source that has it
array[NODE] of set of NODE: siblings;   % the other children of those parents

% Two switches, which are off unless they are given.
opt bool: binary;     % no node has more than two children
opt bool: keep_most;  % species may be left out, and as many as possible are kept
bool: is_binary = binary default false;
bool: may_leave_out = keep_most default false;

array[NODE] of var NODE: succ;
array[NODE] of var 0..if is_binary then 2 else n endif: children;
% A node that is left out is a tree of its own.
var 1..if may_leave_out then n else 1 endif: trees;

array[NODE] of set of NODE: none = [1..0 | i in NODE];
constraint forall(i in 1..length(species))(children[i] = 0);
constraint
  if may_leave_out then extended_tree(trees, 1, succ, none, parents, siblings, children)
  else
    forall(i in length(species) + 1..n)(children[i] > 0) /\ extended_tree(1, 1, succ, parents, none, siblings, children)
  endif;

solve minimize trees;

% A subtree without a species is the empty string.
function string: newick(int: node, array[int] of int: parent) =
  let { array[int] of string: all = [newick(i, parent) | i in NODE where i != node /\ parent[i] = node];
        array[int] of string: below = [text | text in all where text != ""] } in
  if node <= length(species) then species[node]
  elseif length(below) <= 1 then concat(below)
  else "(" ++ join(",", below) ++ ")" endif;

output [newick(min(i in NODE where fix(succ[i]) = i /\ fix(children[i]) > 0)(i), fix(succ)), ";\n"]
  ++ ["left out: " ++ species[i] ++ "\n" | i in index_set(species) where fix(succ[i]) = i];
