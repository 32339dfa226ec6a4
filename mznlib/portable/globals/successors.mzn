% Partitions of a digraph. The nodes are index_set(succ), and a root is a node that succeeds itself.
include "successors_walks.mzn";

/** succ is a forest of ntree trees. */
predicate tree(var int: ntree, array[int] of var $$Node: succ) =
  fzn_bosquet_tree(ntree, array1d(succ), bosquet_first_node(index_set(succ)));

/** succ is a forest, and nprop of its trees have more than one node. */
predicate proper_tree(var int: nprop, array[int] of var $$Node: succ) =
  fzn_bosquet_proper_tree(nprop, array1d(succ), bosquet_first_node(index_set(succ)));

/** succ splits the nodes into npath paths. The last node of each is a root. */
predicate path(var int: npath, array[int] of var $$Node: succ) =
  fzn_bosquet_path(npath, array1d(succ), bosquet_first_node(index_set(succ)));

/** succ permutes the nodes, in ncycle cycles. A root is a cycle of one node. */
predicate cycle(var int: ncycle, array[int] of var $$Node: succ) =
  fzn_bosquet_cycle(ncycle, array1d(succ), bosquet_first_node(index_set(succ)));

/** succ has ncycle cycles, and ntree trees hang from them: that many nodes lie on no cycle, but their
  successor does. A root is a cycle of one node. */
predicate map(var int: ncycle, var int: ntree, array[int] of var $$Node: succ) =
  fzn_bosquet_map(ncycle, array1d(succ), bosquet_first_node(index_set(succ)), ntree);

/** succ is a forest of ntree trees, nprop of which have more than one node. Node i has indegree[i]
  children. It lies strictly below each node of precedes[i] and, unless it is alone in its tree, of
  conditional[i]. It lies neither above nor below a node of incomparable[i]. */
predicate extended_tree(var int: ntree, var int: nprop, array[int] of var $$Node: succ,
                        array[int] of set of $$Above: precedes, array[int] of set of $$Conditional: conditional,
                        array[int] of set of $$Apart: incomparable, array[int] of var int: indegree) =
  let { set of int: nodes = index_set(succ) } in
  assert(index_set(indegree) = nodes, "extended_tree: indegree must have the index set of succ",
  assert(bosquet_relates_nodes("precedes", precedes, nodes)
         /\ bosquet_relates_nodes("conditional", conditional, nodes)
         /\ bosquet_relates_nodes("incomparable", incomparable, nodes), "extended_tree: bad relation",
  fzn_bosquet_extended_tree(ntree, array1d(succ), bosquet_first_node(nodes), nprop, array1d(precedes),
                            array1d(conditional), array1d(incomparable), array1d(indegree))));

test bosquet_relates_nodes(string: name, array[int] of set of int: related, set of int: nodes) =
  assert(index_set(related) = nodes, "extended_tree: " ++ name ++ " must have the index set of succ",
  forall(i in nodes)(assert(related[i] subset nodes,
    "extended_tree: " ++ name ++ "[\(i)] = \(related[i]) names a node outside \(nodes)")));

predicate fzn_bosquet_tree_reif(var int: ntree, array[int] of var int: succ, int: first, var bool: b) =
  b <-> bosquet_is_tree(ntree, succ, first);
predicate fzn_bosquet_proper_tree_reif(var int: nprop, array[int] of var int: succ, int: first, var bool: b) =
  b <-> bosquet_is_proper_tree(nprop, succ, first);
predicate fzn_bosquet_path_reif(var int: npath, array[int] of var int: succ, int: first, var bool: b) =
  b <-> bosquet_is_path(npath, succ, first);
predicate fzn_bosquet_cycle_reif(var int: ncycle, array[int] of var int: succ, int: first, var bool: b) =
  b <-> bosquet_is_cycle(ncycle, succ, first);
predicate fzn_bosquet_map_reif(var int: ncycle, array[int] of var int: succ, int: first, var int: ntree, var bool: b) =
  b <-> bosquet_is_map(ncycle, succ, first, ntree);
