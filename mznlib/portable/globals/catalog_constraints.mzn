% Constraints of the Global Constraint Catalog, each an arc generator, an arc constraint and graph properties.

% Arc constraints that several of them share. Node i stands for element i of x.

function array[int] of var bool: arcs_equal(array[int, int] of int: arcs, array[int] of var int: x) =
  let { array[int] of var int: y = array1d(x) } in
  [y[min(arcs[a, 1], arcs[a, 2])] = y[max(arcs[a, 1], arcs[a, 2])] | a in arcs_of(arcs)];

function array[int] of var bool: arcs_different(array[int, int] of int: arcs, array[int] of var int: x) =
  [not same | same in arcs_equal(arcs, x)];

function array[int] of var bool: arcs_within(array[int, int] of int: arcs, array[int] of var int: x,
                                             set of int: values) =
  let { array[int] of var bool: inside = [v in values | v in x] } in
  [inside[min(arcs[a, 1], arcs[a, 2])] /\ inside[max(arcs[a, 1], arcs[a, 2])] | a in arcs_of(arcs)];

function array[int] of var bool: arcs_to_successors(array[int, int] of int: arcs, array[int] of var int: succ) =
  [array1d(succ)[arcs[a, 1]] = arcs[a, 2] | a in arcs_of(arcs)];

% The remainder and the quotient of a division that rounds down.
function var int: bosquet_residue(var int: v, int: m) =
  assert(m > 0, "a modulus or a size of intervals must be positive, but is \(m)",
  if has_bounds(v) /\ lb(v) >= 0 then v mod m else (v mod m + m) mod m endif);
function var int: bosquet_interval(var int: v, int: size) = (v - bosquet_residue(v, size)) div size;

% By the number of arcs.

/** n elements of x are in values. */
predicate catalog_among(var int: n, array[int] of var int: x, set of int: values) =
  let { any: arcs = arcs_loop(length(x)) } in n = final_narc(arcs, arcs_within(arcs, x, values));

/** n neighbours in x differ. */
predicate catalog_change(var int: n, array[int] of var int: x) =
  let { any: arcs = arcs_path(length(x)) } in n = final_narc(arcs, arcs_different(arcs, x));

/** The same, where the last element and the first are neighbours too. */
predicate catalog_circular_change(var int: n, array[int] of var int: x) =
  let { any: arcs = arcs_circuit(length(x)) } in n = final_narc(arcs, arcs_different(arcs, x));

/** n neighbours in x differ by more than tolerance. */
predicate catalog_smooth(var int: n, int: tolerance, array[int] of var int: x) =
  let { any: arcs = arcs_path(length(x)); array[int] of var int: y = array1d(x) } in
  n = final_narc(arcs, [abs(y[arcs[a, 1]] - y[arcs[a, 2]]) > tolerance | a in arcs_of(arcs)]);

/** x and y differ in k places or more. */
predicate catalog_differ_from_at_least_k_pos(var int: k, array[int] of var int: x, array[int] of var int: y) =
  assert(length(x) = length(y), "catalog_differ_from_at_least_k_pos: x and y must have the same length",
  let { any: arcs = arcs_product_eq(length(x)) } in
  k <= final_narc(arcs, arcs_different(arcs, array1d(x) ++ array1d(y))));

/** x and y share no value. */
predicate catalog_disjoint(array[int] of var int: x, array[int] of var int: y) =
  let { any: arcs = arcs_product(length(x), length(y)) } in
  final_narc(arcs, arcs_equal(arcs, array1d(x) ++ array1d(y))) = 0;

% By components and nodes.

/** nval elements of x are in values, and they form ngroup runs. */
predicate catalog_group(var int: ngroup, var int: nval, array[int] of var int: x, set of int: values) =
  let { any: arcs = arcs_union(arcs_path(length(x)), arcs_loop(length(x)));
        any: holds = arcs_within(arcs, x, values) } in
  ngroup = final_ncc(arcs, holds) /\ nval = final_nvertex(arcs, holds);

/** The same, but a run of one element does not count. */
predicate catalog_group_skip_isolated_item(var int: ngroup, var int: nval, array[int] of var int: x,
                                           set of int: values) =
  let { any: arcs = arcs_chain(length(x)); any: holds = arcs_within(arcs, x, values) } in
  ngroup = final_nscc(arcs, holds) /\ nval = final_nvertex(arcs, holds);

/** The elements of x that are 1 form one run at most. */
predicate catalog_global_contiguity(array[int] of var int: x) =
  let { any: arcs = arcs_union(arcs_path(length(x)), arcs_loop(length(x))) } in
  final_ncc(arcs, arcs_within(arcs, x, {1})) <= 1;

/** The grid has ngroup regions of two or more cells that hold the same value, other than 0. */
predicate catalog_connect_points(var int: ngroup, array[int, int] of var int: grid) =
  let { any: arcs = arcs_grid(card(index_set_1of2(grid)), card(index_set_2of2(grid)));
        any: same = arcs_equal(arcs, array1d(grid)) } in
  ngroup = final_nscc(arcs, [same[a] /\ array1d(grid)[min(arcs[a, 1], arcs[a, 2])] != 0 | a in arcs_of(arcs)]);

