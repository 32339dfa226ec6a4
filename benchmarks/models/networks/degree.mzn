% No node has more than `most` of the picked edges.
int: most;
constraint forall(v in 1..n)(sum(e in index_set(from) where from[e] = v \/ to[e] = v)(picked[e]) <= most);
