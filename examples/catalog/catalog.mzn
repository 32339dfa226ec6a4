% Three constraints of the Global Constraint Catalog, each defined by properties of a graph.
include "bosquet.mzn";

% The variables that take a value of `values` form `ngroup` runs, and there are `nval` of them.
% The graph is a path with a loop on each node.
predicate group(var int: ngroup, var int: nval, array[int] of var int: x, set of int: values) =
  let { int: n = length(x);
        array[int] of var bool: ns = [v in values | v in x];
        array[int] of int: from = [i | i in 1..n] ++ [i | i in 1..n - 1];
        array[int] of int: to = [i | i in 1..n] ++ [i | i in 2..n];
        array[int] of var bool: es = [ns[from[e]] /\ ns[to[e]] | e in index_set(from)] } in
  graph_no_isolated(from, to, ns, es) /\ graph_ncc(from, to, ns, es, ngroup) /\ graph_nvertex(from, to, ns, es, nval);

% `nchange` pairs of neighbouring variables differ. The graph is a path.
predicate change(var int: nchange, array[int] of var int: x) =
  let { int: n = length(x); array[int] of var int: y = array1d(x) } in
  graph_narc([i | i in 1..n - 1], [i | i in 2..n], [true | i in 1..n], [y[i] != y[i + 1] | i in 1..n - 1], nchange);

% The variables take values from `count` of the disjoint `classes`. Two variables in one class are joined both ways.
predicate nclass(var int: count, array[int] of var int: x, array[int] of set of int: classes) =
  let { int: n = length(x);
        array[int] of var int: class = [sum(c in 1..length(classes))(c * (v in array1d(classes)[c])) | v in x];
        array[int] of var bool: ns = [c > 0 | c in class];
        array[int] of int: from = [i | i, j in 1..n];
        array[int] of int: to = [j | i, j in 1..n];
        array[int] of var bool: es = [ns[i] /\ class[i] = class[j] | i, j in 1..n] } in
  graph_nscc(from, to, ns, es, count)
  % Turan's invariant holds as well, because this graph is a union of cliques.
  /\ count * sum(es) >= sum(ns) * sum(ns);
