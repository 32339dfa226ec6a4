% Counts of things in a subgraph, and cliques.
% The subgraph has the nodes chosen by `ns`, and the arcs from `from[e]` to `to[e]` chosen by `es`.
% A chosen arc needs both its ends. Loops and parallel arcs are allowed.

/** `k` is the number of chosen arcs. */
predicate graph_narc(array[int] of $$From: from, array[int] of $$To: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_subgraph_arguments("graph_narc", from, to, index_set(ns), index_set(es))
  /\ fzn_bosquet_graph_narc(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)),
       array1d(ns), array1d(es), k);

/** `k` is the number of chosen nodes. */
predicate graph_nvertex(array[int] of $$From: from, array[int] of $$To: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_subgraph_arguments("graph_nvertex", from, to, index_set(ns), index_set(es))
  /\ fzn_bosquet_graph_nvertex(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)),
       array1d(ns), array1d(es), k);

/** `k` is the number of connected components, directions ignored. */
predicate graph_ncc(array[int] of $$From: from, array[int] of $$To: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_subgraph_arguments("graph_ncc", from, to, index_set(ns), index_set(es))
  /\ fzn_bosquet_graph_ncc(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)),
       array1d(ns), array1d(es), k);

/** `k` is the number of strongly connected components. */
predicate graph_nscc(array[int] of $$From: from, array[int] of $$To: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_subgraph_arguments("graph_nscc", from, to, index_set(ns), index_set(es))
  /\ fzn_bosquet_graph_nscc(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)),
       array1d(ns), array1d(es), k);

/** `k` is the number of chosen nodes that no chosen arc leaves. A loop leaves its node. */
predicate graph_nsink(array[int] of $$From: from, array[int] of $$To: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_subgraph_arguments("graph_nsink", from, to, index_set(ns), index_set(es))
  /\ fzn_bosquet_graph_nsink(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)),
       array1d(ns), array1d(es), k);

/** `k` is the number of chosen nodes that no chosen arc enters. A loop enters its node. */
predicate graph_nsource(array[int] of $$From: from, array[int] of $$To: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_subgraph_arguments("graph_nsource", from, to, index_set(ns), index_set(es))
  /\ fzn_bosquet_graph_nsource(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)),
       array1d(ns), array1d(es), k);

/** A node is chosen exactly when it is an end of a chosen arc. */
predicate graph_no_isolated(array[int] of $$From: from, array[int] of $$To: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
  bosquet_subgraph_arguments("graph_no_isolated", from, to, index_set(ns), index_set(es))
  /\ fzn_bosquet_graph_no_isolated(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)),
       array1d(ns), array1d(es));

/** `size` nodes are chosen, and an edge joins every two of them. */
predicate clique(array[int] of $$From: from, array[int] of $$To: to,
    array[int] of var bool: ns, var int: size) =
  bosquet_subgraph_arguments("clique", from, to, index_set(ns), index_set(from))
  /\ fzn_bosquet_clique(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)), array1d(ns), size);

/** An edge joins every two chosen nodes. Their weights, and those of the edges between them, add up to `total`. */
predicate weighted_clique(array[int] of $$From: from, array[int] of $$To: to, array[int] of int: node_weight,
    array[int] of int: edge_weight, array[int] of var bool: ns, var int: total) =
  assert(index_set(node_weight) = index_set(ns), "weighted_clique: node_weight and ns must have the same index set",
  assert(index_set(from) = index_set(edge_weight) /\ index_set(to) = index_set(edge_weight),
         "weighted_clique: from, to and edge_weight must have the same index set",
  bosquet_subgraph_arguments("weighted_clique", from, to, index_set(ns), index_set(from))
  /\ total in sum(w in array1d(node_weight) ++ array1d(edge_weight))(min(w, 0))
           .. sum(w in array1d(node_weight) ++ array1d(edge_weight))(max(w, 0))
  /\ fzn_bosquet_weighted_clique(bosquet_from_one(from, index_set(ns)), bosquet_from_one(to, index_set(ns)),
       array1d(ns), array1d(node_weight), array1d(edge_weight), total)));

test bosquet_subgraph_arguments(string: name, array[int] of int: from, array[int] of int: to,
                                set of int: nodes, set of int: arcs) =
  assert(index_set(from) = arcs /\ index_set(to) = arcs,
         if name = "clique" then "clique: from and to" else name ++ ": from, to and es" endif
         ++ " must have the same index set",
  forall(e in arcs)(assert(from[e] in nodes /\ to[e] in nodes,
                           name ++ ": arc \(e) joins \(from[e]) and \(to[e]), but the nodes are \(nodes)")));

function array[int] of int: bosquet_from_one(array[int] of int: ends, set of int: nodes) =
  let { int: shift = if card(nodes) = 0 then 0 else min(nodes) - 1 endif } in [v - shift | v in ends];

% The decompositions, on arrays that count from 1. Each count is a total function, so they hold in any context.

