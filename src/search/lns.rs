//! Large-neighbourhood search, through assumptions in the worker's own engine, so that what it
//! learns stays true.
//!
//! The kept values are soft: once the freed part is exhausted, the refuted ones are let go and the
//! neighbourhood grows by itself. Each kind adapts its size so that this happens half of the time.

use super::dive::{Dive, End, Guide};
use super::neighbourhoods::{Shape, Structure};
use super::worker::{Finish, Worker};
use crate::engine::{Atom, Bounds, Var};

/// A neighbourhood gets more conflicts, between these two, the longer none has improved.
const FEWEST_CONFLICTS: u64 = 50;
const MOST_CONFLICTS: u64 = 1_000;

/// What is kept of the variables that are not freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Keep {
    Values,
    /// Only their order, so that a schedule can shift.
    Orderings,
    /// Only their upper bounds.
    Ceilings,
}

struct Kind {
    shape: Shape,
    keep: Keep,
    /// The share of the pool that is freed.
    share: f64,
    calls: u32,
    work: f64,
    /// Recent improvements, fading with each call.
    gain: f64,
}

pub struct Lns {
    structure: Structure,
    kinds: Vec<Kind>,
    /// Calls since the last improvement.
    stalled: u64,
}

/// The incumbent, read as bounds.
struct Fixed<'a>(&'a [i64]);

impl Bounds for Fixed<'_> {
    fn bound(&self, var: Var) -> i64 {
        if var.is_negated() { -self.0[var.number()] } else { self.0[var.number()] }
    }
}

impl Lns {
    pub fn new(structure: Structure, root: &impl Bounds) -> Option<Lns> {
        let has_wide_vars = structure.pool.iter().any(|&x| root.ub(x) - root.lb(x) > 20);
        let mut kinds = Vec::new();
        for shape in structure.shapes() {
            let suits_schedules = matches!(shape, Shape::Random | Shape::Window | Shape::Graph);
            let keeps = [
                (Keep::Values, true),
                (Keep::Orderings, suits_schedules && !structure.orderings.is_empty()),
                (Keep::Ceilings, suits_schedules && has_wide_vars),
            ];
            kinds.extend(keeps.into_iter().filter(|keep| keep.1).map(|(keep, _)| Kind {
                shape,
                keep,
                share: 0.15,
                calls: 0,
                work: 0.0,
                gain: 0.0,
            }));
        }
        (structure.pool.len() >= 4).then_some(Lns { structure, kinds, stalled: 0 })
    }

    /// Searches one neighbourhood of the incumbent. The engine is at a root fixpoint.
    pub fn step(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        let Some(incumbent) = worker.incumbent.clone() else { return Ok(()) };
        let best = Fixed(&incumbent.values);
        let load = |kind: &Kind| kind.work / (0.05 + kind.gain);
        let Some(kind) = self.kinds.iter_mut().min_by(|a, b| load(a).total_cmp(&load(b))) else { return Ok(()) };
        let pool = &self.structure.pool;
        let wanted = ((kind.share * pool.len() as f64) as usize).max(2);
        let freed = self.structure.free(kind.shape, wanted, &best, &worker.engine, &mut worker.rng);
        let mut kept: Vec<_> = pool.iter().copied().filter(|x| !freed[x.var.number()]).collect();
        worker.rng.shuffle(&mut kept);
        let mut soft: Vec<Atom> = Vec::new();
        match kind.keep {
            Keep::Values => kept.iter().for_each(|&x| worker.push_value(x, best.lb(x), &mut soft)),
            Keep::Ceilings => soft.extend(kept.iter().map(|&x| x.at_most(best.lb(x)))),
            Keep::Orderings => {
                let is_kept = |&&(atom, vars): &&(Atom, [Var; 2])| {
                    best.is_true(atom) && vars.iter().all(|var| !freed[var.number()])
                };
                soft.extend(self.structure.orderings.iter().filter(is_kept).map(|ordering| ordering.0));
                worker.rng.shuffle(&mut soft);
            }
        }
        soft.retain(|&atom| worker.engine.is_open(atom));
        let started = worker.engine.work();
        let guide = match worker.rng.u32(..4) {
            0 => Guide::Witness,
            1 => Guide::SavedPhases,
            _ => Guide::BestPhases,
        };
        let conflicts = (FEWEST_CONFLICTS + self.stalled / 2).min(MOST_CONFLICTS);
        let end = worker.dive(&Dive { soft: &soft, ..Dive::new(guide, conflicts) })?;
        let outgrown = soft.iter().any(|&atom| worker.engine.is_false(atom));
        kind.calls += 1;
        kind.work += (worker.engine.work() - started + pool.len() as u64) as f64;
        worker.engine.charge(4 * pool.len() + freed.len() / 8);
        let factor = 1.0 + (1.0 / f64::from(kind.calls + 1).sqrt()).max(0.1);
        let improved = matches!(end, End::Solution);
        kind.gain = 0.95 * kind.gain + 0.05 * f64::from(improved);
        if outgrown {
            kind.share = (kind.share * factor).min(0.9);
        } else if !improved {
            kind.share = (kind.share / factor).max(0.002);
        }
        self.kinds.iter_mut().for_each(|kind| kind.work *= 0.99);
        self.stalled = if improved { self.stalled / 2 } else { self.stalled + 1 };
        if improved { worker.accept("neighbourhood") } else { Ok(()) }
    }
}
