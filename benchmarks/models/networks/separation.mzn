% The colours of some pairs must be at least two apart.
array[int, int] of int: pairs;
constraint forall(p in index_set_1of2(pairs))(abs(colour[pairs[p, 1]] - colour[pairs[p, 2]]) >= 2);
