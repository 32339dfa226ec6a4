% Sequential ordering: a path from node 1 to node n. A distance of -1 from a to b puts b before a.
include "all_different.mzn";
include "circuit.mzn";
int: n;
set of int: Node = 1..n;
array[Node, Node] of int: dist;
array[Node] of var Node: succ;
array[Node] of var Node: rank;
constraint circuit(succ) /\ all_different(rank);
constraint succ[n] = 1 /\ rank[1] = 1 /\ rank[n] = n;
constraint forall(a in 1..n - 1)(rank[succ[a]] = rank[a] + 1);
constraint forall(a, b in Node where dist[a, b] < 0)(rank[b] < rank[a]);
array[1..n - 1] of var 0..max(dist): leg = [dist[a, succ[a]] | a in 1..n - 1];
solve minimize sum(leg);
