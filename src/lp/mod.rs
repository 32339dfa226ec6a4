//! A bounded dual simplex, and integer certificates for its bounds. It knows nothing of the solver.
