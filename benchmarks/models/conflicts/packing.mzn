% Four items that two bins cannot hold.
include "bin_packing.mzn";
array[1..6] of var 1..3: bin;
constraint bin_packing(10, bin, [6, 6, 5, 4, 3, 2]);
constraint forall(i in 1..4)(bin[i] != 3);
constraint bin[5] != bin[6];
