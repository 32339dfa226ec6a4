% One call of each predicate and annotation that bosquet.mzn had in release 0.1.0, and its other files by name.
include "bosquet.mzn";
include "native/everyday.mzn";
include "native/parameters.mzn";
include "portable/globals/parameters.mzn";

array[1..3] of var 1..3: x;
array[1..3] of var bool: ns;
array[1..2] of var bool: es;
array[1..3] of var set of 1..3: neighbours;
var set of 1..2: taken;
var 0..20: cost;
array[int] of int: from = [1, 2];
array[int] of int: to = [2, 3];
array[int, int] of int: prices = [|1, 2, 3|4, 5, 6|7, 8, 9|];
array[int] of set of int: none = [{}, {}, {}];

% Together they leave one solution: the path 1, 2, 3.
constraint tree(1, x) /\ proper_tree(1, x) /\ path(1, x) /\ cycle(2, [x[1], 1, x[3]]);
constraint extended_tree(1, 1, x, [{2}, {3}, {}], none, none, [0, 1, 1]);
constraint proper_forest(1, 3, from, to, es) /\ resource_forest(1, 3, from, to, es, {2});
constraint proper_forest(1, neighbours) /\ resource_forest(1, neighbours, {2}) /\ neighbours[2] = {1, 3};
constraint graph_narc(from, to, ns, es, 2) /\ graph_nvertex(from, to, ns, es, 3) /\ graph_no_isolated(from, to, ns, es);
constraint graph_ncc(from, to, ns, es, 1) /\ graph_nscc(from, to, ns, es, 3);
constraint graph_nsink(from, to, ns, es, 1) /\ graph_nsource(from, to, ns, es, 1);
constraint clique([1, 1, 2], [2, 3, 3], ns, 3);
constraint set_cover(1..2, [{1}, {2}], [3, 4], es, 7) :: cover_2sc;
constraint set_cover(1..2, [{1}, {1, 2}], [3, 4], taken, 4) :: cover_lp;
constraint set_cover(1..2, [{1}, {2}], [1, 1], es, 2) :: cover_lagrangian;
constraint set_cover(1..2, [{1}, {2}], [2, 1], es, 3) :: cover_shaving;
constraint at_most_nvalue(2, x) :: cover_intervals /\ at_least_nvalue(2, x);
constraint at_most_nvalue(3, x) :: cover_turan /\ at_most_nvalue(4, x) :: cover_min_degree;
constraint all_different_cost([x[1], x[2], 1], prices, 15) /\ all_different_sum([x[1], x[2]], [1, 2], 8);
constraint global_cardinality_cost(x, [1, 2, 3], [0, 1, 0], [1, 1, 2], prices, cost);
constraint soft_all_different_var(x, 1) /\ soft_all_different_pairs(x, 1);
constraint global_sequence(x, [3], [2], [2], 2, 1, 2) /\ all_min_dist(1, [x[1], x[2]]);
constraint inequality_sum(x, [1], [2], [1], 8);

solve :: priority_search(x, [int_search([v], input_order, indomain_min) | v in x], smallest, complete) satisfy;
output ["\(x) \(cost) \(taken)\n"];
