include "native/matching.mzn";

predicate fzn_bin_packing_load(array [int] of var int: load, array [int] of var int: bin, array [int] of int: weight) =
  let {
    array [int] of var int: bins = array1d(bin);
    array [int] of int: weights = array1d(weight);
    int: all = sum(weight);
  } in
  forall (b in bins) (b in index_set(load)) /\
  forall (b in index_set(load)) (load[b] in 0..all /\ fzn_bosquet_bin_load(bins, weights, b, load[b])) /\
  sum(load) = all;
