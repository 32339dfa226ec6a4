% What the files of MiniZinc's bin packing share. Arrays count from 1.
include "native/matching.mzn";

function var int: bosquet_bin_load(array [int] of var int: bin, array [int] of int: weight, int: value, int: capacity) =
  let { var 0..min(capacity, sum(weight)): load; constraint fzn_bosquet_bin_load(bin, weight, value, load) } in load;

% Each item goes into one of `Bins`, and none is filled beyond its capacity. These count from the first bin.
predicate bosquet_packs(
  set of int: Bins,
  array [int] of int: capacity,
  array [int] of var int: bin,
  array [int] of int: weight
) =
  forall (b in bin) (b in Bins) /\
  sum (b in Bins intersect array_union([dom(x) | x in bin])) (
    bosquet_bin_load(bin, weight, b, capacity[b - min(Bins) + 1])
  ) = sum(weight);
