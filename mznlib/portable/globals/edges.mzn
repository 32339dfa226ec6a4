% Spanning forests of an undirected graph, given by edges or by neighbour sets.

/** The chosen edges form `ntree` trees that cover the nodes 1..n, each with two or more nodes. */
predicate proper_forest(var int: ntree, int: n, array[int] of $$From: from, array[int] of $$To: to,
                        array[int] of var bool: es) =
  bosquet_forest_arguments("proper_forest", n, from, to, index_set(es), {})
  /\ bosquet_bound_trees(ntree, n)
  /\ fzn_bosquet_proper_forest(ntree, n, array1d(from), array1d(to), array1d(es));

/** The chosen edges form `ntree` trees that cover the nodes 1..n, each with a node of `resources`. */
predicate resource_forest(var int: ntree, int: n, array[int] of $$From: from, array[int] of $$To: to,
                          array[int] of var bool: es, set of $$Resource: resources) =
  bosquet_forest_arguments("resource_forest", n, from, to, index_set(es), resources)
  /\ bosquet_bound_trees(ntree, n)
  /\ fzn_bosquet_resource_forest(ntree, n, array1d(from), array1d(to), array1d(es), resources);

/** As above, on the nodes index_set(neighbours). Each edge is in the sets of both its ends. */
predicate proper_forest(var int: ntree, array[int] of var set of $$Node: neighbours) =
  bosquet_proper_forest_of_sets(ntree, neighbours);

/** As above, on the nodes index_set(neighbours). Each edge is in the sets of both its ends. */
predicate resource_forest(var int: ntree, array[int] of var set of $$Node: neighbours, set of $$Resource: resources) =
  bosquet_resource_forest_of_sets(ntree, neighbours, resources);

predicate bosquet_proper_forest_of_sets(var int: ntree, array[int] of var set of int: neighbours) =
  let { array[int, 1..2] of int: ends = bosquet_neighbour_pairs(neighbours);
        int: shift = bosquet_neighbour_shift(index_set(neighbours)) } in
  bosquet_mutual(neighbours)
  /\ bosquet_bound_trees(ntree, length(neighbours))
  /\ fzn_bosquet_proper_forest(ntree, length(neighbours),
       [ends[e, 1] - shift | e in index_set_1of2(ends)], [ends[e, 2] - shift | e in index_set_1of2(ends)],
       [ends[e, 2] in neighbours[ends[e, 1]] | e in index_set_1of2(ends)]);

predicate bosquet_resource_forest_of_sets(var int: ntree, array[int] of var set of int: neighbours,
                                          set of int: resources) =
  let { array[int, 1..2] of int: ends = bosquet_neighbour_pairs(neighbours);
        int: shift = bosquet_neighbour_shift(index_set(neighbours)) } in
  assert(resources subset index_set(neighbours),
         "resource_forest: the resources \(resources diff index_set(neighbours)) are not nodes")
  /\ bosquet_mutual(neighbours)
  /\ bosquet_bound_trees(ntree, length(neighbours))
  /\ fzn_bosquet_resource_forest(ntree, length(neighbours),
       [ends[e, 1] - shift | e in index_set_1of2(ends)], [ends[e, 2] - shift | e in index_set_1of2(ends)],
       [ends[e, 2] in neighbours[ends[e, 1]] | e in index_set_1of2(ends)], {v - shift | v in resources});

test bosquet_forest_arguments(string: name, int: n, array[int] of int: from, array[int] of int: to,
                              set of int: edges, set of int: resources) =
  assert(n >= 0, "\(name): the number of nodes is \(n), which is negative",
  assert(index_set(from) = edges /\ index_set(to) = edges, "\(name): from, to and es must have the same index set",
  assert(resources subset 1..n, "\(name): the resources \(resources diff 1..n) are not nodes",
  forall(e in edges)(assert(from[e] in 1..n /\ to[e] in 1..n,
                            "\(name): edge \(e) joins \(from[e]) and \(to[e]), but the nodes are 1..\(n)")))));

% Gives bounds to a count that is declared without them.
predicate bosquet_bound_trees(var int: ntree, int: n) = if has_bounds(ntree) then true else ntree in 0..n endif;

function int: bosquet_neighbour_shift(set of int: nodes) = if card(nodes) = 0 then 0 else min(nodes) - 1 endif;

% One row for each pair of nodes that may list each other.
function array[int, int] of int: bosquet_neighbour_pairs(array[int] of var set of int: neighbours) =
  let { array[int] of int: flat =
          [end | u in index_set(neighbours), v in ub(neighbours[u]) intersect index_set(neighbours)
                 where u < v /\ u in ub(neighbours[v]), end in [u, v]] } in
  array2d(1..length(flat) div 2, 1..2, flat);

predicate bosquet_mutual(array[int] of var set of int: neighbours) =
  forall(u in index_set(neighbours), v in ub(neighbours[u]))(
    if v = u \/ not (v in index_set(neighbours)) then not (v in neighbours[u])
    elseif u < v \/ not (u in ub(neighbours[v])) then (v in neighbours[u]) = (u in neighbours[v])
    else true endif);

% The decompositions. Their variables are functions of the edges, so they hold in any context.

% How many chosen edges lie between each node and the closest seed, or n if none is in reach.
function array[int] of var int: bosquet_forest_hops(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: es, array[int] of var bool: seed) :: promise_total =
  let { int: n = length(seed);
        array[1..n] of var 0..n: hops;
        constraint forall(v in 1..n)(
          hops[v] = min([n * (1 - seed[v])]
                        ++ [max(hops[to[e]] + 1, n * (1 - es[e])) | e in index_set(es) where from[e] = v]
                        ++ [max(hops[from[e]] + 1, n * (1 - es[e])) | e in index_set(es) where to[e] = v])) } in
  hops;

% Whether each node has the greatest number in its component.
function array[int] of var bool: bosquet_forest_leaders(int: n, array[int] of int: from, array[int] of int: to,
    array[int] of var bool: es) :: promise_total =
  let { array[1..n] of var 1..n: leader;
        array[1..n] of var bool: leads = [leader[v] = v | v in 1..n];
        constraint forall(v in 1..n)(leader[v] >= v);
        constraint forall(e in index_set(es))(not es[e] \/ leader[to[e]] = leader[from[e]]);
        constraint forall(hops in bosquet_forest_hops(from, to, es, leads))(hops != n) } in
  leads;

predicate bosquet_is_forest(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
                            array[int] of var bool: es) =
  ntree + sum(es) = n /\ ntree = sum(bosquet_forest_leaders(n, from, to, es));

predicate bosquet_is_proper_forest(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
                                   array[int] of var bool: es) =
  bosquet_is_forest(ntree, n, from, to, es)
  /\ forall(v in 1..n)(exists([es[e] | e in index_set(es) where v = from[e] \/ v = to[e]]));

predicate bosquet_is_resource_forest(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
                                     array[int] of var bool: es, set of int: resources) =
  bosquet_is_forest(ntree, n, from, to, es)
  /\ forall(hops in bosquet_forest_hops(from, to, es, [v in resources | v in 1..n]))(hops != n);

predicate fzn_bosquet_proper_forest_reif(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
                                         array[int] of var bool: es, var bool: b) =
  b <-> bosquet_is_proper_forest(ntree, n, from, to, es);

predicate fzn_bosquet_resource_forest_reif(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
                                           array[int] of var bool: es, set of int: resources, var bool: b) =
  b <-> bosquet_is_resource_forest(ntree, n, from, to, es, resources);