predicate fzn_bosquet_extended_tree_reif(var int: ntree, array[int] of var int: succ, int: first, var int: nprop,
  array[int] of set of int: precedes, array[int] of set of int: conditional,
  array[int] of set of int: incomparable, array[int] of var int: indegree, var bool: b) =
  b <-> bosquet_is_extended_tree(ntree, succ, first, nprop, precedes, conditional, incomparable, indegree);

% The decompositions. Every variable in them is a function of succ, so they hold in any context.

predicate bosquet_is_forest(array[int] of var int: succ, int: first) =
  let { array[int] of var int: next = bosquet_next(succ, first) } in
  bosquet_all_nodes(succ, first) /\ forall(last in bosquet_far_ahead(next, length(next)))(next[last] = last);

function array[int] of var int: bosquet_children(array[int] of var int: succ, int: first) =
  [sum(i in index_set(succ) where i != j)(bool2int(succ[i] = first + j - 1)) | j in index_set(succ)];

predicate bosquet_is_tree(var int: ntree, array[int] of var int: succ, int: first) =
  bosquet_is_forest(succ, first) /\ ntree = sum(i in index_set(succ))(bool2int(succ[i] = first + i - 1));

predicate bosquet_is_proper_tree(var int: nprop, array[int] of var int: succ, int: first) =
  let { array[int] of var int: children = bosquet_children(succ, first) } in
  bosquet_is_forest(succ, first)
  /\ nprop = sum(i in index_set(succ))(bool2int(children[i] > 0 /\ succ[i] = first + i - 1));

predicate bosquet_is_path(var int: npath, array[int] of var int: succ, int: first) =
  bosquet_is_tree(npath, succ, first) /\ forall(k in bosquet_children(succ, first))(k <= 1);

predicate bosquet_is_cycle(var int: ncycle, array[int] of var int: succ, int: first) =
  bosquet_is_permutation(succ, first) /\ ncycle = bosquet_cycle_count(succ, first);

predicate bosquet_is_map(var int: ncycle, array[int] of var int: succ, int: first, var int: ntree) =
  let { set of int: nodes = index_set(succ);
        array[int] of var int: next = bosquet_next(succ, first);
        array[int] of var int: far = bosquet_far_ahead(next, length(succ));
        array[int] of var int: least = bosquet_least_ahead([i | i in nodes], next, length(succ));
        array[int] of var bool: on_cycle = [exists(last in far)(last = i) | i in nodes] } in
  bosquet_all_nodes(succ, first)
  /\ ncycle = sum(i in nodes)(bool2int(on_cycle[i] /\ least[i] = i))
  /\ ntree = sum(i in nodes)(bool2int(on_cycle[i] < on_cycle[next[i]]));

predicate bosquet_is_extended_tree(var int: ntree, array[int] of var int: succ, int: first, var int: nprop,
  array[int] of set of int: precedes, array[int] of set of int: conditional,
  array[int] of set of int: incomparable, array[int] of var int: indegree) =
  let { set of int: nodes = index_set(succ);
        array[int] of var int: next = bosquet_next(succ, first);
        array[int] of var int: children = bosquet_children(succ, first);
        set of int: tops = {j - first + 1 | i in nodes, j in precedes[i] union conditional[i] union incomparable[i]}
                           union {i | i in nodes where card(incomparable[i]) > 0};
        % Where each node ends up if walks stop at j.
        array[int, int] of var int: stop = array2d(nodes, nodes, [last | j in nodes, last in
          if j in tops then bosquet_far_ahead([if i = j then j else next[i] endif | i in nodes], length(succ))
          else [0 | i in nodes] endif]) } in
  bosquet_is_tree(ntree, succ, first) /\ bosquet_is_proper_tree(nprop, succ, first)
  /\ forall(i in nodes)(
    indegree[i] = children[i]
    /\ forall(j in nodes where first + j - 1 in precedes[i])(i != j /\ stop[j, i] = j)
    /\ forall(j in nodes where first + j - 1 in conditional[i])(
         (next[i] = i /\ children[i] = 0) \/ (i != j /\ stop[j, i] = j))
    /\ forall(j in nodes where j != i /\ first + j - 1 in incomparable[i])(stop[j, i] != j /\ stop[i, j] != i));
