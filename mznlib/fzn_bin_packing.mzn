include "native/packing_standard.mzn";

predicate fzn_bin_packing(int: capacity, array [int] of var int: bin, array [int] of int: weight) =
  if length(bin) = 0 then true
  else
    let { set of int: Bins = lb_array(bin)..ub_array(bin) } in
    bosquet_packs(Bins, [capacity | b in Bins], array1d(bin), array1d(weight))
  endif;
