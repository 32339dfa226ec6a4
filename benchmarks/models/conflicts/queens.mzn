% The first two queens are placed badly.
array[1..6] of var 1..6: q;
constraint forall(i, j in 1..6 where i < j)(q[i] != q[j]);
constraint forall(i, j in 1..6 where i < j)(abs(q[i] - q[j]) != j - i);
constraint q[1] = 1;
constraint q[2] = 3;
