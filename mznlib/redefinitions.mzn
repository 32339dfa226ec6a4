% Half-reified builtins. Declaring them lets MiniZinc drop the direction that a model does not need.
predicate int_eq_imp(var int: a, var int: b, var bool: r);
predicate int_ne_imp(var int: a, var int: b, var bool: r);
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lt_imp(var int: a, var int: b, var bool: r);
predicate int_lin_eq_imp(array[int] of int: weights, array[int] of var int: xs, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: weights, array[int] of var int: xs, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: weights, array[int] of var int: xs, int: c, var bool: r);
predicate bool_eq_imp(var bool: a, var bool: b, var bool: r);
predicate bool_xor_imp(var bool: a, var bool: b, var bool: r);
predicate bool_clause_imp(array[int] of var bool: positive, array[int] of var bool: negative, var bool: r);
predicate array_bool_and_imp(array[int] of var bool: xs, var bool: r);
predicate array_bool_or_imp(array[int] of var bool: xs, var bool: r);
