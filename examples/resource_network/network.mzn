% Cable an office so that every machine can reach a printer, with the least length of cable.
include "bosquet.mzn";

array[int] of string: name;
set of int: Machine = index_set(name);
set of Machine: printers;
array[Machine] of int: ports;
int: least_networks;

% The cables that could be laid.
array[int] of Machine: from;
array[int] of Machine: to;
array[int] of int: metres;
set of int: Cable = index_set(metres);

array[Cable] of var bool: laid;
var least_networks..card(printers): networks;
var int: total = sum(c in Cable)(metres[c] * laid[c]);

constraint resource_forest(networks, card(Machine), from, to, laid, printers);
constraint forall(m in Machine)(sum(c in Cable where m in {from[c], to[c]})(laid[c]) <= ports[m]);

solve minimize total;

output [name[from[c]] ++ " - " ++ name[to[c]] ++ " (\(metres[c]) m)\n" | c in Cable where fix(laid[c])]
    ++ ["networks: \(networks)\ntotal length: \(total)\n"];
