% What is picked must fit in a budget.
array[int] of int: sizes;
int: budget;
constraint sum(i in index_set(sizes))(sizes[i] * picked[i]) <= budget;
