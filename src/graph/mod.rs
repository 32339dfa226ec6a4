//! Graph algorithms. They know nothing of the solver, and neither recurse nor allocate once built.
