% The native forms of the standard scheduling, table and ordering globals, and what their files share.
predicate fzn_bosquet_cumulative(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var bool: present,
  array [int] of var int: demand,
  var int: capacity
);
predicate fzn_bosquet_disjunctive(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var bool: present,
  int: strict
);
predicate fzn_bosquet_diffn(
  array [int] of var int: x,
  array [int] of var int: y,
  array [int] of var int: width,
  array [int] of var int: height,
  int: strict
);
predicate fzn_bosquet_table(array [int] of var int: xs, array [int] of int: cells);
predicate fzn_bosquet_regular(
  array [int] of var int: word,
  int: least_symbol,
  int: symbols,
  array [int] of int: next,
  int: first,
  set of int: accepting
);
predicate fzn_bosquet_automaton(
  array [int] of var int: word,
  array [int] of int: source,
  array [int] of set of int: symbols,
  array [int] of int: target,
  int: first,
  set of int: accepting
);
predicate fzn_bosquet_lex_less(array [int] of var int: xs, array [int] of var int: ys);
predicate fzn_bosquet_lex_lesseq(array [int] of var int: xs, array [int] of var int: ys);
predicate fzn_bosquet_value_precede_chain(array [int] of int: chain, array [int] of var int: xs);
predicate fzn_bosquet_arg_max(array [int] of var int: xs, var int: place);
predicate fzn_bosquet_arg_min(array [int] of var int: xs, var int: place);

predicate fzn_bosquet_arg_max_reif(array [int] of var int: xs, var int: place, var bool: b) =
  let { var 1..length(xs): first } in fzn_bosquet_arg_max(xs, first) /\ b = (place = first);
predicate fzn_bosquet_arg_min_reif(array [int] of var int: xs, var int: place, var bool: b) =
  let { var 1..length(xs): first } in fzn_bosquet_arg_min(xs, first) /\ b = (place = first);

% Bounds those of `xs` that have none, since the solver proves nothing about unbounded variables.
predicate bosquet_bounded_by(array [int] of var int: xs, array [int] of int: values) =
  forall (x in xs where not has_bounds(x)) (x in min([0] ++ values)..max([0] ++ values));

% The start of each optional task; it means nothing where the task is absent.
function array [int] of var int: bosquet_starts(array [int] of var opt int: start) =
  [if is_fixed(occurs(s)) /\ not fix(occurs(s)) then 0 else deopt(s) endif | s in start];

% The meanings below have no free variables, so they are right in any context. Arrays count from 1.

% The load can rise only where a task starts. On a short horizon, it takes less to look at every time.
function var bool: bosquet_fits(
  array [int] of var int: start,
  array [int] of var int: duration,
  array [int] of var bool: present,
  array [int] of var int: demand,
  var int: capacity
) =
  let {
    bool: is_short = length(start) > 0 /\ forall (s in start) (has_bounds(s)) /\
      ub_array(start) - lb_array(start) < 2 * length(start);
  } in
  forall (now in if is_short then [t | t in lb_array(start)..ub_array(start)] else start endif) (
    capacity >= sum (k in index_set(start)) (
      demand[k] * bool2int(present[k] /\ start[k] <= now /\ start[k] + duration[k] > now)
    )
  );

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

function var bool: bosquet_precedes(int: before, int: after, array [int] of var int: xs) =
  forall (k in index_set(xs)) (xs[k] = after -> exists (earlier in 1..k - 1) (xs[earlier] = before));

% An element that holds both values, or neither, says nothing about their order.
function var bool: bosquet_precedes(int: before, int: after, array [int] of var set of int: xs) =
  forall (k in index_set(xs)) (
    before in xs[k] \/ not (after in xs[k]) \/
    exists (earlier in 1..k - 1) (before in xs[earlier] /\ not (after in xs[earlier]))
  );
