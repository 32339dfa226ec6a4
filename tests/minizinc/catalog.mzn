% Each constraint of the catalog as a number, once by its graph and once by its direct definition.
% A constraint that only holds or fails is 1 or 0, and two counts are packed into one number.
include "graph_catalog.mzn";

array[int] of string: names = [
  "among", "change", "circular_change", "smooth", "differ_from_at_least_k_pos", "disjoint", "group",
  "group_skip_isolated_item", "global_contiguity", "connect_points", "cycle", "tree", "nvalue", "not_all_equal",
  "nequivalence", "ninterval", "npair", "nclass", "common", "common_modulo", "among_var", "uses",
  "soft_alldifferent_var", "soft_alldifferent_ctr", "soft_global_contiguity", "soft_group"];

% x has an even length n, and is indexed from 1. Its halves serve where two arrays are needed.
function array[int] of var int: front(array[int] of var int: x) = [x[i] | i in 1..length(x) div 2];
function array[int] of var int: back(array[int] of var int: x) = [x[i] | i in length(x) div 2 + 1..length(x)];
function array[int] of var int: lows(array[int] of var int: x) = [bool2int(v <= length(x) div 2) | v in x];
function array[int] of set of int: classes(int: n) = [{k, k + 1} | k in 1..n where k mod 3 = 1];

function var int: by_graph(string: name, array[int] of var int: x) :: promise_total =
  let { int: n = length(x); int: half = n div 2; var 0..n * n: a; var 0..n: b;
        constraint
    if name = "among" then catalog_among(a, x, 1..half)
    elseif name = "change" then catalog_change(a, x)
    elseif name = "circular_change" then catalog_circular_change(a, x)
    elseif name = "smooth" then catalog_smooth(a, n div 4, x)
    elseif name = "differ_from_at_least_k_pos" then a = catalog_differ_from_at_least_k_pos(half, front(x), back(x))
    elseif name = "disjoint" then a = catalog_disjoint(front(x), back(x))
    elseif name = "group" then catalog_group(a, b, x, 1..half)
    elseif name = "group_skip_isolated_item" then catalog_group_skip_isolated_item(a, b, x, 1..half)
    elseif name = "global_contiguity" then a = catalog_global_contiguity(lows(x))
    elseif name = "connect_points" then catalog_connect_points(a, array2d(1..2, 1..half, [v mod 3 | v in x]))
    elseif name = "cycle" then a = sum(k in 1..min(n, 4))(k * catalog_cycle(k, x))
    elseif name = "tree" then a = sum(k in 1..min(n, 4))(k * catalog_tree(k, x))
    elseif name = "nvalue" then catalog_nvalue(a, x)
    elseif name = "not_all_equal" then a = catalog_not_all_equal(x)
    elseif name = "nequivalence" then catalog_nequivalence(a, half + 1, [v - 2 | v in x])
    elseif name = "ninterval" then catalog_ninterval(a, [v - 2 | v in x], 2)
    elseif name = "npair" then catalog_npair(a, x, lows(reverse(x)))
    elseif name = "nclass" then catalog_nclass(a, x, classes(n))
    elseif name = "common" then catalog_common(a, b, front(x), back(x))
    elseif name = "common_modulo" then catalog_common_modulo(a, b, front(x), back(x), half + 1)
    elseif name = "among_var" then catalog_among_var(a, front(x), back(x))
    elseif name = "uses" then a = catalog_uses(front(x), back(x))
    elseif name = "soft_alldifferent_var" then catalog_soft_alldifferent_var(a, x)
    elseif name = "soft_alldifferent_ctr" then catalog_soft_alldifferent_ctr(a, x)
    elseif name = "soft_global_contiguity" then catalog_soft_global_contiguity(a, lows(x))
    elseif name = "soft_group" then catalog_soft_group(a, half, n div 4, x, 1..half)
    else abort("no constraint is called " ++ name) endif;
        bool: has_two = exists(two in ["group", "group_skip_isolated_item", "common", "common_modulo"])(name = two);
        constraint has_two \/ b = 0 } in
  if has_two then (n + 1) * a + b else a endif;

function var int: runs(array[int] of var bool: inside) =
  sum(i in index_set(inside))(inside[i] /\ if i = 1 then true else not inside[i - 1] endif);
function var int: distinct(array[int] of var int: x) =
  sum(value in lb_array(x)..ub_array(x))(exists(v in x)(v = value));
