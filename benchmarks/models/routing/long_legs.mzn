% A side constraint for a model with `leg`: few legs are long.
int: long;
int: most_long;
constraint count(length in leg)(length > long) <= most_long;
