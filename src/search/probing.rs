//! Probing at the root: atoms that fail by propagation alone, and bounds that both sides of an atom
//! imply.

use super::worker::{Finish, Worker};
use crate::engine::{Atom, Bounds, Halt, Int, Var};

#[derive(Default)]
pub struct Probing {
    next: usize,
    /// The bounds that the first side of the present probe implied.
    implied: Vec<Atom>,
    pub passes: u32,
}

impl Probing {
    /// Probes on from where it stopped, to the end of the pass at most. Returns how many facts it found.
    pub fn step(&mut self, worker: &mut Worker, until_work: u64) -> Result<u64, Finish> {
        let mut facts = 0;
        while worker.engine.work() < until_work {
            if self.next == worker.engine.domains().var_count() {
                (self.next, self.passes) = (0, self.passes + 1);
                break;
            }
            let x = Int::from(Var::from_number(self.next));
            self.next += 1;
            let (lb, ub) = (worker.engine.lb(x), worker.engine.ub(x));
            if lb < ub {
                facts += self.probe(worker, x.at_most(lb + (ub - lb) / 2))?;
            }
        }
        Ok(facts)
    }

    fn probe(&mut self, worker: &mut Worker, atom: Atom) -> Result<u64, Finish> {
        let engine = &mut worker.engine;
        for side in [atom, !atom] {
            engine.decide(side);
            match engine.propagate() {
                Err(Halt::Stopped) => return Err(Finish::Stopped),
                Err(Halt::Conflict) => {
                    engine.resolve_conflict()?;
                    engine.propagate()?;
                    return Ok(1);
                }
                Ok(()) if side == atom => {
                    self.implied.clear();
                    self.implied.extend(engine.domains().trail().iter().map(|event| event.var.at_least(event.new)));
                }
                Ok(()) => self
                    .implied
                    .iter_mut()
                    .for_each(|implied| implied.bound = implied.bound.min(engine.bound(implied.var))),
            }
            engine.undo_probe();
        }
        self.implied.retain(|&implied| !engine.is_true(implied));
        self.implied.iter().try_for_each(|&implied| engine.add_fact(implied))?;
        engine.propagate()?;
        Ok(self.implied.len() as u64)
    }
}
