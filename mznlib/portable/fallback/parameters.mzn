% The name in release 0.1.0.
include "properties.mzn";
