% A largest clique, by a clause for each missing edge.
array[int] of set of int: adjacent;
set of int: Node = index_set(adjacent);
array[Node] of var bool: member;
constraint forall(a in Node, b in Node diff adjacent[a] where a < b)(not (member[a] /\ member[b]));
solve maximize sum(member);
