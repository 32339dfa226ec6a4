% Generated from src/model/definitions/edges.rs.
predicate fzn_bosquet_proper_forest(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
    array[int] of var bool: es);
predicate fzn_bosquet_resource_forest(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
    array[int] of var bool: es, set of int: resources);
predicate fzn_bosquet_subgraph(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es);
predicate fzn_bosquet_dag(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es);
predicate fzn_bosquet_connected(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es);
predicate fzn_bosquet_reachable(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: root);
predicate fzn_bosquet_dreachable(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: root);
predicate fzn_bosquet_utree(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: root);
predicate fzn_bosquet_dtree(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: root);
predicate fzn_bosquet_upath(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: source, var int: sink);
predicate fzn_bosquet_dpath(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: source, var int: sink);
predicate fzn_bosquet_steiner(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, array[int] of int: w, var int: weight_bound);
predicate fzn_bosquet_dsteiner(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: root, array[int] of int: w, var int: weight_bound);
predicate fzn_bosquet_bounded_path(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: source, var int: sink, array[int] of int: w, var int: weight_bound);
predicate fzn_bosquet_bounded_dpath(array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
    array[int] of var bool: es, var int: source, var int: sink, array[int] of int: w, var int: weight_bound);
