% What the files of MiniZinc's scheduling and packing globals share. Arrays count from 1. The meanings have no free
% variables, so they are right in any context.
include "native/scheduling.mzn";

% The start of each optional task; it means nothing where the task is absent.
function array [int] of var int: bosquet_starts(array [int] of var opt int: start) =
  [if is_fixed(occurs(s)) /\ not fix(occurs(s)) then 0 else deopt(s) endif | s in start];

% The load can rise only where a task starts. On a short horizon, it takes less to look at every time.
function var bool: bosquet_fits(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var bool: present,
  array [int] of var int: demand,
  var int: capacity
) =
  let {
    bool: is_short = length(start) > 0 /\ forall (s in start) (has_bounds(s)) /\
      ub_array(start) - lb_array(start) < 2 * length(start);
  } in
  forall (now in if is_short then [t | t in lb_array(start)..ub_array(start)] else start endif) (
    capacity >= sum (k in index_set(start)) (
      demand[k] * bool2int(present[k] /\ start[k] <= now /\ start[k] + duration[k] > now)
    )
  );
