% The globals on successor variables, for solvers that do not have them.
predicate fzn_bosquet_tree(var int: ntree, array[int] of var int: succ, int: first) =
  bosquet_is_tree(ntree, succ, first);
predicate fzn_bosquet_proper_tree(var int: nprop, array[int] of var int: succ, int: first) =
  bosquet_is_proper_tree(nprop, succ, first);
predicate fzn_bosquet_path(var int: npath, array[int] of var int: succ, int: first) =
  bosquet_is_path(npath, succ, first);
predicate fzn_bosquet_cycle(var int: ncycle, array[int] of var int: succ, int: first) =
  bosquet_is_cycle(ncycle, succ, first);
predicate fzn_bosquet_map(var int: ncycle, array[int] of var int: succ, int: first, var int: ntree) =
  bosquet_is_map(ncycle, succ, first, ntree);
predicate fzn_bosquet_extended_tree(var int: ntree, array[int] of var int: succ, int: first, var int: nprop,
  array[int] of set of int: precedes, array[int] of set of int: conditional,
  array[int] of set of int: incomparable, array[int] of var int: indegree) =
  bosquet_is_extended_tree(ntree, succ, first, nprop, precedes, conditional, incomparable, indegree);
