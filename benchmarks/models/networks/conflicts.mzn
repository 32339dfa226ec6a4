% Some pairs may not both be picked.
array[int, int] of int: pairs;
constraint forall(p in index_set_1of2(pairs))(not (picked[pairs[p, 1]] /\ picked[pairs[p, 2]]));