/** succ permutes 1..length(succ), in ncycle cycles. */
predicate catalog_cycle(var int: ncycle, array[int] of var int: succ) =
  let { any: arcs = arcs_clique(length(succ)); any: holds = arcs_to_successors(arcs, succ) } in
  final_narc(arcs, holds) = length(succ) /\ final_nsource(arcs, holds) = 0 /\ ncycle = final_ncc(arcs, holds);

/** succ is a forest of ntree trees on 1..length(succ). A root succeeds itself. */
predicate catalog_tree(var int: ntree, array[int] of var int: succ) =
  let { any: arcs = arcs_clique(length(succ)); any: holds = arcs_to_successors(arcs, succ) } in
  final_narc(arcs, holds) = length(succ) /\ final_nscc(arcs, holds) = length(succ) /\ ntree = final_ncc(arcs, holds);

% By strong components.

function var int: bosquet_classes(array[int] of var int: x) =
  let { any: arcs = arcs_clique(length(x)) } in final_nscc(arcs, arcs_equal(arcs, x));

/** x takes n values. */
predicate catalog_nvalue(var int: n, array[int] of var int: x) = n = bosquet_classes(x);

/** x takes two values or more. */
predicate catalog_not_all_equal(array[int] of var int: x) = bosquet_classes(x) > 1;

/** x leaves n different remainders by m. */
predicate catalog_nequivalence(var int: n, int: m, array[int] of var int: x) =
  n = bosquet_classes([bosquet_residue(v, m) | v in x]);

/** x meets n of the intervals k * size..k * size + size - 1. */
predicate catalog_ninterval(var int: n, array[int] of var int: x, int: size) =
  n = bosquet_classes([bosquet_interval(v, size) | v in x]);

/** There are n different pairs (x[i], y[i]). */
predicate catalog_npair(var int: n, array[int] of var int: x, array[int] of var int: y) =
  assert(length(x) = length(y), "catalog_npair: x and y must have the same length",
  let { any: arcs = arcs_clique(length(x)); any: first = arcs_equal(arcs, x); any: second = arcs_equal(arcs, y) } in
  n = final_nscc(arcs, [first[a] /\ second[a] | a in arcs_of(arcs)]));

/** x meets n of the disjoint classes. */
predicate catalog_nclass(var int: n, array[int] of var int: x, array[int] of set of int: classes) =
  assert(sum(class in classes)(card(class)) = card(array_union(classes)),
         "catalog_nclass: the classes must be disjoint",
  let { any: arcs = arcs_clique(length(x));
        array[int] of var int: class = [sum(c in 1..length(classes))(c * (v in array1d(classes)[c])) | v in x];
        any: same = arcs_equal(arcs, class) } in
  n = final_nscc(arcs, [same[a] /\ class[min(arcs[a, 1], arcs[a, 2])] > 0 | a in arcs_of(arcs)]));

% By sources and sinks.

/** nx elements of x have their value in y, and ny elements of y have theirs in x. */
predicate catalog_common(var int: nx, var int: ny, array[int] of var int: x, array[int] of var int: y) =
  let { any: arcs = arcs_product(length(x), length(y)); any: holds = arcs_equal(arcs, array1d(x) ++ array1d(y)) } in
  nx = final_nsource(arcs, holds) /\ ny = final_nsink(arcs, holds);

/** The same for their remainders by m. */
predicate catalog_common_modulo(var int: nx, var int: ny, array[int] of var int: x, array[int] of var int: y, int: m) =
  catalog_common(nx, ny, [bosquet_residue(v, m) | v in x], [bosquet_residue(v, m) | v in y]);

/** n elements of x have their value in y. */
predicate catalog_among_var(var int: n, array[int] of var int: x, array[int] of var int: y) =
  let { any: arcs = arcs_product(length(x), length(y)) } in
  n = final_nsource(arcs, arcs_equal(arcs, array1d(x) ++ array1d(y)));

/** x takes every value that y takes. */
predicate catalog_uses(array[int] of var int: x, array[int] of var int: y) =
  let { any: arcs = arcs_product(length(x), length(y)) } in
  final_nsink(arcs, arcs_equal(arcs, array1d(x) ++ array1d(y))) = length(y);

% Soft constraints: the cost is how far the final graph is from having its properties.

/** Changing cost elements of x, and no fewer, would make them all distinct. */
predicate catalog_soft_alldifferent_var(var int: cost, array[int] of var int: x) =
  cost = length(x) - bosquet_classes(x);

/** cost pairs of elements of x are equal. */
predicate catalog_soft_alldifferent_ctr(var int: cost, array[int] of var int: x) =
  let { any: arcs = arcs_clique_lt(length(x)) } in cost = final_narc(arcs, arcs_equal(arcs, x));

/** The elements of x that are 1 form cost runs too many. */
predicate catalog_soft_global_contiguity(var int: cost, array[int] of var int: x) =
  let { any: arcs = arcs_union(arcs_path(length(x)), arcs_loop(length(x))) } in
  cost = max(0, final_ncc(arcs, arcs_within(arcs, x, {1})) - 1);

/** The runs of `catalog_group` are cost away from ngroup, and its elements from nval, in all. */
predicate catalog_soft_group(var int: cost, var int: ngroup, var int: nval, array[int] of var int: x,
                             set of int: values) =
  let { any: arcs = arcs_union(arcs_path(length(x)), arcs_loop(length(x)));
        any: holds = arcs_within(arcs, x, values) } in
  cost = abs(final_ncc(arcs, holds) - ngroup) + abs(final_nvertex(arcs, holds) - nval);
