% Stands in for the standard entry point, which aborts when there are no tasks.
include "disjunctive_strict.mzn";
include "fzn_disjunctive.mzn";
include "fzn_disjunctive_reif.mzn";

/** The tasks do not overlap. One of duration 0 may lie anywhere, even within another. */
predicate disjunctive(array [$$T] of var int: start, array [$$T] of var int: duration) =
  if length(start) = 0 /\ length(duration) = 0 then true
  else
    assert(index_set(start) = index_set(duration), "disjunctive: start and duration must have the same index set",
           if lb_array(duration) > 0 then disjunctive_strict(start, duration)
           else fzn_disjunctive(array1d(start), array1d(duration)) endif)
  endif;
