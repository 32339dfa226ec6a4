include "native/extensional_standard.mzn";

predicate fzn_regular(array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F) =
  bosquet_bounded_by(array1d(xs), [S]) /\
  fzn_bosquet_regular(array1d(xs), 1, S, array1d(d), q0, F);
