% A look-up defines the result, as a float must be defined; implications would not.
predicate fzn_if_then_else_var_float(array[int] of var bool: c, array[int] of var float: x, var float: y) =
  y = x[min([if c[i] then i else max(index_set(c)) endif | i in index_set(c)])];
