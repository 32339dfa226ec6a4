% A side constraint for a model with `vehicle`: the two customers of each pair ride in different vehicles.
array[int, 1..2] of int: pairs;
constraint forall(p in index_set_1of2(pairs))(vehicle[pairs[p, 1]] != vehicle[pairs[p, 2]]);
