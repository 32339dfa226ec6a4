% Generated from src/model/definitions/ordering.rs.
predicate fzn_bosquet_lex_less(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_bosquet_lex_lesseq(array[int] of var int: xs, array[int] of var int: ys);
predicate fzn_bosquet_value_precede_chain(array[int] of int: chain, array[int] of var int: xs);
predicate fzn_bosquet_arg_max(array[int] of var int: xs, var int: place);
predicate fzn_bosquet_arg_min(array[int] of var int: xs, var int: place);
