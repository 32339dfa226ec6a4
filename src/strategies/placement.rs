//! Plain backtracking for models in which each value must be taken an exact number of times. It finishes the value that
//! is placed most often, in the variable with the fewest values left (Régin, habilitation, 2004, 2.2.2).
//!
//! Failures in such models come late and rest on nearly every decision, so their clauses are long and seldom apply.
//! This search learns none, and takes up each turn where it stopped. It gets most of the time only while the clauses
//! that the other strategies learn are that long. It proves nothing.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use hashbrown::HashSet;

use crate::engine::{Atom, Bounds, Engine, Halt};
use crate::lowering::Builder;
use crate::search::{Brancher, End, Finish, Leaning, Plan, SearchRun, Strategies, Strategy, Turn, Worker};

struct Step {
    atom: Atom,
    column: usize,
    /// Whether the opposite has been tried.
    is_last: bool,
    /// The engine's level before it, in the present turn.
    level: usize,
}

#[derive(Default)]
struct Placement {
    /// By variable: the atoms of its values.
    rows: Vec<Vec<Atom>>,
    /// By value: the variables that may take it, each with its atom.
    columns: Vec<Vec<(usize, Atom)>>,
    path: Vec<Step>,
    is_exhausted: bool,
}

/// The order knows nothing of costs, so a model with an objective does not get it.
pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    if builder.objective.is_some() || builder.structure.exact_counts.is_empty() {
        return;
    }
    let (mut rows, mut seen) = (Vec::new(), HashSet::new());
    let mut columns: BTreeMap<i64, Vec<(usize, Atom)>> = BTreeMap::new();
    for choices in &builder.structure.exact_counts {
        for left in (0..choices.xs.len()).filter(|&left| seen.insert(choices.xs[left])) {
            let edges = choices.graph.edges_of_left(left);
            for edge in edges.clone() {
                columns.entry(choices.spans[edge].0).or_default().push((rows.len(), choices.atoms[edge]));
            }
            rows.push(choices.atoms[edges].to_vec());
        }
    }
    strategies.push(Box::new(Placement { rows, columns: columns.into_values().collect(), ..Placement::default() }));
}

impl Placement {
    fn next_step(&self, engine: &Engine) -> Option<Step> {
        let count = |column: usize, test: fn(&Engine, Atom) -> bool| {
            engine.domains().charge(self.columns[column].len());
            self.columns[column].iter().filter(|place| test(engine, place.1)).count()
        };
        let is_unfinished = |&column: &usize| count(column, Engine::is_open) > 0;
        let column = self.path.last().map(|step| step.column).filter(is_unfinished).or_else(|| {
            (0..self.columns.len()).filter(is_unfinished).min_by_key(|&column| Reverse(count(column, Engine::is_true)))
        })?;
        let size = |row: usize| {
            engine.domains().charge(self.rows[row].len());
            self.rows[row].iter().filter(|&&atom| !engine.is_false(atom)).count()
        };
        let open = self.columns[column].iter().filter(|place| engine.is_open(place.1));
        open.min_by_key(|place| size(place.0)).map(|&(_, atom)| Step { atom, column, is_last: false, level: 0 })
    }

    /// Turns to the next branch, and returns the level from which it starts.
    fn backtrack(&mut self) -> Option<usize> {
        self.path.truncate(self.path.iter().rposition(|step| !step.is_last).map_or(0, |place| place + 1));
        self.is_exhausted = self.path.is_empty();
        let step = self.path.last_mut()?;
        (step.atom, step.is_last) = (!step.atom, true);
        Some(step.level)
    }

    /// Every value is placed. Ordinary search sees to the other variables.
    fn complete(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        let hard: Vec<Atom> = self.path.iter().map(|step| step.atom).collect();
        self.backtrack();
        let run =
            SearchRun { hard: &hard, ..SearchRun::new(Brancher::SavedPhases, worker.parameters().easy_conflicts) };
        if let End::Solution = worker.search(&run)? { worker.accept("placement") } else { Ok(()) }
    }
}

impl Strategy<'_> for Placement {
    fn name(&self) -> &'static str {
        "placement"
    }

    fn weight(&self, worker: &Worker, _: Leaning) -> f64 {
        let (statistics, parameters) = (&worker.engine.statistics, worker.parameters());
        let learning_pays = statistics.learnt_clauses >= parameters.placement_clauses
            && statistics.learnt_atoms < parameters.placement_clause_length * statistics.learnt_clauses;
        if learning_pays { parameters.placement_idle_weight } else { parameters.placement_weight }
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        worker.index == 0 && !self.is_exhausted && worker.incumbent.is_none()
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        let (started, factor) = (worker.engine.work(), worker.parameters().placement_turn_factor);
        let (mut depth, mut until_work) = (0, None);
        loop {
            let engine = &mut worker.engine;
            if depth == self.path.len() {
                // The turn must be long beside the work of coming back to this place.
                let end = *until_work.get_or_insert(turn.until_work.max(started + factor * (engine.work() - started)));
                if engine.work() >= end {
                    return Ok(false);
                }
                let Some(step) = self.next_step(engine) else { return self.complete(worker).map(|()| false) };
                self.path.push(step);
            }
            let atom = self.path[depth].atom;
            self.path[depth].level = engine.level();
            let mut holds = engine.is_true(atom);
            if engine.is_open(atom) {
                engine.decide(atom);
                match engine.propagate() {
                    Ok(()) => holds = true,
                    Err(Halt::Conflict) => engine.statistics.conflicts += 1,
                    Err(Halt::Stopped) => return Err(Finish::Stopped),
                }
            }
            depth += 1;
            if !holds {
                self.path.truncate(depth);
                let Some(level) = self.backtrack() else { return Ok(false) };
                engine.backjump(level);
                depth = self.path.len() - 1;
            }
        }
    }
}
