//! Large-neighbourhood search, through assumptions in the worker's own engine, so that what it
//! learns stays true.
//!
//! The kept values are soft: once the freed part is exhausted, the refuted ones are let go and the
//! neighbourhood grows by itself. Each kind adapts its size so that this happens half of the time.
//!
//! A *sealed* neighbourhood instead keeps them all at once, under one Boolean. That takes one propagation and gives short
//! clauses, but they are of no use afterwards.

use super::neighbourhoods::{Freed, NEIGHBOURHOODS, Neighbourhood, SearchSpace};
use super::partial_order::chain;
use crate::engine::{Atom, Bounds, Engine, Int, Trial, Var};
use crate::lowering::{Assignment, Builder};
use crate::search::{Brancher, End, Finish, Plan, SearchRun, Worker};

/// What is kept of the variables that are not freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Keep {
    Values,
    /// Only their order, so that a schedule can shift.
    Orderings,
    /// Only their upper bounds.
    Ceilings,
    /// Only the order in which tasks pass their resources on, and the choices that are not times.
    PartialOrder,
}

struct Kind {
    pool: usize,
    neighbourhood: &'static dyn Neighbourhood,
    keep: Keep,
    is_sealed: bool,
    /// The share of the pool that is freed.
    share: f64,
    calls: u32,
    work: f64,
    /// Recent improvements, fading with each call.
    gain: f64,
}

pub struct Lns {
    space: SearchSpace,
    kinds: Vec<Kind>,
    /// Calls since the last improvement.
    pub stalled: u64,
    /// How many solutions go unpolished after the next failure to polish, and how many are still to go.
    polish_pause: u32,
    polish_wait: u32,
}

impl Lns {
    /// `None` if the model has no objective, or too few variables.
    pub fn new(builder: &Builder, plan: &Plan) -> Option<Lns> {
        let space = SearchSpace::new(builder, plan)?;
        Some(Lns { space, kinds: Vec::new(), stalled: 0, polish_pause: 0, polish_wait: 0 })
    }

    /// Chooses the kinds of neighbourhood, unless that is done. Call it at a root fixpoint before any search.
    pub fn prepare(&mut self, root: &Engine) {
        if !self.kinds.is_empty() {
            return;
        }
        let (space, parameters) = (&self.space, root.parameters());
        for (pool, vars) in space.pools.iter().map(|pool| &pool.vars).enumerate() {
            let has_wide_vars = vars.iter().any(|&x| root.ub(x) - root.lb(x) > parameters.widest_choice);
            for &neighbourhood in NEIGHBOURHOODS.iter().filter(|neighbourhood| neighbourhood.applies(space)) {
                let suits_schedules = pool == 0 && neighbourhood.suits_schedules();
                let keeps = [
                    (Keep::Values, true),
                    (Keep::Orderings, suits_schedules && !space.orderings.is_empty()),
                    (Keep::Ceilings, suits_schedules && has_wide_vars),
                    (Keep::PartialOrder, suits_schedules && !space.starts.is_empty()),
                ];
                let share = parameters.first_freed_share;
                for (keep, _) in keeps.into_iter().filter(|keep| keep.1) {
                    let kind = |is_sealed| Kind {
                        pool,
                        neighbourhood,
                        keep,
                        is_sealed,
                        share,
                        calls: 0,
                        work: 0.0,
                        gain: 0.0,
                    };
                    self.kinds
                        .extend((keep != Keep::PartialOrder).then(|| kind(true)).into_iter().chain([kind(false)]));
                }
            }
        }
    }

    /// Keeps the incumbent's choices and orderings, and takes the slack out of its quantities. Where
    /// there has been none, it tries less and less often.
    pub fn polish(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        let Some(best) = worker.incumbent.clone().filter(|_| self.polish_wait == 0) else {
            self.polish_wait = self.polish_wait.saturating_sub(1);
            return Ok(());
        };
        let mut hard = Vec::new();
        self.space.choices.iter().for_each(|&x| worker.engine.values().push_value(x, best.lb(x), &mut hard));
        hard.extend(self.space.orderings.iter().map(|ordering| ordering.0).filter(|&atom| best.is_true(atom)));
        if let End::Solution = worker.search(&SearchRun {
            hard: &hard,
            ..SearchRun::new(Brancher::Cheapest, worker.parameters().fewest_lns_conflicts)
        })? {
            self.polish_pause = 0;
            return worker.accept("polish");
        }
        (self.polish_wait, self.polish_pause) = (self.polish_pause.saturating_sub(1), self.polish_pause + 1);
        Ok(())
    }

