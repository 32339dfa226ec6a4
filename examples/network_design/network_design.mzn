% Leases lines for the links of a network, at least cost, so that each demand travels along a single path.
include "bosquet.mzn";

enum Option = {
  sec,     % a secure demand passes no risky site, and takes no risky line
  nomult,  % a link has one line at most
  symdem,  % a demand and the one in reverse take the same route
  bmax,    % each demand has its limit on hops
  pmax,    % each line takes a port at both ends
  tmax     % each site has a limit on the traffic that starts, ends or passes there
};
set of Option: options;

array[int] of string: name;
set of int: Site = index_set(name);
set of Site: risky_sites;
array[Site] of int: ports;
array[Site] of int: most_traffic;
% The length of each possible link, or 0 where there can be none. It is symmetric.
array[Site, Site] of int: distance;

% The kinds of line. A link has up to `most_lines` of one kind, and each direction has their whole capacity.
array[int] of int: capacity;
set of int: Kind = index_set(capacity);
array[Kind] of int: price;
array[Kind] of int: most_lines;
set of Kind: risky_kinds;

array[int] of int: traffic;
set of int: Demand = index_set(traffic);
array[Demand] of Site: source;
array[Demand] of Site: target;
array[Demand] of int: most_hops;
set of Demand: secure;

% What a link may have, beginning with nothing.
function set of int: multiples(int: k) = 1..if nomult in options then 1 else most_lines[k] endif;
array[int] of int: kind = [0] ++ [k | k in Kind, multiple in multiples(k)];
array[int] of int: lines = [0] ++ [multiple | k in Kind, multiple in multiples(k)];
set of int: Offer = index_set(kind);
array[Offer] of int: offer_capacity = [if o = 1 then 0 else lines[o] * capacity[kind[o]] endif | o in Offer];
array[Offer] of int: offer_price = [if o = 1 then 0 else lines[o] * price[kind[o]] endif | o in Offer];

% A route is a cycle: its target leads back to its source, and a site that it skips leads to itself.
% A detached loop would only use up hops and capacity, so there is no need to forbid one.
array[Demand, Site] of var Site: next;
array[Demand] of var 1..card(Site) - 1: hops;
array[Site, Site] of var Offer: offer;

predicate takes(int: d, int: a, int: b) = a != target[d] /\ next[d, a] = b;

constraint forall(d in Demand)(
  next[d, target[d]] = source[d]
  /\ all_different_cost(next[d, ..], array2d(Site, Site, [bool2int(a != b /\ a != target[d]) | a, b in Site]), hops[d])
);

constraint forall(a, b in Site)(offer[a, b] = offer[b, a] /\ (a = b \/ distance[a, b] = 0 -> offer[a, b] = 1));
constraint forall(a, b in Site where a != b)(
  forall(d in Demand)(takes(d, a, b) -> offer[a, b] > 1)
  /\ sum(d in Demand)(traffic[d] * takes(d, a, b)) <= offer_capacity[offer[a, b]]
);

constraint sec in options -> forall(d in secure)(
  forall(a in risky_sites diff {source[d], target[d]})(next[d, a] = a)
  /\ forall(a, b in Site, o in Offer where a != b /\ kind[o] in risky_kinds)(takes(d, a, b) -> offer[a, b] != o)
);
constraint symdem in options -> forall(d, e in Demand where d < e /\ source[d] = target[e] /\ target[d] = source[e])(
  forall(a, b in Site)(next[d, a] = b <-> next[e, b] = a)
);
constraint bmax in options -> forall(d in Demand)(hops[d] <= most_hops[d]);
constraint pmax in options -> forall(a in Site)(sum(b in Site)(lines[offer[a, b]]) <= ports[a]);
constraint tmax in options -> forall(a in Site)(sum(d in Demand)(traffic[d] * (next[d, a] != a)) <= most_traffic[a]);

var int: cost = sum(a, b in Site where a < b)(distance[a, b] * offer_price[offer[a, b]]);
solve minimize cost;

output [name[a] ++ " - " ++ name[b] ++ ": \(lines[fix(offer[a, b])]) x \(capacity[kind[fix(offer[a, b])]])\n"
        | a, b in Site where a < b /\ fix(offer[a, b]) > 1]
  ++ ["cost = \(cost)\n"];
