% A side constraint for a model with `succ` and `leg`: no long leg follows another.
int: long;
constraint forall(i in index_set(leg))(leg[i] <= long \/ leg[succ[i]] <= long);
