predicate fzn_bosquet_proper_forest(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
                                    array[int] of var bool: es) =
  bosquet_is_proper_forest(ntree, n, from, to, es);

predicate fzn_bosquet_resource_forest(var int: ntree, int: n, array[int] of int: from, array[int] of int: to,
                                      array[int] of var bool: es, set of int: resources) =
  bosquet_is_resource_forest(ntree, n, from, to, es, resources);
