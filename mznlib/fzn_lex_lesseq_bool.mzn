include "native/ordering_standard.mzn";

predicate fzn_lex_lesseq_bool(array [int] of var bool: xs, array [int] of var bool: ys) =
  fzn_bosquet_lex_lesseq([bool2int(x) | x in xs], [bool2int(y) | y in ys]);
