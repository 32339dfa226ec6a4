% Weighted set covering, by a clause for each row.
int: rows;
array[int] of set of int: covers;
array[int] of int: price;
array[index_set(covers)] of var bool: taken;
constraint forall(row in 1..rows)(exists(column in index_set(covers) where row in covers[column])(taken[column]));
solve minimize sum(column in index_set(covers))(price[column] * taken[column]);
