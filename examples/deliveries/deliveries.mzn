% Vans deliver to shops within their opening hours. No van carries both fish and flowers.
include "circuit.mzn";

enum SHOP;
enum GOODS = {Bread, Fish, Flowers};
int: vans;
int: capacity;                               % crates
int: unloading;                              % minutes at each shop
int: shift;                                  % minutes until every van is back
array[SHOP] of GOODS: goods;
array[SHOP] of int: crates;
array[SHOP] of int: opens;
array[SHOP] of int: closes;
array[SHOP] of int: x;                       % minutes east and north of the depot
array[SHOP] of int: y;

% One circuit holds all the routes: the shops, then a start and a finish at the depot for each van.
int: n = card(SHOP);
set of int: STOP = 1..n + 2 * vans;
function int: start(int: v) = n + v;
function int: finish(int: v) = n + vans + v;
function SHOP: shop(int: s) = to_enum(SHOP, s);
function int: at(array[SHOP] of int: values, int: s) = if s <= n then values[shop(s)] else 0 endif;
array[STOP, STOP] of int: drive =
  array2d(STOP, STOP, [abs(at(x, a) - at(x, b)) + abs(at(y, a) - at(y, b)) | a, b in STOP]);

array[STOP] of var STOP: next;
array[STOP] of var 1..vans: van;
array[STOP] of var 0..capacity: delivered;   % crates, before the stop
array[STOP] of var 0..shift: time;           % when unloading begins
var int: driving = sum(s in STOP)(drive[s, next[s]]);

constraint circuit(next);
constraint forall(v in 1..vans)(
  next[finish(v)] = start(v mod vans + 1) /\ van[start(v)] = v /\ van[finish(v)] = v
  /\ delivered[start(v)] = 0 /\ time[start(v)] = 0);
constraint forall(s in 1..n)(time[s] in at(opens, s)..at(closes, s));
constraint forall(s in 1..n + vans)(
  van[next[s]] = van[s]
  /\ delivered[next[s]] = delivered[s] + at(crates, s)
  /\ time[next[s]] >= time[s] + (if s <= n then unloading else 0 endif) + drive[s, next[s]]);

% The side constraint.
constraint forall(a, b in 1..n where goods[shop(a)] = Fish /\ goods[shop(b)] = Flowers)(van[a] != van[b]);

solve minimize driving;

function string: route_from(int: s, array[int] of int: after) =
  if after[s] > n then "" else " \(shop(after[s]))" ++ route_from(after[s], after) endif;

output ["van \(v):" ++ route_from(start(v), fix(next)) ++ "\n" | v in 1..vans] ++ ["driving = \(driving)\n"];
