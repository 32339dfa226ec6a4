//! The table. Its sections follow the folders of the source.

super::declaration::parameters! {
    // Reading FlatZinc

    // Explanation

    /// The least work that a subset of the constraints is given at first, before it is put off.
    explanation_work: u64 = 20_000_000, 1..=1_000_000_000;

    // Splitting

    /// The conflicts of the short search in a cube that finds its active variables.
    split_conflicts: u64 = 100, 1..=10_000;
    /// How many bisections, and how many values, are propagated to choose the condition that splits a cube.
    split_candidates: usize = 10, 1..=100;
    /// How many cubes are examined for each part, at most. Those that are refuted yield none.
    split_attempts: usize = 4, 1..=20;

    // Presolve

    /// Whether solutions may be dropped as long as one that is as good remains. It is off whenever solutions are enumerated.
    dominance: bool = true, false..=true;

    /// Whether presolve may do so to the outputs of an optimisation problem. It is off where an annotation is followed.
    output_dominance: bool = true, false..=true;

    /// How often presolve simplifies each constraint in one pass. The engine's root propagation finishes the job.
    presolve_rounds: usize = 3, 1..=10;
    /// The most passes of the rules that look at the whole problem. They end sooner at a fixed point.
    presolve_passes: usize = 6, 0..=20;
    /// The literals that probing may visit in one pass, for each clause.
    presolve_probing_work: usize = 20, 0..=1_000;
    /// The entries that one pass may compare in search of dominated variables.
    dominance_work: usize = 5_000_000, 0..=100_000_000;
    /// A literal's clauses are not checked for being blocked if that takes more resolutions than this.
    blocking_resolutions: usize = 2_000, 0..=100_000;

    // Unbounded and creeping integers

    /// Rounds of presolve that look for the bounds of undeclared integers, as no later stage can.
    bounding_rounds: usize = 100, 20..=1_000;
    /// How many terms elimination and case splits may visit in that search.
    bounding_work: usize = 300_000, 0..=3_000_000;
    /// Presolve solves an equation in integers if one of its variables spans this much.
    wide_span: i64 = 1_000_000, 1..=1_000_000_000;
    /// The most variables in a system of equations that is solved in integers.
    lattice_variables: usize = 64, 2..=200;
    /// The first box for unbounded factors reaches this far, and each next one this many times as far.
    box_growth: i64 = 16, 2..=1_000;
    /// The work that one box gets at first. It doubles whenever it is not enough.
    box_work: u64 = 5_000_000, 100..=100_000_000;
    /// The work that one search for an improving ray gets.
    ray_work: u64 = 5_000_000, 0..=100_000_000;
    /// The longest step that a variable takes along an improving ray.
    ray_step: i64 = 1_000_000, 1..=1_000_000_000;
    /// After this many events in one propagation, and at each doubling, the engine looks for a cycle.
    first_cycle_check: usize = 256, 1..=10_000;
    /// How many of the latest events may start that cycle.
    cycle_window: usize = 64, 1..=1_000;
    /// A bound that has moved this many more times in one propagation is made to jump.
    creep_pushes: usize = 16, 0..=100;
    /// How many of the latest events are searched for equations that make bounds creep.
    stride_window: usize = 256, 2..=2_000;
    /// This many events for each variable count neither as creeping nor as a long analysis.
    events_per_variable: usize = 10, 0..=100;
    /// With this many more events in one propagation, creeping variables are left for search to bisect.
    creep_events: usize = 200_000, 5_000..=1_000_000;
    /// With this many more steps in one analysis, it learns the decisions.
    analysis_steps: usize = 100_000, 0..=1_000_000;
    /// A look into the past that walks over more events than this turns to binary search.
    history_walk: u32 = 32, 0..=1_000;

    // Engine

    /// Learnt clauses are halved when there are this many, at first.
    first_clause_limit: usize = 6_000, 4..=100_000;
    /// That limit grows by this much at each reduction.
    clause_limit_step: usize = 600, 1..=10_000;
    /// It grows no further than this.
    last_clause_limit: usize = 30_000, 2_000..=10_000_000;
    /// Nor than this, in an engine that only looks for solutions.
    last_modest_clause_limit: usize = 12_000, 4..=1_000_000;
    /// Long clauses count for more: the limit also allows this many atoms for each clause.
    atoms_per_clause: usize = 80, 4..=1_000;
    /// It allows this many watches of learnt binary clauses for each clause.
    binary_watches_per_clause: usize = 16, 1..=1_000;
    /// A reduction keeps this percentage of the learnt clauses for their activity.
    active_percent: usize = 40, 0..=50;
    /// Among the others, clauses of at most this glue are dropped last.
    core_glue: u32 = 2, 0..=10;
    /// At most this percentage of the learnt clauses is kept for that reason.
    core_glue_percent: usize = 20, 0..=25;
    /// Clauses of at most this glue come next.
    middle_glue: u32 = 6, 0..=30;
    /// At most this percentage of the learnt clauses is kept for that reason.
    middle_glue_percent: usize = 10, 0..=15;
    /// What is left of a clause's activity after a conflict.
    clause_decay: f64 = 0.999, 0.5..=1.0;
    /// What is left of a variable's activity after a conflict.
    variable_decay: f64 = 0.95, 0.5..=1.0;
    /// After this many decisions that remove a value and meet no conflict, activity search assigns instead.
    most_quiet_removals: u32 = 50, 0..=10_000;
    /// How deep clause minimisation follows reasons.
    minimisation_depth: usize = 24, 0..=200;
    /// How deep it follows those of the propagators that are cheap to explain.
    lazy_minimisation_depth: usize = 5, 0..=200;
    /// Rows with more terms than this cost more to explain than minimisation gains.
    longest_minimised_row: usize = 32, 0..=1_000;
    /// The resolutions for each atom that a learnt clause has from one level, to replace them all by one.
    shrinking_steps: usize = 8, 0..=100;
    /// A watch list of an integer is split by threshold once it is this long.
    shortest_split_watches: usize = 16, 2..=1_000;
    /// It is split into at most this many buckets.
    most_watch_buckets: usize = 512, 1..=4_096;
    /// The conflicts between two looks for watch lists to split.
    rebalancing_conflicts: u64 = 1_024, 1..=100_000;
    /// The room that a watch list may keep at a reduction, however short it is.
    spare_watches: usize = 32, 0..=1_000_000_000;
    /// The Booleans that stand for proposals and neighbourhoods are recycled once there are this many.
    most_selectors: usize = 4_096, 2..=100_000;
    /// Learnt clauses no longer than this go to other threads.
    shared_length: usize = 3, 1..=100;
    /// So do those of at most this glue.
    shared_glue: u32 = 2, 0..=20;
    /// But none of those that is longer than this.
    longest_shared: usize = 24, 0..=1_000;
    /// Learnt clauses of at most this glue are vivified.
    vivified_glue: u32 = 6, 2..=100;
    /// But none that is longer than this.
    longest_vivified: usize = 100, 3..=1_000;
    /// Only this many of the newest wait for it.
    most_vivify_candidates: usize = 1_000, 1..=100_000;

    // Lowering and arithmetic

    /// A weighted sum gets one variable for the literals of a clique if it has this many of them.
    fewest_folded_literals: usize = 3, 2..=100;
    /// An equality between two variables gets clauses for each value, up to this many values.
    equality_values: u64 = 16, 2..=100;
    /// The same, for all such equalities together.
    equality_budget: u64 = 400_000, 0..=1_000_000;
    /// Up to this many values, a disequality removes values from inside a domain.
    disequality_values: u64 = 300, 0..=1_000;
    /// The most combinations of values for which an equation that asks for domain consistency gets it.
    equation_combinations: u64 = 100_000, 0..=1_000_000;
    /// Sums with this many terms are split into parts.
    split_terms: usize = 60, 4..=1_000;
    /// Up to this many dividends, division by a constant is also posted value by value.
    division_values: u64 = 256, 0..=1_000;
    /// The variable cells of an `element` on symbols also get clauses for each value, up to this many values in all.
    element_values: u64 = 200, 0..=1_000;
    /// Up to this many values, membership of a set is posted value by value, and otherwise range by range.
    membership_values: u64 = 128, 0..=1_000;
    /// A search annotation that looks inside a domain gives each value a Boolean, up to this many values.
    annotation_values: u64 = 5_000, 0..=10_000;
    /// A search over more variables than this keeps them ranked, instead of scanning them for each decision.
    annotation_scan: usize = 1_000, 0..=10_000;

    // Linear relaxation

    /// A model with more variables gets no relaxation.
    lp_most_variables: usize = 150_000, 1000..=10_000_000;
    /// Reading stops at this many terms. A model whose plain rows alone have more gets no relaxation.
    lp_most_terms: usize = 200_000, 200..=10_000_000;
    /// The rows nearest to the cost are kept until they have this many columns without a cost.
    lp_most_columns: usize = 30_000, 20..=1_000_000;
    /// No row joins the simplex once it has this many.
    lp_most_rows: usize = 12_000, 30..=100_000;
    /// Whether a relaxation is built even where a global bounds the objective.
    lp_beside_globals: bool = false, false..=true;
    /// Up to this many values, or variable cells, a constraint gives rows for each.
    lp_few_values: usize = 32, 2..=1000;
    /// Tables and automata give rows only if all of those have at most this many terms.
    lp_implied_terms: usize = 60_000, 0..=10_000_000;
    /// A table with more columns gives none.
    lp_table_columns: usize = 4, 0..=20;
    /// A resource with more tasks gives no cuts.
    completion_cut_tasks: usize = 200, 0..=2_000;
    /// Equalities among more integers than this give no cuts.
    transitivity_integers: usize = 300, 0..=2_000;
    /// A round has at most this many of those for each integer.
    transitivity_cuts: usize = 4, 1..=100;
    /// Each compares one integer with at most this many others.
    transitivity_set: usize = 8, 2..=100;
    /// The first core of columns has this many of the cheapest of each row.
    lp_core_per_row: usize = 8, 1..=100;
    /// A round adds this many violated rows or attractive columns, or one for every two rows of the simplex.
    lp_batch: usize = 100, 1..=10_000;
    /// A row that has not been binding for this many solves leaves the simplex.
    lp_idle_solves: u64 = 200, 1..=10_000;
    /// The same for a structural cut.
    cut_idle_solves: u64 = 20, 1..=10_000;
    /// Below the root, pivoting gets this many times the work of looking for violated rows.
    lp_pivoting_share: usize = 3, 1..=100;
    /// The program is made anew when the root has this share of its freedom left.
    lp_resettling_share: f64 = 0.6, 0.0..=0.95;
    /// Below the root, nothing is fixed once the certificates on the trail hold this many terms.
    lp_stored_terms: usize = 500_000, 10..=10_000_000;
    /// The work that the relaxation may do at once, before the search has done any.
    lp_opening_work: u64 = 4_000_000, 50_000..=100_000_000;
    /// Until it has done this much work, its rate is at least `lp_trial_rate`.
    lp_trial_work: u64 = 40_000_000, 0..=1_000_000_000;
    /// The least rate on trial, and the least at which it gives hints.
    lp_trial_rate: f64 = 0.5, 0.01..=4.0;
    /// The least work that it does for each unit of the rest of the search.
    lp_least_rate: f64 = 1.0 / 128.0, 0.001..=1.0;
    /// The most work that it does for each unit of the rest of the search.
    lp_greatest_rate: f64 = 16.0, 1.0..=1000.0;
    /// The same for a relaxation that could lead the search, where there is only the annotation.
    lp_leading_rate: f64 = 200.0, 1.0..=1000.0;
    /// A bound that closes this many times the gap that it leaves may have a rate of 1.
    lp_even_odds: f64 = 6.0, 0.1..=100.0;
    /// The least work that is granted to the first dives.
    lp_dive_work: u64 = 10_000_000, 0..=1_000_000_000;
    /// After a rest, it works for about this many solves.
    lp_burst: u32 = 16, 1..=1000;
    /// The rate changes after this many solves.
    lp_spell: u32 = 32, 1..=1000;
    /// It doubles if they score this much each, at 1 for a pruning and 4 for a conflict, and otherwise halves.
    lp_good_score: f64 = 0.5, 0.0..=4.0;
    /// The most rounds of general cuts at the root.
    cut_root_rounds: usize = 15, 1..=100;
    /// They stop when one adds less than this share of what all have added to the bound.
    cut_stall: f64 = 0.02, 0.0..=1.0;
    /// Below the root, one solve in this many has a round of general cuts.
    cut_tree_interval: u64 = 500, 1..=1_000_000;
    /// The most cuts that a general separator adds in a round.
    cuts_per_round: usize = 30, 1..=1000;
    /// The most rounds of structural cuts at a node.
    cut_structural_rounds: usize = 300, 1..=1000;
    /// At the root, they stop when this many rounds close less than `cut_root_tail` of the gap.
    cut_root_patience: usize = 10, 1..=100;
    /// The share of the gap below which rounds at the root are tailing off.
    cut_root_tail: f64 = 0.005, 0.0..=1.0;
    /// Below the root, they stop when this many rounds close less than `cut_tree_tail` of the gap.
    cut_tree_patience: usize = 2, 1..=100;
    /// The share of the gap below which rounds in the tree are tailing off.
    cut_tree_tail: f64 = 0.05, 0.0..=1.0;
    /// A cut that is summed from rows may have this many terms, and one more for every ten columns.
    cut_length: usize = 100, 4..=10_000;
    /// A cut is dropped if the cosine of its angle with a deeper one of its round is greater than this.
    cut_parallelism: f64 = 0.999, 0.5..=1.0;
    /// A cut is forgotten after it has been satisfied in this many scans of the pool.
    cut_age: u32 = 50, 0..=10_000;
    /// How many rows of the tableau a round of Gomory cuts tries.
    gomory_rows: usize = 60, 1..=1000;
    /// How many divisors of each row a round of rounding cuts tries.
    mir_divisors: usize = 4, 1..=100;
    /// How many rows a round of zero-half cuts combines.
    zero_half_rows: usize = 1_000, 0..=10_000;
    /// How many conflicting pairs clique cuts know of.
    clique_cut_pairs: usize = 500_000, 0..=10_000_000;
    /// The work of a round of clique cuts.
    clique_cut_work: usize = 2_000_000, 1_000..=100_000_000;
    /// Routes with more arcs get no relaxation of their own.
    route_lp_arcs: usize = 250_000, 40..=10_000_000;
    /// About this many of the lightest edges of symmetric routes get variables to branch on.
    route_edge_variables: usize = 12_000, 1..=1_000_000;
    /// A round has this many comb cuts and this many capacity cuts at most, or one for every eight nodes.
    route_cuts_per_round: usize = 15, 1..=1000;
    /// Combs are sought in this many successive contractions of the support.
    comb_depth: usize = 2, 0..=20;
    /// How many sets grow from each node in search of capacity cuts.
    capacity_cut_tries: usize = 1, 1..=20;
    /// The most nodes of an infeasible path that gives a cut.
    infeasible_path_nodes: usize = 10, 0..=14;
    /// A tour with precedences is solved by dynamic programming if they leave at most this many sets of first nodes.
    ordered_tour_sets: usize = 200_000, 0..=1_000_000;
    /// The weight that branch and cut adds to that of hints when the gap is small.
    branch_and_cut_weight: f64 = 50.0, 0.0..=1000.0;
    /// Its weight on the general relaxation.
    general_branch_and_cut_weight: f64 = 6.0, 0.01..=100.0;
    /// The general relaxation is branched on once its bound has earned it this rate of work.
    lp_strong_rate: f64 = 1.0, 0.001..=100.0;
    /// The relative gap at which it adds half of that.
    branch_and_cut_gap: f64 = 0.03, 0.001..=1.0;
    /// Its turns are this many times as long as the others.
    branch_and_cut_stretch: u64 = 6, 1..=100;
    /// In branch and cut, the relaxation breaks off after this much work.
    lp_lead_work: usize = 30_000_000, 1000..=1_000_000_000;
    /// A column's pseudo-costs are reliable after this many probes.
    branching_reliability: u32 = 4, 0..=1000;
    /// The most columns that are probed for one decision.
    branching_probes: usize = 10, 1..=1000;
    /// The most pivots for one side of a probe.
    branching_pivots: usize = 30, 1..=10_000;

    // Continuous floats

    /// A bound of a float moves only if that takes this share off its interval.
    float_least_narrowing: f64 = 0.05, 0.01..=0.5;
    /// The most terms of integer constraints that join the floats' linear program.
    float_integer_terms: usize = 200_000, 0..=10_000_000;
    /// For each so many solves in a row that infer nothing, one more run of that program is skipped between solves.
    float_fruitless_solves: u32 = 100, 1..=100_000;
    /// That program is made anew, and cut again, once only this share of its integers is open at the root.
    float_reopening_share: f64 = 0.8, 0.0..=0.99;
    /// The most rounds of cuts each time.
    float_cut_rounds: usize = 50, 0..=1000;
    /// The rounds also end after this much work.
    float_cut_work: usize = 1_000_000_000, 0..=100_000_000_000;
    /// They also end once three in a row have each gained less than this share of what all have.
    float_cut_stall: f64 = 0.003, 0.0..=0.5;
    /// The most cuts in one round.
    float_round_cuts: usize = 100, 1..=10_000;
    /// The most rows that are added up along continuous columns for one cut.
    float_cut_path: usize = 8, 1..=50;
    /// The most rows of the tableau that are rounded in one round.
    float_tableau_cuts: usize = 50, 0..=1000;
    /// A cut has at most this many terms, and a tenth of the columns more.
    float_cut_terms: usize = 100, 2..=10_000;
    /// An integer is probed until each of its directions has been seen this often.
    float_reliability: f64 = 2.0, 0.0..=16.0;
    /// The most steps of Newton's method towards a solution.
    float_newton_steps: usize = 30, 20..=100;
    /// The most nodes that Newton's method sits out after failures.
    float_newton_pause: u32 = 16, 0..=100;

    // Throttles

    /// The work that a fruitless technique may add to each of its turns, unless it has an allowance of its own.
    throttle_allowance: usize = 8, 1..=1_000_000;
    /// What a run that prunes is worth, in runs.
    throttle_pruning_reward: f64 = 2.0, 0.0..=100.0;
    /// What a run that finds a conflict is worth, in runs.
    throttle_conflict_reward: f64 = 8.0, 0.0..=100.0;
    /// The payoff that a technique is credited with before its first run.
    throttle_first_payoff: f64 = 3.0, 0.0..=100.0;
    /// A payoff is the mean over about this many runs.
    throttle_memory_runs: u32 = 64, 1..=10_000;
    /// It is the mean over fewer runs if they take more work than this.
    throttle_memory_work: u64 = 10_000_000, 1..=1_000_000_000;

    // Scheduling, tables and orderings

    /// A `disjunctive` with more tasks than this gets no order Booleans, and is left to the time-table.
    disjunctive_ordered_tasks: usize = 300, 0..=2000;
    /// A `cumulative` with more tasks than this gets no order Booleans.
    cumulative_ordered_tasks: usize = 150, 0..=2000;
    /// A `diffn` with more rectangles than this gets no Booleans for their pairs.
    diffn_ordered_rectangles: usize = 400, 0..=2000;
    /// What a run of the `disjunctive` propagator that prunes is worth, in runs.
    unary_pruning_reward: f64 = 4.0, 0.0..=100.0;
    /// How many pairs of tasks may be tested in search of the machines that a model states pair by pair.
    machine_detection_work: usize = 1_000_000, 0..=10_000_000;
    /// A task is on about this many such machines at most.
    machines_per_task: usize = 3, 0..=10;
    /// A wide `all_different` on at least this many variables gets a greedy first solution.
    constructed_variables: usize = 200, 2..=10_000;
    /// The share of the work for local search on schedules, after a success.
    schedule_weight: f64 = 1.5, 0.1..=50.0;
    /// The same where all resources are machines.
    tabu_weight: f64 = 20.0, 0.1..=100.0;
    /// The work for each task, without a success, that halves that share.
    schedule_patience: u64 = 300_000, 1..=100_000_000;
    /// The part of that share that is always left.
    schedule_least_hope: f64 = 0.05, 0.01..=1.0;
    /// The schedules in the first population.
    schedule_population: usize = 40, 2..=500;
    /// The same where tabu search improves each.
    tabu_population: usize = 8, 2..=50;
    /// How many times as large as the first a later population may be.
    schedule_population_growth: usize = 4, 1..=20;
    /// A population is replaced after this many children for each member, if none is better than all.
    schedule_stall: usize = 30, 1..=1000;
    /// The same where tabu search improves each.
    tabu_stall: usize = 4, 1..=100;
    /// Two schedules compete for one place if they differ in less than this share of their times.
    schedule_kinship: f64 = 0.3, 0.0..=1.0;
    /// The most tasks that are moved at random in a child's list.
    schedule_mutations: usize = 3, 0..=20;
    /// A reversed order is tabu for this many steps, or up to twice as many.
    tabu_tenure: u64 = 5, 1..=50;
    /// Tabu search leaves a child after this many steps without a better schedule.
    tabu_patience: u64 = 1000, 1..=100_000;
    /// Machines with more pairs of tasks than this get no tabu search.
    tabu_most_pairs: usize = 4_000_000, 0..=100_000_000;
    /// The share of a conflict's activity that the start of a task gets, if Booleans order its machine.
    ordered_start_activity: f64 = 0.3, 0.0..=1.0;
    /// A task crosses a segment of the profile point by point if that takes at most this many steps, and else at once.
    timetable_pointwise_steps: i64 = 4, 1..=100;
    /// A resource with more tasks than this gets no edge finding.
    edge_finding_tasks: usize = 1000, 3..=5000;
    /// What a conflict of edge finding is worth, in runs.
    edge_finding_reward: f64 = 16.0, 0.0..=1000.0;
    /// A table of at most this many words of 64 rows runs with the cheap propagators.
    cheap_table_words: usize = 8, 0..=1000;
    /// `lex_less` compares two integers by clauses if their ranges share at most this many values.
    lex_clause_values: i64 = 4, 0..=100;

    // Matching

    /// A run of the `network_flow` propagator gives up after this much work, and the next goes on from there.
    network_flow_work: usize = 2_000_000, 0..=100_000_000;
    /// A set of up to this many values is tested value by value, and a larger one by its bounds.
    listed_set_values: u64 = 256, 0..=10_000;
    /// From this many on, removed values are explained together, by a bound or by the value taken.
    fewest_merged_removals: usize = 3, 1..=100;
    /// `all_different` makes no atom for each value of a domain with more than this, and more than two for each variable.
    narrow_values: u64 = 256, 0..=10_000;
    /// The same when `domain` is asked for.
    narrow_values_on_request: u64 = 10_000, 0..=100_000;
    /// The most value atoms that one constraint makes by choice.
    value_graph_edges: u64 = 1_500_000, 0..=10_000_000;
    /// Hall sets on more edges than this wait until those on fewer have reached their fixpoint.
    late_matching_edges: usize = 5_000, 0..=1_000_000;
    /// At most one of up to this many atoms becomes binary clauses.
    at_most_one_as_clauses: usize = 6, 1..=100;
    /// `all_min_dist` orders pairs instead of cutting the values into slots if its gap is wider than this.
    min_distance_cuts: i64 = 16, 0..=64;
    /// Each window of `global_sequence` up to this length gets a row of its own.
    sequence_row_length: usize = 32, 0..=1000;
    /// If removing edges would take more work than this in one run, `symmetric_all_different` only fails.
    pairing_work: usize = 20_000_000, 0..=100_000_000;
    /// The most distances that `inequality_sum` keeps.
    inequality_sum_distances: usize = 2_000_000, 0..=10_000_000;
    /// The most arcs that it tries in finding them.
    inequality_sum_steps: usize = 50_000_000, 0..=100_000_000;
    /// A run of a cost flow that has done this much work leaves the rest to the next.
    cost_flow_work: usize = 40_000_000, 1..=1_000_000_000;
    /// The same for its shortest paths between values, unless `domain` is asked for.
    detour_work: usize = 200_000, 0..=100_000_000;
    /// What such a run is worth if it prunes, in runs. It nearly always does, but reduced costs would soon follow.
    detour_reward: f64 = 0.1, 0.0..=4.0;

    // Weighted cliques and classes of graphs

    /// With more open nodes than this, `weighted_clique` only adds up what each could gain.
    weighted_colouring_nodes: usize = 1_000, 0..=10_000;
    /// A counted graph is tested for transitivity if it has at most this many paths of two arcs.
    transitivity_paths: usize = 2_000_000, 0..=100_000_000;

    // Sums of violations

    /// How many rows get the bounds of Max-CSP. Those with most soft constraints come first.
    violation_rows: usize = 4, 0..=100;
    /// The work that a run may spend on conflict sets, for each constraint of the row.
    violation_passes: usize = 400, 0..=10_000;
    /// The first run may spend this many times as much.
    violation_first_factor: usize = 50, 1..=100;
    /// The work that fruitless runs may add to each of their turns.
    violation_allowance: usize = 50, 1..=100_000;
    /// The work that a run is taken to spare if it fails.
    violation_conflict_worth: usize = 3_000, 0..=1_000_000;
    /// The same if it prunes.
    violation_pruning_worth: usize = 200, 0..=1_000_000;

    // Specialists

    /// The weight of a specialist's search on its subproblem, while it hopes for a proof.
    specialist_early_weight: f64 = 100.0, 0.1..=200.0;
    /// Its weight afterwards.
    specialist_late_weight: f64 = 24.0, 0.1..=100.0;
    /// The share of its work that goes to the exhaustive search at first.
    specialist_early_proof_share: f64 = 0.8, 0.0..=1.0;
    /// The share that does so afterwards, and while the local search is finding solutions.
    specialist_late_proof_share: f64 = 0.3, 0.0..=1.0;
    /// The work after which it changes from the one weight and share to the other.
    specialist_early_work: usize = 3_000_000_000, 0..=10_000_000_000;
    /// No other strategy runs until it has done this much work, unless it stalls or a solution of its fails.
    specialist_lead_work: usize = 1_500_000_000, 0..=10_000_000_000;
    /// The most work of its first local search.
    specialist_opening_work: usize = 10_000_000, 0..=100_000_000;
    /// The work of its first exhaustive search.
    specialist_opening_proof_work: usize = 8_000_000, 0..=100_000_000;
    /// It starts afresh once less than this share of its open decisions is left.
    specialist_restart_share: f64 = 0.5, 0.0..=1.0;

    // Cliques and colourings

    /// Plainly written conflicts are taken for a clique problem if they hold between this share of the pairs.
    plain_clique_density: f64 = 0.005, 0.0..=1.0;
    /// The work of the first local search for a clique, for each pair of nodes.
    clique_opening: usize = 20, 0..=1_000;
    /// The most work spent on ordering a dense graph by its independent sets.
    clique_order_work: usize = 10_000_000, 0..=100_000_000;
    /// The random paths from which the size of a search for a clique is estimated, for each order of the nodes.
    clique_order_probes: usize = 30, 1..=1_000;
    /// The work of the first tabu search for a colouring, for each node.
    colouring_opening: usize = 10_000, 0..=100_000;
    /// No further start is tried for the Mycielski bound after this much work.
    mycielski_work: usize = 300_000, 0..=10_000_000;
    /// A number of colours is not refuted by clause learning if that takes more clauses than this.
    colouring_proof_clauses: usize = 2_000_000, 0..=10_000_000;
    /// With how many others each node there gets a Boolean for sharing a colour.
    colouring_partners: usize = 4, 0..=100;
    /// The unit of that search's restarts, in conflicts.
    colouring_restart_conflicts: u64 = 100, 1..=10_000;

    // Covering

    /// `nvalue` runs only its cheapest bounds if variables times values is below this, unless it is the objective.
    nvalue_small_size: usize = 400, 0..=100_000;
    /// `nvalue` compares pairs if its variables average more values than this, and four for each other variable.
    nvalue_values_each: u64 = 64, 0..=10_000;
    /// It also does if they have more values than this in all.
    nvalue_values: u64 = 10_000_000, 0..=100_000_000;
    /// A plainly written cover with fewer rows than this is left to clause learning.
    plain_cover_rows: usize = 3, 1..=1000;
    /// It guides the search if its rows are this share of the model's constraints.
    plain_cover_share: f64 = 0.5, 0.0..=1.0;
    /// The search for implied rows and dominated sets stops after this many steps for each entry.
    cover_inclusion_steps: usize = 200, 0..=10_000;
    /// The most rounds of primal-dual steps at a node of the search on a cover alone.
    cover_rounds: usize = 4, 1..=100;
    /// The steps in each.
    cover_round_steps: usize = 10, 1..=100;
    /// The most rounds at its root.
    cover_root_rounds: usize = 20, 1..=100;
    /// The steps in each of those.
    cover_root_round_steps: usize = 100, 1..=1000;
    /// How much longer the steps of the prices are than those of the fractions, beyond their sizes.
    cover_balance: f64 = 0.07, 0.001..=10.0;
    /// The sets of least reduced cost that each row brings into the core of a large cover.
    cover_core_sets: usize = 5, 1..=100;
    /// That search looks for dominance and components at every node if rows have at most this many holders on average.
    cover_sparse_row: usize = 8, 0..=1000;
    /// It bounds a node again once reduced costs have fixed this share of its sets.
    cover_progress: f64 = 0.3, 0.0..=1.0;
    /// The same at the root.
    cover_root_progress: f64 = 0.05, 0.0..=1.0;
    /// It forgets the components that it has solved once they take this many words.
    cover_cache_size: usize = 5_000_000, 0..=100_000_000;
    /// The work after which it tries dynamic programming on a sparse cover, beside branching.
    cover_tables_after: usize = 3_000_000, 0..=100_000_000;
    /// The most work spent on looking for a narrow decomposition for that.
    cover_planning_work: usize = 20_000_000, 0..=100_000_000;
    /// Dynamic programming gives up at two tables with more pairs of entries than this.
    cover_table_pairs: usize = 400_000_000, 0..=1_000_000_000;
    /// Subgradient steps at a node.
    cover_steps: usize = 16, 1..=1000;
    /// Subgradient steps at the root.
    cover_root_steps: usize = 200, 1..=2000;
    /// The weight of the previous direction in the next subgradient step.
    cover_deflection: f64 = 0.7, 0.0..=0.95;
    /// The most work in one run of the subgradient or the simplex at a node.
    cover_work: usize = 2_000_000, 1..=100_000_000;
    /// The same at the root.
    cover_root_work: usize = 30_000_000, 1..=1_000_000_000;
    /// No stronger bound is tried after a Lagrangian one below this share of what would fail.
    cover_hopeless_share: f64 = 0.75, 0.0..=1.0;
    /// The sets tried in one run of shaving.
    cover_shaving_trials: usize = 4, 1..=100;
    /// A cover is compacted, and all its bounds run again, once the root has less than this share of its sets left.
    cover_rebound_share: f64 = 0.8, 0.1..=1.0;
    /// The work of the engine at a node, beyond one unit for each set, against which a bound's is weighed.
    cover_node_work: usize = 300, 0..=100_000;
    /// The nodes without any bound that a failure is taken to spare.
    cover_bare_subtree: f64 = 50.0, 0.0..=1000.0;
    /// The nodes with the weaker bounds that a failure is taken to spare.
    cover_bounded_subtree: f64 = 4.0, 0.0..=100.0;
    /// What fixing sets is worth, as a share of a failure.
    cover_fixing_worth: f64 = 0.3, 0.0..=1.0;
    /// The share of the work at a node that a bound may take if it never prunes.
    cover_idle_share: f64 = 0.02, 0.0..=1.0;
    /// The work of the first local search for a cover, for each row.
    cover_opening: usize = 2_000, 0..=100_000;
    /// The same for a cover of variables by values, for each value of each.
    value_cover_opening: usize = 4000, 0..=10_000;
    /// The placements without progress, for each variable, after which the colouring search exchanges a colour.
    colouring_patience: f64 = 1.0, 0.0..=100.0;
    /// The share of its extra weight that a variable keeps at each exchange.
    colouring_memory: f64 = 0.95, 0.0..=1.0;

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
    /// The work that a fruitless dual ascent may add to each of its turns.
    ascent_allowance: usize = 25_000, 1..=10_000_000;
    /// How much more than the rest of an arc's cost its reduced cost counts in the hinted Steiner tree.
    steiner_hint_penalty: i64 = 4, 0..=4;
    /// A tree with more nodes and edges than this gets no search of its own, as one step of that would take too long.
    steiner_size: usize = 1_000_000, 0..=10_000_000;
    /// The work of one round of cuts for a tree, path or connected subgraph.
    connectivity_cut_work: usize = 3_000_000, 0..=100_000_000;
    /// The work of one search for a special distance.
    steiner_walk_work: usize = 300, 0..=10_000;
    /// The work that a dual ascent of the Steiner search may take for each arc, beside `ascent_work`.
    steiner_ascent_work: usize = 2_000, 0..=10_000;
    /// How many roots it tries below the top of its tree.
    steiner_roots: usize = 2, 1..=10;
    /// It branches once a round of reductions takes less than this share of the network.
    steiner_progress: f64 = 0.1, 0.001..=1.0;
    /// The same at the top of its tree.
    steiner_root_progress: f64 = 0.01, 0.001..=1.0;
    /// The work of branching after which branch and cut joins it.
    steiner_cuts_after: usize = 20_000_000, 0..=100_000_000;
    /// How many times as much work that then gets.
    steiner_cut_share: usize = 3, 1..=20;
    /// It branches at its root after this many rounds with little gain.
    steiner_cut_patience: usize = 4, 1..=20;
    /// The share of the likely nodes that it takes before it solves the relaxation again.
    steiner_dive_share: f64 = 0.1, 0.0..=1.0;
    /// The first-order steps in one round of it.
    steiner_cut_steps: usize = 70, 1..=1_000;
    /// A cut goes after this many rounds without a price.
    steiner_cut_age: u32 = 3, 1..=100;
    /// The most work of one local search on a Steiner tree.
    steiner_descent_work: usize = 2_000_000, 0..=100_000_000;
    /// The most work of the exact search in a union of trees.
    steiner_recombination_work: usize = 20_000_000, 0..=100_000_000;
    /// How many good trees are kept for that.
    steiner_elite: usize = 12, 1..=100;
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
    /// `path` splits each strong component at as many dominators as its graph's size goes into this.
    path_split_work: usize = 100_000, 0..=10_000_000;
    /// An attempt at a path through ordered stops takes about this many rounds.
    ordered_path_rounds: usize = 3000, 0..=10_000;
    /// The most work that it may take.
    ordered_path_work: usize = 30_000_000, 0..=100_000_000;
    /// What each round of sharing a node adds to its cost, which starts at 8.
    ordered_path_sharing_cost: u64 = 3, 0..=100;
    /// That addition fades by one part in this many, each round.
    ordered_path_memory: u64 = 24, 1..=1000;
    /// The first payoff of the dominator rules on a circuit, where they seldom prune.
    circuit_dominator_payoff: f64 = 0.1, 0.0..=100.0;
    /// A circuit with more arcs than this does without the Hall sets and intervals of `all_different`.
    circuit_matching_arcs: usize = 250_000, 0..=10_000_000;
    /// A circuit is also searched on undirected edges if it has at least this many nodes.
    hamiltonian_nodes: usize = 20, 3..=1000;
    /// It must then have at most this many arcs for each node.
    hamiltonian_degree: usize = 10, 3..=100;
    /// At least this share of its arcs must have a reverse.
    hamiltonian_symmetry: f64 = 0.9, 0.0..=1.0;
    /// A node with up to this many edges gets clauses for its degree, and any other gets rows.
    hamiltonian_clause_degree: usize = 6, 2..=12;
    /// The edge search's share of the work before the first solution, while none of its cycles is rejected.
    hamiltonian_weight: f64 = 40.0, 1.0..=100.0;
    /// The same when more than `hamiltonian_side_share` of the successors are in other constraints.
    hamiltonian_side_weight: f64 = 8.0, 1.0..=100.0;
    /// The whole model gets the edges if no greater share of the successors is in other constraints.
    hamiltonian_side_share: f64 = 0.1, 0.0..=1.0;
    /// How many short searches it makes before the one that lasts.
    hamiltonian_short_searches: usize = 10, 0..=50;
    /// The work of a short search, for each node and edge.
    hamiltonian_short_work: u64 = 150, 0..=10_000;
    /// By how many nodes an edge may stray from the breadth-first order of its first decisions.
    hamiltonian_order_noise: f64 = 4.0, 0.0..=100.0;
    /// The unit of the Luby restarts of searches on edges, in conflicts.
    hamiltonian_restart_conflicts: u64 = 100, 1..=10_000;
    /// The share of the work for branching on edges in the whole model.
    edge_branching_weight: f64 = 4.0, 0.01..=100.0;
    /// On a larger graph, `clique` gets rows in place of a bit matrix.
    clique_matrix_nodes: usize = 16_384, 0..=32_768;
    /// The least work that the branch and bound of `clique` is allowed for one node.
    clique_least_work: usize = 16_384, 0..=1_000_000;
    /// The most that it is allowed, which is some tens of milliseconds.
    clique_most_work: usize = 16_777_216, 0..=100_000_000;
    /// How many arcs and nodes the bound on a count may visit to try changes one by one.
    count_trial_work: usize = 20_000, 0..=1_000_000;
    /// The work that fruitless trials may add to each run.
    count_trial_allowance: usize = 1000, 1..=1_000_000;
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
    /// The work that a fruitless bound on components may add to each of its turns.
    fragmentation_allowance: usize = 10_000, 1..=10_000_000;
    /// The moves of a search for critical nodes, for each node that the budget allows to remove.
    critical_nodes_moves: usize = 20, 0..=200;
    /// A node that has moved stays put for up to this many moves.
    critical_nodes_tenure: usize = 6, 1..=50;
    /// That search's share of the work while nothing improves.
    critical_nodes_weight: f64 = 1.0, 0.1..=10.0;

    // Search

    /// A turn of free search lasts this much work at first.
    first_turn: u64 = 200_000, 50..=1_000_000;
    /// It grows with the work done, up to this.
    longest_turn: u64 = 20_000_000, 200_000..=100_000_000;
    /// The turns that it takes to double the work done.
    turns_per_doubling: u64 = 40, 10..=1_000;
    /// The weight that a strategy gains when every turn of it makes progress.
    success_weight: f64 = 8.0, 0.0..=20.0;
    /// How fast a strategy's record of progress follows its latest turns.
    turn_learning_rate: f64 = 0.25, 0.05..=1.0;
    /// Closing the whole gap from below is worth this many better solutions.
    bound_reward: f64 = 10.0, 0.0..=100.0;
    /// The share of the work for following the propagators' hints.
    hints_weight: f64 = 3.0, 0.1..=5.0;
    /// The share for the model's annotation.
    annotation_weight: f64 = 2.0, 0.1..=5.0;
    /// The share for activity search around the best solution.
    best_phases_weight: f64 = 2.0, 0.1..=5.0;
    /// The share for activity search with saved phases.
    saved_phases_weight: f64 = 2.0, 0.5..=5.0;
    /// The share for activity search with target phases, until there is a solution.
    target_phases_weight: f64 = 1.5, 0.01..=5.0;
    /// It waits for this many conflicts of the other strategies.
    target_phases_delay: u64 = 2_000, 0..=10_000;
    /// The conflicts before its first rephasing. The n-th takes n times as many.
    rephasing_conflicts: u64 = 500, 1..=10_000;
    /// The share for violation-guided local search, until there is a solution.
    jump_weight: f64 = 1.0, 0.01..=50.0;
    /// It waits for this much work for each variable and term.
    jump_delay: u64 = 500, 0..=1000;
    /// The most variables of a violated row that it tries to move.
    jump_variables: usize = 8, 1..=100;
    /// It tries all values of a variable that has at most this many.
    jump_few_values: u64 = 8, 2..=100;
    /// The most values that it tries for a variable whose values are read one by one.
    jump_values: u64 = 256, 2..=10_000;
    /// It sees the gaps in domains that are narrower than this.
    jump_listed_values: i64 = 2000, 2..=100_000;
    /// The most terms that it writes for `all_different`s.
    jump_value_terms: u64 = 2_000_000, 0..=100_000_000;
    /// How often it makes a jump that gains nothing.
    jump_sideways: f64 = 0.3, 0.0..=0.9;
    /// Its weights fade after this many rises for each row.
    jump_memory: f64 = 0.5, 0.001..=100.0;
    /// The weight of simulated annealing while its rounds find solutions.
    annealing_weight: f64 = 8.0, 0.001..=500.0;
    /// It starts as if after this many fruitless rounds where the model has a heuristic of its own.
    annealing_handicap: u32 = 10, 0..=100;
    /// The least share of its weight that it keeps.
    annealing_least_hope: f64 = 0.03, 0.001..=1.0;
    /// Annealing waits for this much work for each constraint.
    annealing_delay: u64 = 100, 0..=1000;
    /// The most inputs of all nodes of its network.
    annealing_size: usize = 3_000_000, 0..=100_000_000;
    /// The moves for each decision in its first round.
    annealing_first_round: usize = 80, 1..=10_000;
    /// How much longer each round is than the last.
    annealing_growth: f64 = 1.5, 1.0..=4.0;
    /// The greatest temperature, as a share of the median change of the cost in a move.
    annealing_heat: f64 = 0.4, 0.01..=4.0;
    /// The last temperature, as a share of a small change of the cost.
    annealing_chill: f64 = 0.08, 0.001..=1.0;
    /// The share of the moves that start from a violated constraint.
    annealing_focus: f64 = 0.8, 0.0..=1.0;
    /// The moves between two adjustments of the constraints' weights.
    annealing_weighting_interval: usize = 32, 1..=10_000;
    /// The least share by which the weight of a violated constraint then rises.
    annealing_least_weighting: f64 = 0.002, 0.0001..=1.0;
    /// The greatest such share.
    annealing_greatest_weighting: f64 = 0.2, 0.0001..=1.0;
    /// A constraint's weight at the start of a round, as a multiple of the temperature.
    annealing_first_weight: f64 = 6.0, 0.1..=100.0;
    /// At this relative gap, a proof seems as likely as not.
    closing_gap: f64 = 0.15, 0.0001..=1.0;
    /// An incumbent's age is measured against the work so far, and this much more.
    closing_work: u64 = 100_000_000, 1..=1_000_000_000;
    /// The least factor on the weights of the searches around the best solution, for when a proof seems near.
    least_doubt: f64 = 0.2, 0.05..=1.0;
    /// The greatest factor on their weights, which they get once the best solution is old and no proof is in sight.
    most_doubt: f64 = 2.5, 1.0..=10.0;
    /// With learnt clauses of this mean glue, a proof seems as likely as not.
    closing_glue: f64 = 11.0, 1.0..=100.0;
    /// The annotation's weight is multiplied by how much lower its glue is than activity search's, to this power.
    annotation_glue_power: f64 = 1.5, 0.0..=4.0;
    /// The most by which that raises or lowers it.
    annotation_glue_factor: f64 = 3.0, 1.0..=10.0;
    /// The share for core-guided search.
    cores_weight: f64 = 1.0, 0.1..=5.0;
    /// It is halved after this many runs without a core.
    cores_patience: f64 = 10.0, 1.0..=1000.0;
    /// The least share of its weight that it keeps.
    cores_least_hope: f64 = 0.2, 0.05..=1.0;
    /// The share for probing the objective.
    objective_probe_weight: f64 = 0.5, 0.1..=5.0;
    /// The share for large-neighbourhood search.
    lns_weight: f64 = 2.0, 0.1..=5.0;
    /// The share for iterated local search.
    ils_weight: f64 = 1.5, 0.1..=5.0;
    /// The share for vivification.
    vivification_weight: f64 = 0.4, 0.1..=5.0;
    /// The share for the first pass of probing. Each further pass gets a quarter of the last.
    probing_weight: f64 = 0.4, 0.1..=5.0;
    /// The weight of backtracking by values while learnt clauses are long.
    placement_weight: f64 = 12.0, 0.1..=20.0;
    /// Its weight while they are short.
    placement_idle_weight: f64 = 0.3, 0.1..=5.0;
    /// They are long beyond this many atoms on average.
    placement_clause_length: u64 = 200, 0..=1_000;
    /// They count as long until there are this many.
    placement_clauses: u64 = 200, 0..=10_000;
    /// Its turn lasts at least this many times the work of going back to where it stopped.
    placement_turn_factor: u64 = 20, 2..=100;
    /// How much a thread that leans towards proofs cares for better solutions.
    prover_improving: f64 = 0.1, 0.05..=1.0;
    /// How much a thread that leans towards solutions cares for proofs.
    improver_proving: f64 = 0.15, 0.05..=1.0;
    /// The factor on the weights of the strategies that a thread's profile favours.
    favourite_factor: f64 = 20.0, 1.0..=100.0;
    /// The number of the first thread's profile. With 0, a single thread balances all strategies.
    first_profile: usize = 0, 0..=9;
    /// The conflicts between two restarts of a thread that restarts quickly.
    quick_restart_conflicts: u64 = 10, 1..=1_000;
    /// The conflicts in one unit of the Luby sequence of restarts.
    luby_scale: u64 = 100, 1..=1_000;
    /// A restart is due when recent glue is this many times the usual.
    glue_margin: f64 = 1.1, 1.0..=2.0;
    /// The conflicts that recent glue is averaged over.
    quick_glue_window: f64 = 32.0, 1.0..=100.0;
    /// The conflicts that usual glue is averaged over.
    slow_glue_window: f64 = 10_000.0, 100.0..=100_000.0;
    /// The fewest conflicts between two restarts on glue.
    fewest_glue_conflicts: u64 = 20, 1..=1_000;
    /// A solution that takes fewer conflicts than this came easily, so more is asked of the next.
    easy_conflicts: u64 = 50, 1..=1_000;
    /// The conflicts, for each solution, in which an objective that the annotation leaves open is bisected.
    bisection_conflicts: u64 = 500, 1..=10_000;
    /// The conflicts that a warm start may spend.
    warm_start_conflicts: u64 = 1_000, 1..=10_000;
    /// The conflicts that may be spent on completing a heuristic's proposal.
    completion_conflicts: u64 = 200, 1..=10_000;
    /// The conflicts that may be spent on repairing one that cannot be completed.
    repair_conflicts: u64 = 100, 1..=10_000;
    /// A thread in fixed search trades clauses at least once in this many conflicts.
    exchange_conflicts: u64 = 5_000, 20..=100_000;
    /// It also does so when it has this many clauses to give.
    most_unsent_clauses: usize = 1_000, 4..=100_000;
    /// A thread that falls this many shared clauses behind misses the oldest.
    most_shared_clauses: usize = 50_000, 4..=1_000_000;
    /// The rows that core-guided search adds slow every strategy, so it stops at this many terms.
    most_core_terms: usize = 60_000, 4..=1_000_000;
    /// The conflicts in one search for a core.
    core_conflicts: u64 = 200, 1..=10_000;
    /// How often a core is trimmed by refuting it again.
    core_trimmings: usize = 2, 0..=5;
    /// Larger cores than this are not minimised atom by atom.
    largest_minimised_core: usize = 40, 0..=200;
    /// The conflicts in one attempt to refute part of a core.
    core_shrinking_conflicts: u64 = 5, 1..=100;
    /// The conflicts that a neighbourhood gets while they improve.
    fewest_lns_conflicts: u64 = 50, 1..=500;
    /// The conflicts that it gets when none has improved for long.
    most_lns_conflicts: u64 = 1_000, 1..=10_000;
    /// The share of the variables that a neighbourhood frees at first.
    first_freed_share: f64 = 0.15, 0.01..=0.9;
    /// The least share that it adapts to.
    least_freed_share: f64 = 0.002, 0.001..=0.2;
    /// The greatest share that it adapts to.
    most_freed_share: f64 = 0.9, 0.2..=1.0;
    /// The least relative step by which it adapts.
    least_share_step: f64 = 0.1, 0.0..=1.0;
    /// The rate of improvement that a neighbourhood is credited with in any case.
    lns_base_gain: f64 = 0.05, 0.01..=1.0;
    /// How fast a neighbourhood's rate of improvement follows its latest calls.
    lns_learning_rate: f64 = 0.05, 0.01..=1.0;
    /// What is left of the work held against a neighbourhood after a call of any.
    lns_work_decay: f64 = 0.99, 0.9..=1.0;
    /// Neighbourhoods need this many variables to choose from.
    smallest_pool: usize = 5, 2..=20;
    /// An integer of a wider range than this, with no literals for its values, is a quantity such as a time.
    widest_choice: i64 = 20, 1..=1_000;
    /// A walk of the constraint graph takes at most this many variables from one constraint.
    scope_sample: usize = 24, 1..=200;
    /// A neighbourhood frees the holders of at most this many values.
    most_freed_values: usize = 32, 1..=200;
    /// Iterated local search starts once this many neighbourhoods have failed.
    ils_stall: u64 = 20, 1..=200;
    /// It also waits for this much work.
    ils_delay: u64 = 20_000_000, 0..=100_000_000;
    /// And for this much more for each variable, which dwarfs building its engine.
    ils_delay_per_var: u64 = 3_000, 0..=10_000;
    /// Models of more variables than this do without it.
    ils_most_vars: u64 = 500_000, 10_000..=10_000_000;
    /// The neighbourhoods that must fail in a row before its next step away.
    ils_patience: u32 = 4, 1..=50;
    /// After this many steps away, a walk that is worse than the best solution returns to it.
    ils_excursion: u64 = 64, 2..=1_000;
    /// How many levels of defining equations the objective is unfolded through.
    objective_unfoldings: usize = 5, 0..=10;
    /// Symmetries are sought after this much work for each variable and constraint.
    symmetry_delay: u64 = 5_000, 0..=1_000_000;
    /// None are sought in a problem whose graph has more arcs than this.
    symmetry_arcs: usize = 1_000_000, 2_000..=100_000_000;
    /// The search for them may take this many times the work of making that graph, or a quarter of all work so far.
    symmetry_effort: u64 = 10, 1..=1_000;
    /// The values of an integer may be interchanged if it has at most this many.
    symmetry_values: u64 = 200, 0..=1_000;
    /// They are broken if they move this percentage of the hundred most active variables.
    symmetry_relevance: usize = 25, 0..=100;
    /// The constraints that break symmetries compare this many pairs in all.
    lex_leader_points: usize = 20_000, 1..=1_000_000;

    // Routing

    /// The most quantities, such as loads and times, that are kept for one circuit.
    route_quantities: usize = 8, 1..=16;
    /// The most limited sums over arcs that are kept for one circuit.
    route_budgets: usize = 4, 1..=16;
    /// A `circuit` with more arcs than this gets no literals for them, unless the model looks up variables by successor.
    circuit_literals: u64 = 250_000, 40..=100_000_000;
    /// From this many nodes on, the legs of an order are read from its successor view, and not from their matrix.
    order_lookup_nodes: usize = 20, 0..=1000;
    /// A standard path global counts as a route if it must visit this share of its nodes, and has this share of all edges.
    route_path_share: f64 = 0.25, 0.0..=1.0;
    /// The most nodes, with two for each vehicle, that local search keeps matrices for.
    route_most_nodes: usize = 3000, 5..=6000;
    /// The weight among the strategies that local search on routes has after a success, beyond the least.
    route_weight: f64 = 60.0, 0.5..=200.0;
    /// Its least weight.
    route_idle_weight: f64 = 2.0, 0.5..=100.0;
    /// With about this many visits or fewer, it soon gets less still.
    route_few_visits: f64 = 10.0, 0.0..=100.0;
    /// The work for each visit, without a success, after which it has its least weight.
    route_patience: u64 = 1_000_000, 1..=100_000_000;
    /// The same while Lin-Kernighan runs.
    tour_patience: u64 = 100_000, 1..=100_000_000;
    /// While repairs fail, the engine repairs only the rejected plans whose numbers are powers of this.
    route_repair_interval: u64 = 8, 2..=100;
    /// Its work for each node between two proposals.
    route_slice: u64 = 5000, 1..=100_000;
    /// The share of the restrictions learnt from rejected plans that is lifted after each round of annealing.
    route_release_share: f64 = 0.3, 0.0..=1.0;
    /// How many nearest neighbours a move between routes may join a visit to.
    route_neighbours: usize = 8, 1..=40;
    /// Among how many nearest neighbours of a visit the strings to remove are sought.
    route_ruin_neighbours: usize = 60, 1..=500;
    /// About how many visits one step of ruin and recreate removes.
    route_removals: usize = 10, 1..=50;
    /// The most consecutive visits that are removed together.
    route_longest_string: usize = 10, 1..=50;
    /// How often an insertion overlooks the best place so far.
    route_blink_rate: f64 = 0.01, 0.0..=0.5;
    /// The temperature at the start of a round of annealing, in typical changes of cost.
    route_temperature: f64 = 1.5, 0.0..=10.0;
    /// The share of that temperature that is left at the end of the round.
    route_cooling: f64 = 0.03, 0.001..=1.0;
    /// The steps for each visit in the first round. Each round is twice as long as the last.
    route_first_round: u64 = 20, 1..=1000;
    /// How many times as long as the first a round may grow.
    route_round_growth: u64 = 64, 1..=10_000;
    /// By what share each step moves the price of a missing visit or an exceeded budget.
    route_price_rate: f64 = 0.002, 0.001..=0.5;
    /// How many nearest neighbours Lin-Kernighan may join a node to.
    tour_neighbours: usize = 12, 1..=40;
    /// The most 3-opt moves in one chain of Lin-Kernighan.
    tour_chain_depth: usize = 6, 1..=50;
    /// The most steps of the random walks that choose where a kick cuts a tour.
    tour_kick_walk: usize = 25, 1..=200;
    /// The temperature at the start of a round of kicks, in typical changes of cost.
    tour_temperature: f64 = 2.0, 0.0..=100.0;
    /// The share of kicks that cut long arcs anywhere in the tour, which join its clusters.
    tour_long_kicks: f64 = 0.2, 0.0..=1.0;
    /// The kicks for each visit in the first round.
    tour_first_round: u64 = 2, 1..=1000;
}
