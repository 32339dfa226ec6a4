% What the files of MiniZinc's ordering globals share. Arrays count from 1. The meanings have no free
% variables, so they are right in any context.
include "native/ordering.mzn";

predicate fzn_bosquet_arg_max_reif(array [int] of var int: xs, var int: place, var bool: b) =
  let { var 1..length(xs): first } in fzn_bosquet_arg_max(xs, first) /\ b = (place = first);
predicate fzn_bosquet_arg_min_reif(array [int] of var int: xs, var int: place, var bool: b) =
  let { var 1..length(xs): first } in fzn_bosquet_arg_min(xs, first) /\ b = (place = first);

% How many places there are from the first that is true to the end.
function var int: bosquet_places_from_first(array [int] of var bool: marks) =
  max([0] ++ [(length(marks) + 1 - k) * marks[k] | k in index_set(marks)]);

function var bool: bosquet_comes_first(array [int] of var bool: is_before, array [int] of var bool: is_after) =
  max(1, bosquet_places_from_first(is_before)) > bosquet_places_from_first(is_after);

function var bool: bosquet_precedes(int: before, int: after, array [int] of var int: xs) =
  bosquet_comes_first([x = before | x in xs], [x = after | x in xs]);

% An element that holds both values, or neither, says nothing about their order.
function var bool: bosquet_precedes(int: before, int: after, array [int] of var set of int: xs) =
  bosquet_comes_first(
    [before in x /\ not (after in x) | x in xs], [after in x /\ not (before in x) | x in xs]
  );
