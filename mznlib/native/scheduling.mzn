% Generated from src/model/definitions/scheduling.rs.
predicate fzn_bosquet_cumulative(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var bool: present, array[int] of var int: demand, var int: capacity);
predicate fzn_bosquet_disjunctive(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var bool: present, int: strict);
predicate fzn_bosquet_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: width,
    array[int] of var int: height, int: strict);
