//! The table. Its sections follow the folders of the source.

super::parameters! {
    // Reading FlatZinc

    // Presolve

    /// Whether solutions may be dropped as long as one that is as good remains.
    dominance: bool = true, false..=true;

    // Unbounded and creeping integers

    // Engine

    // Lowering and arithmetic

    // Linear relaxation

    // Throttles

    // Scheduling, tables and orderings

    // Matching

    // Covering

    // Graphs

    // Search

    /// How many levels of defining equations the objective is unfolded through.
    objective_unfoldings: usize = 5, 0..=10;

    // Routing
}
