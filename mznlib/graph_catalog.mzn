% Constraints as the Global Constraint Catalog states them: by arcs, an arc constraint, and properties of the final graph.
include "bosquet.mzn";
include "portable/globals/catalog_graphs.mzn";
include "portable/globals/catalog_constraints.mzn";
