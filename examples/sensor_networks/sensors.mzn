% Each sensor passes its readings on to another, or sends them by satellite itself, at least cost.
include "bosquet.mzn";

array[int] of int: east;
set of int: Sensor = index_set(east);
array[Sensor] of int: north;
array[Sensor] of int: uplink;  % the cost of the satellite from there
int: range;                    % of a radio
int: channels;                 % each network of two or more sensors needs one

% Sending by radio costs the square of the distance.
array[Sensor, Sensor] of int: price = array2d(Sensor, Sensor,
  [if s = t then uplink[s] else pow(east[s] - east[t], 2) + pow(north[s] - north[t], 2) endif | s, t in Sensor]);

array[Sensor] of var Sensor: parent;
var 0..channels: networks;
var int: cost = sum(s in Sensor)(price[s, parent[s]]);

constraint forall(s in Sensor)(parent[s] in {t | t in Sensor where t = s \/ price[s, t] <= range * range});
constraint proper_tree(networks, parent);

solve minimize cost;

output ["parent = \(parent)\nnetworks = \(networks)\ncost = \(cost)\n"];
