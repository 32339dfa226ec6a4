% What the files of MiniZinc's tables and automata share. Arrays count from 1. The meanings have no free
% variables, so they are right in any context.
include "native/extensional.mzn";

% Bounds those of `xs` that have none, since the solver proves nothing about unbounded variables.
predicate bosquet_bounded_by(array [int] of var int: xs, array [int] of int: values) =
  forall (x in xs where not has_bounds(x)) (x in min([0] ++ values)..max([0] ++ values));

function var bool: bosquet_listed(array [int] of var int: xs, array [int] of int: cells) =
  let { int: arity = length(xs) } in
  exists (row in 0..length(cells) div arity - 1) (forall (k in 1..arity) (xs[k] = cells[row * arity + k]));

% `accepted` says whether the deterministic automaton accepts the word. It is a last symbol, which a larger
% automaton checks. That one has a symbol for all that are foreign, a state for a dead run, and one for the end.
predicate bosquet_regular_accepts(
  array [int] of var int: word,
  int: states,
  set of int: Symbols,
  array [int] of int: next,
  int: first,
  set of int: accepting,
  var bool: accepted
) =
  let { int: count = card(Symbols); int: shift = min(Symbols) - 1; int: dead = states + 1; int: end = states + 2 } in
  fzn_bosquet_regular(
    [if has_bounds(x) /\ dom(x) subset Symbols then x - shift else (x - shift) * (x in Symbols) endif | x in word]
      ++ [count + 1 + accepted],
    0, count + 3,
    [ if q = end then 0
      elseif s > count then end * ((q in accepting) = (s = count + 2))
      elseif q = dead \/ s = 0 then dead
      elseif next[(q - 1) * count + s] = 0 then dead
      else next[(q - 1) * count + s]
      endif
    | q in 1..end, s in 0..count + 2],
    first, {end}
  );

% `accepted` says whether some run of the automaton ends in an accepting state.
predicate bosquet_accepts(
  array [int] of var int: word,
  set of int: States,
  array [int] of int: source,
  array [int] of set of int: symbols,
  array [int] of int: target,
  int: first,
  set of int: accepting,
  var bool: accepted
) =
  let {
    array [States] of set of int: into =
      array1d(States, [{a | a in index_set(target) where target[a] = q} | q in States]);
    array [0..length(word), States] of var bool: reached;
  } in
  forall (q in States) (reached[0, q] = (q = first)) /\
  forall (k in index_set(word), q in States) (
    reached[k, q] = exists (a in into[q]) (reached[k - 1, source[a]] /\ word[k] in symbols[a])
  ) /\
  accepted = exists (q in accepting) (reached[length(word), q]);

% The same for a decision diagram, whose root is node 1 and whose end is node 0.
predicate bosquet_follows(
  array [int] of var int: xs,
  array [int] of int: level,
  array [int] of int: source,
  array [int] of set of int: symbols,
  array [int] of int: target,
  var bool: accepted
) =
  let { array [0..length(level)] of var bool: reached } in
  forall (node in index_set(reached)) (
    reached[node] = (node = 1 \/ exists (a in index_set(target) where target[a] = node) (
      reached[source[a]] /\ xs[level[source[a]]] in symbols[a]
    ))
  ) /\
  accepted = reached[0];

% The deterministic automaton accepts the word, along arcs whose costs add up to `total`.
predicate bosquet_costs(
  array [int] of var int: word,
  array [int] of int: source,
  array [int] of set of int: symbols,
  array [int] of int: target,
  array [int] of int: cost,
  int: first,
  set of int: accepting,
  var int: total
) =
  bosquet_bounded_by(word, [end | s in symbols where card(s) > 0, end in [min(s), max(s)]]) /\
  total in length(word) * min([0] ++ cost)..length(word) * max([0] ++ cost) /\
  fzn_bosquet_cost_automaton(word, source, symbols, target, cost, first, accepting, total);
