include "native/extensional_standard.mzn";

predicate fzn_regular_set(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F
) =
  bosquet_bounded_by(array1d(xs), [min(S), max(S)]) /\
  fzn_bosquet_regular(array1d(xs), min(S), card(S), array1d(d), q0, F);

% The standard library declares this older name, and refuses every model unless it has a body.
predicate fzn_regular(
  array [int] of var int: xs,
  int: Q,
  set of int: S,
  array [int, int] of int: d,
  int: q0,
  set of int: F
) =
  fzn_regular_set(xs, Q, S, d, q0, F);
