//! Probing at the root: atoms that fail by propagation alone, and bounds that both sides of an atom
//! imply.

use crate::engine::{Atom, Bounds, Halt, Int, Var};
use crate::lowering::Builder;
use crate::search::{Finish, Leaning, Plan, Strategies, Strategy, Turn, Worker};

#[derive(Default)]
struct Probing {
    next: usize,
    /// The bounds that the first side of the present probe implied.
    implied: Vec<Atom>,
    passes: u32,
}

pub fn register(_: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    strategies.push(Box::<Probing>::default());
}

impl Strategy<'_> for Probing {
    fn name(&self) -> &'static str {
        "probing"
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        worker.parameters().probing_weight * leaning.proving / 4f64.powi(self.passes.min(100) as i32)
    }

    /// Probes on from where it stopped, to the end of the pass at most.
    fn step(&mut self, worker: &mut Worker, Turn { until_work, .. }: Turn) -> Result<bool, Finish> {
        while worker.engine.work() < until_work {
            if self.next == worker.engine.domains().var_count() {
                (self.next, self.passes) = (0, self.passes + 1);
                break;
            }
            let x = Int::from(Var::from_number(self.next));
            self.next += 1;
            let (lb, ub) = (worker.engine.lb(x), worker.engine.ub(x));
            if lb < ub && !worker.engine.order.is_continuous(x.var) {
                self.probe(worker, x.at_most(lb + (ub - lb) / 2))?;
            }
        }
        Ok(false)
    }
}

impl Probing {
    fn probe(&mut self, worker: &mut Worker, atom: Atom) -> Result<(), Finish> {
        let engine = &mut worker.engine;
        for side in [atom, !atom] {
            engine.decide(side);
            match engine.propagate() {
                Err(Halt::Stopped) => return Err(Finish::Stopped),
                Err(Halt::Conflict) => {
                    engine.resolve_conflict()?;
                    engine.count("probed fact");
                    return Ok(engine.propagate()?);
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
        Ok(engine.propagate()?)
    }
}
