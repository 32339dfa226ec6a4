% The cheapest sites for stations, such that every town is within reach of one.
include "bosquet.mzn";

enum Town;
array[Town] of int: east;
array[Town] of int: north;
array[Town] of int: price;
int: reach;

array[Town] of set of Town: served =
  array1d(Town, [{t | t in Town where abs(east[t] - east[s]) + abs(north[t] - north[s]) <= reach} | s in Town]);

var set of Town: sites;
var 0..sum(price): cost;

constraint set_cover(Town, served, price, sites, cost);

solve minimize cost;

output ["build at \(sites)\ncost \(cost)\n"];