    /// Frees a neighbourhood of `best`. Returns the marks of the freed variables, and the atoms that
    /// keep the others.
    fn draw(&self, kind: &Kind, best: &Assignment, worker: &mut Worker) -> (Vec<bool>, Vec<Atom>) {
        let pool = &self.space.pools[kind.pool];
        let wanted = ((kind.share * pool.vars.len() as f64) as usize).max(2);
        let (engine, marks) = (&worker.engine, vec![false; pool.holds.len()]);
        let mut freed = Freed { space: &self.space, pool, best, engine, wanted, missing: wanted, marks };
        kind.neighbourhood.relax(&mut freed, &mut worker.rng);
        let freed = freed.filled(&mut worker.rng);
        worker.engine.count(kind.neighbourhood.name());
        let mut kept: Vec<Int> = pool.vars.iter().copied().filter(|x| !freed[x.var.number()]).collect();
        worker.rng.shuffle(&mut kept);
        let mut soft: Vec<Atom> = Vec::new();
        match kind.keep {
            Keep::Values => kept.iter().for_each(|&x| worker.engine.values().push_value(x, best.lb(x), &mut soft)),
            Keep::Ceilings => soft.extend(kept.iter().map(|&x| x.at_most(best.lb(x)))),
            Keep::PartialOrder => {
                let is_choice = |x: &&Int| !freed[x.var.number()] && self.space.starts.binary_search(x).is_err();
                for &x in self.space.choices.iter().filter(is_choice) {
                    worker.engine.values().push_value(x, best.lb(x), &mut soft);
                }
            }
            Keep::Orderings => {
                let is_kept = |&&(atom, vars): &&(Atom, [Var; 2])| {
                    best.is_true(atom) && vars.iter().all(|var| !freed[var.number()])
                };
                soft.extend(self.space.orderings.iter().filter(is_kept).map(|ordering| ordering.0));
                worker.rng.shuffle(&mut soft);
            }
        }
        soft.retain(|&atom| worker.engine.is_open(atom));
        worker.engine.charge(4 * pool.vars.len() + freed.len() / 8);
        (freed, soft)
    }

    /// Searches one neighbourhood, from a root fixpoint, and says whether the incumbent improved.
    pub fn improve(&mut self, worker: &mut Worker, strategy: &'static str) -> Result<bool, Finish> {
        let Some((best, objective)) = worker.incumbent.clone().zip(worker.plan.objective) else { return Ok(false) };
        let parameters = worker.parameters();
        let load = |k: usize| self.kinds[k].work / (parameters.lns_base_gain + self.kinds[k].gain);
        let k = (0..self.kinds.len()).min_by(|&a, &b| load(a).total_cmp(&load(b))).unwrap_or(0);
        let started = worker.engine.work();
        let (freed, mut soft) = self.draw(&self.kinds[k], &best, worker);
        let scaffold = (self.kinds[k].keep == Keep::PartialOrder).then(|| {
            let mut precedences = Vec::new();
            for resource in &self.space.resources {
                chain(resource, &best, |task| !freed[task.start.var.number()], &mut precedences);
                worker.engine.charge(30 * resource.tasks.len());
            }
            worker.engine.count("partial-order schedule");
            worker.engine.erect(&precedences)
        });
        let conflicts = (parameters.fewest_lns_conflicts + self.stalled / 2).min(parameters.most_lns_conflicts);
        let better = objective.at_most(best.cost - 1);
        let mut selector = scaffold.as_ref().map_or(Atom::TRUE, |own| own.selector);
        if self.kinds[k].is_sealed {
            soft.push(better);
            selector = if let Trial::Holds(selector) = worker.try_all(&soft)? { selector } else { Atom::FALSE };
        }
        let hard = [selector, better];
        let run = SearchRun { hard: &hard, soft: &soft, ..SearchRun::new(any_brancher(worker), conflicts) };
        let end = if self.kinds[k].is_sealed { worker.resume(&run)? } else { worker.search(&run)? };
        let improved = matches!(end, End::Solution);
        let is_refuted = selector != Atom::TRUE && matches!(end, End::Refuted(_));
        let outgrown = is_refuted || soft.iter().any(|&atom| worker.engine.is_false(atom));
        if improved {
            let deepened = deepen(worker, &run, objective, best.cost);
            worker.announce(strategy).and(deepened)?;
        }
        scaffold.into_iter().for_each(|scaffold| worker.engine.dismantle(scaffold));
        let kind = &mut self.kinds[k];
        if kind.is_sealed {
            worker.engine.backjump(0);
            worker.engine.add_fact(!selector)?;
        }
        kind.calls += 1;
        kind.work += (worker.engine.work() - started) as f64;
        let factor = 1.0 + (1.0 / f64::from(kind.calls + 1).sqrt()).max(parameters.least_share_step);
        kind.gain += parameters.lns_learning_rate * (f64::from(improved) - kind.gain);
        if outgrown {
            kind.share = (kind.share * factor).min(parameters.most_freed_share);
        } else if !improved {
            kind.share = (kind.share / factor).max(parameters.least_freed_share);
        }
        self.kinds.iter_mut().for_each(|kind| kind.work *= parameters.lns_work_decay);
        self.stalled = if improved { self.stalled / 2 } else { self.stalled + 1 };
        Ok(improved)
    }

