% The globals that Bosquet adds to MiniZinc, each routed to its native propagator.
include "portable/globals/successors.mzn";
include "native/successors.mzn";
include "portable/globals/edges.mzn";
include "native/edges.mzn";
include "portable/globals/properties.mzn";
include "native/properties.mzn";
include "portable/globals/covering.mzn";
include "native/covering.mzn";
include "portable/globals/matching.mzn";
include "native/matching.mzn";
include "portable/globals/search.mzn";
