predicate fzn_on_restart_sol_set(var set of int: input, var set of int: out);