    /// Looks for a neighbour of the incumbent that differs from it and costs at most `ceiling`, and
    /// says whether one took its place.
    pub fn step_away(&self, worker: &mut Worker, ceiling: i64, strategy: &'static str) -> Result<bool, Finish> {
        let Some((best, objective)) = worker.incumbent.clone().zip(worker.plan.objective) else { return Ok(false) };
        let kinds: Vec<&Kind> = self.kinds.iter().filter(|kind| kind.keep != Keep::PartialOrder).collect();
        let kind = kinds[worker.rng.usize(..kinds.len())];
        let (freed, soft) = self.draw(kind, &best, worker);
        let pool = self.space.pools[kind.pool].vars.iter().copied();
        let movable: Vec<Int> = pool.filter(|&x| freed[x.var.number()] && !worker.engine.is_fixed(x)).collect();
        let Some(moved) = worker.rng.choice(movable) else { return Ok(false) };
        let hard = [objective.at_most(ceiling), other_than(worker, moved, best.lb(moved))];
        let run = SearchRun {
            hard: &hard,
            soft: &soft,
            ..SearchRun::new(any_brancher(worker), worker.parameters().fewest_lns_conflicts)
        };
        let End::Solution = worker.search(&run)? else { return Ok(false) };
        worker.keep_assignment();
        worker.announce(strategy).map(|()| true)
    }
}

fn any_brancher(worker: &mut Worker) -> Brancher {
    match worker.rng.u32(..4) {
        0 => Brancher::Hints,
        1 => Brancher::SavedPhases,
        _ => Brancher::BestPhases,
    }
}

/// Keeps the solution that `run` led to, and asks the same neighbourhood for ever greater gains. Its
/// assumptions stay on the trail, which saves most of the work.
fn deepen(worker: &mut Worker, run: &SearchRun, objective: Int, mut cost: i64) -> Result<(), Finish> {
    let until_conflicts = worker.engine.statistics.conflicts + worker.parameters().fewest_lns_conflicts;
    let (mut end, mut stride) = (End::Solution, 0);
    loop {
        if let End::Solution = end {
            worker.keep_assignment();
            let reached = worker.cost().unwrap_or(cost);
            (stride, cost) = ((cost - reached).min(1 << 60) * 2, reached);
        } else {
            stride /= 4;
        }
        worker.engine.backjump(worker.assumed_depth);
        stride = stride.min(cost - worker.engine.lb(objective));
        let conflicts = until_conflicts.saturating_sub(worker.engine.statistics.conflicts);
        if stride <= 0 || conflicts == 0 {
            return Ok(());
        }
        end = worker.resume(&SearchRun { last: objective.at_most(cost - stride), conflicts, ..*run })?;
    }
}

/// An atom that implies `x != value`.
fn other_than(worker: &mut Worker, x: Int, value: i64) -> Atom {
    let (below, above) = (x.at_most(value - 1), x.at_least(value + 1));
    match worker.engine.values().flag(x, value) {
        Some(flag) => !flag,
        None if worker.engine.is_false(above) || (!worker.engine.is_false(below) && worker.rng.bool()) => below,
        None => above,
    }
}
