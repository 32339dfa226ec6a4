% Teams that overlap too little.
array[1..4] of var set of 1..5: team;
constraint forall(i in 1..4)(card(team[i]) = 3);
constraint forall(i, j in 1..4 where i < j)(card(team[i] intersect team[j]) <= 1);
constraint 1 in team[4];
