% Buys capacity for the links of a network, at least cost, so that each demand travels along a single path.
include "bosquet.mzn";

array[int] of string: name;
set of int: Site = index_set(name);
% The length of each possible link, or 0 where there can be none. It is symmetric.
array[Site, Site] of int: distance;
% The kinds of line that can be leased. Each direction of a link has the whole capacity.
array[int] of int: capacity;
array[int] of int: price;
array[Site] of int: ports;

array[int] of Site: source;
array[int] of Site: target;
array[int] of int: traffic;
int: most_hops;

set of int: Demand = index_set(traffic);

% A route is a cycle: its target leads back to its source, and a site that it skips leads to itself.
% A detached loop would only use up hops and capacity, so there is no need to forbid one.
array[Demand, Site] of var Site: next;
array[Demand] of var 1..most_hops: hops;
% 0 is no line.
array[Site, Site] of var 0..length(capacity): line;

constraint forall(d in Demand)(
  next[d, target[d]] = source[d]
  /\ all_different_cost(next[d, ..], array2d(Site, Site, [bool2int(a != b /\ a != target[d]) | a, b in Site]), hops[d])
);

constraint forall(a, b in Site)(
  if a = b then line[a, b] = 0
  else
    line[a, b] = line[b, a] /\ (distance[a, b] = 0 -> line[a, b] = 0)
    /\ forall(d in Demand where a != target[d])(next[d, a] = b -> line[a, b] > 0)
    /\ sum(d in Demand where a != target[d])(traffic[d] * (next[d, a] = b)) <= ([0] ++ capacity)[line[a, b] + 1]
  endif
);
constraint forall(a in Site)(count(b in Site)(line[a, b] > 0) <= ports[a]);

var int: cost = sum(a, b in Site where a < b)(distance[a, b] * ([0] ++ price)[line[a, b] + 1]);
solve minimize cost;

output [name[a] ++ " - " ++ name[b] ++ ": \(capacity[fix(line[a, b])])\n"
        | a, b in Site where a < b /\ fix(line[a, b]) > 0]
  ++ ["cost = \(cost)\n"];
