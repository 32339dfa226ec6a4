% The name in release 0.1.0.
include "native/scheduling_standard.mzn";
include "native/extensional_standard.mzn";
include "native/ordering_standard.mzn";
