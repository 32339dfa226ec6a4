% What the files of MiniZinc's ordering globals share. Arrays count from 1. The meanings have no free
% variables, so they are right in any context.
include "native/ordering.mzn";

predicate fzn_bosquet_arg_max_reif(array [int] of var int: xs, var int: place, var bool: b) =
  let { var 1..length(xs): first } in fzn_bosquet_arg_max(xs, first) /\ b = (place = first);
predicate fzn_bosquet_arg_min_reif(array [int] of var int: xs, var int: place, var bool: b) =
  let { var 1..length(xs): first } in fzn_bosquet_arg_min(xs, first) /\ b = (place = first);

function var bool: bosquet_precedes(int: before, int: after, array [int] of var int: xs) =
  forall (k in index_set(xs)) (xs[k] = after -> exists (earlier in 1..k - 1) (xs[earlier] = before));

% An element that holds both values, or neither, says nothing about their order.
function var bool: bosquet_precedes(int: before, int: after, array [int] of var set of int: xs) =
  forall (k in index_set(xs)) (
    before in xs[k] \/ not (after in xs[k]) \/
    exists (earlier in 1..k - 1) (before in xs[earlier] /\ not (after in xs[earlier]))
  );
