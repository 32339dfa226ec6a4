% The native forms of MiniZinc's graph globals, on the nodes 1..length(ns). Under reification each
% becomes its decomposition.
include "native/edges.mzn";
include "native/edges_decompositions.mzn";

% What to subtract from a node so that the nodes start at 1.
function int: bosquet_node_shift(array[int] of var bool: ns) =
  if length(ns) = 0 then 0 else min(index_set(ns)) - 1 endif;

% One end of each edge, checked and renumbered.
function array[int] of int: bosquet_ends(string: name, array[int] of int: ends, array[int] of var bool: ns) =
  let { set of int: nodes = index_set(ns); int: shift = bosquet_node_shift(ns) } in
  [assert(ends[e] in nodes, "\(name): edge \(e) ends at \(ends[e]), but the nodes are \(nodes)", ends[e] - shift)
  | e in index_set(ends)];

% The solver proves nothing about a variable that is declared without bounds, so these supply them.
predicate bosquet_bound_node(var int: node, array[int] of var bool: ns) =
  if has_bounds(node) then true else node in index_set(ns) endif;

predicate bosquet_bound_weight(var int: total, array[int] of int: w) =
  if has_bounds(total) then true else total in sum(x in w)(min(x, 0))..sum(x in w)(max(x, 0)) endif;

predicate fzn_bosquet_subgraph_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                    array[int] of var bool: es, var bool: b) =
  b <-> (bosquet_is_subgraph(from, to, ns, es));

predicate fzn_bosquet_dag_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                               array[int] of var bool: es, var bool: b) =
  b <-> (forall(e in index_set(es))(es[e] -> ns[to[e]])
         /\ forall(h in bosquet_heights(length(ns), from, to, es))(h < length(ns)));

predicate fzn_bosquet_connected_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                     array[int] of var bool: es, var bool: b) =
  b <-> (bosquet_is_connected(from, to, ns, es));

predicate fzn_bosquet_reachable_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                     array[int] of var bool: es, var int: root, var bool: b) =
  b <-> (bosquet_is_chosen(ns, root) /\ bosquet_is_connected(from, to, ns, es));

predicate fzn_bosquet_dreachable_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                      array[int] of var bool: es, var int: root, var bool: b) =
  b <-> (bosquet_is_reached(from, to, ns, es, root));

predicate fzn_bosquet_utree_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                 array[int] of var bool: es, var int: root, var bool: b) =
  b <-> (bosquet_is_chosen(ns, root) /\ bosquet_is_utree(from, to, ns, es));

predicate fzn_bosquet_dtree_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                 array[int] of var bool: es, var int: root, var bool: b) =
  b <-> (bosquet_is_dtree(from, to, ns, es, root));

predicate fzn_bosquet_upath_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                 array[int] of var bool: es, var int: source, var int: sink, var bool: b) =
  b <-> (bosquet_is_upath(from, to, ns, es, source, sink));

predicate fzn_bosquet_dpath_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                 array[int] of var bool: es, var int: source, var int: sink, var bool: b) =
  b <-> (bosquet_is_dpath(from, to, ns, es, source, sink));

predicate fzn_bosquet_steiner_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                   array[int] of var bool: es, array[int] of int: w, var int: weight_bound,
                                   var bool: b) =
  b <-> (bosquet_is_utree(from, to, ns, es) /\ weight_bound = bosquet_weight(w, es));

predicate fzn_bosquet_dsteiner_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                    array[int] of var bool: es, var int: root, array[int] of int: w,
                                    var int: weight_bound, var bool: b) =
  b <-> (bosquet_is_dtree(from, to, ns, es, root) /\ weight_bound = bosquet_weight(w, es));

predicate fzn_bosquet_bounded_path_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
                                        array[int] of var bool: es, var int: source, var int: sink,
                                        array[int] of int: w, var int: weight_bound, var bool: b) =
  b <-> (bosquet_is_upath(from, to, ns, es, source, sink) /\ weight_bound = bosquet_weight(w, es));

predicate fzn_bosquet_bounded_dpath_reif(array[int] of int: from, array[int] of int: to,
                                         array[int] of var bool: ns, array[int] of var bool: es, var int: source,
                                         var int: sink, array[int] of int: w, var int: weight_bound, var bool: b) =
  b <-> (bosquet_is_dpath(from, to, ns, es, source, sink) /\ weight_bound = bosquet_weight(w, es));
