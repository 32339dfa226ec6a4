% Bosquet's globals as decompositions, for any solver: pass this folder to `minizinc -I`.
include "globals/successors.mzn";
include "fallback/successors.mzn";
include "globals/edges.mzn";
include "fallback/edges.mzn";
include "globals/properties.mzn";
include "fallback/properties.mzn";
include "globals/covering.mzn";
include "fallback/covering.mzn";
include "globals/matching.mzn";
include "fallback/matching.mzn";
include "globals/search.mzn";
