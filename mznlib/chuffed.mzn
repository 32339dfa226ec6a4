% Stands in for Chuffed's file, so that a model that wants only its search annotations compiles.
include "portable/globals/search.mzn";

annotation random_order;
annotation smallest_largest;
annotation largest_smallest;
annotation assume(array[int] of var bool: assumed);
