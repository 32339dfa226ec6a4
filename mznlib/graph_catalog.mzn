% Constraints as the Global Constraint Catalog states them: by arcs, an arc constraint and graph properties.
include "bosquet.mzn";
include "portable/globals/catalog_graphs.mzn";
include "portable/globals/catalog_constraints.mzn";
