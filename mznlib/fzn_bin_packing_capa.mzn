include "native/packing_standard.mzn";

predicate fzn_bin_packing_capa(array [int] of int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  bosquet_packs(index_set(capacity), array1d(capacity), array1d(bin), array1d(weight));
