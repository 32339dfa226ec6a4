% A knight visits every square of a board once: a Hamiltonian path.
include "bosquet.mzn";

int: size;
set of int: SQUARE = 0..size * size - 1;
array[SQUARE] of set of SQUARE: moves = array1d(SQUARE,
  [{t | t in SQUARE where abs((s div size - t div size) * (s mod size - t mod size)) = 2} | s in SQUARE]);

array[SQUARE] of var SQUARE: succ;

% The path runs towards its root, so the knight follows it backwards from the corner.
constraint succ[0] = 0 /\ forall(s in SQUARE where s > 0)(succ[s] in moves[s]);
constraint path(1, succ);

solve satisfy;

function int: step(int: s, array[int] of int: next) = if s = 0 then 1 else 1 + step(next[s], next) endif;

output [show_int(4, step(s, fix(succ))) ++ if s mod size = size - 1 then "\n" else "" endif | s in SQUARE];
