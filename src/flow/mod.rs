//! Bipartite matching and network flow. They know nothing of the solver.