function var int: found(array[int] of var int: x, array[int] of var int: y) = sum(v in x)(exists(w in y)(v = w));
function array[int] of var int: residues(array[int] of var int: x, int: m) = [(v + m) mod m | v in x];

% Where each node is after 1, 2 and up to `steps` steps, one step after the other.
function array[int] of var int: walks(array[int] of var int: at, array[int] of var int: x, int: steps) =
  if steps = 0 then [] else let { any: next = [x[v] | v in at] } in next ++ walks(next, x, steps - 1) endif;

% The regions of a grid of two rows are its cells, less the joins between them, plus the rings that those close.
function var int: regions(array[int] of var int: cell) =
  let { int: half = length(cell) div 2;
        array[int] of var bool: down = [cell[i] != 0 /\ cell[i] = cell[half + i] | i in 1..half];
        array[int] of var bool: right = [if i mod half = 0 then false else cell[i] != 0 /\ cell[i] = cell[i + 1] endif
                                         | i in index_set(cell)] } in
  sum(i in index_set(cell))(down[(i - 1) mod half + 1] \/ right[i] \/ if i = 1 then false else right[i - 1] endif)
  - sum(down) - sum(right) + sum(i in 1..half - 1)(down[i] /\ right[i] /\ right[half + i]);

function var int: by_definition(string: name, array[int] of var int: x) =
  let { int: n = length(x); int: half = n div 2; array[int] of var bool: low = [v <= half | v in x] } in
  if name = "among" then sum(low)
  elseif name = "change" then sum(i in 2..n)(x[i] != x[i - 1])
  elseif name = "circular_change" then sum(i in 1..n)(x[i] != x[i mod n + 1])
  elseif name = "smooth" then sum(i in 2..n)(abs(x[i] - x[i - 1]) > n div 4)
  elseif name = "differ_from_at_least_k_pos" then bool2int(sum(i in 1..half)(x[i] != x[half + i]) >= half)
  elseif name = "disjoint" then bool2int(forall(v in front(x), w in back(x))(v != w))
  elseif name = "group" then (n + 1) * runs(low) + sum(low)
  elseif name = "group_skip_isolated_item" then
    let { any: paired = [low[i] /\ exists(j in {i - 1, i + 1} intersect 1..n)(low[j]) | i in 1..n] } in
    (n + 1) * runs(paired) + sum(paired)
  elseif name = "global_contiguity" then bool2int(runs(low) <= 1)
  elseif name = "connect_points" then regions([v mod 3 | v in x])
  elseif name = "cycle" then
    let { any: at = array2d(1..n, 1..n, walks([i | i in 1..n], x, n));
          var int: cycles = sum(i in 1..n)(forall(step in 1..n)(at[step, i] >= i)) } in
    cycles * (cycles <= 4 /\ forall(i, j in 1..n where i < j)(x[i] != x[j]))
  elseif name = "tree" then
    let { any: at = array2d(1..n, 1..n, walks([i | i in 1..n], x, n)); var int: roots = sum(i in 1..n)(x[i] = i) } in
    roots * (roots <= 4 /\ forall(i in 1..n)(at[n, i] = at[n - 1, i]))
  elseif name = "nvalue" then distinct(x)
  elseif name = "not_all_equal" then bool2int(exists(v in x)(v != x[1]))
  elseif name = "nequivalence" then distinct(residues([v - 2 | v in x], half + 1))
  elseif name = "ninterval" then distinct([v div 2 | v in x])
  elseif name = "npair" then distinct([2 * x[i] + low[n + 1 - i] | i in 1..n])
  elseif name = "nclass" then sum(class in classes(n))(exists(v in x)(v in class))
  elseif name = "common" then (n + 1) * found(front(x), back(x)) + found(back(x), front(x))
  elseif name = "common_modulo" then by_definition("common", residues(x, half + 1))
  elseif name = "among_var" then found(front(x), back(x))
  elseif name = "uses" then bool2int(found(back(x), front(x)) = half)
  elseif name = "soft_alldifferent_var" then n - distinct(x)
  elseif name = "soft_alldifferent_ctr" then sum(i, j in 1..n where i < j)(x[i] = x[j])
  elseif name = "soft_global_contiguity" then max(0, runs(low) - 1)
  elseif name = "soft_group" then abs(runs(low) - half) + abs(sum(low) - n div 4)
  else abort("no constraint is called " ++ name) endif;
