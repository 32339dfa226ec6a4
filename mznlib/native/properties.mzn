% Generated from src/model/definitions/properties.rs.
predicate fzn_bosquet_graph_narc(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: k);
predicate fzn_bosquet_graph_nvertex(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: k);
predicate fzn_bosquet_graph_ncc(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: k);
predicate fzn_bosquet_graph_nscc(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: k);
predicate fzn_bosquet_graph_nsink(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: k);
predicate fzn_bosquet_graph_nsource(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: k);
predicate fzn_bosquet_graph_no_isolated(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es);
predicate fzn_bosquet_clique(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, var int: size);
predicate fzn_bosquet_weighted_clique(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of int: node_weight, array[int] of int: edge_weight, var int: total);
