% Draws the knight's moves in the MiniZinc IDE, with the path highlighted.
include "knight.mzn";
include "ide/vis.mzn";

array[int] of int: from = [s + 1 | s in SQUARE, t in moves[s]];
array[int] of int: to = [t + 1 | s in SQUARE, t in moves[s]];
array[int] of var bool: taken = [succ[t] = s | s in SQUARE, t in moves[s]];

any: drawing = vis_digraph_highlight(["\(s div size + 1),\(s mod size + 1)" | s in SQUARE],
                                     from, to, ["" | e in from], [true | s in SQUARE], taken);
