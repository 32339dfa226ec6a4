% Generated from src/model/definitions/successors.rs.
predicate fzn_bosquet_tree(var int: ntree, array[int] of var int: succ, int: first);
predicate fzn_bosquet_proper_tree(var int: nprop, array[int] of var int: succ, int: first);
predicate fzn_bosquet_path(var int: npath, array[int] of var int: succ, int: first);
predicate fzn_bosquet_cycle(var int: ncycle, array[int] of var int: succ, int: first);
predicate fzn_bosquet_map(var int: ncycle, array[int] of var int: succ, int: first, var int: ntree);
predicate fzn_bosquet_circuit(array[int] of var int: succ, int: first);
predicate fzn_bosquet_subcircuit(array[int] of var int: succ, int: first);
predicate fzn_bosquet_extended_tree(var int: ntree, array[int] of var int: succ, int: first, var int: nprop,
    array[int] of set of int: precedes, array[int] of set of int: conditional, array[int] of set of int: incomparable,
    array[int] of var int: indegree);
