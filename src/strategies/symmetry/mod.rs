//! Finds the problem's symmetries, and breaks them under an assumption.
//!
//! Only the search for a proof makes that assumption. Heuristics and the annotation still see every solution, and no clause
//! that another thread gets depends on it. Once it is refuted, so is the problem.

mod lex_leader;
mod problem_graph;
#[cfg(test)]
mod tests;
mod values;

use hashbrown::HashSet;

use crate::algorithms::graph::{Permutation, automorphisms};
use crate::engine::{Atom, Bounds, Var};
use crate::lowering::Builder;
use crate::presolve::Problem;
use crate::search::{Finish, Leaning, Plan, Strategies, Strategy, Turn, Worker};
use problem_graph::{Point, ProblemGraph};

/// The work of making the graph, for each arc.
const ARC_WORK: u64 = 40;

struct Symmetry {
    /// The work at which it looks, until it has.
    due: Option<u64>,
}

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    let (problem, parameters) = (builder.problem, builder.parameters());
    // Lowering may have chosen among symmetric solutions already, and perhaps not as this would.
    if parameters.dominance && !builder.structure.drops_solutions && ProblemGraph::describes(problem) {
        let size = problem.vars.count() + problem.model.constraints.len();
        strategies.push(Box::new(Symmetry { due: Some(parameters.symmetry_delay * size as u64) }));
    }
}

/// The symmetries that move what the user sees, and the work done. The others are many, and save no search.
fn generators(
    problem: &Problem,
    ProblemGraph { graph, points }: &ProblemGraph,
    budget: usize,
) -> (Vec<Permutation>, usize) {
    let (model, vars) = (problem.model, &problem.vars);
    let mut is_observed = vec![false; vars.count()];
    model.visit_observed(&mut |value| {
        model.visit_vars(value, &mut |var| is_observed[vars.view(var).var.index()] = true)
    });
    let (mut generators, work) = automorphisms(graph, points.len(), budget);
    generators.retain(|moves| {
        moves.iter().filter_map(|pair| points.get(pair.0)).any(|point| is_observed[point.root().index()])
    });
    log::debug!("found {} symmetries of a graph with {} arcs", generators.len(), graph.labels.len());
    (generators, work)
}

/// Whether they move the variables of recent conflicts. Otherwise an assumption would only keep clauses from other searches.
fn are_relevant(worker: &Worker, points: &[Point], generators: &[Permutation]) -> bool {
    let moved = generators.iter().flatten().filter_map(|pair| lex_leader::var_of(worker, *points.get(pair.0)?));
    let (moved, order): (HashSet<Var>, _) = (moved.collect(), &worker.engine.order);
    let mut active: Vec<Var> = (1..worker.shared_vars).map(Var::from_number).collect();
    active.sort_by(|&a, &b| order.activity(b).total_cmp(&order.activity(a)));
    active.truncate(100);
    100 * active.iter().filter(|var| moved.contains(*var)).count()
        >= worker.parameters().symmetry_relevance * active.len()
}

/// The assumption that admits one solution or more of each orbit, if there are symmetries worth breaking.
fn break_symmetries(worker: &mut Worker) -> Option<Atom> {
    let parameters = worker.parameters();
    let graph = ProblemGraph::of(worker.problem, parameters.symmetry_arcs)?;
    let making = ARC_WORK * graph.graph.labels.len() as u64;
    let budget = (parameters.symmetry_effort * making).max(worker.engine.work() / 4);
    let (generators, work) = generators(worker.problem, &graph, budget as usize);
    worker.engine.charge(making as usize + work);
    (!generators.is_empty() && are_relevant(worker, &graph.points, &generators))
        .then(|| lex_leader::post(worker, &graph.points, &generators))
}

impl Strategy<'_> for Symmetry {
    fn name(&self) -> &'static str {
        "symmetry detection"
    }

    fn weight(&self, _: &Worker, _: Leaning) -> f64 {
        1.0
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        self.due.is_some_and(|due| worker.engine.work() >= due)
    }

    fn step(&mut self, worker: &mut Worker, _: Turn) -> Result<bool, Finish> {
        self.due = None;
        worker.signals.lex_leader = break_symmetries(worker);
        Ok(false)
    }

    fn at_root(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        if worker.signals.lex_leader.is_some_and(|assumption| worker.engine.is_false(assumption)) {
            worker.engine.attribute_to("symmetry breaking");
            worker.engine.add_fact(Atom::FALSE)?;
        }
        Ok(())
    }
}
