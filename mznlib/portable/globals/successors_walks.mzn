% Total functions that follow successors, by doubling the stride. succ is indexed from 1, and its
% values name the nodes from `first` on.

function int: bosquet_first_node(set of int: nodes) = if card(nodes) = 0 then 1 else min(nodes) endif;

predicate bosquet_all_nodes(array[int] of var int: succ, int: first) =
  forall(s in succ)(s >= first /\ s < first + length(succ));

% The successors as positions. A value that is no node becomes the nearest one.
function array[int] of var int: bosquet_next(array[int] of var int: succ, int: first) =
  [max(1, min(length(succ), s - first + 1)) | s in succ];

% Where each node is after some number of steps, at least `steps`.
function array[int] of var int: bosquet_far_ahead(array[int] of var int: next, int: steps) =
  if steps <= 1 then next else bosquet_far_ahead([next[j] | j in next], (steps + 1) div 2) endif;

% The least label that each node meets in some number of steps, at least `steps`.
function array[int] of var int: bosquet_least_ahead(array[int] of var int: label, array[int] of var int: next,
                                                    int: steps) =
  if steps <= 1 then label
  else bosquet_least_ahead([min(label[i], label[next[i]]) | i in index_set(next)], [next[j] | j in next],
                           (steps + 1) div 2) endif;

predicate bosquet_is_permutation(array[int] of var int: succ, int: first) =
  forall(node in first..first + length(succ) - 1)(exists(s in succ)(s = node));

% The number of cycles, if succ is a permutation.
function var int: bosquet_cycle_count(array[int] of var int: succ, int: first) =
  let { array[int] of var int: least =
          bosquet_least_ahead([i | i in index_set(succ)], bosquet_next(succ, first), length(succ)) } in
  sum(i in index_set(succ))(bool2int(least[i] = i));
