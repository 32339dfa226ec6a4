% The same model, with each solution drawn in the MiniZinc IDE.
include "network.mzn";
include "ide/vis.mzn";

% The call is a test in MiniZinc 2.6 and an annotation in later versions; `any` takes both.
any: picture = vis_graph_highlight(name, from, to, ["\(metres[c]) m" | c in Cable],
                                   [m in printers | m in Machine], laid);
