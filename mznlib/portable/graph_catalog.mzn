% The catalog's constraints as decompositions, for any solver: pass this folder to `minizinc -I`.
include "bosquet.mzn";
include "globals/catalog_graphs.mzn";
include "globals/catalog_constraints.mzn";
