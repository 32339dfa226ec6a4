% Every global that takes nodes or values, called with those of an enum. It has one solution.
include "bosquet.mzn";
enum Node = {a, b, c};
array[Node] of var Node: next;
array[1..3] of Node: from = [a, b, c];
array[1..3] of Node: to = [b, c, a];
array[1..3] of var bool: edges;
array[Node] of var bool: nodes;
array[Node] of var set of Node: near;
array[Node] of set of Node: none = [{}, {}, {}];
array[Node, Node] of int: cost = [|1, 2, 3|4, 5, 6|7, 8, 9|];
var set of Node: chosen;
constraint next = [b, c, c] /\ edges = [true, true, false] /\ forall(nodes) /\ near = [{b}, {a, c}, {b}];
constraint tree(1, next) /\ proper_tree(1, next) /\ path(1, next) /\ not cycle(1, next);
constraint extended_tree(1, 1, next, none, none, none, array1d(Node, [0, 1, 1]));
constraint proper_forest(1, 3, from, to, edges) /\ resource_forest(1, 3, from, to, edges, {a});
constraint proper_forest(1, near) /\ resource_forest(1, near, {a});
constraint graph_narc(from, to, nodes, edges, 2) /\ graph_nvertex(from, to, nodes, edges, 3);
constraint graph_ncc(from, to, nodes, edges, 1) /\ graph_nscc(from, to, nodes, edges, 3);
constraint graph_nsink(from, to, nodes, edges, 1) /\ graph_nsource(from, to, nodes, edges, 1);
constraint graph_no_isolated(from, to, nodes, edges) /\ clique(from, to, nodes, 3);
constraint set_cover(Node, array1d(Node, [{a}, {a, b, c}, {c}]), array1d(Node, [1, 1, 1]), chosen, 1);
constraint at_most_nvalue(2, next) /\ at_least_nvalue(2, next) /\ at_most_nvalue(2, edges);
constraint not all_different_cost(next, cost, 17) /\ global_cardinality_cost(next, [c], [2], [2], cost, 17);
constraint soft_all_different_var(next, 1) /\ soft_all_different_pairs(next, 1);
constraint global_sequence(next, [c], [2], [2], 2, 1, 2) /\ inequality_sum(array1d(Node, [1, 2, 3]), from, to, [1, 1, 1], 6);

% Arrays over an enum beside arrays over integers, and empty literals.
enum Arc = {p, q};
array[Arc] of Node: tail = [a, b];
array[1..2] of Node: head = [b, c];
array[Node] of int: weight = [1, 2, 3];
array[1..3] of var 1..3: plain;
array[Node] of var 1..3: rank;
constraint all_different_sum(plain, weight, 10) /\ all_different_sum(rank, [1, 2, 3], 14) /\ all_min_dist(1, rank);
constraint inequality_sum(rank, tail, head, array1d(Arc, [1, 1]), 6) /\ inequality_sum(plain, tail, tail, [0, 0], 6);
constraint inequality_sum(rank, [], [], [], 6) /\ at_most_nvalue(0, []) /\ set_cover({}, [], [], [], 0);
constraint not resource_forest(1, near, {}) /\ not resource_forest(1, 3, from, to, edges, {});
constraint set_cover(1..2, [{1}, {1, 2}, {}], weight, chosen, 2) /\ clique(tail, head, [true, true, false], 2);
