//! What a strategy of free search is. Strategies take turns on one engine, so each gains from the others' clauses.

use super::outcome::Finish;
use super::worker::Worker;

#[derive(Clone, Copy)]
pub struct Turn {
    /// The turn ends once the engine's work reaches this.
    pub until_work: u64,
    /// How many turns the strategy has had before.
    pub number: u64,
}

/// How much a worker cares for proofs and for better solutions, each from 0 to 1.
#[derive(Clone, Copy)]
pub struct Leaning {
    pub proving: f64,
    pub improving: f64,
}

pub type Strategies<'a> = Vec<Box<dyn Strategy<'a> + 'a>>;

pub trait Strategy<'a> {
    /// For the profile, and for the debug solution's reports.
    fn name(&self) -> &'static str;

    /// Its share of the work while nothing makes progress.
    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64;

    fn is_ready(&self, _worker: &Worker) -> bool {
        true
    }

    /// Whether it takes every turn for now. Such turns are not counted against its share.
    fn leads(&self, _worker: &Worker) -> bool {
        false
    }

    /// One restart's worth of search, from a root fixpoint. Returns whether it has more to do in this turn.
    fn step(&mut self, worker: &mut Worker<'a>, turn: Turn) -> Result<bool, Finish>;

    /// Called at a root fixpoint before each step of any strategy. It must leave one.
    fn at_root(&mut self, _worker: &mut Worker) -> Result<(), Finish> {
        Ok(())
    }

    /// Called at a root fixpoint after any strategy has found a better solution.
    fn after_solution(&mut self, _worker: &mut Worker) -> Result<(), Finish> {
        Ok(())
    }
}
