% Equalities that the compiler turns into aliases.
array[1..12] of var 1..50: x;
constraint forall(i in 1..11 where i != 9)(x[i] = x[i + 1]);
constraint x[3] * x[7] = 50;
constraint x[11] > 4;
