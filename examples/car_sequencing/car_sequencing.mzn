% Orders the cars on an assembly line so that no station that fits an option is overloaded.
include "bosquet.mzn";

enum Option;
int: classes;
set of int: Class = 1..classes;
array[Class] of int: demand;
array[Class] of set of Option: options;
% A station handles at most `capacity` of any `window` cars in a row.
array[Option] of int: capacity;
array[Option] of int: window;

array[1..sum(demand)] of var Class: line;

constraint forall(o in Option)(
  let { array[int] of Class: fitted = [c | c in Class where o in options[c]];
        array[int] of int: wanted = [demand[c] | c in fitted] } in
  global_sequence(line, fitted, wanted, wanted, window[o], 0, capacity[o])
);
constraint global_cardinality(line, [c | c in Class], demand);

solve :: int_search(line, input_order, indomain_min) satisfy;

output ["line = \(line)\n"] ++
  [concat([if o in options[fix(car)] then "#" else "." endif | car in line]) ++ " \(o)\n" | o in Option];