predicate bosquet_has_ends(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
  forall(e in index_set(es))((ns[from[e]] \/ not es[e]) /\ (ns[to[e]] \/ not es[e]));

% The chosen nodes that are not the given end of any chosen arc.
function var int: bosquet_count_unused(array[int] of int: ends, array[int] of var bool: ns,
                                       array[int] of var bool: es) =
  sum(v in index_set(ns))(ns[v] > exists([es[e] | e in index_set(es) where v = ends[e]]));

% Along chosen arcs, every node has a path to a marked node.
predicate bosquet_lead_to_marks(array[int] of int: from, array[int] of int: to, array[int] of var bool: es,
                                array[int] of var bool: marked) =
  let { int: n = length(marked); array[1..n] of var 0..n - 1: steps } in
  forall(v in 1..n)(
    steps[v] = min([n * (1 - marked[v])]
                   ++ [max(steps[to[e]] + 1, n * (1 - es[e])) | e in index_set(es) where v = from[e]]));

% The strong components of chosen nodes. Each is named by its last node, which it reaches and is reached by, and
% the arcs between components descend in height. In a symmetric graph there are no such arcs.
function var int: bosquet_count_classes(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, bool: symmetric) :: promise_total =
  let { int: n = length(ns);
        array[1..n] of var 1..n: class;
        array[1..n] of var bool: is_last = [class[v] = v | v in 1..n];
        array[int] of var bool: inner = [es[e] /\ class[from[e]] = class[to[e]] | e in index_set(es)];
        constraint forall(v in 1..n)(class[v] >= v);
        constraint bosquet_lead_to_marks(from, to, inner, is_last);
        constraint if symmetric then forall(e in index_set(es))(inner[e] = es[e]) else
          let { array[1..n] of var 1..n: height } in
          bosquet_lead_to_marks(to, from, inner, is_last)
          /\ forall(e in index_set(es))(es[e] -> height[from[e]] + inner[e] > height[to[e]])
        endif } in
  sum(v in 1..n)(ns[v] /\ is_last[v]);

predicate bosquet_is_graph_narc(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_has_ends(from, to, ns, es) /\ k = sum(es);

predicate fzn_bosquet_graph_narc_reif(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k, var bool: b) =
  b <-> bosquet_is_graph_narc(from, to, ns, es, k);

predicate bosquet_is_graph_nvertex(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_has_ends(from, to, ns, es) /\ k = sum(ns);

predicate fzn_bosquet_graph_nvertex_reif(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k, var bool: b) =
  b <-> bosquet_is_graph_nvertex(from, to, ns, es, k);

predicate bosquet_is_graph_ncc(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_has_ends(from, to, ns, es) /\ k = bosquet_count_classes(from ++ to, to ++ from, ns, es ++ es, true);

predicate fzn_bosquet_graph_ncc_reif(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k, var bool: b) =
  b <-> bosquet_is_graph_ncc(from, to, ns, es, k);

predicate bosquet_is_graph_nscc(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_has_ends(from, to, ns, es) /\ k = bosquet_count_classes(from, to, ns, es, false);

predicate fzn_bosquet_graph_nscc_reif(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k, var bool: b) =
  b <-> bosquet_is_graph_nscc(from, to, ns, es, k);

predicate bosquet_is_graph_nsink(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_has_ends(from, to, ns, es) /\ k = bosquet_count_unused(from, ns, es);

predicate fzn_bosquet_graph_nsink_reif(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k, var bool: b) =
  b <-> bosquet_is_graph_nsink(from, to, ns, es, k);

predicate bosquet_is_graph_nsource(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_has_ends(from, to, ns, es) /\ k = bosquet_count_unused(to, ns, es);

predicate fzn_bosquet_graph_nsource_reif(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k, var bool: b) =
  b <-> bosquet_is_graph_nsource(from, to, ns, es, k);

predicate bosquet_is_graph_no_isolated(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
  bosquet_has_ends(from, to, ns, es) /\ bosquet_count_unused(from ++ to, ns, es ++ es) = 0;

predicate fzn_bosquet_graph_no_isolated_reif(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var bool: b) =
  b <-> bosquet_is_graph_no_isolated(from, to, ns, es);

predicate bosquet_is_clique(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, var int: size) =
  let { array[int] of set of int: near =
          [{to[e] | e in index_set(to) where from[e] = v} | v in index_set(ns)] } in
  sum(ns) = size
  /\ forall(u in index_set(ns), v in 1..u - 1 where not (u in near[v] \/ v in near[u]))(ns[u] -> not ns[v]);

predicate fzn_bosquet_clique_reif(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, var int: size, var bool: b) =
  b <-> bosquet_is_clique(from, to, ns, size);

predicate bosquet_is_weighted_clique(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of int: node_weight, array[int] of int: edge_weight, var int: total) =
  bosquet_is_clique(from, to, ns, sum(ns))
  /\ total = sum(v in index_set(ns))(node_weight[v] * ns[v])
           + sum(e in index_set(from) where edge_weight[e] != 0)(edge_weight[e] * (ns[from[e]] /\ ns[to[e]]));

predicate fzn_bosquet_weighted_clique_reif(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of int: node_weight, array[int] of int: edge_weight, var int: total, var bool: b) =
  b <-> bosquet_is_weighted_clique(from, to, ns, node_weight, edge_weight, total);
