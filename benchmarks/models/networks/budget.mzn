% What is picked must fit in a budget.
array[int] of int: price;
int: budget;
constraint sum(i in index_set(price))(price[i] * picked[i]) <= budget;
