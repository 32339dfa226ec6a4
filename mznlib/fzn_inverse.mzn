include "native/matching.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) = 0 \/ length(invf) = 0 then length(f) = length(invf)
  else
    % Narrowing the domains here lets the compiler simplify the rest of the model.
    forall(x in f)(x in index_set(invf)) /\ forall(y in invf)(y in index_set(f))
    /\ fzn_bosquet_inverse(f, min(index_set(f)), invf, min(index_set(invf)))
  endif;
