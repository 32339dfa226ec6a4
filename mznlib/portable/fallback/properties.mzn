% Counts of things in a subgraph, and cliques, as decompositions.

predicate fzn_bosquet_graph_narc(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_is_graph_narc(from, to, ns, es, k);

predicate fzn_bosquet_graph_nvertex(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_is_graph_nvertex(from, to, ns, es, k);

predicate fzn_bosquet_graph_ncc(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_is_graph_ncc(from, to, ns, es, k);

predicate fzn_bosquet_graph_nscc(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_is_graph_nscc(from, to, ns, es, k);

predicate fzn_bosquet_graph_nsink(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_is_graph_nsink(from, to, ns, es, k);

predicate fzn_bosquet_graph_nsource(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es, var int: k) =
  bosquet_is_graph_nsource(from, to, ns, es, k);

predicate fzn_bosquet_graph_no_isolated(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
  bosquet_is_graph_no_isolated(from, to, ns, es);

predicate fzn_bosquet_clique(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, var int: size) =
  bosquet_is_clique(from, to, ns, size);

predicate fzn_bosquet_weighted_clique(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of int: node_weight, array[int] of int: edge_weight, var int: total) =
  bosquet_is_weighted_clique(from, to, ns, node_weight, edge_weight, total);
