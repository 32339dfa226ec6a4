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

    /// The most rows over the edges of one tree, path or forest that get a cost bound.
    edge_cost_bounds: usize = 4, 1..=16;
    /// A dual ascent stops after this much work, and `ascent_work_per_arc` for each arc.
    ascent_work: usize = 2_000_000, 0..=100_000_000;
    /// The work that a dual ascent may take for each arc, beside `ascent_work`.
    ascent_work_per_arc: usize = 200, 0..=10_000;
    /// How many roots of an undirected tree the dual ascent tries when no decision is in force.
    ascent_roots: usize = 10, 1..=100;
    /// It tries no further root after this much work.
    ascent_root_work: usize = 400_000, 0..=100_000_000;
    /// How much more than the rest of an arc's cost its reduced cost counts in the hinted Steiner tree.
    steiner_hint_penalty: i64 = 4, 0..=4;
    /// The Lagrangian prices of a spanning tree come in steps of one weight divided by this.
    spanning_scale: i64 = 4096, 1..=65_536;
    /// The most subgradient steps on a spanning tree at the root.
    spanning_root_steps: usize = 400, 0..=2000;
    /// How many of those may fail in a row before the step is halved.
    spanning_root_patience: usize = 8, 0..=50;
    /// The most subgradient steps on a spanning tree below the root.
    spanning_steps: usize = 10, 0..=200;
    /// How many of those may fail in a row before the step is halved.
    spanning_patience: usize = 1, 0..=50;
    /// By what factor the step grows when it raises the bound.
    spanning_step_growth: f64 = 1.2, 1.0..=2.0;
    /// The most work that the subgradient steps of one run may take.
    spanning_work: usize = 4_000_000, 0..=100_000_000;
    /// The most work that a run of `proper_forest` spends on edges within the perfectly matched part.
    proper_forest_work: usize = 4_000_000, 0..=100_000_000;
    /// A run of the dominator rules takes no further goal after this much work.
    dominator_work: usize = 4_000_000, 0..=100_000_000;
    /// Larger circuits get no Held-Karp bound.
    held_karp_nodes: usize = 1500, 0..=1500;
    /// The subgradient steps in the first run of the Held-Karp bound.
    held_karp_root_steps: usize = 400, 1..=2000;
    /// The most work that those may take.
    held_karp_root_work: usize = 40_000_000, 0..=1_000_000_000;
    /// The subgradient steps in its later runs.
    held_karp_steps: usize = 6, 1..=100;
    /// On a larger graph, `clique` gets rows in place of a bit matrix.
    clique_matrix_nodes: usize = 16_384, 0..=32_768;
    /// The least work that the branch and bound of `clique` is allowed for one node.
    clique_least_work: usize = 16_384, 0..=1_000_000;
    /// The most that it is allowed, which is some tens of milliseconds.
    clique_most_work: usize = 16_777_216, 0..=100_000_000;
    /// How many arcs and nodes the bound on a count may visit to try changes one by one.
    count_trial_work: usize = 20_000, 0..=1_000_000;
    /// How many traversals of the graph the bound on its sinks may cost.
    sink_traversals: usize = 16, 0..=1000;
    /// The count of strong components keeps a transitive closure for graphs of up to this many nodes.
    closure_nodes: usize = 1024, 0..=8192;
    /// The costs of removing nodes are scaled down to at most this.
    fragmentation_highest_cost: i64 = 4096, 1..=4096;
    /// The bound on components keeps a mixture of forests for each of this many levels. Deeper ones share the last.
    fragmentation_levels: usize = 24, 1..=100;
    /// How many forests a round adds to the mixture.
    fragmentation_steps: i64 = 8, 1..=64;
    /// The most rounds at the root.
    fragmentation_root_rounds: usize = 20, 0..=100;
    /// The most rounds below the root.
    fragmentation_rounds: usize = 4, 0..=100;
    /// A run starts no further round after this much work.
    fragmentation_work: usize = 4_000_000, 0..=100_000_000;
    /// An inherited mixture counts as this many forests. Fewer forget too much, and more adapt too slowly.
    fragmentation_memory: i64 = 16, 0..=1000;
    /// The slope of the smoothed knapsack. The default gave the lowest bounds on sparse graphs of 150 to 2,000 nodes.
    fragmentation_sharpness: f64 = 0.3, 0.01..=2.0;

    // Search

    /// How many levels of defining equations the objective is unfolded through.
    objective_unfoldings: usize = 5, 0..=10;

    // Routing

    /// The most quantities, such as loads and times, that are kept for one circuit.
    route_quantities: usize = 8, 1..=16;
    /// The most limited sums over arcs that are kept for one circuit.
    route_budgets: usize = 4, 1..=16;
}
