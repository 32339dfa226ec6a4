% MiniZinc's graph globals for reified contexts, on the nodes 1..length(ns). Every variable here is
% a total function of the arguments, so the predicates may be negated.

% The least of start[u] + (the length of a chosen path from u), for each node.
function array[int] of var int: bosquet_spread(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: es, array[int] of var int: start, int: top) :: promise_total =
  let { array[index_set(start)] of var 0..top: level;
        constraint forall(v in index_set(start))(
          level[v] = min([start[v]] ++ [max(level[from[e]] + 1, top * (1 - es[e]))
                                       | e in index_set(es) where to[e] = v /\ from[e] != v])) } in
  level;

% The length of the longest chosen walk into each node, cut off at n.
function array[int] of var int: bosquet_heights(int: n, array[int] of int: from, array[int] of int: to,
    array[int] of var bool: es) :: promise_total =
  let { array[1..n] of var 0..n: height;
        constraint forall(v in 1..n)(
          height[v] = min(n, max([0] ++ [min(height[from[e]] + 1, n * es[e]) | e in index_set(es) where to[e] = v]))) } in
  height;

function var int: bosquet_weight(array[int] of int: w, array[int] of var bool: es) =
  sum(e in index_set(es))(w[e] * es[e]);

function var int: bosquet_degree(array[int] of int: ends, array[int] of var bool: es, int: v) =
  sum(e in index_set(es) where ends[e] = v)(es[e]);

predicate bosquet_is_chosen(array[int] of var bool: ns, var int: node) =
  exists(v in index_set(ns))(ns[v] /\ node = v);

predicate bosquet_is_subgraph(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                              array[int] of var bool: es) =
  forall(e in index_set(es), v in {from[e], to[e]})(ns[v] \/ not es[e]);

predicate bosquet_is_reached(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                             array[int] of var bool: es, var int: root) =
  let { int: n = length(ns);
        array[int] of var int: level = bosquet_spread(from, to, es, [n * (root != v) | v in 1..n], n) } in
  bosquet_is_subgraph(from, to, ns, es) /\ bosquet_is_chosen(ns, root) /\ forall(v in 1..n)(ns[v] -> level[v] < n);

predicate bosquet_is_connected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                               array[int] of var bool: es) =
  bosquet_is_reached(from ++ to, to ++ from, ns, es ++ es, max([0] ++ [v * ns[v] | v in index_set(ns)]));

% If some nodes reach all others, the first of them is the last node that no earlier node reaches.
predicate bosquet_is_dconnected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                array[int] of var bool: es) =
  let { int: n = length(ns);
        array[int] of var int: level = bosquet_spread(from, to, es, [n * v | v in 1..n], n * n) } in
  bosquet_is_reached(from, to, ns, es, max([0] ++ [v * (ns[v] /\ level[v] = n * v) | v in 1..n]));

predicate bosquet_is_utree(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                           array[int] of var bool: es) =
  bosquet_is_connected(from, to, ns, es) /\ sum(ns) - sum(es) = 1;

predicate bosquet_is_dtree(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                           array[int] of var bool: es, var int: root) =
  bosquet_is_reached(from, to, ns, es, root) /\ sum(ns) - sum(es) = 1;

predicate bosquet_is_upath(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                           array[int] of var bool: es, var int: source, var int: sink) =
  bosquet_is_chosen(ns, source) /\ bosquet_is_chosen(ns, sink) /\ bosquet_is_connected(from, to, ns, es)
  /\ forall(v in index_set(ns))(
       bosquet_degree(from, es, v) + bosquet_degree(to, es, v) + (source = v) + (sink = v) = 2 * ns[v]);

predicate bosquet_is_dpath(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                           array[int] of var bool: es, var int: source, var int: sink) =
  bosquet_is_dtree(from, to, ns, es, source)
  /\ forall(v in index_set(ns))(bosquet_degree(from, es, v) + (sink = v) = ns[v]);
