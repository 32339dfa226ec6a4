% An odd wheel needs four colours.
array[1..12] of var 1..3: colour;
constraint forall(v in 1..11)(colour[v] != colour[v + 1]);
constraint forall(v in 3..7)(colour[v] != colour[10]);
constraint colour[3] != colour[7];
