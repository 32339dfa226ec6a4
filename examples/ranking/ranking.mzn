% Grades players so that few results are upsets: games that the winner's grade does not lead one to expect.
int: players;
int: grades;
array[int] of 1..players: winner;
array[index_set(winner)] of 1..players: loser;

array[1..players] of var 1..grades: grade;
var int: upsets = sum(g in index_set(winner))(grade[winner[g]] <= grade[loser[g]]);

solve :: int_search(grade, first_fail, indomain_split) minimize upsets;

output ["grade = \(grade)\nupsets = \(upsets)\n"];
