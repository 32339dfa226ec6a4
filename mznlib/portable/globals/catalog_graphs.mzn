% The catalog's arc generators and graph parameters.
% An initial graph is an array with a row for each arc: its tail and its head. Nodes are numbered from 1.

function array[int, 1..2] of int: arcs_between(array[int] of int: tails, array[int] of int: heads) =
  assert(length(tails) = length(heads), "arcs_between: tails and heads must have the same length",
  array2d(1..length(tails), 1..2, [if end = 1 then array1d(tails)[a] else array1d(heads)[a] endif
                                   | a in 1..length(tails), end in 1..2]));

/** The rows of `arcs`. */
function set of int: arcs_of(array[int, int] of int: arcs) = 1..length(arcs) div 2;

function array[int] of int: arc_tails(array[int, int] of int: arcs) = [arcs[a, 1] | a in arcs_of(arcs)];
function array[int] of int: arc_heads(array[int, int] of int: arcs) = [arcs[a, 2] | a in arcs_of(arcs)];

/** The arcs of `first`, and then those of `second`. */
function array[int, 1..2] of int: arcs_union(array[int, int] of int: first, array[int, int] of int: second) =
  arcs_between(arc_tails(first) ++ arc_tails(second), arc_heads(first) ++ arc_heads(second));

/** Each arc, and then each in reverse. */
function array[int, 1..2] of int: arcs_both_ways(array[int, int] of int: arcs) =
  arcs_union(arcs, arcs_between(arc_heads(arcs), arc_tails(arcs)));

/** SELF and LOOP: from each node to itself. */
function array[int, 1..2] of int: arcs_loop(int: n) = arcs_between([i | i in 1..n], [i | i in 1..n]);

/** PATH: from each node to the next. */
function array[int, 1..2] of int: arcs_path(int: n) = arcs_between([i | i in 1..n - 1], [i | i in 2..n]);

/** CHAIN: a path, both ways. */
function array[int, 1..2] of int: arcs_chain(int: n) = arcs_both_ways(arcs_path(n));

/** CIRCUIT: a path, and from the last node to the first. */
function array[int, 1..2] of int: arcs_circuit(int: n) = arcs_between([i | i in 1..n], [i mod n + 1 | i in 1..n]);

/** CYCLE: a circuit, both ways. */
function array[int, 1..2] of int: arcs_cycle(int: n) = arcs_both_ways(arcs_circuit(n));

/** CLIQUE: from each node to each, itself included. */
function array[int, 1..2] of int: arcs_clique(int: n) = arcs_between([i | i, j in 1..n], [j | i, j in 1..n]);

/** CLIQUE(<): from each node to each later one. */
function array[int, 1..2] of int: arcs_clique_lt(int: n) =
  arcs_between([i | i in 1..n, j in i + 1..n], [j | i in 1..n, j in i + 1..n]);

/** CLIQUE(!=): from each node to each other. */
function array[int, 1..2] of int: arcs_clique_ne(int: n) = arcs_both_ways(arcs_clique_lt(n));

/** PRODUCT: from each of n nodes to each of the m that follow them. */
function array[int, 1..2] of int: arcs_product(int: n, int: m) =
  arcs_between([i | i in 1..n, j in 1..m], [n + j | i in 1..n, j in 1..m]);

/** PRODUCT(=): from each of n nodes to the one in its place among the n that follow them. */
function array[int, 1..2] of int: arcs_product_eq(int: n) = arcs_between([i | i in 1..n], [n + i | i in 1..n]);

/** SYMMETRIC_PRODUCT: a product, both ways. */
function array[int, 1..2] of int: arcs_symmetric_product(int: n, int: m) = arcs_both_ways(arcs_product(n, m));

/** GRID: both ways between the neighbours in a grid whose nodes are numbered row by row. */
function array[int, 1..2] of int: arcs_grid(int: rows, int: columns) =
  let { array[int] of int: left = [i | i in 1..rows * columns where i mod columns != 0];
        array[int] of int: upper = [i | i in 1..(rows - 1) * columns] } in
  arcs_both_ways(arcs_between(left ++ upper, [i + 1 | i in left] ++ [i + columns | i in upper]));

% The parameters of the final graph, which has the arcs that hold and their ends. They are total functions.

function array[int] of var bool: bosquet_final_nodes(array[int, int] of int: arcs, array[int] of var bool: holds) =
  let { array[int] of int: ends = array1d(arcs); array[int] of var bool: held = array1d(holds) } in
  assert(length(held) = card(arcs_of(arcs)),
         "there are \(card(arcs_of(arcs))) arcs, but \(length(held)) arc constraints",
  assert(forall(v in ends)(v >= 1), "the nodes of a graph are numbered from 1",
  [exists([held[(k + 1) div 2] | k in index_set(ends) where ends[k] = v]) | v in 1..max([0] ++ ends)]));

/** NARC: the arcs. */
function var int: final_narc(array[int, int] of int: arcs, array[int] of var bool: holds) :: promise_total =
  let { array[int] of var bool: ns = bosquet_final_nodes(arcs, holds);
        var 0..length(holds): k;
        constraint graph_no_isolated(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds));
        constraint graph_narc(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds), k) } in k;

/** NVERTEX: the nodes. */
function var int: final_nvertex(array[int, int] of int: arcs, array[int] of var bool: holds) :: promise_total =
  let { array[int] of var bool: ns = bosquet_final_nodes(arcs, holds);
        var 0..length(ns): k;
        constraint graph_no_isolated(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds));
        constraint graph_nvertex(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds), k) } in k;

/** NCC: the connected components. */
function var int: final_ncc(array[int, int] of int: arcs, array[int] of var bool: holds) :: promise_total =
  let { array[int] of var bool: ns = bosquet_final_nodes(arcs, holds);
        var 0..length(ns): k;
        constraint graph_no_isolated(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds));
        constraint graph_ncc(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds), k) } in k;

/** NSCC: the strongly connected components. */
function var int: final_nscc(array[int, int] of int: arcs, array[int] of var bool: holds) :: promise_total =
  let { array[int] of var bool: ns = bosquet_final_nodes(arcs, holds);
        var 0..length(ns): k;
        constraint graph_no_isolated(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds));
        constraint graph_nscc(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds), k) } in k;

/** NSINK: the nodes that no arc leaves. */
function var int: final_nsink(array[int, int] of int: arcs, array[int] of var bool: holds) :: promise_total =
  let { array[int] of var bool: ns = bosquet_final_nodes(arcs, holds);
        var 0..length(ns): k;
        constraint graph_no_isolated(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds));
        constraint graph_nsink(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds), k) } in k;

/** NSOURCE: the nodes that no arc enters. */
function var int: final_nsource(array[int, int] of int: arcs, array[int] of var bool: holds) :: promise_total =
  let { array[int] of var bool: ns = bosquet_final_nodes(arcs, holds);
        var 0..length(ns): k;
        constraint graph_no_isolated(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds));
        constraint graph_nsource(arc_tails(arcs), arc_heads(arcs), ns, array1d(holds), k) } in k;
