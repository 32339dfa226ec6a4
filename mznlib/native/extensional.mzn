% Generated from src/model/definitions/extensional.rs.
predicate fzn_bosquet_table(array[int] of var int: xs, array[int] of int: cells);
predicate fzn_bosquet_regular(array[int] of var int: word, int: least_symbol, int: symbols, array[int] of int: next,
    int: first, set of int: accepting);
predicate fzn_bosquet_automaton(array[int] of var int: word, array[int] of int: source,
    array[int] of set of int: symbols, array[int] of int: target, int: first, set of int: accepting);
predicate fzn_bosquet_cost_automaton(array[int] of var int: word, array[int] of int: source,
    array[int] of set of int: symbols, array[int] of int: target, array[int] of int: cost, int: first,
    set of int: accepting, var int: total);
